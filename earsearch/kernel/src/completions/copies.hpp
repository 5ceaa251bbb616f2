// Whether some relabelling of a solution that fixes the root extends a given state, and agrees
// with what has been decided of its focus.
#pragma once
#include <initializer_list>

#include "completions/clique_rules.hpp"

namespace {

template <int W> class CopyFinder {
  public:
    const State<W> &solution, &state;
    const Focus &focus;
    const Bounds &bounds;

    bool finds_one() const {
        Images images;
        for (int v = 0; v < bounds.order; v++)
            images.of[v] = v ? bounds.vertices() & ~only(0) : only(0);
        if (!focus.is_set())
            return extend(images, bounds.vertices());
        for (int x = 1; x < bounds.order; x++)
            for (int y : each(solution.non_edges(x, bounds) & ~only(0)))
                if (extend(with_focus_at(images, x, y), bounds.vertices()))
                    return true;
        return false;
    }

  private:
    struct Images {
        Set of[W]; // the solution's vertices that each vertex of the state can still stand for
    };

    // The root's non-edges were completed in stage one, so the focus is none of them.
    Images with_focus_at(Images images, int x, int y) const {
        const auto edges = [&](int v) { return Set{solution.edges[v]}; };
        Set completion = 0;
        each_clique(edges, edges(x) & edges(y), bounds.r - 2, 0, 0, [&](Set clique, Set) {
            completion = clique;
            return false;
        });
        images.of[focus.u] = only(x);
        images.of[focus.v] = only(y);
        for (int v : each(focus.inside))
            images.of[v] &= completion;
        for (int v : each(focus.outside))
            images.of[v] &= ~completion;
        return images;
    }

    // The vertices that can swap their images with v: its twins on the same side of the focus.
    Set peers_of(int v) const {
        const Set undecided = ~(focus.decided() | only(0));
        for (Set side : {focus.inside, focus.outside, undecided})
            if (has(side, v))
                return state.twins_of(v, bounds.order) & side & ~only(0);
        return 0;
    }

    bool extend(const Images &images, Set left) const {
        if (!left)
            return true;
        int v = least(left);
        for (int w : each(left))
            v = count(images.of[w]) < count(images.of[v]) ? w : v;
        left &= ~only(v);
        // The images of peers may be taken to rise with the vertices.
        const Set peers = v ? peers_of(v) : 0;
        for (int image : each(images.of[v])) {
            Images narrowed = images;
            for (int w : each(left)) {
                Set &allowed = narrowed.of[w];
                allowed &= ~only(image);
                if (has(state.edges[v], w))
                    allowed &= solution.edges[image];
                else if (!has(state.open[v], w))
                    allowed &= ~Set{solution.edges[image]};
                if (has(peers, w))
                    allowed &= w < v ? below(image) : ~below(image);
            }
            if (extend(narrowed, left))
                return true;
        }
        return false;
    }
};

} // namespace
