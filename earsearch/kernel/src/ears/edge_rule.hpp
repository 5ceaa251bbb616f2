// The canonical deletion for a graph H that has a removable edge, and the children it allows.
//
// The parent of H is the card H - xy of the removable edge xy that ranks highest by
//   1. the degrees p >= q of x and y,
//   2. the score step[p] * around[x] + step[q] * around[y], as a signed byte,
//   3. the card's profile,
//   4. the card's fingerprint,
//   5. the card's canonical form.
// The edge deck of H determines all five (docs/proofs/reconstruction.md), so graphs with one deck
// are siblings. Any change to this ranking needs a new rule.
#pragma once
#include "ears/parent.hpp"
#include "ears/removable.hpp"

namespace {

struct alignas(8) Child {
    Pair edge;
    uint8_t high, low; // ranks 1 and 2 of the new edge, which are equal for siblings with one deck
    int8_t score;
    uint16_t place; // of the new edge among all pairs

    unsigned key() const { return unsigned(high * 64 + low) << 8 | uint8_t(score); }
};

struct Brood {
    Child *begin, *end;
    bool keys_differ; // if false, they still may
};

template <int W> class EdgeRule : public Parent<W> {
    using L = Lanes<W>;

  public:
    using Parent<W>::graph;
    RemovableEdges<W> edges;

    void prepare() {
        graph.prepare();
        edges.prepare();
        for (int v = 0; v < W; v++)
            everywhere[v] = all_bytes(v);
        for (int v = 0, i = 0; v < W; v++)
            for (int u = 0; u < v; u++)
                pairs.put(i++, u, v);
    }

    // Call it when the graph was changed in any way but by `descend`, after `edges` is up to date.
    void start() {
        pair_count = size_t(graph.order * (graph.order - 1) / 2);
        memset(non_edges, 0, sizeof non_edges);
        for (int v = 0; v < graph.order; v++)
            for (int u : each(graph.strangers(v) & below(v)))
                toggle_non_edge(unsigned(v * (v - 1) / 2 + u));
    }

    // Calls `visit(child)` for each child, while the graph is that child.
    template <class Visit> void descend(const Child *begin, const Child *end, Visit visit) {
        const L degree = graph.degree, around = graph.around;
        const auto state = edges.now;
        for (const Child *child = begin; child != end; child++) {
            const int u = child->edge.u, v = child->edge.v, p = degree[u] + 1, q = degree[v] + 1;
            graph.add_edge(u, v, p, q);
            edges.add(graph, u, v, p, q);
            toggle_non_edge(child->place);
            visit(*child);
            toggle_non_edge(child->place);
            edges.restore(graph, state);
            graph.remove_edge(u, v, p, q, degree, around);
        }
    }

    // Lists the non-edges that are `allowed` and rank highest once added. `top` are the degrees of
    // the graph's own canonical edge. The loop has no branch that waits for a comparison: they are
    // slow to finish and cannot be predicted.
    template <class Filter> Brood list(EndDegrees top, Filter allowed, Child *begin) {
        this->forget();
        const L next = graph.degree + graph.number[1];
        Child *end = begin;
        Evidence *seen = evidence;
        Set scores = 0;
        const auto try_pairs = [&](size_t start) __attribute__((always_inline)) {
            const Set candidates = non_edges[start / 64] & high_enough(next, top, start);
            if (!candidates)
                return;
            const Growth growth = {next, steps_of(next), weights_of(next)};
            for (int i : each(candidates)) {
                const size_t place = start + unsigned(i);
                const size_t u = pairs.first[place], v = pairs.second[place];
                if (!allowed(int(v), int(u)))
                    continue;
                Child child;
                child.place = uint16_t(place);
                const Set survives = compare_scores(u, v, growth, child, *seen);
                const Set unsettled = survives & seen->needs_look;
                scores |= survives << (child.score & 63);
                *end = child;
                seen->child = child;
                end += survives - unsettled;
                seen += unsettled;
            }
        };
        try_pairs(0);
        for (size_t start = 64; start < pair_count; start += 64)
            try_pairs(start);
        const bool keys_differ = count(scores) == (end - begin) + (seen - evidence);
        return {begin, seen == evidence ? end : settle(seen, end), keys_differ};
    }

    // The length of the list, with no filter and with isomorphic children counted apart.
    int count_children(EndDegrees top) {
        start();
        Child children[most + 1];
        return int(list(top, [](int, int) { return true; }, children).end - children);
    }

  private:
    static constexpr int most = W * (W - 1) / 2;
    PairList<W> pairs;   // all of them, in the order of graph6
    Bytes everywhere[W]; // the vertex v in every byte
    size_t pair_count;
    Set non_edges[PairList<W>::capacity / 64]; // by place

    // Each vertex's degree, with its step and weight, once it has one more edge.
    struct Growth {
        L degree, step, weight;
    };

    // What the comparison of scores leaves for a closer look.
    struct alignas(64) Evidence {
        L degrees, around;
        Set suspects;
        Child child;
        bool needs_look;
        uint32_t tied[most / block_size + 1]; // by place in the list of removable edges
    } evidence[most + 1];

    void toggle_non_edge(unsigned place) { non_edges[place / 64] ^= only(place % 64); }

    // Removable edges stay removable and degrees only grow. So a new edge must reach the degrees of
    // the parent's canonical edge, and of each removable edge that it touches. If it does, no edge
    // that is removable in the parent has higher degrees in the child. Answers for 64 pairs.
    Set high_enough(const L &next, EndDegrees top, size_t start) const {
        const Table<W> degree(next), far_degree(edges.now.far_degree);
        Set too_low = 0;
        for (size_t i = 0; i < 64; i += block_size) {
            const Bytes x = pairs.firsts(start + i), y = pairs.seconds(start + i);
            const Bytes dx = degree[x], dy = degree[y];
            // One more in the higher degree makes up for any lower one.
            const Bytes high = larger(dx, dy) + (all_bytes(top.low) > smaller(dx, dy));
            const Bytes fails =
                (all_bytes(top.high) > high) | (far_degree[x] > dy) | (far_degree[y] > dx);
            too_low |= Set{true_bytes(fails)} << i;
        }
        return ~too_low;
    }

    // Compares the new edge with a whole block of removable edges at a time, in ranks 1 and 2.
    // Returns false if one of them beats it.
    __attribute__((always_inline)) bool compare_scores(size_t u, size_t v, const Growth &next,
                                                       Child &child, Evidence &seen) const {
        const Graph<W> &g = graph;
        const L degrees = g.degree - g.lane_of[u] - g.lane_of[v];
        const L around = g.around + g.gain(u, v, next.step.spread(u), next.step.spread(v),
                                           next.weight.spread(u), next.weight.spread(v));
        seen.degrees = degrees;
        seen.around = around;
        const Table<W> degree(degrees), share(steps_of(degrees) * around);
        const Bytes du = degree[everywhere[u]], dv = degree[everywhere[v]];
        const Bytes p = larger(du, dv), q = smaller(du, dv);
        const Bytes own = wrapping_sum(share[everywhere[u]], share[everywhere[v]]);
        uint32_t beaten = 0, tied = 0;
        const auto compare_block = [&](size_t start) __attribute__((always_inline)) {
            const Bytes x = edges.list.firsts(start), y = edges.list.seconds(start);
            const Bytes dx = degree[x], dy = degree[y], scores = wrapping_sum(share[x], share[y]);
            const Bytes peers = (larger(dx, dy) == p) & (smaller(dx, dy) == q);
            beaten |= true_bytes(peers & (scores > own));
            const uint32_t ties = true_bytes(peers & (scores == own));
            seen.tied[start / block_size] = ties;
            tied |= ties;
        };
        compare_block(0);
        for (size_t start = block_size; start < size_t(edges.now.total); start += block_size)
            compare_block(start);

        child.edge = Pair(int(u), int(v));
        child.high = uint8_t(p[0]);
        child.low = uint8_t(q[0]);
        child.score = own[0];
        // The new edge may also make an essential edge removable. That edge matters only if one of
        // its ends reaches the degree p. If the edge is not in doubt yet, it touches the new one.
        seen.suspects = (edges.now.in_doubt | edges.essential[u] | edges.essential[v]) &
                        (g.at_least[child.high] | only(int(u)) | only(int(v)));
        seen.needs_look = tied | seen.suspects;
        return !beaten;
    }

    // Appends those children to the list that survive a closer look.
    __attribute__((noinline)) Child *settle(const Evidence *last, Child *end) {
        for (const Evidence *seen = evidence; seen != last; seen++) {
            *end = seen->child;
            end += beats_other_edges(seen->child, *seen);
        }
        return end;
    }

    bool beats_other_edges(const Child &child, const Evidence &seen) {
        Pair ties[most];
        int found = 0;
        graph.toggle_rows(child.edge);
        const bool survived = find_ties(child, seen, ties, found);
        graph.toggle_rows(child.edge);
        return survived && (!found || has_best_card(child.edge, ties, found));
    }

    // Lists the edges that equal the new one in ranks 1 to 3, or returns false if one beats it. The
    // graph's rows have the new edge, and its degree data do not.
    bool find_ties(const Child &child, const Evidence &seen, Pair *ties, int &found) const {
        const Graph<W> &g = graph;
        const L &degrees = seen.degrees;
        const int own_profile = profile(g.degree, g.around);
        const auto lead_in_profile = [&](int x, int y) {
            return profile(degrees + g.lane_of[x] + g.lane_of[y],
                           seen.around - g.loss(x, y, degrees[x], degrees[y])) -
                   own_profile;
        };
        // An image of the new edge under an automorphism has the same card, and can be ignored.
        const auto note_tie = [&](Pair other) {
            ties[found] = other;
            found += !g.twin_pairs(child.edge, other);
        };
        for (int start = 0; start < edges.now.total; start += block_size)
            for (int i : each(seen.tied[start / block_size])) {
                const Pair other = edges.list[start + i];
                const int lead = lead_in_profile(other.u, other.v);
                if (lead > 0)
                    return false;
                if (!lead)
                    note_tie(other);
            }

        const auto share = [&](int v) { return g.step[degrees[v]][0] * unsigned{seen.around[v]}; };
        Set untested = g.at_least[3] | child.edge.ends();
        for (int x : each(seen.suspects)) {
            untested &= ~only(x);
            for (int y : each(edges.essential[x] & untested)) {
                int lead = 64 * (larger(degrees[x], degrees[y]) - child.high) +
                           smaller(degrees[x], degrees[y]) - child.low;
                lead = lead ? lead : int8_t(share(x) + share(y)) - child.score;
                lead = lead ? lead : lead_in_profile(x, y);
                if (lead < 0 || !removable(g, x, y))
                    continue;
                if (lead > 0)
                    return false;
                note_tie(Pair(x, y));
            }
        }
        return true;
    }

    // Ranks 4 and 5. The card of the new edge is the parent.
    bool has_best_card(Pair edge, Pair *ties, int tied) {
        const L own_colours = this->colours();
        const uint16_t own_hash = own_colours.total();
        Set own_rows[W];
        memcpy(own_rows, graph.neighbours, sizeof own_rows);
        int still_tied = 0;
        // A card that is isomorphic to the parent cannot beat it.
        const auto no_better = [&](Pair other) {
            const L colours = refined_colours(graph);
            if (colours.total() == own_hash &&
                !colours_give_isomorphism(graph, colours, own_rows, own_colours))
                ties[still_tied++] = other;
            return colours.total() <= own_hash;
        };
        const bool best_hash = this->with(edge, [&] {
            for (int i = 0; i < tied; i++)
                if (!this->without(ties[i], [&] { return no_better(ties[i]); }))
                    return false;
            return true;
        });
        if (!best_hash || !still_tied)
            return best_hash;

        const Form<W> &own = this->labelling().form();
        return this->with(edge, [&] {
            for (int i = 0; i < still_tied; i++)
                if (this->without(ties[i], [&] { return this->current_form().compare(own); }) > 0)
                    return false;
            return true;
        });
    }
};

} // namespace
