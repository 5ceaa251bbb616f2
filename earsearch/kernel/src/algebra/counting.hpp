// The polynomials that count independent sets, matchings, and partitions into independent sets.
//
// Each is a sum over the ways to cover one vertex, of the same polynomial for the vertices that are
// left. The last vertex goes first, so all further ones are the parent's, and serve all children.
#pragma once
#include "algebra/parent.hpp"

namespace {

// Valid when zeroed.
class Counting {
  public:
    // Beyond this the partitions take longer than the plain evaluator's way.
    static constexpr int largest_coloured = 13;

    // Sets the coefficients and returns their number, or `too_large`.
    Value find(const earsearch_graph &graph, int wanted, Value *found) {
        if (wanted == EARSEARCH_CHROMATIC && graph.order > largest_coloured)
            return too_large;
        g = &graph;
        kind = wanted;
        if (!graph.order)
            return found[0] = 1;
        if (parent.becomes_that_of(graph) || has_given_up || 2 * used > room ||
            4 * sets > capacity) {
            era++;
            used = sets = 0;
        }
        has_given_up = false;
        const int length = expand(vertices_of(graph), graph.order - 1, found);
        if (kind == EARSEARCH_CHROMATIC)
            from_falling_factorials(found, length);
        return has_given_up ? too_large : length;
    }

    uint64_t steps; // since the caller has last cleared them

  private:
    static constexpr size_t capacity = 1 << 17, room = 1 << 20;

    struct Known {
        Set set;
        uint64_t era;
        uint32_t start;
        int length;
    };

    const earsearch_graph *g;
    int kind;
    LatestParent parent;
    uint64_t era;
    size_t used, sets;
    bool has_given_up;
    Known table[capacity];
    Value coefficients[room];

    int expand(Set set, int v, Value *sum) {
        const Set rest = set ^ only(v), near = rest & g->neighbours[v];
        int length = 0;
        if (kind != EARSEARCH_CHROMATIC)
            add(rest, 0, sum, length);
        if (kind == EARSEARCH_INDEPENDENCE)
            add(rest ^ near, 1, sum, length);
        else if (kind == EARSEARCH_CHROMATIC)
            add_classes(rest, rest ^ near, sum, length);
        for (int w : each(kind == EARSEARCH_MATCHING ? near : 0))
            add(rest ^ only(w), 1, sum, length);
        return length;
    }

    // For each independent set among the `free` vertices that may join the class.
    void add_classes(Set rest, Set free, Value *sum, int &length) {
        add(rest, 1, sum, length);
        for (int w : each(free))
            add_classes(rest ^ only(w), free & below(w) & ~g->neighbours[w], sum, length);
    }

    // Adds the polynomial of the set, times x to the power of `shift`.
    void add(Set set, int shift, Value *sum, int &length) {
        steps++;
        const Known *const known = has_given_up ? nullptr : of(set);
        if (!known)
            return;
        while (length < known->length + shift)
            sum[length++] = 0;
        Value bits = 0;
        for (int k = 0; k < known->length; k++)
            bits |= sum[k + shift] += coefficients[known->start + uint32_t(k)];
        has_given_up |= bits >> 62 != 0;
    }

    Known *slot_of(Set set) {
        size_t at = set * 0x9e3779b97f4a7c15 >> (g->order > 10 ? 47 : 53);
        while (table[at].era == era && table[at].set != set)
            at = (at + 1) % capacity;
        return table + at;
    }

    const Known *of(Set set) {
        if (const Known *known = slot_of(set); known->era == era)
            return known;
        Value sum[65];
        const int length = set ? expand(set, __builtin_ctzll(set), sum) : int(sum[0] = 1);
        if (has_given_up |= 2 * ++sets > capacity || used + size_t(length) > room)
            return nullptr;
        memcpy(coefficients + used, sum, size_t(length) * sizeof *sum);
        Known *const made = &(*slot_of(set) = {set, era, uint32_t(used), length});
        used += size_t(length);
        return made;
    }

    // A partition into k sets can be coloured in x (x - 1) ... (x - k + 1) ways.
    static void from_falling_factorials(Value *p, int length) {
        for (int k = length - 2; k > 0; k--)
            for (int i = k; i < length - 1; i++)
                p[i] -= k * p[i + 1];
    }
};

} // namespace
