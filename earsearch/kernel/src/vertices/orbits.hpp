// Keeps one neighbourhood of each orbit under the parent's group.
//
// Neighbourhoods take twins in order, which deals with most symmetries. Each automorphism is a
// product of swaps of twins and of one that keeps twins in order, so only the latter are left.
#pragma once
#include "core/invariants.hpp"
#include "core/labeller.hpp"
#include "vertices/neighbourhoods.hpp"

namespace {

template <int W> class Orbits {
  public:
    // Call this for each new parent.
    void find_twins(const Graph<W> &g, Set *twins) {
        state = split_by(g, g.around + g.degree, twins) ? only_twins : unknown;
    }

    // A list that `is_whole` holds all of each orbit that it meets. Returns its new end.
    Candidate *thin(const Graph<W> &g, const Set *twins, Candidate *begin, Candidate *end,
                    bool is_whole, CountedLabeller<W> &labeller) {
        if (state == only_twins || end - begin < 1 + is_whole)
            return end;
        if (state == unknown) {
            colours = refined_colours(g);
            state = colours_tell_twins(g, twins) ? only_twins : coloured;
        }
        if (state == coloured && !(is_whole && colours_tell_apart(begin, end)))
            find_generators(g, twins, labeller);
        if (state != symmetric)
            return end;
        const bool can_walk = group_order <= most_walked ||
                              !has_more_ways(g.order, count(begin->neighbours), most_walked);
        Candidate *kept = begin;
        for (const Candidate *next = begin; next != end; next++) {
            *kept = *next;
            kept += can_walk ? is_least_in_orbit(next->neighbours)
                             : is_representative(g, twins, next->neighbours, labeller);
        }
        return kept;
    }

  private:
    static constexpr int most_walked = 512;

    enum { unknown, coloured, only_twins, symmetric } state;
    Lanes<W> colours;
    int generators;
    double group_order; // beyond the swaps of twins
    uint8_t images[2 * W][W], labels[W];

    // Twins have equal keys. Returns true if no other vertices have.
    static bool split_by(const Graph<W> &g, const Lanes<W> &keys, Set *twins) {
        bool all_are_twins = true;
        for (Set rest = g.vertices(); rest;) {
            const int v = least(rest);
            const Set alike = (keys == keys.spread(size_t(v))).set() & rest;
            Set own = only(v);
            for (int w : each(alike & ~only(v)))
                own |= Set{g.twins(v, w)} << w;
            twins[v] = own;
            for (int w : each(own & ~only(v)))
                twins[w] = own;
            all_are_twins &= own == alike;
            rest &= ~own;
        }
        return all_are_twins;
    }

    bool colours_tell_twins(const Graph<W> &g, const Set *twins) const {
        Set strangers = 0;
        for (int v = 0; v < g.order; v++)
            strangers |= (colours == colours.spread(size_t(v))).set() & ~twins[v];
        return !(strangers & g.vertices());
    }

    // Neighbourhoods in one orbit have the same sum of colours.
    bool colours_tell_apart(const Candidate *begin, const Candidate *end) const {
        constexpr int most = 12;
        unsigned sums[most];
        if (end - begin > most)
            return false;
        for (int i = 0; i < end - begin; i++) {
            sums[i] = 0;
            for (int w : each(begin[i].neighbours))
                sums[i] += colours[w];
            for (int j = 0; j < i; j++)
                if (sums[i] == sums[j])
                    return false;
        }
        return true;
    }

    void find_generators(const Graph<W> &g, const Set *twins, CountedLabeller<W> &labeller) {
        labeller.run(g, g.degree, colours);
        memcpy(labels, labeller.labels(), sizeof labels);
        group_order = 1;
        for (int i = 0; i < labeller.factor_count; i++)
            group_order *= labeller.factors[i];
        for (int v = 0; v < g.order; v++)
            group_order /= count(twins[v] & below(v + 1));
        generators = 0;
        labeller.group.each_generator([&](const uint8_t *image) {
            Set unused = g.vertices();
            bool moves = false;
            for (int v = 0; v < g.order; v++) {
                const int w = least(twins[image[v]] & unused);
                unused &= ~only(w);
                images[generators][v] = uint8_t(w);
                moves |= w != v;
            }
            generators += moves;
        });
        state = generators ? symmetric : only_twins;
    }

    bool is_least_in_orbit(Set start) const {
        Set orbit[most_walked + 1];
        int total = 0;
        orbit[total++] = start;
        for (int done = 0; done < total; done++)
            for (int i = 0; i < generators; i++) {
                Set image = 0;
                for (int w : each(orbit[done]))
                    image |= only(images[i][w]);
                if (image < start)
                    return false;
                orbit[total] = image;
                int place = 0;
                while (orbit[place] != image)
                    place++;
                total += place == total;
            }
        return true;
    }

    // For orbits too long to walk. The canonical form of the parent with the neighbourhood marked
    // is the same for the whole orbit. Labelling that form without its marks carries them back.
    bool is_representative(const Graph<W> &g, const Set *twins, Set neighbours,
                           CountedLabeller<W> &labeller) const {
        const Lanes<W> marks = Lanes<W>::mask(neighbours) & Lanes<W>::all(1);
        labeller.run(g, marks, colours);
        Graph<W> form;
        form.prepare();
        form.clear(g.order);
        for (int v = 0; v < g.order; v++)
            for (int u : each(labeller.form().rows[v] & below(v)))
                form.add_edge(u, v);
        labeller.run(form, form.degree, refined_colours(form));
        Set in_canonical_form = 0, representative = 0;
        for (int v = g.order - count(neighbours); v < g.order; v++)
            in_canonical_form |= only(labeller.labels()[v]);
        for (int v = 0; v < g.order; v++)
            if (has(in_canonical_form, labels[v]))
                representative |= only(least(twins[v] & ~representative));
        return representative == neighbours;
    }
};

} // namespace
