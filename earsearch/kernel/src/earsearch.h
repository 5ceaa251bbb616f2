/* The kernel's whole interface. A handle serves one thread.
 *
 * Solutions cross it in graph6. Nodes cross it as words of printable ASCII without spaces, which
 * only their tree can read. */
#ifndef EARSEARCH_H
#define EARSEARCH_H

#include <stddef.h>

#include "formulas/host.h"

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

enum earsearch_path { EARSEARCH_PORTABLE, EARSEARCH_SSSE3, EARSEARCH_AVX2 };

enum earsearch_status {
    EARSEARCH_OK,
    EARSEARCH_BAD_WORD,
    EARSEARCH_NO_MEMORY,
    EARSEARCH_FAMILY_FAILED, /* or the evaluator */
    EARSEARCH_GIVEN_UP
};

typedef int (*earsearch_test)(const earsearch_graph *);

/* A property of graphs, by its name in properties/list.hpp. As a constraint it has the bound of its
 * option: the least girth, say, or no copy of the pattern. */
typedef struct earsearch_property {
    const char *name;
    int bound;
    const char *pattern; /* graph6 of at most 16 vertices, or null */
    int64_t cap;         /* of an invariant with a name: no decision tells greater values from it */
    /* Without a name, one of the next three gives the value, or else the evaluator does. */
    int64_t (*own)(const earsearch_graph *);
    earsearch_formula formula;
    const int32_t *operands; /* the invariants of the formula, or those whose list is the value */
    int operand_count;
    void *memory; /* of the formula */
} earsearch_property;

#define EARSEARCH_MOST_INVARIANTS 256
/* The value that stands for the first of a query's lists. */
#define EARSEARCH_FIRST_LIST (INT64_MIN + 4)

/* What is to be decided about a graph: whether it is a solution, whether it may have one among the
 * graphs that grow from it by the given number of vertices, by edges, or by ears, or only whether
 * it meets the condition. */
enum earsearch_matter {
    EARSEARCH_ITSELF,
    EARSEARCH_BY_VERTICES,
    EARSEARCH_BY_EDGES,
    EARSEARCH_BY_EARS,
    EARSEARCH_CONDITION
};
enum earsearch_verdict { EARSEARCH_NO = -1, EARSEARCH_YES = -2, EARSEARCH_FAILED = -3 };

typedef struct earsearch_query {
    int matter, order, to_come;
    int known; /* how many invariants have been asked for */
    const int32_t *invariants;
    const int64_t *values;
    const int64_t *lists; /* each is its length, and then its values */
    int32_t cell; /* set with a yes about a graph itself: the number under which it is counted */
    /* Set likewise: only the graphs of a group's highest score are kept. If these are set with a
     * formula that is needed next, then its value times `score` will be the graph's score. */
    int32_t group;
    double score;
    double slack;    /* by which the true score may differ */
    int close_calls; /* all that there were on the way to this reply */
} earsearch_query;

/* The caller, who alone knows what is asked. The kernel remembers each of its decisions. */
typedef struct earsearch_evaluator {
    /* Replies with an earsearch_verdict, or the place of the invariant that it needs next. */
    void (*decide)(earsearch_query *);
    /* Sets a value that the kernel cannot find or hold, and replies with EARSEARCH_YES. For the
     * invariant -1 it makes the graph's record itself. */
    void (*evaluate)(int invariant, const earsearch_graph *, int64_t *value);
    unsigned matters;   /* bit m is set if the matter m is to be decided at all */
    int *has_forgotten; /* set between two calls if cells and groups are to be numbered anew */
    int *goes_on;       /* set before a call whose outcome is merged with that of the call before */
    int keeps_best;
    int vertex_critical, edge_critical, maximal;
    /* Bit m is set if a graph that meets the condition grows into no critical one in the way m,
     * unless all that it gains is isolated vertices. */
    unsigned critical_ends;
    int edges_keep_condition; /* no further edge makes a graph fail it, or the family's tests */
    int first_distinct, distinct_count; /* the invariants that make each solution's record */
} earsearch_evaluator;

/* What is known of the edges at one order. Only the vertex trees heed it. */
typedef struct earsearch_sizes {
    int least, most; /* of a solution */
    int cap;         /* of an induced subgraph of a solution */
} earsearch_sizes;

/* What to do about a call that takes long. */
enum earsearch_patience { EARSEARCH_GO_ON, EARSEARCH_VISIT_NO_MORE, EARSEARCH_GIVE_UP };

/* Only `sizes`, `reply`, the evaluator's flags, the functions and what a formula uses must outlast
 * earsearch_open. */
typedef struct earsearch_options {
    const char *tree;         /* as `--tree` names it, or "check" */
    int path;                 /* an earsearch_path that this processor has */
    int min_order, max_order; /* 1 to 64 */
    int min_size, max_size;
    int keep_graphs; /* write the solutions out, besides counting them */
    int clique;      /* r, to search for uniquely K_r-saturated graphs, or 0 */
    int check_decks; /* look for graphs with equal edge decks */
    int prunes_any;  /* `prune` is asked of every graph, and not only of the 2-connected ones */
    int constraint_count, invariant_count; /* at most 64 constraints */
    const earsearch_property *constraints, *invariants;
    earsearch_test prune, prune_induced, is_solution; /* each may be null */
    earsearch_evaluator evaluator;                    /* all zero if nothing is asked */
    int (*poll)(void); /* returns an earsearch_patience, many times a second; may be null */
    const earsearch_sizes *sizes; /* for the orders 0 to max_order; may be null */
    int lacks_dominated;          /* no solution has a vertex whose neighbours another has too */
    int rule; /* from 1. A change to a tree's shape is a new rule, and old plans name theirs. */
    /* A function in Python can be cut short, and then returns anything. So the evaluator writes its
     * answer here as its last step, and one that has not done so has failed. */
    int *reply;
    int tests_reply; /* the three tests answer in that way too */
    int samples;     /* the handle is for earsearch_descend alone */
} earsearch_options;

typedef struct earsearch_text {
    const char *bytes;
    size_t length;
} earsearch_text;

/* What a walk counts of its work. No count depends on the instruction set or on the clock. */
enum earsearch_effort {
    EARSEARCH_PARENTS,    /* nodes whose children were looked for */
    EARSEARCH_CHOICES,    /* degrees of a new vertex, ears, or edges that were tried at a parent */
    EARSEARCH_CANDIDATES, /* children that passed the first test of the rule */
    EARSEARCH_TIES,       /* those that needed a further one */
    EARSEARCH_LIMITS,     /* times that a constraint listed what it allows */
    EARSEARCH_TESTS,      /* times that one judged a graph */
    EARSEARCH_INVARIANTS, /* values that were found */
    EARSEARCH_STEPS,      /* of the searches that can take long */
    EARSEARCH_EFFORTS
};

/* The texts belong to the handle and last until its next call. */
typedef struct earsearch_outcome {
    uint64_t visited;
    uint64_t efforts[EARSEARCH_EFFORTS]; /* but for reading the roots */
    uint64_t close_calls;                /* in all verdicts */
    uint64_t told_apart[3];    /* pairs of siblings: by degrees, by an invariant, by the deck */
    earsearch_text counts;     /* lines of "order size graphs" */
    earsearch_text graphs;     /* lines of "graph6", or with `keeps_best` of "cell graph6" */
    earsearch_text collisions; /* lines of "graph6 graph6" */
    earsearch_text unfinished; /* lines of "word depth kind", in the order of the walk */
    earsearch_text culprit;    /* the graph on which a family or the evaluator failed */
    earsearch_text cells;      /* lines of "cell graphs graph6", with the first graph of each */
    earsearch_text records;
} earsearch_outcome;

/* A record is the length of its key in 32 bits, the key, and the graph6 if graphs are kept, ended
 * by a 0. A key is the order, the values, and as many 0s as make it 4 bytes long. A value is twice
 * the number of its items, plus 1 if denominators follow each; infinity has the denominator 0.
 * Numbers have 7 bits to a byte, the lowest first, and a numerator a is written as 2a or as -2a
 * - 1. */
typedef struct earsearch_classes earsearch_classes;

typedef struct earsearch_class_figures {
    uint64_t graphs, values, with_mates, largest_class;
} earsearch_class_figures;

/* An estimate of a whole tree, from a sample of each of its levels so far. */
typedef struct earsearch_survey {
    int width;                           /* the nodes of a level's sample, roughly */
    int order;                           /* of the graphs to estimate */
    double costs[1 + EARSEARCH_EFFORTS]; /* the work of a visit, and of each effort */
    double word_cost;                    /* the work of writing a node down and reading it again */
    double limit;                        /* it gives up once it has spent more */
    /* The kernel sets the rest, which starts at zero. */
    double work, graphs; /* of the levels so far */
    double spent;        /* on the sample itself */
    int depth;
    int waiting;    /* the nodes of the next level's sample */
    int has_missed; /* some node is in no sample */
} earsearch_survey;

typedef struct earsearch_labelling {
    uint8_t label[64];   /* each vertex's place in the canonical form */
    uint8_t orbit[64];   /* the least vertex of each vertex's orbit */
    uint8_t factors[64]; /* the group's order is the product of those that are not 0 */
} earsearch_labelling;

/* The pair uv is a non-edge or an edge, or w is inside or outside the completion of uv. */
enum earsearch_kind { EARSEARCH_NON_EDGE, EARSEARCH_EDGE, EARSEARCH_INSIDE, EARSEARCH_OUTSIDE };

typedef struct earsearch_decision {
    uint8_t kind, u, v, w;
} earsearch_decision;

typedef struct earsearch_trial {
    const earsearch_decision *decisions;
    int at_once, total; /* the first come before any propagation, and the rest one by one */
    int allows_table;
} earsearch_trial;

typedef enum earsearch_copy {
    EARSEARCH_AS_GIVEN,
    EARSEARCH_AS_GRAPH6,
    EARSEARCH_NO_COPY
} earsearch_copy;

/* How lines are judged, and how far that has come. */
typedef struct earsearch_reading {
    uint64_t budget; /* of graphs */
    int wants_one;   /* if so, it stops after a solution */
    int copy;        /* how the solutions go into the outcome's graphs */
    size_t used;     /* bytes before the graph that is being judged, or that comes next */
} earsearch_reading;

/* Graphs of one order, each as `order` words of neighbours. */
typedef struct earsearch_batch {
    size_t used; /* bytes of the text */
    size_t graphs;
    int order;
} earsearch_batch;

typedef struct earsearch earsearch;

int earsearch_best_path(void);

/* Returns null if the options are out of range or memory is short. */
earsearch *earsearch_open(const earsearch_options *options);
void earsearch_close(earsearch *search);

/* The least rule that gives this search the same tree as the one that was asked for. Subtrees
 * walked under different rules do not fit together. */
int earsearch_rule(const earsearch *search);

/* Gives the nodes without a parent as the outcome's unfinished ones. */
int earsearch_tops(earsearch *search, earsearch_outcome *outcome);

/* Walks the subtrees of `roots`, lines of "word depth", each to `depth` levels, and visits at
 * most `budget` nodes in all. What is left comes back as the roots of unfinished subtrees. */
int earsearch_explore(earsearch *search, const char *roots, uint64_t budget,
                      earsearch_outcome *outcome);

/* Adds the next level to a survey, which begins at the tops if its depth is 0. The outcome is
 * that of the last node, which names the culprit of a failure. */
int earsearch_descend(earsearch *search, earsearch_survey *survey, earsearch_outcome *outcome);

/* These two take any graph of at most max_order vertices, 2-connected or not. They need a
 * handle for "ears", and the second one that checks decks. */
int earsearch_label(earsearch *search, const char *graph6, earsearch_labelling *labelling);
int earsearch_deck_partners(earsearch *search, const char *graph6, earsearch_outcome *outcome);

/* Lets a test examine the completion tree's propagation, on max_order vertices and within the
 * options' bounds. The outcome's graphs are the edges and the open pairs that result, or are none
 * if no solution is left. */
int earsearch_propagate(earsearch *search, const earsearch_trial *trial,
                        earsearch_outcome *outcome);

/* Judges lines of graph6 or sparse6, up to one that is not plainly one graph. Each graph is a
 * visit. It needs a handle for "check". */
int earsearch_check(earsearch *search, const char *text, size_t length, earsearch_reading *reading,
                    earsearch_outcome *outcome);

/* Reads such lines for as long as they are plain, have one order, and fit into `capacity` words. */
void earsearch_read(const char *text, size_t length, uint64_t *words, size_t capacity,
                    earsearch_batch *batch);

/* Writes such lines again as sparse6, in at most 16 times their bytes, and returns the length. */
size_t earsearch_sparse6(const char *text, size_t length, char *written);

/* Sorts records into classes by their keys. Adding fails if it would pass `most_bytes`. The figures
 * are for the orders 0 to 64. Writing gives the next part of a text with a line for each class of
 * several graphs, and returns its length. */
earsearch_classes *earsearch_open_classes(uint64_t most_bytes, int keeps_graphs);
int earsearch_add_records(earsearch_classes *classes, const char *records, size_t length);
const earsearch_class_figures *earsearch_figures_of_classes(const earsearch_classes *classes);
size_t earsearch_write_classes(earsearch_classes *classes, char *text, size_t room);
void earsearch_close_classes(earsearch_classes *classes);

/* From now on, a crash inside a family's test prints its graph and ends the process with
 * status 1. Call it in each thread that explores. */
void earsearch_report_crashes(void);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
