"""Times searches for critical, maximal, extremal and Ramsey graphs, in units of `geng -Cu 10`."""

from __future__ import annotations

import argparse

from measure import Target, race_in_units

COLOURS = "connected -n {} --where 'chromatic_number >= {}'"
RAMSEY = "graphs -n 1:18 --where 'clique_number < {} and independence_number < {}'"
TARGETS = (
    Target(f"{COLOURS.format(11, 4)} --critical vertices", 22591, 1),
    Target(f"{COLOURS.format(11, 4)} --critical edges", 1221, 1),
    Target(f"{COLOURS.format(14, 4)} --girth 4 --critical vertices", 1080, 5),
    Target(RAMSEY.format(3, 6), 761692, 0.5),
    Target(RAMSEY.format(4, 4), 3432184, 5),
    Target("graphs -n 1:28 --forbid C4 --maximize edges", 120, 15),
    Target("graphs -n 1:32 --girth 5 --maximize edges", 113, 15),
    Target("graphs -n 15 --girth 4 --maximal", 5036, 2),
    # Searches nearby, and where the methods are weak.
    Target(f"{COLOURS.format(11, 5)} --critical vertices"),
    Target(RAMSEY.format(6, 3), 761692),
    Target(f"{RAMSEY.format(3, 6)} --minimize edges"),
    Target("graphs -n 1:36 --girth 6 --maximize edges"),
    Target("graphs -n 1:18 --forbid K2,3 --maximize edges"),
    Target("graphs -n 11 --forbid K4 --maximal"),
    Target("graphs -n 14 --forbid C4 --maximal"),
)

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeat", type=int, default=1)
    race_in_units(TARGETS, parser.parse_args().repeat)
