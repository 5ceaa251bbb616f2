/* What a compiled formula and the kernel see of each other. */
#ifndef EARSEARCH_HOST_H
#define EARSEARCH_HOST_H

#include "earsearch_family.h"

/* Any other value is a whole number of at most 62 bits. */
#define EARSEARCH_INFINITE INT64_MAX
#define EARSEARCH_UNKNOWN                                                                          \
    INT64_MIN /* the plain evaluator must find it, or say why there is none                        \
               */
#define EARSEARCH_FRACTIONS (INT64_MIN + 2) /* the value is in `words`, which has room for 8192 */
#define EARSEARCH_REAL (INT64_MIN + 3)      /* `words` holds an earsearch_real */

/* The true value is within `radius` of `middle`. */
typedef struct __attribute__((may_alias)) {
    double middle, radius;
} earsearch_real;

/* The matrices, each with a spectrum and a polynomial, and then three further polynomials. */
enum earsearch_algebra {
    EARSEARCH_ADJACENCY,
    EARSEARCH_LAPLACIAN,
    EARSEARCH_SIGNLESS,
    EARSEARCH_DISTANCE,
    EARSEARCH_SEIDEL,
    EARSEARCH_INDEPENDENCE,
    EARSEARCH_MATCHING,
    EARSEARCH_CHROMATIC
};

/* What is wanted of one of those, and what is returned unless it is unknown. */
enum earsearch_wanted {
    EARSEARCH_POLYNOMIAL, /* its length; `found` gets numerators and denominators in turn */
    EARSEARCH_SPECTRUM,   /* its length; `found` gets reals, greatest first */
    EARSEARCH_EIGENVALUE, /* 1; `found` gets the real at `place` */
    EARSEARCH_SIGN        /* that of the eigenvalue at `place`, less the whole number in `found` */
};

typedef struct earsearch_host earsearch_host;
struct earsearch_host {
    const earsearch_graph *graph;
    /* The same for graphs that differ only in the neighbours of their last vertex, or else 0. */
    uint64_t parent;
    void *memory;   /* the formula's own, which starts as zeros and is kept between calls */
    int64_t steps;  /* that the formula has taken and not yet reported */
    int64_t *words; /* numerators and denominators in turn, in lowest terms */
    int64_t length;
    /* The formula's invariant of that place: of the graph if `rows` is null, and else of what
     * those rows induce on a set that is not empty. */
    int64_t (*invariant)(earsearch_host *, int place, const uint64_t *rows, uint64_t within);
    /* Of a graph that is given in the same way, and whose set may be empty. */
    int64_t (*algebra)(earsearch_host *, int kind, int wanted, const uint64_t *rows,
                       uint64_t within, int64_t place, void *found);
    int (*must_stop)(earsearch_host *, int64_t steps);
};

typedef int64_t (*earsearch_formula)(earsearch_host *);

#endif
