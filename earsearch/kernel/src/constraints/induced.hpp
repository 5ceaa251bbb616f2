// Classes that are defined by forbidden induced subgraphs. More edges can mend a fault, so the ear
// tree tests only its solutions.
#pragma once
#include <initializer_list>

#include "constraints/connectivity.hpp"
#include "constraints/rooted_pattern.hpp"

namespace {

template <int W, class Class> struct Hereditary : Constraint<W> {
    bool tests_solutions() const { return self().tests_vertices(); }

    bool is_met(const Graph<W> &g) const {
        Set witness;
        for (int v = 0; self().tests_vertices() && v < g.order; v++)
            if (self().obstructs(g, below(v), g.neighbours[v] & below(v), witness))
                return false;
        return true;
    }

  private:
    const Class &self() const { return static_cast<const Class &>(*this); }
};

// A graph is split if and only if it is chordal and has no induced pair of disjoint edges.
template <int W> class NoInduced : public Hereditary<W, NoInduced<W>> {
  public:
    void prepare(const earsearch_options &options) {
        Labeller<W> labeller;
        const auto add = [&](const Graph<W> &h) { patterns[total++].prepare(h, true, labeller); };
        each_forbidden<W>(options.forbidden_induced, add);
        each_forbidden<W>(options.split ? "C`\n" : "", add);
    }

    bool tests_vertices() const { return total; }

    bool obstructs(const Graph<W> &g, Set within, Set neighbours, Set &witness) const {
        for (int i = 0; i < total; i++)
            if (patterns[i].obstructs(g, within, neighbours, witness))
                return true;
        return false;
    }

  private:
    RootedPattern<W> patterns[max_patterns + 1];
    int total;
};

// A hole through the new vertex is a path of its non-neighbours between two non-adjacent
// neighbours.
template <int W> class Chordal : public Hereditary<W, Chordal<W>> {
  public:
    void prepare(const earsearch_options &options) { is_asked = options.chordal || options.split; }
    bool tests_vertices() const { return is_asked; }

    bool obstructs(const Graph<W> &g, Set within, Set neighbours, Set &witness) const {
        for (Set rest = is_asked ? within & ~neighbours : 0; rest;) {
            // The component grows vertex by vertex, so that a witness is small.
            Set part = 0, border = 0;
            for (Set waiting = rest & -rest; waiting;) {
                const int v = least(waiting);
                part |= only(v);
                waiting = (waiting | g.neighbours[v]) & rest & ~part;
                const Set fresh = g.neighbours[v] & neighbours & ~border;
                border |= fresh;
                for (int a : each(fresh))
                    if (const Set strangers = border & g.strangers(a)) {
                        witness = part | only(a) | only(least(strangers));
                        return true;
                    }
            }
            rest &= ~part;
        }
        return false;
    }

  private:
    bool is_asked;
};

// By the strong perfect graph theorem: no odd hole, in the graph or in its complement.
template <int W> class Perfect : public Hereditary<W, Perfect<W>> {
  public:
    void prepare(const earsearch_options &options) { is_asked = options.perfect; }
    bool tests_vertices() const { return is_asked; }

    bool obstructs(const Graph<W> &g, Set within, Set neighbours, Set &witness) const {
        for (Set flip : {Set{0}, ~Set{0}}) {
            const Set ends = is_asked ? (neighbours ^ flip) & within : 0;
            for (int a : each(ends))
                if ((witness = odd_path(g, flip, a, false, within & ~ends,
                                        ends & ~below(a + 1) & ~(g.neighbours[a] ^ flip))))
                    return true;
        }
        return false;
    }

  private:
    bool is_asked;

    // Goes on from v with an induced path through `inner` to one of `ends`, which no earlier vertex
    // of the path is joined to. Returns the path from v on if it has an odd length in all.
    static Set odd_path(const Graph<W> &g, Set flip, int v, bool is_odd, Set inner, Set ends) {
        const Set row = g.neighbours[v] ^ flip;
        for (int w : each(ends ? inner & row : 0)) {
            const Set closing = ends & (g.neighbours[w] ^ flip);
            if (closing && is_odd)
                return only(v) | only(w) | only(least(closing));
            if (const Set path =
                    odd_path(g, flip, w, !is_odd, inner & ~row & ~only(v), ends & ~closing))
                return path | only(v);
        }
        return 0;
    }
};

} // namespace
