// The chromatic index. By Vizing's theorem it is the greatest degree, or one more.
#pragma once
#include "core/connectivity.hpp"
#include "properties/kempe_chains.hpp"
#include "properties/overfull.hpp"
#include "properties/sizes.hpp"
#include "properties/turns.hpp"

namespace {

class ChromaticIndex : public Property, PartialColouring {
  public:
    Value of(const Rows &g) override {
        const ExtremeDegree<true> top(g);
        colours = top.degree;
        full = top.holders;
        if (count(full) < 3) // `shed_edges` would leave no such vertex
            return colours;
        memcpy(rows, g.neighbours, size_t(g.order) * sizeof(Set));
        if (full != vertices_of(g))
            shed_edges();
        for (; full; full &= ~part) {
            part = component(rows, full & -full, vertices_of(g));
            if (!is_colourable())
                return colours + 1;
        }
        return colours;
    }

  private:
    int colours;
    Set rows[64], full; // the vertices that have an edge for each colour
    Set part;           // the component at hand
    KempeChains chains;
    OverfullSearch overfull;
    Turns turns;
    bool has_overfull_set;

    bool is_colourable() {
        has_overfull_set = false;
        turns.begin(*course);
        if (colours == 3 && !(part & ~full))
            return is_cubic_colourable();
        return !is_plainly_overfull() &&
               (chains.colour(rows, part, colours, count(part) * colours, *course) ||
                (colours_by_search() && !has_overfull_set));
    }

    // If this settles the question, the exact search ends as if it had found a colouring.
    __attribute__((noinline)) bool is_settled_in_a_turn() {
        const int64_t steps = turns.take(*course);
        if (chains.colour(rows, part, colours, steps, *course))
            return true;
        has_overfull_set = turns.taken == 1 && overfull.find(rows, part, colours, *course);
        return has_overfull_set;
    }

    bool is_over() {
        return must_stop(*course) || (turns.is_due(*course) && is_settled_in_a_turn());
    }

    // Vizing's adjacency lemma: if the graph can be coloured without uv but not with it, then u has
    // more than `colours` - deg v full neighbours besides v. So any other edge can go.
    void shed_edges() {
        for (Set before = 0; full != before;) {
            before = full;
            for (int v : each(full))
                for (int u : each(rows[v])) {
                    const auto lacks = [&](int a, int b) {
                        return count(rows[a] & full & ~only(b)) <= colours - count(rows[b]);
                    };
                    if (lacks(u, v) || lacks(v, u)) {
                        rows[u] &= ~only(v);
                        rows[v] &= ~only(u);
                        full &= ~only(u) & ~only(v);
                    }
                }
        }
    }

    // A colour covers an even number of vertices. Of an even part, a vertex of least degree goes.
    bool is_plainly_overfull() const {
        int ends = 0, lowest = colours;
        for (int v : each(part)) {
            ends += count(rows[v]);
            lowest = smaller(lowest, count(rows[v]));
        }
        const bool is_even = count(part) % 2 == 0;
        return ends / 2 - is_even * lowest > colours * ((count(part) - is_even) / 2);
    }

    // The plain search is the quicker on small graphs. It gives up when its first turn is due.
    bool is_cubic_colourable() {
        if (!has_even_factor<false>(part))
            return false;
        if (!turns.is_due(*course))
            return true;
        turns.begin(*course);
        return has_even_factor<true>(part) && !has_overfull_set;
    }

    // Three colours serve a cubic graph just if some perfect matching leaves only even cycles. The
    // vertices `left` are not matched yet, and `waiting` has the other edges of the rest.
    template <bool is_careful> bool has_even_factor(Set left) {
        if (!left)
            return are_cycles_even(part);
        if (is_careful ? is_over() : must_stop(*course) || turns.is_due(*course))
            return true;
        const int u = is_careful ? with_fewest_partners(left) : least(left);
        for (int v : each(rows[u] & left)) {
            waiting[u] = rows[u] ^ only(v);
            waiting[v] = rows[v] ^ only(u);
            if (has_even_factor<is_careful>(left ^ only(u) ^ only(v)))
                return true;
        }
        return false;
    }

    int with_fewest_partners(Set left) const {
        int u = least(left);
        for (int v : each(left))
            u = count(rows[v] & left) < count(rows[u] & left) ? v : u;
        return u;
    }

    bool are_cycles_even(Set rest) const {
        while (rest && count(rest) % 2 == 0)
            for (Set next = rest; next; next = waiting[least(next)] & rest)
                rest ^= next & -next;
        return !rest;
    }

    // The colours at one vertex can be named at will.
    bool colours_by_search() {
        start(rows, part, colours);
        const int u = least(part & full);
        for (int v : each(rows[u]))
            toggle(u, v, least(open[u]));
        return extend();
    }

    bool extend() {
        int u = -1, v = -1, fewest = 99;
        for (int x : each(part))
            for (int y : each(fewest > 1 ? waiting[x] & below(x) : 0))
                if (const int options = count(open[x] & open[y]); options < fewest) {
                    u = x;
                    v = y;
                    fewest = options;
                }
        if (u < 0 || is_over())
            return true;
        for (int c : each(open[u] & open[v])) {
            toggle(u, v, c);
            if (extend())
                return true;
            toggle(u, v, c);
        }
        return false;
    }
};

} // namespace
