"""Races the generators of regular graphs and of trees, in units of `geng -Cu 10`.

nauty's own generators are run here. The units of snarkhunter and genreg are those of
tests/known/specialists.csv, from another machine.
"""

from __future__ import annotations

import argparse
import csv
from pathlib import Path
from statistics import geometric_mean

from measure import Target, count_graphs, heading, measure, nauty, row, unit_seconds

with open(Path(__file__).parent.parent / "tests/known/specialists.csv") as file:
    ROWS = list(csv.DictReader(file))
SNARKS = (
    "connected -n 24 --min-degree 3 --max-degree 3 --girth 5 "
    "--where 'chromatic_index == 4 and cyclic_connectivity >= 4'"
)
OTHERS = (
    (Target("connected -n 26 -e 25 --max-degree 4", 93839412), "gentreeg -u -D4 26", 0),
    (Target("connected -n 30 -e 29 --max-degree 3"), "gentreeg -u -D3 30", 0),
    (Target(SNARKS, 38), "snarkhunter", 2),
)


def race(target: Target, peer: str, listed_units: float, repeat: int) -> float:
    """A unit is measured for each row, since the speed of a shared machine drifts."""
    unit, (name, *words) = unit_seconds(1), peer.split()
    graphs, ours = count_graphs(target, repeat)
    theirs = listed_units * unit
    if words:
        cost = min(measure(nauty(name), *words) for _ in range(repeat))
        if f">Z {graphs} " not in cost.output:
            raise SystemExit(f"{peer} does not count {graphs} graphs")
        theirs = cost.cpu_seconds
    least = 0.5 if name == "gentreeg" else 1
    units = (f"{seconds / unit:.2f}" for seconds in (theirs, ours))
    source = f"`{peer}`" if words else f"{peer}, from the table"
    verdict = f"{least:g}" + ", MISSED" * (theirs / ours < least)
    row(f"`{target.search}`", graphs, source, *units, f"{theirs / ours:.3g}", verdict)
    return theirs / ours


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeat", type=int, default=2)
    repeat = parser.parse_args().repeat
    heading("earsearch run", "graphs", "peer", "its units", "ours", "ratio", "target")
    ratios = {
        one["search"]: race(
            Target(one["search"], int(one["graphs"])), one["peer"], float(one["peer_units"]), repeat
        )
        for one in ROWS
    }
    for target, peer, units in OTHERS:
        race(target, peer, units, repeat)
    mean = geometric_mean(ratio for search, ratio in ratios.items() if "degree" in search)
    row("geometric mean of the ten regular rows", "", "", "", "", f"{mean:.3g}", 2)


if __name__ == "__main__":
    main()
