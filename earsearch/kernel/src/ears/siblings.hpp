// Leaves one child of each isomorphism class among the children that one parent gains by an edge.
//
// The rule accepts an edge by its card, so two non-edges can give the same child although no
// automorphism of the parent relates them. Siblings are therefore compared as graphs.
#pragma once
#include "ears/edge_rule.hpp"

namespace {

// Valid when zeroed.
template <int W> class Siblings {
  public:
    // Returns the new end of the list. Calls `lookalikes(a, b)` for each pair that stays although
    // its keys and profiles are equal, which includes every pair with one deck.
    template <class Lookalikes>
    __attribute__((noinline)) Child *merge(Parent<W> &parent, Child *list, Child *end,
                                           Lookalikes lookalikes) {
        const Graph<W> &g = parent.graph;
        const int total = int(end - list);
        for (int i = 0; i < total; i++) { // for all of them: that costs less than choosing
            const int u = list[i].edge.u, v = list[i].edge.v;
            const uint16_t own_profile =
                profile(g.degree - g.lane_of[u] - g.lane_of[v],
                        g.around + g.gain(u, v, g.degree[u] + 1, g.degree[v] + 1));
            marks[i] = uint64_t{list[i].key()} << 16 | own_profile;
        }

        int kept = 0, alike[most];
        for (int next = 0; next < total; next++) {
            list[kept] = list[next];
            const uint64_t mark = marks[next];
            marks[kept] = mark;
            fingerprints[kept] = unknown;
            // Isomorphic siblings have equal marks. Those in one bucket are chained together.
            int &last = last_in_bucket[bucket(mark)];
            int found = 0;
            for (int i = last - 1; i >= 0; i = earlier_in_bucket[i] - 1) {
                alike[found] = i;
                found += marks[i] == mark;
            }
            if (found && is_repeat(parent, list, kept, alike, found))
                continue;
            for (int i = 0; i < found; i++)
                lookalikes(list[alike[i]].edge, list[kept].edge);
            earlier_in_bucket[kept] = last;
            kept++;
            last = kept;
        }
        for (int i = 0; i < kept; i++)
            last_in_bucket[bucket(marks[i])] = 0;
        return list + kept;
    }

  private:
    static constexpr int most = W * (W - 1) / 2, buckets = 1024, unknown = -1;
    uint64_t marks[most];                                 // a child's key and profile
    int last_in_bucket[buckets], earlier_in_bucket[most]; // a place in the list plus 1, or 0
    int fingerprints[most];

    static size_t bucket(uint64_t mark) { return (mark >> 6) % buckets; }

    // Whether list[next] is isomorphic to one of the children `alike`. The cheap proofs come first.
    bool is_repeat(Parent<W> &parent, const Child *list, int next, const int *alike, int found) {
        const Graph<W> &g = parent.graph;
        const Pair edge = list[next].edge;
        for (int i = 0; i < found; i++)
            if (g.twin_pairs(list[alike[i]].edge, edge))
                return true;

        Set own_rows[W];
        const Lanes<W> own_colours = parent.with(edge, [&] {
            memcpy(own_rows, g.neighbours, sizeof own_rows);
            return refined_colours(g);
        });
        const int own_hash = own_colours.total();
        fingerprints[next] = own_hash;
        const auto form = [&](Pair e) {
            return parent.with(e, [&] { return parent.current_form(); });
        };
        for (int i = 0; i < found; i++) {
            const Pair other = list[alike[i]].edge;
            int &hash = fingerprints[alike[i]];
            const auto colours_match = [&] {
                const Lanes<W> colours = refined_colours(g);
                hash = colours.total();
                return hash == own_hash &&
                       colours_give_isomorphism(g, colours, own_rows, own_colours);
            };
            if ((hash == unknown || hash == own_hash) && parent.with(other, colours_match))
                return true;
            if (hash == own_hash &&
                (parent.labelling().group.same_orbit(other, edge) || form(other) == form(edge)))
                return true;
        }
        return false;
    }
};

} // namespace
