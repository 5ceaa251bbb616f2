/* Sets and graphs for compiled formulas. A graph is rows of neighbours, and the set of vertices
 * within which they count. So an induced subgraph needs no copy. */
#include "formulas/numbers.h"

typedef uint64_t Set;

#define EACH(v, set)                                                                               \
    for (Set v##_left = (set), v; v##_left && (v = least(v##_left), 1); v##_left &= v##_left - 1)

INLINE Set only(Set v) { return (Set)1 << v; }
INLINE Set below(Whole v) { return v >= 64 ? ~(Set)0 : only((Set)v) - 1; }
INLINE Set least(Set set) { return (Set)__builtin_ctzll(set); }
INLINE Whole count(Set set) { return __builtin_popcountll(set); }

/* So many of the least members of a pool, which has them. */
INLINE Set first_of(Set pool, Whole size) {
#ifdef __BMI2__
    return __builtin_ia32_pdep_di(below(size), pool);
#else
    Set rest = pool;
    for (; size; size--)
        rest &= rest - 1;
    return pool ^ rest;
#endif
}

/* The next subset with that size, or 0 after the last. */
INLINE Set next_of_size(Set set, Set pool, Whole size) {
    const Set carried = ((set | ~pool) + (set & -set)) & pool;
    return carried ? carried | first_of(pool, size - count(carried)) : 0;
}

INLINE Set around(const Set *rows, Set set) {
    Set found = 0;
    EACH(v, set) found |= rows[v];
    return found;
}

INLINE Whole edges_within(const Set *rows, Set within) {
    Whole ends = 0;
    EACH(v, within) ends += count(rows[v] & within);
    return ends >> 1;
}

INLINE Set component(const Set *rows, Set within) {
    Set seen = within & -within;
    for (Set front = seen; front && seen != within; seen |= front)
        front = around(rows, front) & within & ~seen;
    return seen;
}

INLINE int is_connected(const Set *rows, Set within) {
    return within && component(rows, within) == within;
}

APART Whole components_within(const Set *rows, Set within) {
    Whole total = 0;
    for (; within; total++)
        within &= ~component(rows, within);
    return total;
}

INLINE int is_forest(const Set *rows, Set within) {
    const Whole gap = count(within) - edges_within(rows, within);
    return !within || (gap > 0 && gap == components_within(rows, within));
}

/* Of few vertices. With all bits of `flip` set it is the largest clique. */
APART Whole largest_independent(const Set *rows, Set within, Set flip) {
    Whole taken = 0;
    for (; within; taken++) {
        const Set joined = (rows[least(within)] ^ flip) & (within - 1) & within;
        within &= within - 1;
        if (joined & (joined - 1)) { /* a vertex with one neighbour or none can always be taken */
            const Whole with = 1 + largest_independent(rows, within & ~joined, flip);
            const Whole without =
                count(within) > with ? largest_independent(rows, within, flip) : 0;
            return taken + (with > without ? with : without);
        }
        within &= ~joined;
    }
    return taken;
}

INLINE void copy_rows(Set *made, const Set *rows, Set within, Set flip) {
    EACH(v, within) made[v] = (rows[v] ^ flip) & within & ~only(v);
}

APART void make_power(Set *made, const Set *rows, Set within, Whole reach) {
    EACH(v, within) {
        Set seen = only(v), front = seen;
        for (Whole step = 0; step < reach && front; step++, seen |= front)
            front = around(rows, front) & within & ~seen;
        made[v] = seen ^ only(v);
    }
}

/* Returns its order, or UNKNOWN if that is above 64. */
APART Whole make_line_graph(Set *made, const Set *rows, Set within) {
    Set at[64], order = 0;
    if (edges_within(rows, within) > 64)
        return UNKNOWN;
    EACH(v, within) {
        at[v] = 0;
        EACH(u, rows[v] & within & (only(v) - 1)) {
            made[order] = at[u] | at[v];
            EACH(other, made[order]) made[other] |= only(order);
            at[u] |= only(order);
            at[v] |= only(order++);
        }
    }
    return (Whole)order;
}

/* All distances, found by adding one vertex after another. */
enum { FAR = 100 };
typedef uint8_t Bytes __attribute__((vector_size(16), aligned(1), may_alias));
typedef struct {
    uint8_t from[64][64];
} Distances;

INLINE Bytes lesser_bytes(Bytes a, Bytes b) {
    Bytes lesser;
    for (int i = 0; i < 16; i++)
        lesser[i] = a[i] < b[i] ? a[i] : b[i];
    return lesser;
}

/* A shortest path avoids the new vertex v, or passes through it once. `old` has the vertices
 * `before`, and may be `made` itself. No sum exceeds 255. */
APART void add_vertex(Distances *made, const Distances *old, Set before, Set v, Set row, Set all) {
    const Bytes far = (Bytes){0} + FAR,
                places = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    for (int at = 0; at < 64 && all >> at; at += 16) {
        Bytes nearest = far - 1;
        EACH(w, row & before) nearest = lesser_bytes(nearest, *(const Bytes *)&old->from[w][at]);
        *(Bytes *)&made->from[v][at] = (nearest + 1) & (Bytes)(places != (uint8_t)(v - (Set)at));
    }
    for (int at = 0; at < 64 && all >> at; at += 16) {
        const Bytes onward = *(const Bytes *)&made->from[v][at];
        EACH(u, before) {
            const Bytes avoiding = *(const Bytes *)&old->from[u][at];
            *(Bytes *)&made->from[u][at] = lesser_bytes(avoiding, onward + made->from[v][u]);
        }
    }
}

APART void find_distances(Distances *made, const Set *rows, Set within, Set all) {
    EACH(v, within) add_vertex(made, made, within & (only(v) - 1), v, rows[v], all);
}

typedef struct {
    uint64_t parent;
    Distances of_parent, own;
} SteppedDistances;

APART const Distances *step_distances(SteppedDistances *kept, const earsearch_host *host) {
    const Set *rows = host->graph->neighbours, last = (Set)host->graph->order - 1;
    const Set all = below(host->graph->order);
    if (!host->parent || host->parent != kept->parent) {
        Distances *made = host->parent ? &kept->of_parent : &kept->own;
        find_distances(made, rows, host->parent ? all >> 1 : all, all);
        if (!host->parent)
            return made;
        kept->parent = host->parent;
    }
    add_vertex(&kept->own, &kept->of_parent, all >> 1, last, rows[last], all);
    return &kept->own;
}

INLINE Whole distance(const Distances *table, Set u, Set v) {
    return table->from[u][v] == FAR ? INF : table->from[u][v];
}
