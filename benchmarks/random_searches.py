"""Races geng on seeded random searches that take it 1 to 10 s, to find the cliffs."""

from __future__ import annotations

import argparse
import random
import shlex
from collections.abc import Iterator
from statistics import geometric_mean
from typing import NamedTuple

from against_geng import check_counts, count_of
from measure import EARSEARCH, GENG, Cost, TooSlow, heading, measure, row

FAMILIES = {"graphs": "", "connected": "c", "biconnected": "C"}
CLASSES = {
    "": "",
    "--girth 4": "t",
    "--forbid C4": "f",
    "--girth 5": "tf",
    "--bipartite": "b",
    "--forbid K4": "k",
    "--forbid-induced K1,3": "F",
    "--chordal": "T",
    "--perfect": "P",
    "--split": "S",
}
SPARSE_CLASSES = ("--forbid C4", "--girth 5")
TREES = ("ears", "vertices", "vertices-max")


class Shape(NamedTuple):
    """A search at every order."""

    family: str
    constraint: str
    min_degree: int
    max_degree: int
    """Below 0, it counts from the order."""
    sizes: tuple[float, int] | None
    """Where the range of edges lies between the fewest and the most, and its width."""

    @classmethod
    def draw(cls, chance: random.Random) -> Shape:
        constraint = chance.choice([*CLASSES, *[""] * 5])
        lowest = chance.choice([0, 0, 0, 2, 3, 3, 4, 5])
        highest = chance.choice([0, 0, 0, max(lowest, 3) + chance.randint(0, 2), -3])
        place = chance.choice([chance.random(), chance.random() ** 3])
        sizes = chance.choice([None, (place, 0), (place, chance.randint(1, 6))])
        return cls(chance.choice(list(FAMILIES)), constraint, lowest, highest, sizes)

    def at(self, order: int) -> tuple[str, str]:
        """As we write it, and as geng does."""
        ours, flags = f"{self.family} -n {order}", FAMILIES[self.family] + CLASSES[self.constraint]
        highest = self.max_degree if self.max_degree > 0 else order - 1 + self.max_degree
        edges = ""
        if self.sizes:
            fewest = max(order, (order * self.min_degree + 1) // 2)
            most = order * highest // 2
            if self.constraint in SPARSE_CLASSES:
                most = min(most, int(order**1.5 / 2))
            elif self.constraint in ("--girth 4", "--bipartite"):
                most = min(most, order**2 // 4)
            low = fewest + int(self.sizes[0] * max(most - fewest, 0))
            edges = f"{low}:{low + self.sizes[1]}"
            ours += f" -e {edges}"
        if self.min_degree:
            ours, flags = f"{ours} --min-degree {self.min_degree}", f"{flags}d{self.min_degree}"
        if self.max_degree:
            ours, flags = f"{ours} --max-degree {highest}", f"{flags}D{highest}"
        return f"{ours} {self.constraint}".strip(), f"-u{flags} {order} {edges}".strip()


def draw_searches(seed: int) -> Iterator[tuple[str, str, Cost]]:
    """Raises the order of each shape until geng needs a second, and drops it if that takes 10."""
    chance, seen = random.Random(seed), set()
    while True:
        shape = Shape.draw(chance)
        for order in range(9, 33):
            ours, theirs = shape.at(order)
            try:
                cost = measure(GENG, *theirs.split(), cpu_limit=10, may_fail=True)
            except TooSlow:
                break
            if cost.cpu_seconds >= 1:
                if ours not in seen:
                    seen.add(ours)
                    yield ours, theirs, cost
                break


def time_tree(search: str, tree: str, limit: float) -> Cost | None:
    words = ("run", *shlex.split(search), "--count", "--workers", 1, "--tree", tree)
    try:
        return measure(EARSEARCH, *words, cpu_limit=int(limit) + 1)
    except TooSlow:
        return None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--searches", type=int, default=30)
    arguments = parser.parse_args()
    heading("earsearch run", "geng", "geng's CPU", "ours", "ratio", "auto against the best tree")
    ratios, regrets = [], []
    for _, (search, flags, theirs) in zip(range(arguments.searches), draw_searches(arguments.seed)):
        ours = time_tree(search, "auto", 600)
        assert ours
        trees = TREES if search.startswith("biconnected") else TREES[1:]
        others = [tree for tree in trees if f"(tree: {tree}," not in ours.output]
        costs = [ours, *filter(None, (time_tree(search, t, ours.cpu_seconds) for t in others))]
        check_counts(count_of(theirs), *costs)
        ratios.append(theirs.cpu_seconds / ours.cpu_seconds)
        regrets.append(ours.cpu_seconds / min(costs).cpu_seconds)
        seconds = (f"{cost.cpu_seconds:.2f} s" for cost in (theirs, ours))
        row(f"`{search}`", f"`{flags}`", *seconds, f"{ratios[-1]:.3g}", f"{regrets[-1]:.2f}")
    heading("over these searches", "figure")
    row("the worst ratio", f"{min(ratios):.3g}")
    row("the geometric mean", f"{geometric_mean(ratios):.3g}")
    poor = sum(regret > 1.5 for regret in regrets)
    row("`auto` was over 1.5 times slower than the best tree", f"{poor} of {len(regrets)}")


if __name__ == "__main__":
    main()
