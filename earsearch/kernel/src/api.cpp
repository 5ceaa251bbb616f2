// The C interface: checks the options, and chooses the tree and the instruction set.
#include <cstdlib>
#include <cstring>

#include "core/classes.hpp"
#include "core/course.hpp"
#include "core/handle.hpp"
#include "core/lines.hpp"
#include "core/sample.hpp"
#include "core/sparse6.hpp"

#ifdef EARSEARCH_X86
#define ON_EACH_PATH(open) portable::open, ssse3::open, avx2::open
#define ON_BEST_PATH(function) avx2::function
#else
#define ON_EACH_PATH(open) portable::open
#define ON_BEST_PATH(function) portable::function
#endif

namespace portable {
Opener open_ears, open_completions, open_vertices, open_regular, open_trees, open_check;
Factories factories();
} // namespace portable
namespace ssse3 {
Opener open_ears, open_completions, open_vertices, open_regular, open_trees;
}
namespace avx2 {
Opener open_ears, open_completions, open_vertices, open_regular, open_trees, open_check;
Factories factories();
} // namespace avx2

namespace {

constexpr struct {
    const char *name;
    Opener *on_path[EARSEARCH_AVX2 + 1];
} trees[] = {
    {"ears", {ON_EACH_PATH(open_ears)}},
    {"check", {portable::open_check, portable::open_check, ON_BEST_PATH(open_check)}},
    {"vertices", {ON_EACH_PATH(open_vertices)}},
    {"vertices-max", {ON_EACH_PATH(open_vertices)}},
    {"regular", {ON_EACH_PATH(open_regular)}},
    {"trees", {ON_EACH_PATH(open_trees)}},
    {"completions", {ON_EACH_PATH(open_completions)}},
    {"completions-max", {ON_EACH_PATH(open_completions)}},
};

} // namespace

int earsearch_best_path(void) {
#ifdef EARSEARCH_X86
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
        __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt"))
        return EARSEARCH_AVX2;
    if (__builtin_cpu_supports("ssse3") && __builtin_cpu_supports("popcnt"))
        return EARSEARCH_SSSE3;
#endif
    return EARSEARCH_PORTABLE;
}

earsearch *earsearch_open(const earsearch_options *options) {
    Options o = {*options, 0, 0, 0, 0, {}};
    if (o.constraint_count > 64 || o.invariant_count > EARSEARCH_MOST_INVARIANTS)
        return nullptr;
    o.min_degree = bound_on(o, "min_degree", 0);
    o.max_degree = bound_on(o, "max_degree", 63);
    o.connectivity = bound_on(o, "connectivity", 0);
    o.minimal = bound_on(o, "minimal", 0);
    if (o.min_order > o.max_order || o.max_order > 64 || o.min_size < 0 || o.min_degree < 0 ||
        o.max_degree < 0 || o.path < 0 || o.path > earsearch_best_path())
        return nullptr;
    o.factories = o.path == EARSEARCH_AVX2 ? ON_BEST_PATH(factories)() : portable::factories();
    if (o.path == EARSEARCH_SSSE3 && o.max_order > 32)
        o.path = EARSEARCH_PORTABLE;
    for (const auto &tree : trees)
        if (!strcmp(tree.name, o.tree))
            return tree.on_path[o.path](o);
    return nullptr;
}

void earsearch_close(earsearch *search) {
    search->close(search->walk);
    if (search->sample)
        static_cast<Sample *>(search->sample)->close();
    free(search->sample);
    free(search);
}

int earsearch_rule(const earsearch *search) { return search->rule; }

int earsearch_tops(earsearch *search, earsearch_outcome *outcome) {
    return search->tops(search->walk, *outcome);
}

int earsearch_explore(earsearch *search, const char *roots, uint64_t budget,
                      earsearch_outcome *outcome) {
    return search->explore(search->walk, roots, budget, *outcome);
}

int earsearch_descend(earsearch *search, earsearch_survey *survey, earsearch_outcome *outcome) {
    if (!search->sample && !(search->sample = calloc(1, sizeof(Sample))))
        return EARSEARCH_NO_MEMORY;
    return static_cast<Sample *>(search->sample)->descend(*search, *survey, *outcome);
}

int earsearch_label(earsearch *search, const char *graph6, earsearch_labelling *labelling) {
    return search->label ? search->label(graph6, *labelling) : EARSEARCH_BAD_WORD;
}

int earsearch_deck_partners(earsearch *search, const char *graph6, earsearch_outcome *outcome) {
    if (!search->deck_partners)
        return EARSEARCH_BAD_WORD;
    return search->deck_partners(search->walk, graph6, *outcome);
}

int earsearch_propagate(earsearch *search, const earsearch_trial *trial,
                        earsearch_outcome *outcome) {
    if (!search->propagate)
        return EARSEARCH_BAD_WORD;
    return search->propagate(search->walk, *trial, *outcome);
}

int earsearch_check(earsearch *search, const char *text, size_t length, earsearch_reading *reading,
                    earsearch_outcome *outcome) {
    if (!search->check)
        return EARSEARCH_BAD_WORD;
    return search->check(search->walk, {text, length}, *reading, *outcome);
}

void earsearch_read(const char *text, size_t length, uint64_t *words, size_t capacity,
                    earsearch_batch *batch) {
    *batch = {};
    batch->used = each_line({text, length}, [&](const char *begin, const char *end) {
        earsearch_graph graph;
        if (!read_line(begin, end, graph) || (batch->graphs && graph.order != batch->order))
            return false;
        const size_t order = size_t(graph.order);
        if ((batch->graphs + 1) * order > capacity)
            return false;
        memcpy(words + batch->graphs * order, graph.neighbours, order * sizeof *words);
        batch->order = graph.order;
        batch->graphs++;
        return true;
    });
}

size_t earsearch_sparse6(const char *text, size_t length, char *written) {
    char *next = written;
    each_line({text, length}, [&](const char *begin, const char *end) {
        earsearch_graph graph;
        if (!read_line(begin, end, graph))
            return false;
        next = write_sparse6(graph, next);
        return true;
    });
    return size_t(next - written);
}

earsearch_classes *earsearch_open_classes(uint64_t most_bytes, int keeps_graphs) {
    auto *classes = static_cast<earsearch_classes *>(calloc(1, sizeof(earsearch_classes)));
    if (classes) {
        classes->most_bytes = most_bytes;
        classes->keeps_graphs = keeps_graphs;
    }
    return classes;
}

int earsearch_add_records(earsearch_classes *classes, const char *records, size_t length) {
    return classes->add({records, length}) ? EARSEARCH_OK : EARSEARCH_NO_MEMORY;
}

const earsearch_class_figures *earsearch_figures_of_classes(const earsearch_classes *classes) {
    return classes->figures;
}

size_t earsearch_write_classes(earsearch_classes *classes, char *text, size_t room) {
    return classes->write(text, room);
}

void earsearch_close_classes(earsearch_classes *classes) {
    classes->close();
    free(classes);
}

// The C++ runtime would have this, and the kernel does without that.
extern "C" __attribute__((weak)) void __cxa_pure_virtual() { abort(); }
