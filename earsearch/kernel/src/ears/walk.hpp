// The depth-first walk of the ear tree. A node's word is its graph in graph6.
//
// The tree has two layers. The minimally 2-connected graphs grow from the cycles by ears
// (ear_rule.hpp). Below each of them hang graphs on the same vertices that grow by single edges
// (edge_rule.hpp). What happens at a node depends only on its labelled graph, so a walk can stop
// anywhere and go on elsewhere, and still visit the same graphs in the same order.
#pragma once
#include "core/logbook.hpp"
#include "ears/ear_rule.hpp"
#include "ears/goal.hpp"
#include "ears/siblings.hpp"

namespace {

// Valid when zeroed, and large: its pages are touched only as deep as the walk goes.
template <int W, class Goal> class EarWalk {
  public:
    bool open(const Options &given) {
        parent.prepare();
        parent.count_work_in(log);
        return log.open(given) && goal.prepare(given, log);
    }

    void close() {
        log.close();
        goal.close();
    }

    int tops(earsearch_outcome &outcome) {
        start(0);
        for (int n = 3; n <= smaller(options().max_order, options().max_size); n++) {
            g().clear(n);
            for (int v = 0; v < n; v++)
                g().add_edge(v, (v + 1) % n);
            hand_back(0, minimal);
        }
        return finish(outcome);
    }

    int explore(const char *roots, uint64_t visits, earsearch_outcome &outcome) {
        const auto read = [&](const char *word) {
            const char *rest = read_graph6(word, options().max_order, g());
            return g().order >= 3 ? rest : nullptr;
        };
        start(visits);
        log.each_root(roots, &g(), read, [&](int depth) { enter_root(depth); });
        return finish(outcome);
    }

    // Shows the goal any graph, 2-connected or not, as if it were a minimal one.
    int see_as_minimal(const char *graph6, earsearch_outcome &outcome) {
        start(0);
        if (!read_graph6(graph6, options().max_order, g()))
            return EARSEARCH_BAD_WORD;
        goal.see_minimal(parent);
        return finish(outcome);
    }

  private:
    static constexpr int most_edges = W * (W - 1) / 2;
    static constexpr EndDegrees minimal = {0, 0}; // in place of the canonical edge's degrees

    EdgeRule<W> parent;
    Graph6 code; // of the current graph, while graphs are kept
    Siblings<W> siblings;
    Logbook<W> log;
    Goal goal;

    // One entry for each number of vertices, or of edges, on the way down from the root.
    Pair ear_ends[W + 1][most_edges];
    Child children[most_edges * (most_edges + 1) / 2 + 1];

    Graph<W> &g() { return parent.graph; }
    const Options &options() const { return log.options; }

    void start(uint64_t visits) {
        log.start(visits);
        goal.start();
    }

    int finish(earsearch_outcome &outcome) {
        const int status = log.finish(outcome);
        return goal.report(outcome) ? status : EARSEARCH_NO_MEMORY;
    }

    // Counts the visit to the current graph, or hands the graph back.
    bool may_visit(int depth, EndDegrees top) {
        if (log.may_visit(depth))
            return true;
        hand_back(depth, top);
        return false;
    }

    // The nearly regular graphs have the largest subtrees by far.
    __attribute__((noinline)) void hand_back(int depth, EndDegrees top) {
        int squares = 0;
        for (int v = 0; v < g().order; v++)
            squares += g().degree[v] * g().degree[v];
        const int brood = top.high ? parent.count_children(top) : 0;
        write_graph6(g(), log.unfinished, ' ');
        log.hand_back(depth, {squares / 2, g().size, g().order, smaller(brood, 3 + brood / 5)});
    }

    void enter_root(int depth) {
        RemovableEdges<W> &edges = parent.edges;
        edges.find(g());
        EndDegrees top = minimal;
        for (int i = 0; i < edges.now.total; i++) {
            const int x = g().degree[edges.list[i].u], y = g().degree[edges.list[i].v];
            if (larger(x, y) * 64 + smaller(x, y) > top.high * 64 + top.low)
                top = {larger(x, y), smaller(x, y)};
        }
        if (!top.high)
            enter_minimal(depth);
        else if (may_visit(depth, top) && examine_whole())
            start_adding_edges(top, depth);
    }

    void enter_minimal(int depth) {
        if (!may_visit(depth, minimal) || !examine_whole())
            return;
        if (log.covers(g().order, g().size))
            goal.see_minimal(parent);
        // Single edges add no vertex, so they lead nowhere while vertices are missing.
        if (g().order >= options().min_order && !options().minimal) {
            parent.edges.find(g());
            start_adding_edges({3, 3}, depth);
        }
        add_ears(depth);
    }

    void add_ears(int depth) {
        const int edges_left = options().max_size - g().size;
        // An ear has one more edge than inner vertices, and so must any ear that follows it.
        const auto fits = [&](int inner) {
            const int missing = options().min_order - g().order - inner;
            return inner + 1 + (missing > 0 ? missing + 1 : 0) <= edges_left;
        };
        const int longest = smaller(options().max_order - g().order, edges_left - 1);
        if (longest < 1 || !log.may_grow(g(), EARSEARCH_BY_EARS))
            return;
        spend(log, 20, g().order); // to list the ends
        parent.forget();
        Pair *const begin = ear_ends[g().order], *const end = list_ear_ends(parent, begin);
        for (const Pair *ends = begin; ends != end; ends++)
            for (int inner = 1; inner <= longest; inner++) {
                if (!fits(inner))
                    continue;
                log.efforts[EARSEARCH_CHOICES]++;
                spend(log, 1, g().order + inner);
                if (is_overdue(log))
                    return;
                add_ear(g(), *ends, inner);
                const EarVerdict verdict = judge_ear(parent, *ends, inner);
                if (verdict == EarVerdict::canonical)
                    enter_minimal(depth - 1);
                remove_ear(g(), *ends, inner);
                if (verdict == EarVerdict::too_long)
                    break;
            }
    }

    void start_adding_edges(EndDegrees top, int depth) {
        if (g().size >= options().max_size)
            return;
        parent.start();
        add_edges(top, depth, children);
    }

    void add_edges(EndDegrees top, int depth, Child *begin) {
        if (goal.is_hopeless(parent, top, options().max_size - g().size) ||
            !log.may_grow(g(), EARSEARCH_BY_EDGES))
            return;
        Child *const end = list_children(top, begin);
        if (begin == end)
            return;
        const bool last_level = g().size + 1 == options().max_size;
        if (last_level && !goal.tests_graphs() && !log.asks_family() && !log.questions &&
            log.may_count(depth - 1, uint64_t(end - begin)))
            return count_leaves(begin, end);

        parent.descend(begin, end, [&](const Child &child) {
            const int u = child.edge.u, v = child.edge.v;
            const EndDegrees degrees = {child.high, child.low};
            if (options().keep_graphs)
                code.change(u, v, +1);
            if (may_visit(depth - 1, degrees) && goal.admit_edge(g(), u, v) && examine() &&
                !last_level)
                add_edges(degrees, depth - 1, end);
            if (options().keep_graphs)
                code.change(u, v, -1);
        });
    }

    Child *list_children(EndDegrees top, Child *begin) {
        int known = -1;
        Set open = 0;
        const auto allowed = [&](int u, int v) {
            if (!goal.narrows())
                return true;
            if (u != known)
                open = goal.open_at(g(), u);
            known = u;
            return has(open, v);
        };
        const Brood brood = parent.list(top, allowed, begin);
        log.efforts[EARSEARCH_PARENTS]++;
        log.efforts[EARSEARCH_CANDIDATES] += uint64_t(brood.end - begin);
        log.efforts[EARSEARCH_TIES] += uint64_t(count(parent.edges.now.in_doubt));
        const bool covered = log.covers(g().order, g().size + 1);
        const auto lookalikes = [&](Pair a, Pair b) {
            if (covered)
                goal.see_lookalikes(parent, a, b);
        };
        Child *const end =
            brood.keys_differ ? brood.end : siblings.merge(parent, begin, brood.end, lookalikes);
        if (covered)
            goal.see_siblings(begin, end);
        return end;
    }

    // Children with the most edges allowed have no children themselves, and need no test.
    void count_leaves(const Child *begin, const Child *end) {
        log.count(g().order, g().size + 1, uint64_t(end - begin));
        for (const Child *child = begin; options().keep_graphs && child != end; child++) {
            code.change(child->edge.u, child->edge.v, +1);
            code.write_line(log.graphs);
            code.change(child->edge.u, child->edge.v, -1);
        }
    }

    bool examine_whole() {
        if (options().keep_graphs)
            code.encode(g());
        return goal.admit(g()) && examine();
    }

    // Records the current graph if it is a solution. Returns false if the user's family prunes it.
    __attribute__((always_inline)) bool examine() {
        if (log.family_prunes(g()))
            return false;
        if (log.covers(g().order, g().size) && goal.is_met(g()) &&
            !log.family_prunes_induced(g()) && log.keeps(g())) {
            log.count(g().order, g().size);
            if (options().keep_graphs)
                code.write_line(log.graphs);
        }
        return true;
    }
};

} // namespace
