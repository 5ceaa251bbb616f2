// The chromatic index. By Vizing's theorem it is the greatest degree, or one more.
#pragma once
#include "core/connectivity.hpp"
#include "properties/sizes.hpp"

namespace {

class ChromaticIndex : public Property {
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
            if (is_cubic
                    ? !has_even_factor(part, part)
                    : is_overfull(part) || !(colours_by_chains(part) || colours_by_search(part)))
                return colours + 1;
        }
        return colours;
    }

  private:
    int colours;
    Set rows[64], full;        // the vertices that have an edge for each colour
    Set waiting[64], open[64]; // at each vertex, the edges without a colour and the free colours
    uint8_t along[64][64];     // where the edge of a colour leads
    uint32_t seed;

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

    void start(Set part) {
        for (int v : each(part)) {
            waiting[v] = rows[v];
            open[v] = below(colours);
        }
    }

    // Gives the edge uv the colour c, or takes it away.
    void toggle(int u, int v, int c) {
        waiting[u] ^= only(v);
        waiting[v] ^= only(u);
        open[u] ^= only(c);
        open[v] ^= only(c);
        along[u][c] = uint8_t(v);
        along[v][c] = uint8_t(u);
    }

    int any_of(Set set) {
        seed = seed * 1664525 + 1013904223;
        for (uint32_t skipped = (seed >> 16) * uint32_t(count(set)) >> 16; skipped; skipped--)
            set &= set - 1;
        return least(set);
    }

    // Finds most colourings quickly, by swapping two colours along a path. False proves nothing.
    bool colours_by_chains(Set part) {
        start(part);
        int tries = count(part) * count(part) * colours;
        for (Set rest = part; rest;) {
            int u = least(rest);
            if (!waiting[u]) {
                rest &= rest - 1;
                continue;
            }
            int v = least(waiting[u]);
            while (!(open[u] & open[v])) {
                if (--tries < 0)
                    return false;
                const int a = any_of(open[u]);
                swap_along(v, a, any_of(open[v]));
                if (!(open[u] & open[v])) { // the path ended at u, so another edge has to wait
                    const int c = any_of(open[u]), w = along[v][c];
                    toggle(v, w, c);
                    toggle(u, v, c);
                    u = seed & 256 ? v : w;
                    v ^= w ^ u;
                }
            }
            toggle(u, v, least(open[u] & open[v]));
        }
        return true;
    }

    // The path starts at v, which has the colour a and lacks b.
    void swap_along(int v, int a, int b) {
        uint8_t path[65] = {uint8_t(v)};
        int length = 0;
        for (int c = a; !has(open[path[length]], c); c ^= a ^ b, length++) {
            path[length + 1] = along[path[length]][c];
            toggle(path[length], path[length + 1], c);
        }
        for (int i = 0; i < length; i++)
            toggle(path[i], path[i + 1], i % 2 ? a : b);
    }

    // The colours at one vertex can be named at will.
    bool colours_by_search(Set part) {
        start(part);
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
