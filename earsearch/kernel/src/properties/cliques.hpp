// The largest cliques of a graph, or of its complement.
#pragma once
#include "properties/property.hpp"

namespace {

class CliqueSearch {
  public:
    int best;
    SetList<24> largest; // all of them if it `is_whole`

    // Finds those with at least `least` vertices within `pool`. `best` is one less if there is
    // none.
    void run(const earsearch_graph &g, bool complement, Set pool, int least, bool wants_all,
             Course &given) {
        for (int v : each(pool))
            rows[v] = complement ? ~g.neighbours[v] & ~only(v) : g.neighbours[v];
        course = &given;
        lists = wants_all;
        best = least - 1;
        largest.clear();
        grow(0, 0, pool);
    }

  private:
    Set rows[64];
    Course *course;
    bool lists;

    void grow(Set clique, int size, Set pool) {
        if (!pool) {
            if (size > best) {
                best = size;
                largest.clear();
            }
            if (size == best)
                largest.add(clique);
            return;
        }
        int pivot = least(pool);
        if (count(pool) > 12) {
            if (must_stop(*course) || colours(pool) < needed(size))
                return;
            for (int v : each(pool))
                pivot = count(rows[v] & pool) > count(rows[pivot] & pool) ? v : pivot;
        }
        // A clique among the pivot's neighbours alone could gain the pivot.
        for (int v : each(pool & ~rows[pivot])) {
            if (count(pool & rows[v]) + 1 >= needed(size))
                grow(clique | only(v), size + 1, pool & rows[v]);
            pool &= ~only(v);
        }
    }

    int needed(int size) const { return best - size + !(lists && largest.is_whole); }

    // A clique has at most one vertex of each colour.
    int colours(Set left) const {
        int total = 0;
        for (; left; total++)
            for (Set open = left; open; open &= ~rows[least(open)] & (open - 1))
                left &= ~(open & -open);
        return total;
    }
};

// A new vertex adds one if and only if it is joined to all of a largest clique.
template <bool complement> class CliqueNumber : public Property {
  public:
    Value of(const Rows &g) override {
        one.run(g, complement, vertices_of(g), 1, false, *course);
        return one.best;
    }

    void see_parent(const Rows &g) override {
        parent.run(g, complement, vertices_of(g), 1, true, *course);
    }

    Value of_child(Child &child) override {
        const Set joined = child.neighbours ^ (complement ? vertices_of(*child.parent) : 0);
        const bool gains = parent.largest.has_one_within(joined);
        if (gains || parent.largest.is_whole)
            return parent.best + gains;
        one.run(*child.parent, complement, joined, parent.best, false, *course);
        return one.best + 1;
    }

  private:
    CliqueSearch one, parent;
};

} // namespace
