// Follows the evaluator's decisions about each graph, and counts the solutions in its cells.
#pragma once
#include "core/graph6.hpp"
#include "questions/decisions.hpp"
#include "questions/edits.hpp"
#include "questions/invariants.hpp"

namespace {

class Answers final : public Questions {
  public:
    bool open(const Options &wanted_of_all, Course &given) {
        course = &given;
        options = wanted_of_all;
        evaluator = options.evaluator;
        compares = evaluator.vertex_critical || evaluator.edge_critical || evaluator.maximal;
        return invariants.open(options, given) && edits.prepare(options, given);
    }

    void close() override {
        edits.close();
        invariants.close();
        decisions.close();
        records.close();
        free(cells);
        each_text([](Text &text) { text.release(); });
    }

    void start() override {
        calls += *evaluator.has_forgotten || !*evaluator.goes_on || !calls;
        if (*evaluator.has_forgotten)
            forget();
        *evaluator.has_forgotten = false;
        decisions.renew_ids();
        each_text([](Text &text) { text.clear(); });
        close_calls = 0;
    }

    bool keeps(const earsearch_graph &g) override {
        return (!compares || (judge(g, EARSEARCH_CONDITION, 0) && stands_alone(g))) &&
               record(judge(g, EARSEARCH_ITSELF, 0));
    }

    bool may_grow(const earsearch_graph &g, earsearch_matter way, int to_come) override {
        if (has(evaluator.critical_ends, way) && ends_critical_graphs(g, way))
            return false;
        if (evaluator.edges_keep_condition && way == EARSEARCH_BY_VERTICES &&
            !edits.may_become_maximal(g, to_come))
            return false;
        return judge(g, way, to_come);
    }

    void forget_parent() override { invariants.forget_parent(); }

    Candidate *keep(const earsearch_graph &parent, Candidate *begin, Candidate *end) override {
        Candidate *kept = begin;
        for (const Candidate *next = begin; next != end && !course->status; next++) {
            invariants.look_at(parent, *kept = *next);
            if (compares) {
                if (!decide(EARSEARCH_CONDITION, parent.order + 1, 0) ||
                    !stands_alone(invariants.whole()))
                    continue;
                invariants.look_at(parent, *kept);
            }
            kept += record(decide(EARSEARCH_ITSELF, parent.order + 1, 0));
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
            table.append_number(uint64_t(cell), ' ');
            table.append_number(cells[cell].graphs, ' ');
            table.append(line, length);
            cells[cell].graphs = 0;
            line += length;
        }
        outcome.cells = table.view();
        outcome.records = records.text.view();
        outcome.close_calls = close_calls;
        if (evaluator.keeps_best)
            outcome.graphs = contenders.view();
        if (culprit.view().length)
            outcome.culprit = culprit.view();
        bool has_memory = true;
        each_text([&](Text &text) { has_memory &= !text.out_of_memory; });
        return has_memory;
    }

  private:
    // The cell and the group of one number, which have nothing else in common.
    struct Numbered {
        uint64_t graphs;   // of the cell
        uint64_t call;     // in which the group last had a graph
        double best_score; // that a graph of the group surely has, in that call
    };

    Course *course;
    Options options;
    earsearch_evaluator evaluator;
    bool compares; // a solution with the graphs next to it
    Decisions decisions;
    Numbered *cells;
    size_t cell_count;
    uint64_t calls; // one that goes on from another counts as the same
    uint64_t close_calls;
    Text contenders, examples, table, culprit;
    Invariants invariants;
    Records records;
    Edits edits;

    template <class Visit> void each_text(Visit visit) {
        for (Text *text : {&contenders, &examples, &table, &culprit, &records.text})
            visit(*text);
    }

    __attribute__((noinline)) void forget() {
        decisions.close();
        decisions = {};
        invariants.lists.clear();
    }

    __attribute__((noinline)) const Decision *judge(const earsearch_graph &g,
                                                    earsearch_matter matter, int to_come) {
        invariants.look_at(g);
        return decide(matter, g.order, to_come);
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

    // About the graph that the invariants look at. Returns the decision if it is a yes.
    __attribute__((always_inline)) const Decision *decide(earsearch_matter matter, int order,
                                                          int to_come) {
        if (__builtin_expect(invariants.lists.is_full(), 0))
            forget();
        int32_t asked[EARSEARCH_MOST_INVARIANTS], from = Decisions::top;
        Value values[EARSEARCH_MOST_INVARIANTS], value = (matter * 128 + order) * 128 + to_come;
        for (int known = 0;; known++) {
            const Decision *decision = decisions.find(from, value);
            if (__builtin_expect(!decision, 0)) {
                earsearch_query query = {
                    matter, order, to_come, known, asked, values, invariants.lists.words,
                    0,      -1,    0,       0,     0};
                if (!(decision = ask(query, from, value)))
                    return blame(invariants.whole());
            }
            const int i = decision->step;
            if (i < 0) {
                close_calls += uint64_t(decision->close_calls);
                return i == EARSEARCH_YES ? decision : nullptr;
            }
            from = decision->id;
            asked[known] = i;
            if (decision->group < 0)
                value = invariants.find(i);
            else if (!may_be_best(*decision, value)) {
                close_calls += uint64_t(decision->close_calls);
                return course->status ? blame(invariants.whole()) : nullptr;
            }
            if (__builtin_expect(course->status, 0)) // the value may be anything
                return blame(invariants.whole());
            values[known] = value;
        }
    }

    // Nearly all graphs fall short, so the evaluator never hears of their values.
    __attribute__((noinline)) bool may_be_best(const Decision &ranking, Value &value) {
        earsearch_real size = {__builtin_nan(""), 0};
        value = invariants.find_roughly(ranking.step, size);
        const Numbered &group = cells[ranking.group];
        const double margin = __builtin_fabs(group.best_score) * 1e-9 + 2 * size.radius;
        if (group.call == calls && ranking.score * size.middle < group.best_score - margin)
            return false;
        value = invariants.named(ranking.step, value);
        return true;
    }

    __attribute__((noinline)) const Decision *ask(earsearch_query &query, int32_t from,
                                                  Value value) {
        const int step = course->status ? EARSEARCH_FAILED
                                        : reply_to(options, [&] { evaluator.decide(&query); });
        if (step == EARSEARCH_FAILED) {
            fail(*course, EARSEARCH_FAMILY_FAILED);
            return nullptr;
        }
        const Decision *added = decisions.add({value, from, 0, query.cell, query.group, step,
                                               query.close_calls, query.score, query.slack});
        if (added && has_room_for(size_t(larger(query.cell, query.group))))
            return added;
        fail(*course, EARSEARCH_NO_MEMORY);
        return nullptr;
    }

    bool has_room_for(size_t cell) {
        if (cell < cell_count)
            return true;
        auto *moved = static_cast<Numbered *>(realloc(cells, 2 * (cell + 8) * sizeof *cells));
        if (!moved)
            return false;
        cells = moved;
        memset(cells + cell_count, 0, (2 * (cell + 8) - cell_count) * sizeof *cells);
        cell_count = 2 * (cell + 8);
        return true;
    }

    __attribute__((noinline)) const Decision *blame(const earsearch_graph &g) {
        if (!culprit.view().length)
            write_graph6(g, culprit, '\n');
        return nullptr;
    }

    // The best graphs are known only at the end, so the tree is left none of them.
    bool record(const Decision *yes) {
        if (!yes)
            return false;
        if (evaluator.keeps_best) {
            Numbered &group = cells[yes->group];
            if (group.call == calls && yes->score + yes->slack < group.best_score)
                return false;
            if (group.call != calls || yes->score - yes->slack > group.best_score)
                group.best_score = yes->score - yes->slack;
            group.call = calls;
            if (options.keep_graphs) {
                contenders.append_number(uint64_t(yes->cell), ' ');
                write_graph6(invariants.whole(), contenders, '\n');
            }
        }
        if (__builtin_expect(!cells[yes->cell].graphs++, 0) && examples.reserve(512)) {
            examples.append(reinterpret_cast<const char *>(&yes->cell), sizeof yes->cell);
            write_graph6(invariants.whole(), examples, '\n');
        }
        if (evaluator.distinct_count)
            write_record();
        return !evaluator.keeps_best;
    }

    __attribute__((noinline)) void write_record() {
        const earsearch_graph &g = invariants.whole();
        bool is_known = true;
        records.begin(g.order);
        for (int i = 0; i < evaluator.distinct_count && is_known; i++)
            is_known = invariants.add_to_record(evaluator.first_distinct + i, records);
        if (is_known)
            return records.finish(options.keep_graphs ? &g : nullptr);
        if (!course->status &&
            reply_to(options, [&] { evaluator.evaluate(-1, &g, nullptr); }) != EARSEARCH_YES)
            fail(*course, EARSEARCH_FAMILY_FAILED);
        if (course->status)
            blame(g);
    }
};

} // namespace
