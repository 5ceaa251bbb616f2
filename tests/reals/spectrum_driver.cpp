// For each line of graph6 and each matrix: a line with the middles and radii of the eigenvalues,
// and one with those of the careful try.
#include <cstdio>

#include "algebra/spectra.hpp"
#include "core/lines.hpp"

static Spectra spectra;

int main() {
    char line[400];
    earsearch_graph g;
    while (fgets(line, sizeof line, stdin) && read_line(line, strchr(line, '\n'), g))
        for (int kind = EARSEARCH_ADJACENCY; kind <= EARSEARCH_SEIDEL; kind++)
            for (int is_careful = 0; is_careful < 2; is_careful++) {
                const earsearch_real *all = spectra.spectrum({g, kind, false, is_careful == 1});
                for (int i = 0; all && i < g.order; i++)
                    printf("%a %a ", all[i].middle, all[i].radius);
                puts("");
            }
}
