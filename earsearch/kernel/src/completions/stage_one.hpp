// Stage one: the completions of the root's non-edges, as a multiset of subsets of its neighbours
// 1 to d. Each multiset is made once up to isomorphism, by canonical deletion of a subset.
#pragma once
#include "core/labeller.hpp"

namespace {

template <int W> class StageOne {
  public:
    Set cliques[W];

    void prepare() { incidence.prepare(); }

    // Neighbours that lie in the same cliques are twins. Each clique takes the first ones of a
    // class of twins, so the classes are intervals. This gives the first vertex of each.
    Set class_starts(int degree, int known) const {
        Set starts = only(1);
        for (int i = 0; i < known; i++)
            starts |= cliques[i] ^ cliques[i] << 1;
        return starts & below(degree + 1);
    }

    // A quick test that the last of `total` cliques must pass before `is_canonical`.
    bool may_be_canonical(int total) const { return has(loosest(total), total - 1); }

    // Whether the last clique is the canonical one to delete, and is also the one clique of its
    // orbit under the parent's group that stands for the orbit.
    bool is_canonical(int degree, int total) {
        const int last = total - 1;
        label(cliques, degree, total);
        int chosen = last;
        for (int i : each(loosest(total)))
            if (labeller.labels()[degree + i] > labeller.labels()[degree + chosen])
                chosen = i;
        if (labeller.group.orbit[degree + chosen] != labeller.group.orbit[degree + last])
            return false;

        // The child's canonical form is a copy of the parent with one more clique, and is the same
        // for the whole orbit. Labelling that copy and the parent carries the clique back.
        Set copy[W];
        for (int i = 0; i < total; i++)
            copy[labeller.labels()[degree + i] - degree] = relabelled(cliques[i]);
        const int place = labeller.labels()[degree + chosen] - degree;
        const Set extra = copy[place];
        copy[place] = copy[last];
        label(copy, degree, last);
        const Set in_form = relabelled(extra);
        label(cliques, degree, last);
        Set representative = 0;
        for (int v = 1; v <= degree; v++)
            representative |= Set{has(in_form, labeller.labels()[v - 1] + 1)} << v;
        return differ_by_twins(representative, cliques[last], class_starts(degree, last));
    }

  private:
    Graph<W> incidence;
    Labeller<W> labeller;

    // The cliques that overlap the others least.
    Set loosest(int total) const {
        Set found = 0;
        for (int i = 0, fewest = INT32_MAX; i < total; i++) {
            int overlap = 0;
            for (int j = 0; j < total; j++)
                overlap += count(cliques[i] & cliques[j]);
            found = overlap < fewest ? 0 : found;
            fewest = smaller(fewest, overlap);
            found |= Set{overlap == fewest} << i;
        }
        return found;
    }

    // The neighbour v is the vertex v - 1 of the incidence graph, and clique i is degree + i.
    void label(const Set *subsets, int degree, int total) {
        incidence.clear(degree + total);
        for (int i = 0; i < total; i++)
            for (int v : each(subsets[i]))
                incidence.add_edge(v - 1, degree + i);
        labeller.run(incidence, Lanes<W>::mask(~below(degree)) & Lanes<W>::all(1));
    }

    Set relabelled(Set subset) const {
        Set image = 0;
        for (int v : each(subset))
            image |= only(labeller.labels()[v - 1] + 1);
        return image;
    }

    static bool differ_by_twins(Set a, Set b, Set starts) {
        for (int start : each(starts))
            if (count(a >> start) != count(b >> start))
                return false;
        return true;
    }
};

} // namespace
