// The automorphism group.
#pragma once
#include <initializer_list>

#include "core/labeller.hpp"
#include "properties/sizes.hpp"

namespace {

inline Value times(Value product, int factor) {
    return product < 0 || __builtin_mul_overflow(product, Value{factor}, &product) || product >> 62
               ? too_large
               : product;
}

struct Symmetry {
    Value order;
    int orbits;
};

template <int W> struct GroupFinder {
    Graph<W> graph;
    Labeller<W> labeller;

    Symmetry run(const earsearch_graph &g) {
        using L = Lanes<W>;
        graph.resize(g.order);
        graph.degree = L::all(0);
        for (int v = 0; v < g.order; v++) {
            graph.neighbours[v] = g.neighbours[v];
            graph.adjacent[v] = L::mask(g.neighbours[v]);
            graph.degree = graph.degree - graph.adjacent[v];
        }
        labeller.run(graph, graph.degree, graph.neighbour_sums(weights_of(graph.degree)));
        Symmetry found = {1, 0};
        for (int i = 0; i < labeller.factor_count; i++)
            found.order = times(found.order, labeller.factors[i]);
        for (int v = 0; v < g.order; v++)
            found.orbits += labeller.group.orbit[v] == v;
        return found;
    }
};

// If only its twins can be in the new vertex's orbit, the child's group is made of swaps with them
// and of the parent's automorphisms that keep its neighbourhood. Each automorphism of the parent is
// swaps of twins times one that keeps twins in order.
template <bool counts_orbits> class Automorphisms : public Property {
  public:
    Value of(const Rows &g) override {
        const Symmetry found = g.order <= 16 ? narrow.run(g) : wide.run(g);
        return counts_orbits ? found.orbits : found.order;
    }

    void see_parent(const Rows &g) override {
        if (g.order <= 16)
            learn(g, narrow);
        else
            learn(g, wide);
    }

    Value of_child(Child &child) override {
        const Set joined = child.neighbours;
        for (int v : each(child.tied))
            if (child.parent->neighbours[v] != (joined & ~only(v)))
                return of(child.whole());
        if (beyond_twins < 0 || beyond_twins > most_walked)
            return of(child.whole());
        const int length = generators ? orbit_length(joined) : 1;
        if (counts_orbits) {
            int orbits = class_count + !child.tied;
            for (int i = 0; i < classes.total; i++)
                orbits += (classes.sets[i] & joined) && (classes.sets[i] & ~joined);
            return length == beyond_twins ? orbits : of(child.whole());
        }
        Value order = (generators ? int(beyond_twins) / length : 1) * (1 + count(child.tied));
        for (int i = 0; i < classes.total; i++)
            for (const Set part : {classes.sets[i] & joined, classes.sets[i] & ~joined})
                for (int factor = count(part); factor > 1; factor--)
                    order = times(order, factor);
        return order;
    }

  private:
    static constexpr int most_walked = 64;
    GroupFinder<16> narrow;
    GroupFinder<64> wide;
    SetList<32> classes; // of twins, but for single vertices
    int class_count, generators;
    Value beyond_twins; // the number of automorphisms that keep twins in order
    uint8_t images[128][64];

    template <int W> void learn(const Rows &g, GroupFinder<W> &finder) {
        const Symmetry found = finder.run(g);
        beyond_twins = found.order;
        classes.clear();
        class_count = g.order;
        generators = 0;
        if (found.order <= 1)
            return;
        Set twins[64];
        for (Set rest = vertices_of(g); rest;) {
            const Set own = twins_within(g, least(rest), rest, vertices_of(g));
            rest &= ~own;
            for (int v : each(own))
                twins[v] = own;
            if (several(own))
                classes.add(own);
            for (int factor = count(own); factor > 1; factor--, class_count--)
                beyond_twins /= factor;
        }
        finder.labeller.group.each_generator([&](const uint8_t *image) {
            Set unused = vertices_of(g);
            bool moves = false;
            for (int v = 0; beyond_twins > 1 && v < g.order; v++) {
                images[generators][v] = uint8_t(least(twins[image[v]] & unused));
                unused &= ~only(images[generators][v]);
                moves |= images[generators][v] != v;
            }
            generators += moves;
        });
    }

    // The tree's neighbourhoods take twins in order, and so do their images.
    int orbit_length(Set start) const {
        Set orbit[most_walked + 1];
        int total = 0;
        orbit[total++] = start;
        for (int done = 0; done < total && total < beyond_twins; done++)
            for (int i = 0; i < generators; i++) {
                orbit[total] = 0;
                for (int w : each(orbit[done]))
                    orbit[total] |= only(images[i][w]);
                int place = 0;
                while (orbit[place] != orbit[total])
                    place++;
                total += place == total;
            }
        return total;
    }
};

class VertexTransitive : public Regular {
  public:
    Value of(const Rows &g) override { return Regular::of(g) && orbits.of(g) == 1; }
    Value of_child(Child &child) override { return Regular::of_child(child) && of(child.whole()); }

  private:
    Automorphisms<true> orbits;
};

class SelfComplementary : public Property {
  public:
    Value of(const Rows &g) override {
        if (4 * g.size != g.order * (g.order - 1))
            return false;
        finder.run(g);
        const Form<64> own = finder.labeller.form();
        Rows complement = g;
        for (int v = 0; v < g.order; v++)
            complement.neighbours[v] ^= vertices_of(g) ^ only(v);
        finder.run(complement);
        return own == finder.labeller.form();
    }

  private:
    GroupFinder<64> finder;
};

} // namespace
