// All that the trees see of the properties, which are compiled apart and for no particular width.
// Nothing here has code, so the linker cannot lend one instruction set's to another.
#pragma once
#include "earsearch.h"

// How one call of the kernel is going.
struct Course {
    int status;
    uint64_t budget; // of visits
    int beats_left;  // until the next poll
    int (*poll)(void);
    uint64_t efforts[EARSEARCH_EFFORTS];
};

// A child of the vertex tree.
struct Candidate {
    uint64_t neighbours;
    uint64_t tied; // the old vertices that tie with the new one so far, which hold its orbit
};

// What the constraints forbid, as far as a tree has a use for it.
struct Facts {
    int clique, independent; // the least such set that no solution has, from 3 on, or 0
    bool lacks_squares;      // no two vertices have two common neighbours
    // If new vertices make a constraint refuse an edge, one of them is next to so many of its ends.
    int ends_reached;
};

// Each says that no neighbourhood has all of `inside` and none of `outside`.
struct Obstacles {
    static constexpr int capacity = 1024;
    int total; // which goes on counting when the list is full
    struct {
        uint16_t inside, outside;
    } all[capacity + 1];
};

// A property that every solution has. It has a side for the ear tree, which adds edges, and one for
// the vertex tree. What prunes on the first must pass to subgraphs, and what prunes on the second
// to induced subgraphs.
struct Constraint {
    using Set = uint64_t;
    using Rows = earsearch_graph;

    // Each says which of the functions below can say no.
    enum Role { narrows = 1, tests_edges = 2, tests_solutions = 4, conflicts = 8, obstacles = 16 };
    static constexpr unsigned is_a_fact = 32; // `clique` or `independent` says all of it
    static constexpr unsigned lists_obstacles = 64;
    virtual unsigned roles() const = 0;

    // Adding edges

    // Called whenever the graph has other vertices than before.
    virtual void enter(const Rows &) = 0;
    // Those of `wanted` that u can be joined to.
    virtual Set partners(const Rows &, int u, Set wanted) const = 0;
    // For what is too costly to ask of all partners: judges the edge uv, which the graph has.
    virtual bool allows_edge(const Rows &, int u, int v) const = 0;
    // What only a solution has to meet, because more edges can mend it.
    virtual bool is_met(const Rows &) const = 0;

    // Adding a vertex to a graph that meets the constraint

    // Adds to conflicting[v] the vertices that cannot be the new one's neighbours together with v.
    virtual void add_conflicts(const Rows &, Set *conflicting) const = 0;
    // Whether a new vertex with these neighbours breaks the constraint on the vertices `within`.
    // Then so does any that has the same neighbours within `witness`.
    virtual bool obstructs(const Rows &, Set within, Set neighbours, Set &witness) const = 0;

    // Adds all that `obstructs` can find on the vertices up to v, which is below 16, and needs v.
    virtual void add_obstacles(const Rows &, int v, Obstacles &) const = 0;

    virtual int most_edges(int order) const = 0;
    virtual void tell(Facts &) const = 0;
};

// What the evaluator wants to know of each graph. It counts the solutions in their cells.
struct Questions {
    // A tree counts and writes the graphs that these two keep.
    virtual bool keeps(const earsearch_graph &) = 0;
    virtual Candidate *keep(const earsearch_graph &parent, Candidate *begin, Candidate *end) = 0;
    // Call this before `keep` is given another parent.
    virtual void forget_parent() = 0;
    virtual bool may_grow(const earsearch_graph &, earsearch_matter, int to_come) = 0;

    // Around each call of the kernel, and at the end. `report` returns false if memory ran out.
    virtual void start() = 0;
    virtual bool report(earsearch_outcome &) = 0;
    virtual void close() = 0;
};

struct Options;

// Each returns memory that `free` releases, or null. A constraint that is all in `Options` has no
// role.
struct Factories {
    Constraint *(*constraint)(const earsearch_property &, const Options &, Course &);
    Questions *(*questions)(const Options &, Course &);
};

// With the constraints that each tree heeds in its own way.
struct Options : earsearch_options {
    int min_degree, max_degree, connectivity, minimal;
    Factories factories;
};
