// A permutation group on the vertices, given by generators.
#pragma once
#include "core/sets.hpp"

namespace {

template <int W> class Group {
  public:
    uint8_t orbit[W]; // the least vertex of each vertex's orbit

    void reset(int vertices) {
        degree = vertices;
        generators = 0;
        for (int v = 0; v < W; v++)
            orbit[v] = uint8_t(v);
    }

    // The labeller finds generators from the deepest stabiliser upwards, so those that join orbits
    // generate the group, and there are fewer than W. Others only help it prune, while room lasts.
    void add(const uint8_t *image) {
        bool joins = false;
        Set moves = 0;
        for (int v = 0; v < degree; v++)
            moves |= Set{image[v] != v} << v;
        for (int v : each(moves)) {
            const int a = orbit[v], b = orbit[image[v]];
            if (a == b)
                continue;
            joins = true;
            for (int w = 0; w < W; w++)
                orbit[w] = orbit[w] == larger(a, b) ? uint8_t(smaller(a, b)) : orbit[w];
        }
        if (joins || generators < W) {
            moved[generators] = moves;
            for (int v = 0; v < degree; v++)
                images[generators][v] = image[v];
            generators++;
        }
    }

    void add_swap(int v, int w) {
        uint8_t image[W];
        for (int x = 0; x < W; x++)
            image[x] = uint8_t(x);
        image[v] = uint8_t(w);
        image[w] = uint8_t(v);
        add(image);
    }

    template <class Visit> void each_generator(Visit visit) const {
        for (int i = 0; i < generators; i++)
            visit(images[i]);
    }

    // Where the generators that fix each vertex of `fixed` can take the vertices of `start`.
    Set reach(Set start, Set fixed) const {
        for (Set fresh = start; fresh;) {
            Set found = 0;
            for (int i = 0; i < generators; i++)
                if (!(moved[i] & fixed))
                    for (int v : each(fresh & moved[i]))
                        found |= only(images[i][v]);
            fresh = found & ~start;
            start |= found;
        }
        return start;
    }

    // Takes the orbit of `pair` out of `pairs`, a symmetric relation that holds all of it.
    void strike_orbit(Pair pair, Set *pairs) const {
        Pair stack[W * (W - 1) / 2];
        int top = 0;
        const auto strike = [&](int u, int v) {
            pairs[u] &= ~only(v);
            pairs[v] &= ~only(u);
            stack[top++] = Pair(u, v);
        };
        strike(pair.u, pair.v);
        while (top) {
            const Pair from = stack[--top];
            for (int i = 0; i < generators; i++)
                if (has(pairs[images[i][from.u]], images[i][from.v]))
                    strike(images[i][from.u], images[i][from.v]);
        }
    }

    bool same_orbit(Pair a, Pair b) const {
        if ((only(orbit[a.u]) | only(orbit[a.v])) != (only(orbit[b.u]) | only(orbit[b.v])))
            return false;
        Set pairs[W];
        for (int v = 0; v < W; v++)
            pairs[v] = ~Set{0};
        strike_orbit(a, pairs);
        return !has(pairs[b.u], b.v);
    }

  private:
    int degree, generators;
    uint8_t images[2 * W][W];
    Set moved[2 * W];
};

} // namespace
