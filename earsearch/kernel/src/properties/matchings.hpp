// The largest matching, by Edmonds' blossoms, and the number of perfect ones.
#pragma once
#include "properties/memo.hpp"

namespace {

class Matching {
  public:
    int size;
    Set spare; // the vertices that some largest matching misses

    explicit Matching(const earsearch_graph &graph) : size(0), spare(0), g(graph) {
        exposed = vertices_of(g);
        for (int v = 0; v < g.order; v++)
            if (const Set free = g.neighbours[v] & exposed; free && has(exposed, v)) {
                match(v, least(free));
                exposed &= ~only(v) & ~(free & -free);
                size++;
            }
    }

    // No later augmenting path enters the tree of a search that failed. Its outer vertices are
    // those that an even alternating path leads to, and so are spare.
    void enlarge(bool wants_spare) {
        for (int root : each(exposed))
            if (has(exposed, root) && (wants_spare || several(exposed & ~spare)) && !augment(root))
                spare |= outer;
    }

  private:
    const earsearch_graph &g;
    Set exposed, outer, inner, waiting;
    uint8_t mate[64], before[64], base[64];

    void match(int v, int w) {
        mate[v] = uint8_t(w);
        mate[w] = uint8_t(v);
    }

    bool augment(int root) {
        outer = waiting = only(root);
        inner = 0;
        base[root] = uint8_t(root);
        while (waiting) {
            const int v = least(waiting);
            waiting &= waiting - 1;
            if (const Set free = g.neighbours[v] & exposed & ~only(root)) {
                exposed &= ~only(root) & ~(free & -free);
                for (int x = v, w = least(free);; x = before[w]) {
                    const int next = x == root ? -1 : mate[x];
                    match(x, w);
                    if ((w = next) < 0)
                        break;
                }
                size++;
                return true;
            }
            for (int w : each(g.neighbours[v]))
                if (has(outer, w) && base[w] != base[v]) {
                    shrink(v, w, root);
                } else if (!has(outer | inner, w)) {
                    before[w] = uint8_t(v);
                    base[w] = uint8_t(w);
                    base[mate[w]] = mate[w];
                    inner |= only(w);
                    outer |= only(mate[w]);
                    waiting |= only(mate[w]);
                }
        }
        return false;
    }

    // The edge vw closes an odd cycle, all of whose vertices become outer ones with one base.
    void shrink(int v, int w, int root) {
        Set above = only(root), bases = 0;
        for (int x = base[v]; x != root; x = base[before[mate[x]]])
            above |= only(x);
        int stem = base[w];
        while (!has(above, stem))
            stem = base[before[mate[stem]]];
        for (int side = 0; side < 2; side++)
            for (int x = side ? w : v, from = side ? v : w; base[x] != stem; x = before[from]) {
                bases |= only(base[x]) | only(base[mate[x]]);
                before[x] = uint8_t(from);
                from = mate[x];
            }
        for (int x : each(outer | inner))
            if (has(bases, base[x])) {
                base[x] = uint8_t(stem);
                waiting |= only(x) & ~outer;
                outer |= only(x);
            }
    }
};

// A new vertex adds an edge to the matching if and only if it has a spare neighbour.
class MatchingNumber : public Property {
  public:
    Value of(const Rows &g) override {
        Matching matching(g);
        matching.enlarge(false);
        return matching.size;
    }

    void see_parent(const Rows &g) override {
        Matching matching(g);
        matching.enlarge(true);
        size = matching.size;
        spare = matching.spare;
    }

    Value of_child(Child &child) override { return size + bool(child.neighbours & spare); }

  private:
    int size;
    Set spare;
};

class PerfectMatchings : public Property {
  public:
    // The memo is of one graph, and this one may have nothing to do with the parent.
    Value of(const Rows &g) override {
        memo.forget();
        const Value total = g.order % 2 ? 0 : within(g, vertices_of(g));
        memo.forget();
        return total;
    }

    void see_parent(const Rows &) override {
        memo.forget();
        known = 0;
    }

    // The new vertex is matched with one neighbour.
    Value of_child(Child &child) override {
        const Rows &g = *child.parent;
        Value total = 0;
        for (int w : each(g.order % 2 ? child.neighbours : 0)) {
            if (!has(known, w))
                without[w] = within(g, vertices_of(g) & ~only(w));
            known |= only(w);
            total = add_times(total, 1, without[w]);
        }
        return total;
    }

  private:
    Memo memo;
    Set known;
    Value without[64];

    Value within(const Rows &g, Set set) {
        if (!set || must_stop(*course))
            return 1;
        int v = least(set);
        Value total = 0;
        if (count(set) <= 8) {
            const Set rest = set & (set - 1);
            if (!several(rest))
                return bool(g.neighbours[v] & rest);
            for (int w : each(g.neighbours[v] & rest))
                total += within(g, rest & ~only(w));
            return total;
        }
        if (const Value *matchings = memo.find(set))
            return *matchings;
        for (int w : each(set))
            v = count(g.neighbours[w] & set) < count(g.neighbours[v] & set) ? w : v;
        // Twins leave isomorphic graphs.
        for (Set mates = g.neighbours[v] & set, twins; mates && total >= 0; mates &= ~twins) {
            twins = twins_within(g, least(mates), mates, set);
            total = add_times(total, count(twins), within(g, set & ~only(v) & ~(mates & -mates)));
        }
        return memo.keep(set, 0, total);
    }
};

} // namespace
