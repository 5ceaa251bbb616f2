// Canonical forms and automorphism groups, by refinement and individualisation.
//
// A colouring gives each vertex the place at which its cell starts. Cells are split by a hash of
// their neighbours' colours. A clash of hashes only makes the search tree larger: the leaves are
// compared edge by edge.
#pragma once
#include "core/course.hpp"
#include "core/graph.hpp"
#include "core/group.hpp"

namespace {

// The rows of a relabelled graph, and zeros after them.
template <int W> struct Form {
    Set rows[W];

    bool operator==(const Form &other) const { return !memcmp(rows, other.rows, sizeof rows); }

    int compare(const Form &other) const {
        for (int v = 0; v < W; v++)
            if (rows[v] != other.rows[v])
                return rows[v] > other.rows[v] ? 1 : -1;
        return 0;
    }
};

template <int W> class Labeller {
    using L = Lanes<W>;

  public:
    Group<W> group;
    uint8_t factors[W]; // of the group's order
    int factor_count;
    int rounds; // of refinement, in the latest run, as far as they are worth counting

    void run(const Graph<W> &graph) { run(graph, graph.degree); }

    // For vertices with colours below 64. Labels rise with the colours, and the group keeps them.
    void run(const Graph<W> &graph, const L &colours) { run(graph, colours, graph.around); }

    // `hashes` must not depend on the labelling. Forms are comparable under one kind of hash only.
    void run(const Graph<W> &graph, const L &colours, const L &hashes) {
        g = &graph;
        group.reset(graph.order);
        factor_count = rounds = 0;
        best = nullptr;
        descend(split(colours, hashes), 0, 0);
    }

    const Form<W> &form() const { return best->form; }
    const uint8_t *labels() const { return best->label; }

  private:
    // A node's shape is the set of its colours, with the colour 0 left out if it is a leaf. The
    // canonical leaf has the greatest sequence of shapes, and then the greatest form.
    struct Leaf {
        Set shape[W];
        uint8_t chosen[W], label[W];
        Form<W> form;
    };

    const Graph<W> *g;
    Leaf path, first, later, *best;

    // Orders the vertices by colour and then by hash.
    L split(const L &colour, const L &hash) const {
        const L key = (colour << 9) + (hash >> 7);
        L places = L::all(0);
        for (int v = 0; v < g->order; v++)
            places = places - (key > L::all(key[v]));
        return places;
    }

    Set cell_of(const L &colour, int place) const {
        return (colour == L::all(unsigned(place))).set() & g->vertices();
    }

    Set large_cells(Set shape) const { return shape & ~(shape >> 1) & g->vertices() >> 1; }

    // The first cell that does not consist of twins. The order of twins changes no form, so a
    // colouring without such a cell is a leaf.
    Set target_cell(const L &colour, Set shape) const {
        for (int place : each(large_cells(shape))) {
            const Set cell = cell_of(colour, place);
            for (int v : each(cell & (cell - 1)))
                if (!g->twins(least(cell), v))
                    return cell;
        }
        return 0;
    }

    Set refine(L &colour, Set &shape) {
        for (Set before = 0;; before = shape) {
            rounds += rounds < 1 << 16;
            shape = 0;
            for (int v = 0; v < g->order; v++)
                shape |= only(colour[v]);
            const Set cell = target_cell(colour, shape);
            if (!cell || shape == before)
                return cell;
            colour = split(colour, g->neighbour_sums(scramble(colour)));
        }
    }

    int compare_shapes(const Leaf &leaf, int depth) const {
        for (int i = 0; i <= depth; i++)
            if (path.shape[i] != leaf.shape[i])
                return path.shape[i] > leaf.shape[i] ? 1 : -1;
        return 0;
    }

    // Returns the depth at which the search goes on.
    int descend(L colour, int depth, Set fixed) {
        Set shape;
        const Set cell = refine(colour, shape);
        path.shape[depth] = cell ? shape : shape - 1;
        const bool on_first_path = !best;
        if (best && compare_shapes(first, depth) && compare_shapes(*best, depth) < 0)
            return depth;
        if (!cell)
            return reach_leaf(colour, shape, depth);

        // A vertex that an automorphism takes to one already tried has the same leaves below it.
        for (Set tried = 0; cell & ~tried;) {
            const int v = least(cell & ~tried);
            path.chosen[depth] = uint8_t(v);
            const L apart = colour - L::mask(cell & ~only(v));
            const int resume = descend(apart, depth + 1, fixed | only(v));
            if (resume < depth)
                return resume;
            tried = group.reach(tried | only(v), fixed);
        }
        if (on_first_path)
            factors[factor_count++] = uint8_t(count(group.reach(only(least(cell)), fixed)));
        return depth;
    }

    int reach_leaf(const L &colour, Set shape, int depth) {
        for (int v = 0; v < g->order; v++)
            path.label[v] = uint8_t(colour[v]);
        for (int place : each(large_cells(shape))) {
            const Set cell = cell_of(colour, place);
            int rank = 0;
            for (int v : each(cell & (cell - 1))) {
                rank++;
                path.label[v] = uint8_t(place + rank);
                if (!best) {
                    group.add_swap(least(cell), v);
                    factors[factor_count++] = uint8_t(rank + 1);
                }
            }
        }
        relabel();

        if (!best) {
            first = path;
            best = &first;
            return depth;
        }
        if (!compare_shapes(first, depth) && path.form == first.form)
            return record_automorphism(first);
        int order = compare_shapes(*best, depth);
        if (!order)
            order = path.form.compare(best->form);
        if (!order)
            return record_automorphism(*best);
        if (order > 0) {
            later = path;
            best = &later;
        }
        return depth;
    }

    // A relabelled row is the sum of 2^label over the neighbours, taken 16 bits at a time.
    void relabel() {
        path.form = {};
        for (int start = 0; start < smaller(W, g->order); start += 16) {
            L powers = L::all(0);
            for (int v = 0; v < g->order; v++)
                powers.put(v, unsigned(only(path.label[v]) >> start));
            const L rows = g->neighbour_sums(powers);
            for (int v = 0; v < g->order; v++)
                path.form.rows[path.label[v]] |= Set{rows[v]} << start;
        }
    }

    // The automorphism carries the branch that led to `leaf`, which is finished, onto this one. So
    // the search returns to where the two parted.
    int record_automorphism(const Leaf &leaf) {
        uint8_t vertex_at[W], image[W];
        for (int v = 0; v < g->order; v++)
            vertex_at[path.label[v]] = uint8_t(v);
        for (int v = 0; v < g->order; v++)
            image[v] = vertex_at[leaf.label[v]];
        group.add(image);
        int depth = 0;
        while (path.chosen[depth] == leaf.chosen[depth])
            depth++;
        return depth;
    }
};

// One whose work a walk counts among its efforts.
template <int W> struct CountedLabeller : Labeller<W> {
    Course *course;

    template <class... Colours> void run(const Graph<W> &graph, const Colours &...colours) {
        Labeller<W>::run(graph, colours...);
        spend(*course, this->rounds, graph.order);
    }
};

} // namespace
