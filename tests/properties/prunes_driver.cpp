// Shows small graphs to the tests that the kernel keeps for long searches.
//
// A case is an order, the greatest degree, the starts and the ends of a path, and the rows. For
// each it prints whether a set is overfull, and the ends that each test of a path leaves.
#include <cinttypes>
#include <cstdio>

#include "properties/overfull.hpp"
#include "properties/path_tests.hpp"

int main() {
    Course course = {};
    Set rows[64], starts, ends;
    for (int order, most;
         scanf("%d %d %" SCNu64 " %" SCNu64, &order, &most, &starts, &ends) == 4;) {
        for (int v = 0; v < order; v++)
            if (scanf("%" SCNu64, rows + v) != 1)
                return 1;
        const Set all = below(order);
        printf("%d %" PRIu64 " %" PRIu64 "\n", OverfullSearch().find(rows, all, most, course),
               DeadEnds().narrow(rows, all, starts, ends),
               TwoNeighbours().may_hold(rows, all, starts, ends) ? ends : 0);
    }
}
