/* What a family written in C sees of earsearch.
 *
 * Define any of the three functions below, then name the file as the search:
 *
 *     earsearch run family.c -n 10 --param LIMIT=3      the 2-connected graphs that it accepts
 *     earsearch run graphs -n 10 --family family.c      all graphs that it accepts
 *
 * Each --param becomes a macro. The functions must give the same answer for isomorphic graphs,
 * and may be called in any order and from several threads at once. They return 1 for yes, 0 for
 * no, or a negative number to stop the search with an error that shows the graph.
 */
#ifndef EARSEARCH_FAMILY_H
#define EARSEARCH_FAMILY_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A graph on the vertices 0 to order - 1. It is valid only during the call. */
typedef struct earsearch_graph {
    int order;               /* the number of vertices, 1 to 64 */
    int size;                /* the number of edges */
    uint64_t neighbours[64]; /* bit w of neighbours[v] is set when v and w are adjacent */
} earsearch_graph;

/* Yes promises that neither this graph nor any graph that contains it is a solution. It is also
 * asked of graphs with fewer vertices or edges than the search wants, but in a search of
 * 2-connected graphs only of 2-connected ones. Left out, it is always no. */
int earsearch_prune(const earsearch_graph *graph);

/* Yes promises that no solution has this graph as an induced subgraph, itself included. It is asked
 * of any graph, connected or not, from one vertex on. Left out, it is always no. */
int earsearch_prune_induced(const earsearch_graph *graph);

/* Asked of each graph of the search that was not pruned. Left out, it is always yes. */
int earsearch_is_solution(const earsearch_graph *graph);

static inline int earsearch_adjacent(const earsearch_graph *graph, int v, int w) {
    return (int)(graph->neighbours[v] >> w & 1);
}

static inline int earsearch_degree(const earsearch_graph *graph, int v) {
    return __builtin_popcountll(graph->neighbours[v]);
}

#ifdef __cplusplus
}
#endif
#endif
