// The chromatic index. By Vizing's theorem it is the greatest degree, or one more.
#pragma once
#include "core/connectivity.hpp"
#include "properties/kempe_chains.hpp"
#include "properties/sizes.hpp"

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
        for (Set part; full; full &= ~part) {
            part = component(rows, full & -full, vertices_of(g));
            const bool is_cubic = colours == 3 && !(part & ~full);
            if (is_cubic ? !has_even_factor(part, part)
                         : is_overfull(part) ||
                               !(chains.colour(rows, part, colours) || colours_by_search(part)))
                return colours + 1;
        }
        return colours;
    }

  private:
    int colours;
    Set rows[64], full; // the vertices that have an edge for each colour
    KempeChains chains;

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
    bool is_overfull(Set part) const {
        int ends = 0, lowest = colours;
        for (int v : each(part)) {
            ends += count(rows[v]);
            lowest = smaller(lowest, count(rows[v]));
        }
        const bool is_even = count(part) % 2 == 0;
        return ends / 2 - is_even * lowest > colours * ((count(part) - is_even) / 2);
    }

    // Three colours serve a cubic graph just if some perfect matching leaves only even cycles. The
    // vertices `left` are not matched yet, and `waiting` has the other edges of the rest.
    bool has_even_factor(Set part, Set left) {
        if (!left)
            return are_cycles_even(part);
        if (must_stop(*course))
            return true;
        const int u = least(left);
        for (int v : each(rows[u] & left)) {
            waiting[u] = rows[u] ^ only(v);
            waiting[v] = rows[v] ^ only(u);
            if (has_even_factor(part, left ^ only(u) ^ only(v)))
                return true;
        }
        return false;
    }

    bool are_cycles_even(Set rest) const {
        while (rest && count(rest) % 2 == 0)
            for (Set next = rest; next; next = waiting[least(next)] & rest)
                rest ^= next & -next;
        return !rest;
    }

    // The colours at one vertex can be named at will.
    bool colours_by_search(Set part) {
        start(rows, part, colours);
        const int u = least(part & full);
        for (int v : each(rows[u]))
            toggle(u, v, least(open[u]));
        return extend(part);
    }

    bool extend(Set part) {
        int u = -1, v = -1, fewest = 99;
        for (int x : each(part))
            for (int y : each(fewest > 1 ? waiting[x] & below(x) : 0))
                if (const int options = count(open[x] & open[y]); options < fewest) {
                    u = x;
                    v = y;
                    fewest = options;
                }
        if (u < 0 || must_stop(*course))
            return true;
        for (int c : each(open[u] & open[v])) {
            toggle(u, v, c);
            if (extend(part))
                return true;
            toggle(u, v, c);
        }
        return false;
    }
};

} // namespace
