"""Compares two campaigns, so that one tree can give a second opinion on another."""

from __future__ import annotations

import hashlib
import shlex
from collections import Counter
from collections.abc import Iterator

from earsearch.campaign.folder import Folder
from earsearch.campaign.ledger import Ledger, Standing
from earsearch.errors import EarsearchError
from earsearch.families import nauty
from earsearch.formats.units import plural
from earsearch.results.checks import Check, Incomplete, Skip, run_checks
from earsearch.results.solutions import Solution, are_kept, solutions_of


class _Side:
    def __init__(self, folder: Folder) -> None:
        self.name, self.ledger = folder.root, Ledger.read(folder)
        self.manifest, self.standing = self.ledger.manifest, Standing.read(self.ledger)

    def command(self) -> str:
        return shlex.join(self.manifest.search.arguments())

    def meaning(self) -> object:
        """A family file is known by its content, not by its name."""
        search, digest = self.manifest.search, self.manifest.family_digest
        digest += self.manifest.helpers_digest
        return search._replace(
            family=digest or search.family, constraints=search.constraints.in_order()
        )

    def solutions(self) -> Iterator[tuple[bytes, Solution]]:
        """Each with a key that isomorphic ones share."""
        for result in Standing(self.ledger):
            for solution in solutions_of(self.ledger, result):
                forms = sorted(map(nauty.certificate, solution.graphs))
                yield hashlib.sha256(b"".join(forms)).digest()[:16], solution


class Comparison:
    def __init__(self, folder: Folder, other: Folder) -> None:
        self.sides = self.first, self.second = _Side(folder), _Side(other)

    def checks(self) -> Iterator[Check]:
        steps = {
            "search": self._search,
            "trees": self._trees,
            "counts": self._counts,
            "graphs": self._graphs,
        }
        return run_checks(steps)

    def _search(self) -> str:
        first, second = self.sides
        if first.meaning() == second.meaning():
            return f"both campaigns search {first.command()}"
        if first.command() == second.command():
            raise EarsearchError(f"{first.name} and {second.name} have different family files")
        raise EarsearchError(
            f"{first.name} searches {first.command()}, "
            f"but {second.name} searches {second.command()}"
        )

    def _trees(self) -> str:
        first, second = (f"{side.manifest.tree} ({side.manifest.rule})" for side in self.sides)
        if first == second:
            raise Skip(f"both walked the tree {first}, so they would share a fault of that tree")
        return f"the trees differ: {first} and {second}"

    def _require_two_answers(self) -> None:
        if self.first.meaning() != self.second.meaning():
            raise Skip("the searches differ")
        for side in self.sides:
            if not side.standing.complete:
                raise Incomplete(f"{side.name}: {'; '.join(side.standing.shortcomings())}")

    def _counts(self) -> str:
        self._require_two_answers()
        first, second = (side.standing.tally.counts for side in self.sides)
        for key in sorted({*first, *second}):
            if first.get(key) != second.get(key):
                raise EarsearchError(
                    f"on {key[0]} vertices and {key[1]} edges {self.first.name} counts "
                    f"{plural(first.get(key, 0), 'graph')}, "
                    f"but {self.second.name} counts {second.get(key, 0)}"
                )
        total = plural(sum(first.values()), "graph")
        return f"both count {total}, and agree at every (vertices, edges)"

    def _graphs(self) -> str:
        self._require_two_answers()
        for side in self.sides:
            if not are_kept(side.ledger):
                raise Skip(f"{side.name} kept only counts")
        first, second = (Counter(key for key, _ in side.solutions()) for side in self.sides)
        if self.first.manifest.search.problem.compares_decks:
            # A tree may report a collision from both of its sides.
            first, second = Counter(set(first)), Counter(set(second))
        for side, other, surplus in (
            (*self.sides, first - second),
            (*self.sides[::-1], second - first),
        ):
            if surplus:
                graphs = next(s.graphs for key, s in side.solutions() if key in surplus)
                raise EarsearchError(
                    f"{side.name} has {plural(surplus.total(), 'solution')} that {other.name} "
                    f"lacks, such as {' '.join(graph.to_graph6() for graph in graphs)}"
                )
        return f"both have the same {plural(first.total(), 'solution')}, up to isomorphism"
