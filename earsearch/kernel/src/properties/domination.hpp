// The domination number.
#pragma once
#include "properties/property.hpp"

namespace {

class DominationNumber : public Property {
  public:
    Value of(const Rows &g) override {
        const Set all = vertices_of(g);
        for (int v = 0; v < g.order; v++)
            closed[v] = g.neighbours[v] | only(v);
        int size = 1;
        while (!dominates(all, size, all))
            size++;
        return size;
    }

    // Lists what each set of fewer vertices than the least number dominates, the small sets first.
    void see_parent(const Rows &g) override {
        const Set all = vertices_of(g);
        total = 1;
        useful = 0;
        for (int done = 0; done < total && !(useful && sets[done].size == number); done++) {
            if (total + g.order > capacity) {
                total = 0;
                return;
            }
            const Entry from = sets[done];
            for (int v = from.members ? greatest(from.members) + 1 : 0; v < g.order; v++) {
                const Set missed = all & ~(from.covered | g.neighbours[v] | only(v));
                sets[total] = {from.members | only(v), all & ~missed, from.size + 1};
                useful |= missed ? 0 : sets[total].members;
                total++;
            }
            number = from.size + 1;
        }
        while (sets[total - 1].size == number)
            total--;
    }

    // A least dominating set holds the new vertex and dominates all but its neighbours without it,
    // or is one of the parent's that has such a neighbour, or has one more vertex than those.
    Value of_child(Child &child) override {
        if (!total)
            return of(child.whole());
        const Set wanted = vertices_of(*child.parent) & ~child.neighbours;
        const bool is_served = useful & child.neighbours;
        for (int i = 0; i < total && sets[i].size + is_served < number; i++)
            if (!(wanted & ~sets[i].covered))
                return sets[i].size + 1;
        return number + !is_served;
    }

  private:
    static constexpr int capacity = 4096;
    struct Entry {
        Set members, covered;
        int size;
    };
    Entry sets[capacity]; // the first is the empty set
    int total, number;
    Set useful; // the vertices of the parent's least dominating sets
    Set closed[64];

    // Whether `size` vertices of `pool` dominate `left`.
    bool dominates(Set left, int size, Set pool) {
        if (!left || must_stop(*course))
            return true;
        if (size == 1) {
            for (int v : each(left))
                pool &= closed[v];
            return pool;
        }
        // Vertices that share no dominator need one each.
        int v = least(left), apart = 0, most = 0;
        Set taken = 0;
        for (int w : each(left)) {
            v = count(closed[w] & pool) < count(closed[v] & pool) ? w : v;
            apart += !(closed[w] & pool & taken);
            taken |= closed[w] & pool & taken ? 0 : closed[w] & pool;
        }
        for (int w : each(pool))
            most = larger(most, count(closed[w] & left));
        if (apart > size || count(left) > size * most)
            return false;
        for (int w : each(closed[v] & pool)) {
            pool &= ~only(w);
            if (dominates(left & ~closed[w], size - 1, pool))
                return true;
        }
        return false;
    }
};

} // namespace
