// The chromatic number.
#pragma once
#include "properties/cliques.hpp"

namespace {

class Colouring {
  public:
    Set classes[64], blocked[64]; // each colour's vertices, and their neighbours

    // The clique takes the first colours, which loses nothing.
    bool find(const earsearch_graph &graph, int colours, Set clique, Course &given) {
        g = &graph;
        most = colours;
        course = &given;
        for (int c = 0; c < most; c++)
            classes[c] = blocked[c] = 0;
        int used = 0;
        for (int v : each(clique)) {
            classes[used] = only(v);
            blocked[used++] = graph.neighbours[v];
        }
        return extend(vertices_of(graph) & ~clique, used);
    }

  private:
    const earsearch_graph *g;
    int most;
    Course *course;

    bool extend(Set left, int used) {
        if (!left || must_stop(*course))
            return true;
        Set one = 0, two = 0, three = 0; // the vertices with so many of the used colours open
        for (int c = 0; c < used; c++) {
            const Set open = left & ~blocked[c];
            three |= two & open;
            two |= one & open;
            one |= open;
        }
        const Set hardest = left & ~one    ? left & ~one
                            : one & ~two   ? one & ~two
                            : two & ~three ? two & ~three
                                           : left;
        int v = least(hardest);
        for (int w : each(count(left) > 10 ? hardest : 0))
            v = count(g->neighbours[w] & left) > count(g->neighbours[v] & left) ? w : v;
        // The colours that are not used yet are all alike.
        for (int c = 0; c < smaller(used + 1, most); c++) {
            const Set before = blocked[c];
            if (has(before, v))
                continue;
            blocked[c] |= g->neighbours[v];
            if (extend(left & ~only(v), larger(used, c + 1))) {
                classes[c] |= only(v);
                return true;
            }
            blocked[c] = before;
            // A colour that takes nothing from any other vertex is as good as any.
            if (!(g->neighbours[v] & left & ~before))
                break;
        }
        return false;
    }
};

// A new vertex needs no new colour if and only if it misses a class of some best colouring.
class ChromaticNumber : public Property {
  public:
    Value of(const Rows &g) override { return solve(g, one); }

    void see_parent(const Rows &g) override {
        colours = solve(g, cliques);
        cores.clear();
        learn(vertices_of(g));
        failures.clear();
        if (cliques.best == colours)
            failures.add(cliques.largest.sets[0]);
    }

    Value of_child(Child &child) override {
        const Set joined = child.neighbours;
        if (cores.has_one_within(~joined) || count(joined) < colours)
            return colours;
        if (failures.has_one_within(joined))
            return colours + 1;
        if (colouring.find(child.whole(), colours, cliques.largest.sets[0], *course)) {
            learn(vertices_of(*child.parent));
            return colours;
        }
        failures.add(joined);
        return colours + 1;
    }

  private:
    CliqueSearch one, cliques;
    Colouring colouring;
    int colours;
    SetList<48> cores, failures;

    int solve(const Rows &g, CliqueSearch &search) {
        search.run(g, false, vertices_of(g), 1, false, *course);
        int total = search.best;
        while (!course->status && !colouring.find(g, total, search.largest.sets[0], *course))
            total++;
        return total;
    }

    // The vertices of a class that have another colour open can all take it at once.
    void learn(Set old) {
        Set movable = 0;
        for (int c = 0; c < colours; c++)
            movable |= ~colouring.blocked[c] & ~colouring.classes[c];
        for (int c = 0; c < colours; c++)
            cores.add(colouring.classes[c] & old & ~movable);
    }
};

} // namespace
