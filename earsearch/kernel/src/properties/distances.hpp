// The greatest and the least eccentricity.
#pragma once
#include "properties/property.hpp"

namespace {

template <bool is_diameter> class Eccentricity : public Property {
  public:
    Value of(const Rows &g) override {
        const Set all = vertices_of(g);
        Value best = is_diameter ? 0 : infinite;
        for (int v = 0; v < g.order; v++) {
            Value steps = g.order > 1;
            for (Set layer = g.neighbours[v], ball = layer | only(v); ball != all; ball |= layer) {
                layer = neighbours_of(g, layer) & ~ball;
                if (!layer)
                    return infinite;
                steps++;
            }
            best = (steps > best) == is_diameter ? steps : best;
        }
        return best;
    }

    void see_parent(const Rows &g) override {
        const Set all = vertices_of(g);
        for (int v = 0; v < g.order; v++) {
            balls[0][v] = only(v);
            balls[1][v] = only(v) | g.neighbours[v];
        }
        short_of_all[0] = g.order > 1 ? all : 0;
        Set growing = all;
        for (widest = 1;; widest++) {
            short_of_all[widest] = 0;
            for (int v = 0; v < g.order; v++)
                short_of_all[widest] |= Set{balls[widest][v] != all} << v;
            if (!(growing &= short_of_all[widest]))
                return;
            memcpy(balls[widest + 1], balls[widest], size_t(g.order) * sizeof(Set));
            for (int v : each(growing)) {
                for (int w : each(g.neighbours[v]))
                    balls[widest + 1][v] |= balls[widest][w];
                growing &= ~(Set{balls[widest + 1][v] == balls[widest][v]} << v);
            }
        }
    }

    // A shortest path lies in the parent, or passes through the new vertex once.
    Value of_child(Child &child) override {
        const Set all = vertices_of(*child.parent);
        Set near[66]; // the old vertices within each distance of the new one
        near[0] = 0;
        near[1] = child.neighbours;
        int own = 1;
        for (; near[own] != all; own++) {
            near[own + 1] = 0;
            for (int w : each(child.neighbours))
                near[own + 1] |= balls[smaller(own, widest)][w];
            if (near[own + 1] == near[own])
                return infinite;
        }
        // The vertices that have the whole child within this distance.
        const auto centres = [&](int reach) {
            const int j = smaller(reach, widest);
            Set found = near[smaller(reach, own)] & ~short_of_all[j];
            for (int d = 1; d <= smaller(reach - 1, own); d++)
                for (int v : each(near[d] & ~near[d - 1] & short_of_all[j]))
                    found |= Set{(balls[j][v] | near[smaller(reach - d, own)]) == all} << v;
            return found;
        };
        int reach = is_diameter ? own : (own + 1) / 2;
        while (is_diameter ? centres(reach) != all : reach < own && !centres(reach))
            reach++;
        return reach;
    }

  private:
    Set balls[66][64], short_of_all[66]; // of the parent, by their radius
    int widest;                          // no ball grows beyond this radius
};

} // namespace
