// Finds the invariants that the evaluator wants, and counts the solutions in its cells.
#pragma once
#include "core/crash.hpp"
#include "core/graph6.hpp"
#include "properties/list.hpp"
#include "questions/decisions.hpp"
#include "questions/edits.hpp"

namespace {

class Answers final : public Questions {
  public:
    bool open(const Options &wanted_of_all, Course &given) {
        course = &given;
        options = wanted_of_all;
        evaluator = options.evaluator;
        compares = evaluator.vertex_critical || evaluator.edge_critical || evaluator.maximal;
        for (int i = 0; i < options.invariant_count; i++) {
            const earsearch_property &wanted = options.invariants[i];
            own[i] = wanted.own;
            if (wanted.name && !(invariants[i] = make_property(wanted, options, given)))
                return false;
        }
        return edits.prepare(options, given);
    }

    void close() override {
        edits.close();
        for (Property *invariant : invariants)
            free(invariant);
        decisions.close();
        free(counts);
        each_text([](Text &text) { text.release(); });
    }

    void start() override {
        decisions.renew_ids();
        each_text([](Text &text) { text.clear(); });
        with_best = 0;
    }

    bool keeps(const earsearch_graph &g) override {
        const auto whole = [&]() -> const earsearch_graph & { return g; };
        return (!compares || (judge(g, EARSEARCH_CONDITION, 0) && stands_alone(g))) &&
               record(judge(g, EARSEARCH_ITSELF, 0), g.order, whole);
    }

    bool may_grow(const earsearch_graph &g, earsearch_matter way, int to_come) override {
        if (has(evaluator.critical_ends, way) && ends_critical_graphs(g, way))
            return false;
        if (evaluator.edges_keep_condition && way == EARSEARCH_BY_VERTICES &&
            !edits.may_become_maximal(g, to_come))
            return false;
        return judge(g, way, to_come);
    }

    void forget_parent() override { child.parent = nullptr; }

    Candidate *keep(const earsearch_graph &parent, Candidate *begin, Candidate *end) override {
        if (!child.parent) {
            child.adopt(parent);
            have_seen_parent = 0;
        }
        const auto whole = [&]() -> const earsearch_graph & { return child.whole(); };
        const auto step = [&](int i) {
            if (!has(have_seen_parent, i)) {
                invariants[i]->see_parent(parent);
                have_seen_parent |= only(i);
            }
            return course->status ? 0 : invariants[i]->of_child(child);
        };
        Candidate *kept = begin;
        for (const Candidate *next = begin; next != end && !course->status; next++) {
            static_cast<Candidate &>(child) = *kept = *next;
            const int order = parent.order + 1;
            if (compares &&
                !(decide(EARSEARCH_CONDITION, order, 0, step, whole) && stands_alone(whole())))
                continue;
            kept += record(decide(EARSEARCH_ITSELF, order, 0, step, whole), order, whole);
        }
        return kept;
    }

    bool report(earsearch_outcome &outcome) override {
        const earsearch_text firsts = examples.view();
        for (const char *line = firsts.bytes; line != firsts.bytes + firsts.length;) {
            int32_t cell;
            memcpy(&cell, line, sizeof cell);
            line += sizeof cell;
            const size_t length =
                size_t(static_cast<const char *>(memchr(line, '\n', 400)) - line) + 1;
            cells.append_number(uint64_t(cell), ' ');
            cells.append_number(counts[cell], ' ');
            cells.append(line, length);
            counts[cell] = 0;
            line += length;
        }
        outcome.cells = cells.view();
        for (int v : each(with_best))
            if (const earsearch_text text = best_graphs[v].view(); text.length)
                all_best.append(text.bytes, text.length);
        if (evaluator.keeps_best)
            outcome.graphs = all_best.view();
        if (culprit.view().length)
            outcome.culprit = culprit.view();
        bool has_memory = true;
        each_text([&](Text &text) { has_memory &= !text.out_of_memory; });
        return has_memory;
    }

  private:
    Course *course;
    Options options;
    earsearch_evaluator evaluator;
    bool compares; // a solution with the graphs next to it
    Edits edits;
    Property *invariants[64];
    int64_t (*own[64])(const earsearch_graph *);
    Decisions decisions;
    Child child;
    Set have_seen_parent; // the invariants that have

    uint64_t *counts; // by cell
    size_t cell_count;
    Set with_best; // the orders, less one, that have a best score
    double best_score[64];
    Text best_graphs[64], all_best, examples, cells, culprit;

    template <class Visit> void each_text(Visit visit) {
        for (Text &text : best_graphs)
            visit(text);
        for (Text *text : {&all_best, &examples, &cells, &culprit})
            visit(*text);
    }

    const Decision *judge(const earsearch_graph &g, earsearch_matter matter, int to_come) {
        const auto whole = [&]() -> const earsearch_graph & { return g; };
        return decide(matter, g.order, to_come, [&](int i) { return invariants[i]->of(g); }, whole);
    }

    // After a failure this is true, which ends the comparison.
    bool edited_meets_condition() {
        return (family_says(options.is_solution, true) &&
                judge(edits.edited, EARSEARCH_CONDITION, 0)) ||
               course->status;
    }

    bool family_says(earsearch_test test, bool otherwise) {
        if (!test || course->status)
            return otherwise;
        const earsearch_graph *watched = watch_graph(&edits.edited);
        const int answer = run_test(options, test, edits.edited);
        watch_graph(watched);
        if (answer < 0) {
            fail(*course, EARSEARCH_FAMILY_FAILED);
            blame(edits.edited);
        }
        return answer;
    }

    // Whether a graph that meets the condition is critical and maximal, as far as that is asked.
    __attribute__((noinline)) bool stands_alone(const earsearch_graph &g) {
        const auto meets = [&] { return edited_meets_condition(); };
        const auto stays = [&] {
            return !family_says(options.prune_induced, false) &&
                   !family_says(options.prune, false) && edited_meets_condition();
        };
        return !(evaluator.vertex_critical && edits.holds_without_a_vertex(g, meets)) &&
               !(evaluator.edge_critical && edits.holds_without_an_edge(g, meets)) &&
               !(evaluator.maximal && edits.holds_with_an_edge(g, stays));
    }

    // Isolated vertices can be added only to a graph that is critical by edges itself.
    bool ends_critical_graphs(const earsearch_graph &g, earsearch_matter way) {
        const bool may_gain_isolated = way == EARSEARCH_BY_VERTICES && evaluator.edge_critical &&
                                       !options.min_degree && !options.connectivity;
        return judge(g, EARSEARCH_CONDITION, 0) &&
               (!may_gain_isolated ||
                edits.holds_without_an_edge(g, [&] { return edited_meets_condition(); }));
    }

    // Returns the decision if it is a yes.
    template <class Find, class Whole>
    const Decision *decide(earsearch_matter matter, int order, int to_come, Find find,
                           Whole whole) {
        int32_t asked[64], from = Decisions::top;
        Value values[64], value = (matter * 128 + order) * 128 + to_come;
        for (int known = 0;; known++) {
            const Decision *decision = decisions.find(from, value);
            if (__builtin_expect(!decision, 0)) {
                earsearch_query query = {matter, order, to_come, known, asked, values, 0, 0};
                if (!(decision = ask(query, from, value)))
                    return blame(whole());
            }
            const int i = decision->step;
            if (i < 0)
                return i == EARSEARCH_YES ? decision : nullptr;
            from = decision->id;
            asked[known] = i;
            course->efforts[EARSEARCH_INVARIANTS]++;
            value = invariants[i] ? find(i) : too_large;
            if (value == too_large && !course->status)
                value = from_elsewhere(i, whole());
            if (__builtin_expect(course->status, 0)) // the value may be anything
                return blame(whole());
            values[known] = value;
        }
    }

    __attribute__((noinline)) Value from_elsewhere(int i, const earsearch_graph &g) {
        Value value = 0;
        if (own[i]) {
            const earsearch_graph *watched = watch_graph(&g);
            value = own[i](&g);
            watch_graph(watched);
        }
        // The evaluator has names of its own for values that are large or no integers.
        if ((!own[i] || value >> 62 != value >> 63) &&
            reply_to(options, [&] { evaluator.evaluate(i, &g, &value); }) != EARSEARCH_YES)
            fail(*course, EARSEARCH_FAMILY_FAILED);
        return value;
    }

    __attribute__((noinline)) const Decision *ask(earsearch_query &query, int32_t from,
                                                  Value value) {
        const int step = course->status ? EARSEARCH_FAILED
                                        : reply_to(options, [&] { evaluator.decide(&query); });
        if (step == EARSEARCH_FAILED) {
            fail(*course, EARSEARCH_FAMILY_FAILED);
            return nullptr;
        }
        const Decision *added = decisions.add({value, from, 0, step, query.cell, query.score});
        if (added && has_room_for(size_t(query.cell)))
            return added;
        fail(*course, EARSEARCH_NO_MEMORY);
        return nullptr;
    }

    bool has_room_for(size_t cell) {
        if (cell < cell_count)
            return true;
        auto *moved = static_cast<uint64_t *>(realloc(counts, 2 * (cell + 8) * sizeof *counts));
        if (!moved)
            return false;
        counts = moved;
        memset(counts + cell_count, 0, (2 * (cell + 8) - cell_count) * sizeof *counts);
        cell_count = 2 * (cell + 8);
        return true;
    }

    __attribute__((noinline)) const Decision *blame(const earsearch_graph &g) {
        if (!culprit.view().length)
            write_graph6(g, culprit, '\n');
        return nullptr;
    }

    // The best graphs are known only at the end, so the tree is left none of them.
    template <class Whole> bool record(const Decision *yes, int order, Whole whole) {
        if (!yes)
            return false;
        if (evaluator.keeps_best) {
            const int slot = order - 1;
            if (has(with_best, slot) && yes->score < best_score[slot])
                return false;
            if (!has(with_best, slot) || yes->score > best_score[slot])
                best_graphs[slot].clear();
            with_best |= only(slot);
            best_score[slot] = yes->score;
            if (options.keep_graphs)
                write_graph6(whole(), best_graphs[slot], '\n');
        }
        if (__builtin_expect(!counts[yes->cell]++, 0) && examples.reserve(512)) {
            examples.append(reinterpret_cast<const char *>(&yes->cell), sizeof yes->cell);
            write_graph6(whole(), examples, '\n');
        }
        return !evaluator.keeps_best;
    }
};

} // namespace
