"""Runs earsearch and geng in turn, checks their counts, and prints ratios of their CPU time.

Each figure is the least of several runs, since a busy machine only ever adds time.
"""

from __future__ import annotations

import argparse
import csv
import platform
import re
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import geometric_mean, harmonic_mean
from typing import NamedTuple

from measure import EARSEARCH, GENG, Cost, heading, measure, nauty, row


class Race(NamedTuple):
    search: str
    geng: str
    target: float | None = None
    """How many times faster than geng it should be."""
    solutions: int | None = None
    """Given where geng is only a yardstick, and does another job."""


FIVEFOLD = ("-C 10", "-CF 12", "-CP 10")
with open(Path(__file__).parent.parent / "tests/known/against-geng.csv") as file:
    COMMON = [
        Race(f"{row['search']} --count", f"-u {row['geng']}", 5 if row["geng"] in FIVEFOLD else 2)
        for row in csv.DictReader(file)
    ]
SPARSE = [
    Race("biconnected -n 13 -e 19 --count", "-Cu 13 19:19", 3),
    Race("biconnected -n 16 -e 20 --count", "-Cu 16 20:20", 20),
    Race("biconnected -n 17 -e 21 --count", "-Cu 17 21:21", 20),
    Race("biconnected -n 18 -e 21 --count", "-Cu 18 21:21", 20),
    Race("biconnected -n 13 --girth 4 --count", "-Ctu 13", 2),
    Race("biconnected -n 14 --forbid C4 --count", "-Cfu 14", 2),
    Race("biconnected -n 16 --max-degree 3 --count", "-CuD3 16", 2),
    Race("biconnected -n 14 --bipartite --count", "-Cbu 14", 2),
    Race("biconnected -n 10", "-C 10", 2.5),
    Race("reconstruction -n 10 --count", "-Cu 10", 2, solutions=0),
]
RACES = COMMON + SPARSE
TOO_SHORT = [
    "biconnected -n 11 -e 45:55",
    "biconnected -n 10 -e 35:45",
    "biconnected -n 10 --min-degree 5",
]
NARROW_PATH = "ssse3" if platform.machine() == "x86_64" else "portable"
IDLE_FAMILIES = {
    "idle.c": "int earsearch_prune(const earsearch_graph *g) { return 0; }\n"
    "int earsearch_is_solution(const earsearch_graph *g) { return 1; }\n",
    "idle.py": "def prune(graph):\n    return False\ndef is_solution(graph):\n    return True\n",
}


def run(*words: object, workers: int = 1, path: str = "") -> Cost:
    writes = "--count" not in words
    return measure(EARSEARCH, "run", *words, "--workers", workers, count_lines=writes, path=path)


def count_of(cost: Cost) -> int:
    said = re.findall(r"^(?:>Z )?(\d+)", cost.output, re.MULTILINE)
    return int(said[0])


def check_counts(expected: int, *costs: Cost) -> None:
    if {count_of(cost) for cost in costs} != {expected}:
        sys.exit(f"expected {expected} graphs, and got {[count_of(cost) for cost in costs]}")


def race_geng(races: list[Race], repeat: int) -> None:
    heading(
        "earsearch run",
        "geng",
        "graphs",
        "tree",
        "geng's CPU",
        "ours",
        "ratio",
        "128-bit",
        "target",
    )
    ratios = []
    for race in races:
        theirs: list[Cost] = []
        ours: list[Cost] = []
        for _ in range(repeat):
            if sum(cost.cpu_seconds for cost in theirs) < repeat:
                theirs.append(measure(GENG, *race.geng.split(), count_lines="u" not in race.geng))
            ours.append(run(*race.search.split()))
        narrow = run(*race.search.split(), path=NARROW_PATH)
        graphs = count_of(theirs[0]) if race.solutions is None else race.solutions
        check_counts(graphs, narrow, *ours)
        geng, best = min(theirs).cpu_seconds, min(ours).cpu_seconds
        ratios.append((geng / best, geng / narrow.cpu_seconds))
        verdict = race.target and f"{race.target:.2g}" + ", MISSED" * (geng / best < race.target)
        tree = re.search(r"tree: ([\w-]+)", narrow.output)
        row(
            *(f"`{race.search}`", f"`{race.geng}`", graphs if race.solutions is None else ""),
            *(tree[1] if tree else "", f"{geng:.2f} s", f"{best:.2f} s"),
            *(f"{ratio:.3g}" for ratio in ratios[-1]),
            verdict or "",
        )
    means = (f"{geometric_mean(column):.3g}" for column in zip(*ratios))
    row("geometric mean", *[""] * 5, *means, "5 and 2" if races == COMMON else "")


def measure_short_searches(repeat: int) -> None:
    def least(search: str) -> float:
        return min(run(*search.split(), "--count") for _ in range(repeat)).cpu_seconds

    start_up = least("biconnected -n 3")
    row("start-up", f"{start_up:.2f} s", "")
    for search in TOO_SHORT:
        row(f"`{search}` against start-up", f"{least(search) / start_up:.2f} times", 3)


def measure_planar(repeat: int) -> None:
    planarg = nauty("planarg")
    theirs = measure("sh", "-c", '"$0" -Cq 10 | "$1" -q', GENG, planarg, count_lines=True)
    ours = min(run("biconnected", "-n", 10, "--planar", "--count") for _ in range(repeat))
    check_counts(count_of(theirs), ours)
    ratio = theirs.cpu_seconds / ours.cpu_seconds
    row(
        "`biconnected -n 10 --planar` against `geng -C 10` piped into `planarg`",
        f"{ratio:.0f} times as fast",
        20,
    )


def measure_two_cores(repeat: int) -> None:
    """Two separate runs at once show how much this machine's second core is worth at all."""
    search = ("biconnected", "-n", 11, "-e", "11:24", "--count")
    rounds = []
    with ThreadPoolExecutor(2) as pool:
        for _ in range(repeat):
            alone, shared = run(*search), run(*search, workers=2)
            check_counts(count_of(alone), shared)
            separate = [pool.submit(run, *search) for _ in range(2)]
            each = harmonic_mean([future.result().wall_seconds for future in separate])
            rounds.append((alone.wall_seconds, shared.wall_seconds, each / 2))
    one, two, ideal = map(min, zip(*rounds))
    row("two cores against one by the clock, `-n 11 -e 11:24`", f"{one / two:.2f} times", 1.9)
    row("the same for two separate one-core runs at once", f"{one / ideal:.2f} times", "")


def measure_families(repeat: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        for name, source in IDLE_FAMILIES.items():
            Path(folder, name).write_text(source)
        families = ("biconnected", Path(folder, "idle.c"))
        search = ("-n", 10, "--count", "--tree", "ears")  # which auto picks for a prune
        rounds = [[run(family, *search) for family in families] for _ in range(repeat)]
        plain, in_c = map(min, zip(*rounds))
        in_python = run(Path(folder, "idle.py"), *search)
    check_counts(count_of(plain), in_c, in_python)
    extra, speed = in_c.cpu_seconds / plain.cpu_seconds - 1, count_of(plain) / in_python.cpu_seconds
    row(
        "an idle C family, `-n 10` on ears, with compiling",
        f"{extra:.0%} more CPU",
        "25%",
    )
    row("an idle Python family", f"{speed:,.0f} graphs a second", "300,000")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeat", type=int, default=5)
    parser.add_argument("--only", default="", help="only the searches that contain this text")
    arguments = parser.parse_args()
    run("biconnected", "-n", 3)
    for races in (COMMON, SPARSE):
        if chosen := [race for race in races if arguments.only in race.search]:
            race_geng(chosen, arguments.repeat)
    if not arguments.only:
        heading("measure", "figure", "target")
        measure_short_searches(arguments.repeat)
        measure_planar(arguments.repeat)
        measure_two_cores(2 * arguments.repeat)  # both cores are seldom quiet at once
        measure_families(arguments.repeat)


if __name__ == "__main__":
    main()
