"""Whether a search is as fast as its best spelling: eight that were not, and seeded random ones."""

from __future__ import annotations

import argparse
import random
import shlex
from collections.abc import Iterator
from contextlib import suppress
from math import comb

from measure import EARSEARCH, Cost, TooSlow, heading, measure, row

RAMSEY = "graphs -n 18 -e 0:32 --where 'clique_number < 3 and independence_number < 7'"
PAIRS = [
    (RAMSEY, "--tree vertices-max"),
    ("connected -n 14 -e 25 --chordal --forbid K4", "--tree vertices"),
    ("connected -n 12 --where regular --forbid-induced 4K1", "--tree regular"),
    ("biconnected -n 40 --minimize edges", "--tree ears"),
    ("graphs -n 16 --where 'clique_number >= 4' --first", "--tree vertices-max"),
    ("graphs -n 14 --planar --maximize edges --first", "graphs -n 14 --planar -e 36 --first"),
    ("connected -n 13 --where 'edges <= vertices'", "connected -n 13 -e :13"),
    ("graphs -n 12 --where 'min_degree >= vertices - 3'", "graphs -n 12 --min-degree 9"),
]
"""Each has what to add to it, or a whole other search."""
CONDITIONS = [
    *("girth >= 4", "girth >= 5", "girth >= 6", "bipartite", "planar", "chordal", "perfect"),
    *("split", "regular", "eulerian", "clique_number <= 3", "clique_number >= 5", "triangles <= 2"),
    *("independence_number <= 2", "independence_number <= 3", "independence_number <= 5"),
    *("independence_number >= vertices - 4", "chromatic_number <= 3", "chromatic_number >= 5"),
    *("min_degree >= 2", "min_degree >= 3", "min_degree >= 4", "2 * min_degree >= vertices"),
    *("max_degree <= 3", "max_degree <= 4", "max_degree <= 5", "connectivity >= 3"),
    *("matching_number <= 3", "diameter <= 2", "diameter >= 5", "domination_number >= 3"),
    *('not copies("C4")', 'not induced_copies("claw")', 'not induced_copies("P5")'),
]
TREES = ("vertices", "vertices-max", "ears", "regular", "trees")
SHORTEST, LONGEST = 0.4, 3
"""Seconds that the best tree may take on a random search."""


def shapes(seed: int) -> Iterator[Iterator[str]]:
    """Each is one kind of search, on more and more vertices."""
    chance = random.Random(seed)

    def draw() -> Iterator[str]:
        family = chance.choice(["graphs", "connected", "biconnected"])
        where = " and ".join(chance.sample(CONDITIONS, chance.choice([1, 2, 2, 3])))
        ratio, is_dense = chance.uniform(1.05, 2.8), chance.random() < 0.15
        form = chance.choice(["", "-e {0}", "-e :{0}", "-e {0}:", "-e {0}:{1}"])
        sizes = ((n, int(abs(comb(n, 2) * is_dense - ratio * n))) for n in range(9, 25))
        return (
            " ".join(f"{family} -n {n} {form.format(m, m + 3)} --where '{where}'".split())
            for n, m in sizes
        )

    while True:
        yield draw()


def run(search: str, limit: float) -> Cost | None:
    """None if it is too slow, or is refused."""
    words = (EARSEARCH, "run", *shlex.split(search), "--count", "--workers", 1)
    with suppress(TooSlow):
        cost = measure(*words, cpu_limit=int(limit) + 1, may_fail=True)
        return None if cost.output.startswith("error") else cost
    return None


def on_best_tree(search: str) -> tuple[Cost, str] | None:
    best = None
    for tree in TREES:
        cost = run(f"{search} --tree {tree}", best[0].cpu_seconds if best else LONGEST - 1)
        best = min(filter(None, (best, cost and (cost, tree))), default=None)
    return best


def random_searches(seed: int) -> Iterator[tuple[str, Cost, str]]:
    """The order of each shape rises until its best tree takes a while."""
    for shape in shapes(seed):
        for search in shape:
            if (quick := run(search, 0)) and quick.cpu_seconds < SHORTEST:
                continue
            if not (best := on_best_tree(search)):
                break
            yield search, *best
            break


def compare(search: str, best: Cost, spelling: str) -> bool:
    allowed = 2 * best.cpu_seconds + 0.3
    ours = run(search, 2 * allowed)
    assert not ours or ours.output.split()[0] == best.output.split()[0], search
    seconds = f"{ours.cpu_seconds:.2f} s" if ours else "far longer"
    is_within = bool(ours and ours.cpu_seconds <= allowed)
    row(f"`{search}`", seconds, f"{best.cpu_seconds:.2f} s", f"`{spelling}`", "yes" * is_within)
    return is_within


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--searches", type=int, default=100)
    arguments = parser.parse_args()
    titles = ("earsearch run", "CPU", "at best", "with", "within twice that and 0.3 s")
    heading(*titles)
    for search, better in PAIRS:
        best = run(f"{search} {better}" if better.startswith("-") else better, 60)
        assert best
        compare(search, best, better)
    heading(*titles)
    drawn = zip(range(arguments.searches), random_searches(arguments.seed))
    within = sum(compare(search, best, f"--tree {tree}") for _, (search, best, tree) in drawn)
    print(f"\n{within} of {arguments.searches} random searches are within that.")


if __name__ == "__main__":
    main()
