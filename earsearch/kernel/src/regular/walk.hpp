// The depth-first walk of the tree of regular graphs, which fills the adjacency matrix row by row.
// docs/proofs/regular-tree.md has the proofs.
//
// A node's word is a letter each for the degree and the girth, and its partial graph in graph6.
#pragma once
#include "core/connectivity.hpp"
#include "core/constraints.hpp"
#include "core/logbook.hpp"
#include "regular/relabellings.hpp"

namespace {

// Valid when zeroed, and large: its pages are touched only as deep as the walk goes.
template <int W> class RegularWalk {
    using B = ByteLanes<W>;

  public:
    bool open(const Options &given) {
        least_girth = bound_on(given, "girth", 3);
        if (!log.open(given) || !constraints.prepare(given, log, "girth"))
            return false;
        tests_edges = constraints.narrows() || constraints.tests_edges();
        return true;
    }

    void close() {
        log.close();
        constraints.close();
    }

    int tops(earsearch_outcome &outcome) {
        log.start(0);
        for (int n = options().min_order; n <= options().max_order; n++)
            for (int degree = 0; degree < n; degree++)
                for (int girth = 0; girth <= n; girth++)
                    if (start_top(n, degree, girth))
                        hand_back(0);
        return log.finish(outcome);
    }

    int explore(const char *roots, uint64_t visits, earsearch_outcome &outcome) {
        log.start(visits);
        const auto read = [&](const char *word) { return read_word(word); };
        log.each_root(roots, &g, read, [&](int depth) { enter(depth); });
        return log.finish(outcome);
    }

  private:
    static constexpr int letter = 62, far = 63;

    // What is known of the partial graph with so many edges.
    struct Level {
        Set cell_starts; // the later vertices whose column differs from the one before
        int cycle_start, cycle_length; // with the degree 2: of the open cycle, and the one before
        B distance[W];                 // from the unfinished vertices, and only above a girth of 3
    };

    Logbook<W> log;
    Constraints constraints;
    PartialGraph<W> g;
    Relabellings<W> relabellings;
    Level levels[W * (W - 1) / 2 + 1];
    earsearch_graph complement;
    int least_girth, true_degree, tested_size, asked_size;
    bool tests_edges, is_complement;

    const Options &options() const { return log.options; }

    // A top is a shortest cycle. With a degree below 2 it has the girth 0, and is the whole graph.
    bool start_top(int n, int wanted, int girth) {
        const Options &o = options();
        if (wanted < larger(o.min_degree, n > 1 ? o.connectivity : 0) || wanted > o.max_degree ||
            wanted >= n || n * wanted % 2 || !log.covers(n, n * wanted / 2) ||
            n * wanted / 2 > constraints.most_edges(n))
            return false;
        true_degree = wanted;
        is_complement =
            2 * wanted >= n && least_girth == 3 && !tests_edges && !(o.prune && o.prunes_any);
        // Partial graphs that lack only a few edges outnumber the solutions, so asking them would
        // not pay.
        const bool asks = !is_complement && (log.questions || (o.prune && o.prunes_any));
        asked_size = asks ? larger(n * wanted / 2 - 8, n * wanted / 4) : 0;
        const int degree = is_complement ? n - 1 - wanted : wanted;
        if (degree < 2 ? girth != 0 : girth < least_girth || fewest_vertices(degree, girth) > n)
            return false;
        g.start(n, degree, girth);
        for (int v = 0; v < n * (degree == 1); v += 2)
            g.add_edge(v, v + 1);
        for (int v = 0; v < girth; v++) {
            const int w = (v + 1) % girth;
            if (tests_edges && !partners(v, only(w)))
                return false;
            g.add_edge(v, w);
            if (tests_edges && !constraints.allows_edge(g, v, w))
                return false;
        }
        Level &level = levels[g.size];
        for (int v = 0; v < n; v++) {
            level.distance[v] = B::all(far);
            level.distance[v][v] = 0;
            for (int w = 0; w < girth * (v < girth); w++)
                level.distance[v][w] = int8_t(smaller(abs(v - w), girth - abs(v - w)));
        }
        level.cell_starts = girth < n ? only(girth) : 0;
        // With a high girth, most partial graphs that are nearly finished cannot be finished at
        // all.
        tested_size = n * degree / 2 - (girth < 5 ? 0 : girth == 5 && degree == 3 ? 4 : 7);
        tested_size *= degree > 2;
        level.cycle_start = level.cycle_length = 0;
        if (degree > 2)
            relabellings.start(g, log);
        return degree != 2 || girth == n || may_start_row(0);
    }

    // Moore's bound: up to half the girth from a vertex or an edge, the graph is a tree.
    static int fewest_vertices(int degree, int girth) {
        int total = girth % 2, layer = girth % 2 ? degree : 2;
        for (int depth = 0; depth < girth / 2 && total <= W; depth++, layer *= degree - 1)
            total += layer;
        return total;
    }

    const char *read_word(const char *text) {
        struct : earsearch_graph {
            void clear(int n) { *static_cast<earsearch_graph *>(this) = {n, 0, {}}; }
            void add_edge(int u, int v) { neighbours[u] |= only(v); }
        } given;
        if (text[0] < letter || text[1] < letter)
            return nullptr;
        const char *const end = read_graph6(text + 2, options().max_order, given);
        if (!end || text[1] - letter > given.order ||
            !start_top(given.order, text[0] - letter, text[1] - letter))
            return nullptr;
        for (int u = 0; u < g.order; u++) {
            for (int v : each(given.neighbours[u] & ~g.neighbours[u]))
                if (!g.unfinished || u != least(g.unfinished) || !has(choices(u), v) ||
                    (is_tested(choices(u)) && !relabellings.are_beaten()) || !extend(u, v))
                    return nullptr;
            if (given.neighbours[u] != (g.neighbours[u] & ~below(u)))
                return nullptr;
        }
        return end;
    }

    __attribute__((noinline)) void hand_back(int depth) {
        const char letters[] = {char(letter + true_degree), char(letter + g.girth)};
        log.unfinished.append(letters, 2);
        write_graph6(g, log.unfinished, ' ');
        int untouched = 0;
        for (int v = 0; v < g.order; v++)
            untouched += !g.filled[v];
        log.hand_back(depth, {64 * (g.order - 1) + true_degree, g.girth, g.size, untouched,
                              count(g.unfinished)});
    }

    void enter(int depth) {
        if (!log.may_visit(depth))
            return hand_back(depth);
        const int row = least(g.unfinished | only(W - 1));
        const Set next = g.unfinished ? choices(row) : 0;
        if (g.unfinished && !is_tested(next))
            return grow(row, next, depth);
        test(row, next, depth);
    }

    __attribute__((noinline)) void test(int row, Set next, int depth) {
        log.efforts[EARSEARCH_TIES]++;
        const auto marks = relabellings.marks;
        if (!g.unfinished && (g.degree <= 2 || relabellings.are_all_beaten()))
            offer();
        else if (g.unfinished && relabellings.are_beaten() && !(g.size < asked_size && is_pruned()))
            grow(row, next, depth);
        relabellings.marks = marks;
    }

    // Where there is no choice, the next test does as well as this one.
    bool is_tested(Set next) const { return several(next) && g.size < tested_size; }

    __attribute__((always_inline)) void grow(int row, Set next, int depth) {
        log.efforts[EARSEARCH_CHOICES] += uint64_t(count(next));
        for (int v : each(next)) {
            if (extend(row, v))
                enter(depth - 1);
            g.remove_edge(row, v);
        }
    }

    // A partial graph is a subgraph of all that grow from it, on the same vertices.
    __attribute__((noinline)) bool is_pruned() {
        return (options().prunes_any && log.family_prunes(g)) ||
               !log.may_grow(g, EARSEARCH_BY_EDGES);
    }

    __attribute__((noinline)) Set partners(int u, Set wanted) {
        constraints.enter(g);
        return constraints.partners(g, u, wanted);
    }

    // A row takes its neighbours in rising order, and those of a cell from its first on.
    __attribute__((always_inline)) Set choices(int row) {
        const Level &level = levels[g.size];
        const Set taken = g.neighbours[row] | only(row);
        Set later = g.unfinished & ~below(larger(g.girth, greatest(taken) + 1));
        if (g.girth > 3)
            later &= (level.distance[row] > B::all(g.girth - 2)).set();
        if (tests_edges)
            later = partners(row, later);
        for (int more = g.lacks(row); more > 1 && later; more--)
            later &= ~only(greatest(later));
        return later & (level.cell_starts | taken << 1);
    }

    // Adds the edge, and tells whether that makes a node.
    __attribute__((always_inline)) bool extend(int row, int v) {
        const Level &before = levels[g.size];
        g.add_edge(row, v);
        Level &level = levels[g.size];
        level.cell_starts = before.cell_starts;
        level.cycle_start = before.cycle_start;
        level.cycle_length = before.cycle_length;
        if (!(g.girth > 3 ? keeps_partners(row, v, before.distance, level.distance)
                          : row < 2 || keeps_first_edge_best(row, v)) ||
            (tests_edges && !constraints.allows_edge(g, row, v)))
            return false;
        return has(g.unfinished, row) || !g.unfinished || may_start_row(row);
    }

    // The rows from `done` up to the next unfinished one have just been finished.
    __attribute__((always_inline)) bool may_start_row(int done) {
        const int row = least(g.unfinished);
        for (int i = done; i < row; i++)
            levels[g.size].cell_starts |= g.neighbours[i] << 1 & ~g.neighbours[i];
        return (g.filled[row] || may_start_component(row)) &&
               g.lacks(greatest(g.unfinished)) < count(g.unfinished);
    }

    // With the degree 2, the greatest code has the cycles in the order of their lengths.
    bool may_start_component(int row) {
        Level &level = levels[g.size];
        const int length = row - level.cycle_start, before = level.cycle_length;
        level.cycle_start = row;
        level.cycle_length = length;
        return (is_complement || !options().connectivity) &&
               (g.degree > 2 || (before <= length && length <= g.order - row));
    }

    // No edge may lie in more triangles than the first, or a start from it would be greater.
    __attribute__((always_inline)) bool keeps_first_edge_best(int u, int v) const {
        const Set *rows = g.neighbours, common = rows[u] & rows[v];
        int most = count(common);
        for (int w : each(common))
            most = larger(most, larger(count(rows[w] & rows[u]), count(rows[w] & rows[v])));
        return most <= count(rows[0] & rows[1]);
    }

    // Each vertex needs enough others that are unfinished, and too far away to close a short cycle.
    __attribute__((always_inline)) bool keeps_partners(int u, int v, const B *before, B *after) {
        const B by_u = before[u] + B::all(1), by_v = before[v] + B::all(1),
                near = B::all(g.girth - 2);
        bool all_do = true;
        for (int w : each(g.unfinished)) {
            after[w] =
                before[w].min((by_u + B::all(before[w][v])).min(by_v + B::all(before[w][u])));
            all_do &= count((after[w] > near).set() & g.unfinished) >= g.lacks(w);
        }
        return all_do;
    }

    void offer() {
        if (!is_complement)
            return offer(g);
        complement.order = g.order;
        complement.size = g.order * true_degree / 2;
        for (int v = 0; v < g.order; v++)
            complement.neighbours[v] = below(g.order) & ~g.neighbours[v] & ~only(v);
        watch_graph(log.asks_family() ? &complement : nullptr);
        offer(complement);
        watch_graph(log.asks_family() ? &g : nullptr);
    }

    void offer(const earsearch_graph &graph) {
        const Options &o = options();
        // The walk has seen to it that the graph is connected, but for the degrees 0 and 1.
        const int cut = o.connectivity > 1 || !g.girth ? o.connectivity : 0;
        if ((!cut || is_connected(graph, cut)) && (!o.minimal || is_minimal(graph)) &&
            constraints.admit(graph))
            log.offer(graph);
    }
};

} // namespace
