// The base of each property. It overrides `of`, and whatever else it can do better.
#pragma once
#include <cstring>

#include "core/course.hpp"
#include "core/sets.hpp"

namespace {

using Value = int64_t;
constexpr Value infinite = EARSEARCH_INFINITE;
constexpr Value too_large =
    EARSEARCH_UNKNOWN; // the evaluator then finds the value by the definition

inline Set vertices_of(const earsearch_graph &g) { return below(g.order); }

inline Set neighbours_of(const earsearch_graph &g, Set set) {
    Set result = 0;
    for (int v : each(set))
        result |= g.neighbours[v];
    return result;
}

// The vertices of `within` that a swap with v would leave as it is there, v included.
inline Set twins_within(const earsearch_graph &g, int v, Set among, Set within) {
    Set twins = 0;
    for (int w : each(among))
        twins |= Set{!((g.neighbours[v] ^ g.neighbours[w]) & within & ~only(v) & ~only(w))} << w;
    return twins;
}

inline void lower(int &limit, int to) { limit = limit ? smaller(limit, to) : to; }

inline void add_obstacle(Obstacles &list, Set inside, Set outside) {
    list.all[smaller(list.total++, Obstacles::capacity)] = {uint16_t(inside), uint16_t(outside)};
}

// A parent with one more vertex.
class Child : public Candidate {
  public:
    const earsearch_graph *parent;

    void adopt(const earsearch_graph &g) {
        parent = &g;
        graph.order = 0;
    }

    // Few properties need the rows, so they are written only on demand, four at a time.
    const earsearch_graph &whole() {
        typedef Set Four __attribute__((vector_size(32), aligned(8), may_alias));
        const int fresh = parent->order;
        if (graph.order && graph.neighbours[fresh] == neighbours)
            return graph;
        for (int w = 0; w < fresh; w += 4) {
            const Four joined = (Four{} + (neighbours >> w)) >> Four{0, 1, 2, 3} & 1;
            *reinterpret_cast<Four *>(graph.neighbours + w) =
                *reinterpret_cast<const Four *>(parent->neighbours + w) | joined << fresh;
        }
        graph.neighbours[fresh] = neighbours;
        graph.order = fresh + 1;
        graph.size = parent->size + count(neighbours);
        return graph;
    }

  private:
    earsearch_graph graph;
};

// Zeroed when it is made.
struct Property : Constraint {
    Course *course;
    int bound; // as a constraint

    // Returns false if the arguments are of no use.
    virtual bool prepare(const earsearch_property &, const Options &) { return true; }

    virtual Value of(const Rows &) = 0;

    // The step from a parent, which is seen once before all its children. `of` may be shown
    // any graph in between, and must neither spoil nor add to what this has learnt.
    virtual void see_parent(const Rows &) {}
    virtual Value of_child(Child &child) { return of(child.whole()); }

    unsigned roles() const override { return 0; }
    void enter(const Rows &) override {}
    Set partners(const Rows &, int, Set wanted) const override { return wanted; }
    bool allows_edge(const Rows &, int, int) const override { return true; }
    bool is_met(const Rows &) const override { return true; }
    void add_conflicts(const Rows &, Set *) const override {}
    bool obstructs(const Rows &, Set, Set, Set &) const override { return false; }
    void add_obstacles(const Rows &, int, Obstacles &) const override {}
    int most_edges(int order) const override { return order * order; }
    void tell(Facts &facts) const override {
        facts.ends_reached = roles() ? 0 : facts.ends_reached;
    }
};

// A class that passes to induced subgraphs, and needs only `obstructs`. More edges can mend a
// fault, so the ear tree tests only its solutions.
struct Hereditary : Property {
    unsigned roles() const override { return obstacles | tests_solutions; }

    bool is_met(const Rows &g) const override {
        Set witness;
        for (int v = 0; v < g.order; v++)
            if (obstructs(g, below(v), g.neighbours[v] & below(v), witness))
                return false;
        return true;
    }

    Value of(const Rows &g) override { return is_met(g); }
    void see_parent(const Rows &g) override { has_parent = of(g); }

    Value of_child(Child &child) override {
        Set witness;
        const Rows &g = *child.parent;
        return has_parent && !obstructs(g, vertices_of(g), child.neighbours, witness);
    }

  private:
    bool has_parent;
};

// Sets of vertices that a parent's children are compared with, as far as there is room.
template <int capacity> struct SetList {
    int total;
    bool is_whole;
    Set sets[capacity];

    void clear() {
        total = 0;
        is_whole = true;
    }
    void add(Set set) {
        is_whole &= total < capacity;
        if (total < capacity)
            sets[total++] = set;
    }
    bool has_one_within(Set set) const {
        bool found = false;
        for (int i = 0; i < total; i++)
            found |= !(sets[i] & ~set);
        return found;
    }
};

} // namespace
