"""Compares a campaign with a list of graphs from elsewhere."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from earsearch.campaign.folder import Folder
from earsearch.errors import BadInput, EarsearchError
from earsearch.formats import graph6
from earsearch.formats.graph_files import malformed, numbered_lines
from earsearch.formats.units import plural
from earsearch.graph import Graph
from earsearch.results.checks import Check, Skip, run_checks
from earsearch.results.comparison import (
    Answer,
    CampaignAnswer,
    compare_counts,
    compare_solutions,
    key_of,
    listing,
)
from earsearch.results.solutions import are_kept


class _ListedAnswer(Answer):
    """The file is read once, since it may be a pipe."""

    def __init__(self, file: str) -> None:
        self.name, self.counts = file, Counter()
        self.repeats: list[str] = []
        self._texts: dict[bytes, str] = {}
        for place, text in numbered_lines(file):
            try:
                graph = Graph(graph6.decode(text))
            except ValueError as error:
                raise malformed(file, place, text, error) from None
            if (key := key_of([graph])) in self._texts:
                self.repeats.append(f"{text} on {place}, like {self._texts[key]}")
            else:
                self._texts[key] = text
                self.counts[graph.order, graph.size] += 1

    def solutions(self) -> Iterator[tuple[bytes, str]]:
        return iter(self._texts.items())


class ListComparison:
    def __init__(self, folder: Folder, file: str) -> None:
        self.ours = CampaignAnswer(folder)
        self._problem = self.ours.manifest.search.problem
        if not self._problem.counts_solutions:
            raise BadInput(f"the solutions of {folder.root} are pairs; compare it with a campaign")
        self.theirs = _ListedAnswer(file)

    def checks(self) -> Iterator[Check]:
        return run_checks({"list": self._list, "counts": self._counts, "graphs": self._graphs})

    def _list(self) -> str:
        name, repeats = self.theirs.name, self.theirs.repeats
        if repeats:
            raise EarsearchError(
                f"{name} has {plural(len(repeats), 'graph')} isomorphic to an earlier one:"
                + listing(repeats)
            )
        return f"{name} has {plural(sum(self.theirs.counts.values()), 'graph')}, no two isomorphic"

    def _counts(self) -> str:
        self.ours.require_complete()
        return compare_counts(self.ours, self.theirs)

    def _graphs(self) -> str:
        self.ours.require_complete()
        if are_kept(self.ours.ledger):
            return compare_solutions(self.ours, self.theirs)
        # The definition stands in for the graphs that were not kept.
        texts = (text for _, text in self.theirs.solutions())
        faults = ((text, self._problem.why_not(Graph.from_graph6(text))) for text in texts)
        if false := [f"{text}: {fault}" for text, fault in faults if fault]:
            raise EarsearchError(
                f"{self.theirs.name} has {plural(len(false), 'graph')} that the search excludes:"
                + listing(false)
            )
        search = self.ours.manifest.search
        is_defined = not (search.path or search.question.narrows)
        if not is_defined or self.ours.counts != self.theirs.counts:
            raise Skip(
                f"{self.ours.name} kept only counts; plan with --keep-graphs to compare them"
            )
        return "each listed graph meets the definition, so with equal counts they are the same"
