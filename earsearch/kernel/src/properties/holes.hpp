// Classes that are defined by their induced cycles.
#pragma once
#include <initializer_list>

#include "properties/subgraphs.hpp"

namespace {

// A hole through the new vertex is a path of its non-neighbours between two non-adjacent
// neighbours.
struct Chordal : Hereditary {
    bool obstructs(const Rows &g, Set within, Set neighbours, Set &witness) const override {
        for (Set rest = within & ~neighbours; rest;) {
            // The component grows vertex by vertex, so that a witness is small.
            Set part = 0, border = 0;
            for (Set waiting = rest & -rest; waiting;) {
                const int v = least(waiting);
                part |= only(v);
                waiting = (waiting | g.neighbours[v]) & rest & ~part;
                const Set fresh = g.neighbours[v] & neighbours & ~border;
                border |= fresh;
                for (int a : each(fresh))
                    if (const Set strangers = border & ~g.neighbours[a] & ~only(a)) {
                        witness = part | only(a) | only(least(strangers));
                        return true;
                    }
            }
            rest &= ~part;
        }
        return false;
    }
};

// A graph is split if and only if it is chordal and has no induced pair of disjoint edges.
class Split : public Chordal {
  public:
    bool prepare(const earsearch_property &, const Options &) override {
        two_edges.prepare(*Pattern("C`").graph(), true, *course);
        return true;
    }

    bool obstructs(const Rows &g, Set within, Set neighbours, Set &witness) const override {
        return Chordal::obstructs(g, within, neighbours, witness) ||
               two_edges.obstructs(g, within, neighbours, witness);
    }

  private:
    RootedPattern two_edges;
};

// By the strong perfect graph theorem: no odd hole, in the graph or in its complement.
class Perfect : public Hereditary {
  public:
    unsigned roles() const override { return Hereditary::roles() | lists_obstacles; }

    // The induced paths through v with an odd number of edges, from 3 on. The complement of a
    // 5-cycle is one too, so in the complement they begin with 5.
    void add_obstacles(const Rows &g, int v, Obstacles &list) const override {
        for (Set flip : {Set{0}, ~Set{0}}) {
            const Paths paths = {g, flip, v, list};
            const Set near = paths.row(v) & below(v);
            for (int first : each(near))
                paths.go_left(first, only(v), below(v) & ~near, near & below(first));
        }
    }

    bool obstructs(const Rows &g, Set within, Set neighbours, Set &witness) const override {
        for (Set flip : {Set{0}, ~Set{0}}) {
            const Set ends = (neighbours ^ flip) & within;
            for (int a : each(ends))
                if ((witness = odd_path(g, flip, a, false, within & ~ends,
                                        ends & ~below(a + 1) & ~(g.neighbours[a] ^ flip))))
                    return true;
        }
        return false;
    }

  private:
    struct Paths {
        const Rows &g;
        Set flip;
        int v;
        Obstacles &list;

        Set row(int u) const { return g.neighbours[u] ^ flip; }

        void add(Set path, Set ends) const {
            if (count(path) % 2 == 0 && count(path) >= (flip ? 6 : 4))
                add_obstacle(list, flip ? path ^ ends : ends, flip ? ends : path ^ ends);
        }

        // The path has reached `tip`. It can go on in `free`, and on v's other side with `seconds`.
        void go_left(int tip, Set path, Set free, Set seconds) const {
            const Set onwards = free & row(tip);
            path |= only(tip);
            free &= ~row(tip);
            seconds &= ~row(tip);
            add(path, only(tip) | only(v));
            go_right(seconds, path, free, only(tip));
            for (int next : each(onwards))
                go_left(next, path, free, seconds);
        }

        void go_right(Set tips, Set path, Set free, Set left_end) const {
            for (int tip : each(tips)) {
                add(path | only(tip), left_end | only(tip));
                if (free & row(tip))
                    go_right(free & row(tip), path | only(tip), free & ~row(tip), left_end);
            }
        }
    };

    // Goes on from v with an induced path through `inner` to one of `ends`, which no earlier vertex
    // of the path is joined to. Returns the path from v on if it has an odd length in all.
    Set odd_path(const Rows &g, Set flip, int v, bool is_odd, Set inner, Set ends) const {
        const Set row = g.neighbours[v] ^ flip;
        for (int w : each(ends ? inner & row : 0)) {
            const Set closing = ends & (g.neighbours[w] ^ flip);
            if (closing && is_odd)
                return only(v) | only(w) | only(least(closing));
            if (is_odd && must_stop(*course))
                return 0;
            if (const Set path =
                    odd_path(g, flip, w, !is_odd, inner & ~row & ~only(v), ends & ~closing))
                return path | only(v);
        }
        return 0;
    }
};

} // namespace
