// What every tree's walk keeps: its budget of visits, its solutions, and the nodes it hands back.
#pragma once
#include <initializer_list>

#include "core/course.hpp"
#include "core/crash.hpp"
#include "core/graph6.hpp"

namespace {

// Valid when zeroed.
template <int W> class Logbook : public Course {
  public:
    Options options;
    Text graphs;     // a tree writes a solution here if `options.keep_graphs` says so
    Text unfinished; // a tree writes a node's word here, and then calls `hand_back`

    Questions *questions; // null if nothing is asked

    bool open(const Options &given) {
        options = given;
        poll = given.poll;
        beats_left = beats_per_poll;
        if (given.evaluator.decide)
            questions = given.factories.questions(given, *this);
        return questions || !given.evaluator.decide;
    }

    void start(uint64_t visits) {
        if (questions)
            questions->start();
        status = EARSEARCH_OK;
        budget = visits;
        visited = 0;
        memset(efforts, 0, sizeof efforts);
        for (Text *text : {&counts_text, &graphs, &unfinished, &culprit})
            text->clear();
    }

    // Calls `read(word)`, which returns the text after the word or null, and then `enter(depth)`,
    // for each line of `roots`. A user's family is shown `graph` and no other.
    template <class Read, class Enter>
    void each_root(const char *roots, const earsearch_graph *graph, Read read, Enter enter) {
        watch_graph(asks_family() ? graph : nullptr);
        while (*roots && status == EARSEARCH_OK) {
            const char *const line = roots;
            const size_t length = strcspn(line, "\n");
            roots += length + (line[length] == '\n');
            if (visited >= budget) { // the remaining roots go back unread, and of no kind
                unfinished.append(line, length);
                unfinished.append(" 0\n", 3);
                continue;
            }
            const Course before = *this;
            const char *const rest = read(line);
            memcpy(efforts, before.efforts, sizeof efforts);
            if (rest && *rest == ' ')
                enter(read_depth(rest + 1));
            else
                refuse_word();
        }
        watch_graph(nullptr);
    }

    bool has_failed() const { return status != EARSEARCH_OK; }
    void refuse_word() { status = EARSEARCH_BAD_WORD; }

    // Counts the visits to `nodes` nodes, if `depth` and the budget allow them all.
    bool may_visit(int depth, uint64_t nodes = 1) {
        if (__builtin_expect(!depth || visited + nodes > budget, 0))
            return false;
        visited += nodes;
        return true;
    }

    // The same for the last children of a node, which need no visit of their own. A sample takes
    // them with their parent, as a whole walk does.
    bool may_count(int depth, uint64_t leaves) {
        return may_visit(depth || options.samples, leaves);
    }

    // Roots of one kind should have subtrees of similar size, which the planner relies on. A kind
    // is made of features below 4096, of which the last varies within a clan.
    void hand_back(int depth, std::initializer_list<int> features) {
        uint64_t kind = 0;
        for (int feature : features)
            kind = kind << 12 | uint64_t(feature);
        unfinished.append_number(uint64_t(depth), ' ');
        unfinished.append_number(kind, '\n');
    }

    bool covers(int order, int size) const {
        return order >= options.min_order && size >= options.min_size && size <= options.max_size;
    }

    void count(int order, int size, uint64_t solutions = 1) {
        counts[order][size] += solutions;
        has_counts[order] = true;
    }

    bool asks_family() const {
        return options.prune || options.prune_induced || options.is_solution;
    }
    bool family_prunes_induced(const earsearch_graph &g) {
        return options.prune_induced && ask(options.prune_induced, g);
    }
    bool family_prunes(const earsearch_graph &g) { return options.prune && ask(options.prune, g); }
    bool family_accepts(const earsearch_graph &g) {
        return !options.is_solution || ask(options.is_solution, g);
    }

    // The last test of a solution, since the questions count what they keep.
    bool keeps(const earsearch_graph &g) {
        return family_accepts(g) && (!questions || questions->keeps(g));
    }
    // For a graph that meets the constraints.
    void offer(const earsearch_graph &g) {
        if (family_prunes_induced(g) || family_prunes(g) || !keeps(g))
            return;
        count(g.order, g.size);
        if (options.keep_graphs)
            write_graph6(g, graphs, '\n');
    }
    bool may_grow(const earsearch_graph &g, earsearch_matter way, int to_come = 0) {
        return !(options.evaluator.matters >> way & 1) || questions->may_grow(g, way, to_come);
    }

    int finish(earsearch_outcome &outcome) {
        write_counts();
        outcome = {};
        outcome.visited = visited;
        memcpy(outcome.efforts, efforts, sizeof efforts);
        outcome.counts = counts_text.view();
        outcome.graphs = graphs.view();
        outcome.unfinished = unfinished.view();
        outcome.culprit = culprit.view();
        if (questions && !questions->report(outcome))
            return EARSEARCH_NO_MEMORY;
        for (Text *text : {&counts_text, &graphs, &unfinished, &culprit})
            if (text->out_of_memory)
                return EARSEARCH_NO_MEMORY;
        return status;
    }

    void close() {
        for (Text *text : {&counts_text, &graphs, &unfinished, &culprit})
            text->release();
        if (questions)
            questions->close();
        free(questions);
    }

  private:
    uint64_t visited;
    Text counts_text, culprit;
    uint64_t counts[W + 1][W * (W - 1) / 2 + 1];
    bool has_counts[W + 1]; // a sample finishes after each node, and cannot afford to read them all

    static int read_depth(const char *digits) {
        int depth = 0;
        for (; *digits >= '0' && *digits <= '9'; digits++)
            depth = smaller(10 * depth + *digits - '0', 1 << 24);
        return depth;
    }

    bool ask(earsearch_test test, const earsearch_graph &g) {
        const int answer = run_test(options, test, g);
        if (__builtin_expect(answer < 0, 0)) {
            fail(*this, EARSEARCH_FAMILY_FAILED);
            write_graph6(g, culprit, '\n');
        }
        return answer;
    }

    void write_counts() {
        for (int n = options.min_order; n <= options.max_order; n++) {
            if (!has_counts[n])
                continue;
            has_counts[n] = false;
            for (int m = options.min_size; m <= smaller(options.max_size, n * (n - 1) / 2); m++)
                if (counts[n][m]) {
                    counts_text.append_number(uint64_t(n), ' ');
                    counts_text.append_number(uint64_t(m), ' ');
                    counts_text.append_number(counts[n][m], '\n');
                    counts[n][m] = 0;
                }
        }
    }
};

} // namespace
