"""Times the completion tree, in units of the CPU time of `geng -Cu 10` in the same run."""

from __future__ import annotations

import argparse

from against_geng import check_counts, run
from measure import GENG, heading, measure, row

SEARCHES = {
    (4, 19): (0, None),
    (4, 20): (0, 5),
    (5, 16): (2, None),
    (5, 17): (0, 2),
    (6, 16): (1, None),
    (6, 17): (0, 2.5),
    (7, 17): (1, None),
    (7, 18): (6, 7),
    (8, 18): (0, None),
}
"""By r and n: the number of solutions, and the most units that the search should take."""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeat", type=int, default=3)
    repeat = parser.parse_args().repeat
    units: list[float] = []
    costs: dict[tuple[int, int], float] = {}
    for _ in range(repeat):
        units.append(measure(GENG, "-Cu", 10).cpu_seconds)
        for (r, n), (solutions, _) in SEARCHES.items():
            cost = run("saturated", "-n", n, "-r", r, "--count")
            check_counts(solutions, cost)
            costs[r, n] = min(costs.get((r, n), cost.cpu_seconds), cost.cpu_seconds)
        units.append(measure(GENG, "-Cu", 10).cpu_seconds)
    unit = min(units)
    heading("(r, n)", "graphs", "CPU", f"units of {unit:.2f} s", "target")
    for key, (solutions, target) in SEARCHES.items():
        spent = costs[key] / unit
        verdict = f"{target}{', MISSED' * (spent > target)}" if target else ""
        row(key, solutions, f"{costs[key]:.1f} s", f"{spent:.2f}", verdict)


if __name__ == "__main__":
    main()
