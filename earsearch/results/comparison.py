"""Compares two campaigns, so that one tree can give a second opinion on another."""

from __future__ import annotations

import hashlib
import shlex
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from earsearch.campaign.folder import Folder
from earsearch.campaign.ledger import Ledger, Standing
from earsearch.compiler.normal_form import normalise
from earsearch.errors import EarsearchError
from earsearch.formats.units import plural
from earsearch.graph import Graph
from earsearch.properties import nauty
from earsearch.properties.patterns import read_subgraph
from earsearch.properties.property import OF_PATTERN
from earsearch.questions.tally import Tally
from earsearch.results.checks import Check, Incomplete, Skip, run_checks
from earsearch.results.solutions import all_solutions, are_kept
from earsearch.searches.constraints import Constraints

MOST_LISTED = 1000


def key_of(graphs: Sequence[Graph]) -> bytes:
    """Isomorphic solutions share it."""
    forms = sorted(nauty.certificate(graph) if graph.order else b"" for graph in graphs)
    return hashlib.sha256(b"".join(forms)).digest()[:16]


class Answer:
    """What one side of a comparison says."""

    name: str
    counts: dict[tuple[int, int], int]

    def solutions(self) -> Iterator[tuple[bytes, str]]:
        """Each as its key and its text."""
        raise NotImplementedError


class CampaignAnswer(Answer):
    def __init__(self, folder: Folder) -> None:
        self.name, self.ledger = folder.root, Ledger.read(folder)
        self.manifest, self.standing = self.ledger.manifest, Standing.read(self.ledger)
        self.counts = self.standing.tally.counts

    def command(self) -> str:
        return shlex.join(self.manifest.search.arguments())

    def meaning(self) -> object:
        """A family file is known by its content, and a forbidden graph by its class."""
        search = normalise(self.manifest.search)
        wanted = {
            (
                one.of.name,
                key_of([read_subgraph(one.given, True)])
                if one.of.kind == OF_PATTERN
                else one.given,
            )
            for one in search.constraints
        }
        digest = self.manifest.family_digest + self.manifest.helpers_digest
        question = search.question._replace(
            where=tuple(sorted(search.question.where)), tally=(), sum=()
        )
        plain = search._replace(
            family=search.problem.noun(2), file=digest, constraints=Constraints(), question=question
        )
        return plain, search.problem.counts_solutions, wanted

    def require_complete(self) -> Tally:
        if not self.standing.complete:
            raise Incomplete(f"{self.name}: {'; '.join(self.standing.shortcomings())}")
        return self.standing.tally

    def solutions(self) -> Iterator[tuple[bytes, str]]:
        seen = set()
        for solution in all_solutions(self.standing):
            key = key_of(solution.graphs)
            if key not in seen:
                yield key, " ".join(graph.to_graph6() for graph in solution.graphs)
            if solution.partner:  # a tree may report a collision from both of its sides
                seen.add(key)


def compare_counts(first: Answer, second: Answer) -> str:
    for key in sorted({*first.counts, *second.counts}):
        if first.counts.get(key) != second.counts.get(key):
            raise EarsearchError(
                f"on {key[0]} vertices and {key[1]} edges {first.name} counts "
                f"{plural(first.counts.get(key, 0), 'graph')}, "
                f"but {second.name} counts {second.counts.get(key, 0)}"
            )
    total = plural(sum(first.counts.values()), "graph")
    return f"both count {total}, and agree at every (vertices, edges)"


def compare_solutions(first: Answer, second: Answer) -> str:
    ours, theirs = (Counter(key for key, _ in side.solutions()) for side in (first, second))
    faults = [
        f"{side.name} has {plural(surplus.total(), 'solution')} that {other.name} lacks:"
        + listing(text for key, text in side.solutions() if key in surplus)
        for side, other, surplus in ((first, second, ours - theirs), (second, first, theirs - ours))
        if surplus
    ]
    if faults:
        raise EarsearchError("\n".join(faults))
    return f"both have the same {plural(ours.total(), 'solution')}, up to isomorphism"


def listing(texts: Iterable[str]) -> str:
    lines = [f"\n  {text}" for text, _ in zip(texts, range(MOST_LISTED + 1))]
    lines[MOST_LISTED:] = [f"\n  and more than these {MOST_LISTED}"] * (len(lines) > MOST_LISTED)
    return "".join(lines)


class Comparison:
    def __init__(self, folder: Folder, other: Folder) -> None:
        self.sides = first, second = CampaignAnswer(folder), CampaignAnswer(other)
        self._are_equal = first.meaning() == second.meaning()
        self._proviso = "" if self._are_equal else ", though the searches were not shown equal"

    def checks(self) -> Iterator[Check]:
        steps = {
            "search": self._search,
            "trees": self._trees,
            "counts": self._counts,
            "graphs": self._graphs,
        }
        tallies = (side.standing.tally for side in self.sides)
        if any(tally.cells or tally.extremes or tally.sums for tally in tallies):
            steps["tables"] = self._tables
        return run_checks(steps)

    def _search(self) -> str:
        first, second = (side.command() for side in self.sides)
        if self._are_equal:
            return f"both campaigns search {first}" + f", or {second}" * (first != second)
        if first == second:
            raise Skip("the searches cannot be shown equal: their family files differ")
        raise Skip(
            f"the searches cannot be shown equal: {self.sides[0].name} searches {first}, "
            f"but {self.sides[1].name} searches {second}"
        )

    def _trees(self) -> str:
        first, second = (f"{side.manifest.tree} ({side.manifest.rule})" for side in self.sides)
        if (tree := self.sides[0].manifest.tree) == self.sides[1].manifest.tree:
            raise Skip(f"both walked the tree {tree}, so they would share a fault of that tree")
        return f"the trees differ: {first} and {second}"

    def _counts(self) -> str:
        for side in self.sides:
            side.require_complete()
        return compare_counts(*self.sides) + self._proviso

    def _tables(self) -> str:
        questions = [side.manifest.search.question for side in self.sides]
        if (
            len(
                {
                    (*map(len, (one.tally, one.per, one.sum)), bool(one.objective))
                    for one in questions
                }
            )
            > 1
        ):
            raise Skip("the campaigns have different kinds of table")
        ours, theirs = (
            {("extreme", *group): best.value for group, best in tally.extremes.items()}
            | {("sums", row["vertices"]): row["values"] for row in tally.table_of_sums()}
            | {key: graphs for key, (graphs, _) in tally.cells.items()}
            for tally in (side.require_complete() for side in self.sides)
        )
        for key in [*ours, *theirs]:
            if ours.get(key) != theirs.get(key):
                raise EarsearchError(
                    f"at {key} {self.sides[0].name} has {ours.get(key, 'nothing')}, "
                    f"but {self.sides[1].name} has {theirs.get(key, 'nothing')}"
                )
        are_alike = self._are_equal and len({(one.tally, one.sum) for one in questions}) == 1
        return f"all {len(ours)} entries agree" + ", though the questions differ" * (not are_alike)

    def _graphs(self) -> str:
        for side in self.sides:
            side.require_complete()
            if not are_kept(side.ledger):
                raise Skip(f"{side.name} kept only counts")
        return compare_solutions(*self.sides) + self._proviso
