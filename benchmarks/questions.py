"""Races geng piped into countg on questions, and checks that the tables agree."""

from __future__ import annotations

import argparse
import json
import random
import shlex
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean

from measure import EARSEARCH, GENG, Cost, TooSlow, heading, measure, nauty, row
from random_searches import Shape

COUNTG = nauty("countg")
MAIN = {
    "chromatic_number": "N",
    "independence_number": "h",
    "clique_number": "k",
    "diameter": "Z",
    "triangles": "T",
    "group_order": "a",
    "connectivity": "G",
    "edge_connectivity": "GG",
}
KEYS = {
    **MAIN,
    "radius": "z",
    "girth": "g",
    "orbits": "o",
    "components": "cc",
    "chromatic_index": "NN",
    "max_degree": "D",
    "bipartite": "b",
    'copies("C4")': "W",
    'copies("C5")': "P",
}


def ours(command: str, words: str, repeat: int = 1) -> Cost:
    alone = ("--workers", 1) if command == "run" else ()
    return min(
        measure(EARSEARCH, command, *shlex.split(words), "--json", *alone) for _ in range(repeat)
    )


def pipe(flags: str, reader: str, limit: int = 600) -> Cost:
    script = f'ulimit -t {limit}; "$0" -q {flags} | {reader}'
    cost = measure("sh", "-c", script, GENG, may_fail=True)
    if cost.cpu_seconds >= limit - 0.1 or "Killed" in cost.output:
        raise TooSlow
    return cost


def counter(name: str) -> str:
    return f"{COUNTG} -q -1 --{KEYS[name]}"


def compare(asked: str, own: Cost, theirs: Cost) -> None:
    """countg writes inf and large numbers in its own way, so only the cells' sizes must agree."""
    cells = json.JSONDecoder().raw_decode(own.output[own.output.index("{") :])[0]["tally"]
    expected = sorted(int(line.split()[-1]) for line in theirs.output.splitlines())
    if sorted(cell["graphs"] for cell in cells) != expected:
        sys.exit(f"the tables differ for {asked}")


def report(asked: str, own: Cost, theirs: Cost, target: float) -> float:
    ratio = theirs.cpu_seconds / own.cpu_seconds
    seconds = (f"{cost.cpu_seconds:.2f} s" for cost in (theirs, own))
    row(f"`{asked}`", *seconds, f"{ratio:.3g}", f"{target:g}" + ", MISSED" * (ratio < target))
    return ratio


def race(search: str, flags: str, name: str, target: float, repeat: int) -> float:
    theirs = pipe(flags, counter(name))
    own = ours("run", asked := f"{search} --tally {shlex.quote(name)}", repeat)
    compare(asked, own, theirs)
    return report(asked, own, theirs, target)


def race_searches(repeat: int) -> None:
    heading("earsearch run", "the pipe's CPU", "ours", "ratio", "target")
    ratios = [race("connected -n 10", "-c 10", name, 8, repeat) for name in MAIN]
    row("their geometric mean", "", "", f"{geometric_mean(ratios):.3g}", 15)
    race("connected -n 13 --girth 4", "-ct 13", "chromatic_number", 8, repeat)
    theirs = pipe("-C 10", f"{nauty('hamheuristic')} -q | wc -l")
    asked = "biconnected -n 10 --where 'not hamiltonian'"
    report(asked, ours("run", asked, repeat), theirs, 25)


def measure_costs(repeat: int) -> None:
    heading("measure", "figure", "target")
    bare = ours("run", "connected -n 10", repeat).cpu_seconds
    for name in ("domination_number", "matching_number"):
        cost = ours("run", f"connected -n 10 --tally {name}", repeat).cpu_seconds
        row(f"`connected -n 10 --tally {name}` against the bare count", f"{cost / bare:.2f}", 2)
    small, large = (ours("run", f"connected -n {n} --tally clique_number") for n in (10, 11))
    memory = f"{small.memory_mb:.0f} MB, {large.memory_mb:.0f} MB"
    row("peak memory of a tally on 10 and on 11 vertices", memory, "flat")


def race_files(repeat: int) -> None:
    heading("earsearch check graphs", "countg's CPU", "ours", "ratio", "target")
    with tempfile.TemporaryDirectory() as folder:
        measure(GENG, "-cq", 10, "0/6", file := Path(folder, "sixth.g6"))
        for name, key in MAIN.items():
            theirs = measure(COUNTG, "-q", "-1", f"--{key}", file)
            own = ours("check", f"graphs {file} --tally {name}", repeat)
            compare(name, own, theirs)
            report(f"--tally {name}", own, theirs, 1)


def race_at_random(seed: int, total: int) -> None:
    """Raises the order until the pipe needs 2 seconds, and drops the draw if it then takes 10."""
    heading("earsearch run", "the pipe's CPU", "ours", "ratio", "target")
    chance, ratios = random.Random(seed), list[float]()
    while len(ratios) < total:
        shape, name = Shape.draw(chance), chance.choice(list(KEYS))
        for order in range(9, 33):
            search, flags = shape.at(order)
            try:
                theirs = pipe(flags.replace("u", "", 1).removeprefix("- "), counter(name), 10)
            except TooSlow:
                break
            if theirs.cpu_seconds >= 2:
                own = ours("run", asked := f"{search} --tally {shlex.quote(name)}")
                compare(asked, own, theirs)
                ratios.append(report(asked, own, theirs, 5))
                break
    row("the worst", "", "", f"{min(ratios):.3g}", 5)
    row("the geometric mean", "", "", f"{geometric_mean(ratios):.3g}", "")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeat", type=int, default=3)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", choices=("searches", "costs", "files", "random"))
    arguments = parser.parse_args()
    for name, part in (
        ("searches", race_searches),
        ("costs", measure_costs),
        ("files", race_files),
    ):
        if arguments.only in (None, name):
            part(arguments.repeat)
    if arguments.only in (None, "random"):
        race_at_random(arguments.seed, 30)


if __name__ == "__main__":
    main()
