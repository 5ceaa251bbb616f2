/* Walks one search of each tree through the kernel's C interface, and prints all that it finds.
 * It stands in for Python on a processor that is only emulated. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "earsearch.h"

static void walk(earsearch_options options, const char *constraint, int bound) {
    static char roots[1 << 16];
    earsearch_outcome outcome;
    options.path = earsearch_best_path();
    options.min_order = options.max_order;
    options.constraints = &(earsearch_property){.name = constraint, .bound = bound};
    options.constraint_count = constraint != NULL;
    options.keep_graphs = 1;
    options.rule = 2;
    earsearch *search = earsearch_open(&options);
    if (!search || earsearch_tops(search, &outcome))
        exit(1);
    char *end = roots;
    const char *line = outcome.unfinished.bytes, *last = line + outcome.unfinished.length;
    for (; line < last; line = strchr(line, '\n') + 1)
        end += sprintf(end, "%.*s 9999\n", (int)strcspn(line, " "), line);
    if (earsearch_explore(search, roots, UINT64_MAX, &outcome))
        exit(1);
    printf("%s %llu\n", options.tree, (unsigned long long)outcome.visited);
    fwrite(outcome.graphs.bytes, 1, outcome.graphs.length, stdout);
    earsearch_close(search);
}

int main(void) {
    walk((earsearch_options){"ears", .max_order = 8, .max_size = 28}, NULL, 0);
    walk((earsearch_options){"ears", .max_order = 18, .max_size = 20}, NULL, 0);
    walk((earsearch_options){"ears", .max_order = 34, .max_size = 36}, "girth", 20);
    walk((earsearch_options){"vertices", .max_order = 8, .max_size = 28}, "perfect", 1);
    walk((earsearch_options){"vertices-max", .max_order = 17, .max_size = 17}, "max_degree", 2);
    walk((earsearch_options){"vertices", .max_order = 33, .max_size = 4}, "planar", 1);
    walk((earsearch_options){"regular", .max_order = 11, .max_size = 55}, NULL, 0);
    walk((earsearch_options){"regular", .max_order = 18, .max_size = 27}, "girth", 5);
    walk((earsearch_options){"trees", .max_order = 12, .max_size = 11}, "max_degree", 4);
    walk((earsearch_options){"completions", .max_order = 13, .max_size = 78, .clique = 4}, NULL, 0);
    return 0;
}
