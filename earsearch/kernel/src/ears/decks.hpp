// The edge reconstruction check: finds graphs that are not isomorphic but have the same edge deck.
#pragma once
#include "core/graph6.hpp"
#include "ears/edge_rule.hpp"

namespace {

// A hash of the multiset of all edges' degrees and scores (see edge_rule.hpp). The deck determines
// both for each card, so graphs with one deck have one spectrum.
template <int W> uint16_t spectrum(const Graph<W> &g) {
    using L = Lanes<W>;
    const L share = steps_of(g.degree) * g.around + scramble(g.degree);
    L sum = L::all(0);
    for (int v = 0; v < g.order; v++)
        sum = sum + (g.adjacent[v] & scramble(share + L::all(share[v])) >> 1);
    return sum.total();
}

// Valid when zeroed.
template <int W> class DeckCheck {
  public:
    enum Stage { by_degrees, by_invariant, by_deck };
    Text collisions;

    void clear() {
        collisions.clear();
        pairs = same_degrees = compared = equal = 0;
    }

    void report(uint64_t *told_apart) const {
        told_apart[by_degrees] = pairs - same_degrees;
        told_apart[by_invariant] = same_degrees - compared;
        told_apart[by_deck] = compared - equal;
    }

    // Siblings have the same degree sequence exactly when their new edges have the same degrees.
    void count_pairs(const Child *begin, const Child *end) {
        pairs += uint64_t((end - begin) * (end - begin - 1) / 2);
        serial += 1 << 12;
        for (const Child *child = begin; child != end; child++) {
            // Each entry is the serial of the last family that used it, plus a count.
            uint64_t &entry = with_degrees[child->high * 64 + child->low];
            entry = entry < serial ? serial : entry;
            same_degrees += entry - serial;
            entry++;
        }
    }

    // For two siblings that neither their degrees, scores nor profiles tell apart.
    void compare_siblings(Parent<W> &parent, Pair a, Pair b) {
        const auto spectrum_with = [&](Pair e) {
            return parent.with(e, [&] { return spectrum(parent.graph); });
        };
        if (spectrum_with(a) != spectrum_with(b))
            return;
        compared++;
        if (same_deck(parent, a, b)) {
            equal++;
            record(parent, a, b);
        }
    }

    // For a graph with no removable edge, whose parent the deck does not determine. Any graph with
    // its deck is one of its cards plus an edge, so try them all, 2-connected or not.
    void find_partners(Parent<W> &parent) {
        Graph<W> &g = parent.graph;
        if (!g.size)
            return;
        const int x = least(g.at_least[1]), y = least(g.neighbours[x]);
        const Pair edge(x, y);
        const bool trust_degrees = g.size >= 4; // from there on the deck determines them
        g.remove_edge(x, y);
        const auto degrees = [&](Pair e) { return only(g.degree[e.u]) | only(g.degree[e.v]); };
        const auto form = [&](Pair e) {
            return parent.with(e, [&] { return parent.current_form(); });
        };
        Pair partners[W * (W - 1) / 2];
        int found = 0;
        partners[found++] = edge;
        for (int v = 0; v < g.order; v++)
            for (int u : each(g.strangers(v) & below(v))) {
                const Pair other(u, v);
                if (trust_degrees && degrees(other) != degrees(edge))
                    continue;
                bool known = other.ends() == edge.ends() || !same_deck_hash(parent, edge, other);
                for (int i = 0; i < found && !known; i++)
                    known = form(partners[i]) == form(other);
                if (!known && same_deck(parent, edge, other)) {
                    partners[found++] = other;
                    record(parent, edge, other);
                }
            }
        g.add_edge(x, y);
    }

  private:
    uint64_t pairs, same_degrees, compared, equal;
    uint64_t serial, with_degrees[1 << 12];
    Form<W> cards[W * (W - 1) / 2];

    // Calls `visit` on each card of the parent plus `edge`, while it returns true.
    template <class Visit> static bool each_card(Parent<W> &parent, Pair edge, Visit visit) {
        return parent.with(edge, [&] {
            for (int v = 0; v < parent.graph.order; v++)
                for (int u : each(parent.graph.neighbours[v] & below(v)))
                    if (!parent.without(Pair(u, v), visit))
                        return false;
            return true;
        });
    }

    static bool same_deck_hash(Parent<W> &parent, Pair a, Pair b) {
        const auto deck_hash = [&](Pair edge) {
            uint32_t sum = 0;
            each_card(parent, edge, [&] {
                sum += fingerprint(parent.graph);
                return true;
            });
            return sum;
        };
        return deck_hash(a) == deck_hash(b);
    }

    // The hash can only say no. Yes takes a match of canonical forms, card for card.
    bool same_deck(Parent<W> &parent, Pair a, Pair b) {
        if (!same_deck_hash(parent, a, b))
            return false;
        int left = 0;
        each_card(parent, a, [&] {
            cards[left++] = parent.current_form();
            return true;
        });
        return each_card(parent, b, [&] {
            const Form<W> &card = parent.current_form();
            for (int i = 0; i < left; i++)
                if (cards[i] == card) {
                    left--;
                    cards[i] = cards[left];
                    return true;
                }
            return false;
        });
    }

    void record(Parent<W> &parent, Pair a, Pair b) {
        const auto write = [&](Pair edge, char after) {
            parent.graph.add_edge(edge.u, edge.v);
            write_graph6(parent.graph, collisions, after);
            parent.graph.remove_edge(edge.u, edge.v);
        };
        write(a, ' ');
        write(b, '\n');
    }
};

} // namespace
