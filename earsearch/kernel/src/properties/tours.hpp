// Hamiltonian cycles and paths.
#pragma once
#include "core/connectivity.hpp"
#include "properties/path_search.hpp"

namespace {

// Each rotation of a path through all vertices gives it another end. `visit` is shown both ends.
template <class Visit>
void each_rotation(const earsearch_graph &g, const uint8_t *path, Visit visit) {
    const int last = g.order - 1;
    visit(path[0], path[last]);
    const bool is_cycle = has(g.neighbours[path[0]], path[last]);
    for (int i = 0; i < last; i++) {
        if (is_cycle)
            visit(path[i], path[i + 1]);
        if (has(g.neighbours[path[last]], path[i]))
            visit(path[0], path[i + 1]);
        if (has(g.neighbours[path[0]], path[i + 1]))
            visit(path[i], path[last]);
    }
}

// A cycle through a new vertex is a path through the parent between two of its neighbours.
class Hamiltonian : public Property {
  public:
    Value of(const Rows &g) override {
        if (g.order > 16)
            return search.find_cycle(g, *course);
        const int v = of_least_degree(g);
        return several(g.neighbours[v]) &&
               links(g, vertices_of(g) & ~only(v), g.neighbours[v], nullptr);
    }

    void see_parent(const Rows &g) override {
        for (int v = 0; v < g.order; v++) {
            linked[v] = 0;
            unlinked[v] = only(v);
        }
    }

    Value of_child(Child &child) override {
        const Rows &g = *child.parent;
        Set known = 0;
        for (int v : each(child.neighbours))
            known |= linked[v];
        if (known & child.neighbours)
            return true;
        if (!links(g, vertices_of(g), child.neighbours, unlinked))
            return false;
        if (!course->status)
            each_rotation(g, search.path, [&](int v, int w) { linked[v] |= only(w); });
        return true;
    }

  private:
    PathSearch search;
    Set linked[64], unlinked[64]; // the pairs that are known to end such a path, and not to

    bool links(const Rows &g, Set within, Set ends, Set *failures) {
        for (int v : each(ends)) {
            ends &= ~only(v);
            const Set others = failures ? ends & ~failures[v] : ends;
            if (others && search.find(g, within, only(v), others, *course))
                return true;
            if (failures)
                failures[v] |= others;
        }
        return false;
    }
};

class HamiltonianConnected : public Property {
  public:
    Value of(const Rows &g) override {
        if (g.order > 3 && !is_connected(g, 3))
            return false;
        Set linked[64];
        memset(linked, 0, size_t(g.order) * sizeof(Set));
        for (int v = 0; v < g.order; v++)
            while (const Set open = below(v) & ~linked[v]) {
                if (!search.find(g, vertices_of(g), only(v), open & -open, *course) ||
                    course->status)
                    return false;
                each_rotation(g, search.path,
                              [&](int a, int b) { linked[larger(a, b)] |= only(smaller(a, b)); });
            }
        return true;
    }

  private:
    PathSearch search;
};

class Traceable : public Property {
  public:
    Value of(const Rows &g) override {
        const Set all = vertices_of(g);
        return search.find(g, all, all, all, *course);
    }

    void see_parent(const Rows &) override { ends = 0; }

    // A new vertex prolongs a path through the parent that ends at a neighbour.
    Value of_child(Child &child) override {
        const Rows &g = *child.parent;
        if (ends & child.neighbours)
            return true;
        if (!search.find(g, vertices_of(g), child.neighbours, vertices_of(g), *course))
            return several(child.neighbours) && of(child.whole());
        if (!course->status)
            each_rotation(g, search.path, [&](int v, int w) { ends |= only(v) | only(w); });
        return true;
    }

  private:
    PathSearch search;
    Set ends;
};

} // namespace
