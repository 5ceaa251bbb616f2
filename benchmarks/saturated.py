"""Times the completion tree, in units of the CPU time of `geng -Cu 10` in the same run."""

from __future__ import annotations

import argparse

from measure import Target, race_in_units

SEARCHES = {
    (4, 19): (0, None),
    (4, 20): (0, 4),
    (5, 16): (2, None),
    (5, 17): (0, 2),
    (6, 16): (1, None),
    (6, 17): (0, 2.5),
    (7, 17): (1, None),
    (7, 18): (6, 7),
    (8, 18): (0, None),
    (8, 19): (0, 8),
    (9, 20): (0, None),
}
"""By r and n: the number of solutions, and the most units that the search should take."""
TARGETS = [Target(f"saturated -r {r} -n {n}", *known) for (r, n), known in SEARCHES.items()]

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeat", type=int, default=2)
    race_in_units(TARGETS, parser.parse_args().repeat)
