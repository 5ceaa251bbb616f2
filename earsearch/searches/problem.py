"""The base of every search. A search overrides the parts in which it differs."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from earsearch.errors import BadInput, unknown
from earsearch.graph import Graph
from earsearch.properties import OPTIONS
from earsearch.properties.cuts import is_k_connected
from earsearch.properties.patterns import describe_word, words_in
from earsearch.questions.tally import Tally
from earsearch.searches import formulas
from earsearch.searches.constraints import Constraints, connected, flag_of
from earsearch.searches.search import Search, span_text


class Oracle(NamedTuple):
    """Counts that were found without a search."""

    name: str
    counts: Mapping[tuple[int, int], int]
    """By vertices and edges. Those outside the search's range are ignored."""


class NoOracle(Exception):
    """The message says why the counts cannot be checked."""


class Problem:
    """What a search means: here, all graphs that meet the constraints."""

    def __init__(self, search: Search) -> None:
        self.search = search

    # Its options

    least_order = 1
    connectivity = 0
    """Of all its graphs."""
    unconstrained = Constraints()
    """What all its graphs meet anyway."""
    takes: Collection[str] = OPTIONS.keys()
    """The constraints that a user may add."""
    parameters: Collection[str] = ()
    """The names that ``--param`` may set. Their values are in ``search.params``."""

    def check_options(self, r: int | None) -> None:
        """Raises `BadInput`. The search has all its fields by now, except for its sizes."""
        self.check_clique(r)
        self.check_parameters()
        family = self.search.family
        for name in self.added.given:
            if not self.can_take(name):
                few = " but " + " and ".join(map(flag_of, self.takes)) if self.takes else ""
                what = f"constraints{few}" if len(self.takes) <= 2 else flag_of(name)
                raise BadInput(
                    f"{family} takes no {what}; "
                    f"{flag_of(name)} goes with biconnected or a family file"
                )
        if any(self.search.question) and not self.counts_solutions:
            raise BadInput(f"{family} answers no questions, since its solutions are pairs")

    def can_take(self, key: str) -> bool:
        return key in self.takes and OPTIONS[key][1].least_connectivity <= self.connectivity

    @property
    def added(self) -> Constraints:
        return self.search.constraints.beyond(self.unconstrained)

    @property
    def limits_size(self) -> bool:
        fewest, most = self.possible_sizes()
        return self.search.min_size > fewest or self.search.max_size < most

    @property
    def takes_tests(self) -> bool:
        """Whether a user's own tests can narrow it."""
        return self.in_kernel and not self.is_rare

    def check_clique(self, r: int | None) -> None:
        if r is not None:
            raise BadInput("-r goes with the family saturated, which needs it, as in -r 4")

    def check_parameters(self) -> None:
        for name, _ in self.search.params:
            if self.search.path:  # only the file knows its own, so they are checked when it loads
                if not (name.isidentifier() and name.isascii()):
                    raise BadInput(f"a parameter's name must be an identifier, not {name!r}")
            elif not self.parameters:
                family = self.search.family
                raise BadInput(f"--param goes with a family file, and {family} is built in")
            elif name not in self.parameters:
                raise unknown("parameter", name, self.parameters)

    def possible_sizes(self) -> tuple[int, int]:
        least, most = self.search.min_order, self.search.max_order
        return (0, least - 1, least)[self.connectivity], most * (most - 1) // 2

    def default_sizes(self) -> tuple[int, int]:
        return self.possible_sizes()

    # Its definition, which the reference engine searches by and `verify` checks the kernel with

    def shape_fault(self, graph: Graph) -> str | None:
        if not self.search.min_order <= graph.order <= self.search.max_order:
            return f"it has {graph.order} vertices"
        if not is_k_connected(graph, self.connectivity):
            return f"it is not {connected(self.connectivity)}"
        if not self.search.covers(graph.order, graph.size):
            return f"it has {graph.size} edges"
        return None

    def lasting_fault(self, graph: Graph) -> str | None:
        """A fault of the search's own, which every graph that contains this one shares. It prunes
        only where the graph is 2-connected."""
        return None

    def curable_fault(self, graph: Graph) -> str | None:
        """Any other fault of the search's own."""
        return None

    def why_not(self, graph: Graph) -> str | None:
        """None for a graph that the search counts. The question and a family are not asked."""
        wanted = self.search.constraints
        return (
            self.shape_fault(graph)
            or wanted.lasting_fault(graph)
            or self.lasting_fault(graph)
            or wanted.curable_fault(graph)
            or self.curable_fault(graph)
        )

    def ends_ears(self, graph: Graph) -> bool:
        """Whether the ear tree has no solution at or below this graph."""
        return bool(self.search.constraints.lasting_fault(graph) or self.lasting_fault(graph))

    # Its trees

    trees: Sequence[str] = ("vertices", "vertices-max")
    """With "vertices", a tree that lists one shape of graph serves too if all have that shape."""
    in_kernel = False
    """Whether the kernel knows the search's own faults. If not, it asks Python for each graph."""
    compares_decks = False

    # Its solutions

    keeps_graphs = True
    """Whether a campaign stores the graphs that it counts, unless the user says otherwise."""
    counts_solutions = True
    """If not, the counts are of graphs that were examined, and the solutions are always kept."""
    is_rare = False
    """So few solutions that each is always checked again, and is put in canonical form."""

    def count_solutions(self, tally: Tally) -> int:
        return tally.graphs

    def solution_fault(self, graphs: Sequence[Graph]) -> str | None:
        """Judges one line of an engine's solutions."""
        return "it is a pair of graphs" if len(graphs) > 1 else self.why_not(graphs[0])

    def why_in_no_solution(self, graph: Graph) -> str | None:
        """For `check`."""
        return self.why_not(graph)

    def oracle(self) -> Oracle:
        raise NoOracle("no formula counts these graphs")

    def require_formula(self, otherwise: str) -> None:
        if self.search.source:
            raise NoOracle(f"no formula counts the graphs of {self.search.source.name}")
        if self.added.given or self.search.path or self.search.question.narrows:
            raise NoOracle(otherwise)
        if self.search.max_order > formulas.MAX_ORDER:
            raise NoOracle(f"the formula is computed for at most {formulas.MAX_ORDER} vertices")

    # Its wording

    kind = ""
    solutions_title = "Solutions"
    counts_title = "Counts"

    def noun(self, number: int) -> str:
        k = self._named_connectivity
        return f"{connected(k) if k else self.kind} graph{'s' * (number != 1)}".lstrip()

    @property
    def _named_connectivity(self) -> int:
        """It goes into the noun, unless an adjective speaks of the search's own."""
        is_taken = any(one.option.least_connectivity for one in self.added)
        return 0 if is_taken else int(self.added["connectivity"])

    def conditions(self) -> list[str]:
        """Phrases that follow "graphs with"."""
        unnamed = self.added["connectivity"] - self._named_connectivity
        return self.added.replace(connectivity=unnamed).conditions()

    def describe(self, number: int) -> str:
        """A noun phrase for that many graphs of the search.

        >>> from earsearch.searches.search import Search
        >>> Search("saturated", 5, 10, 5, 45, clique=4).problem.describe(2)
        '2 uniquely K4-saturated graphs on 5 to 10 vertices with no dominating vertex'
        """
        search, conditions = self.search, self.conditions()
        if self.limits_size:
            conditions.insert(0, f"{span_text(search.min_size, search.max_size, ' to ')} edges")
        orders = span_text(search.min_order, search.max_order, " to ")
        noun = search.constraints.adjectives() + self.noun(number)
        if search.path:
            params = ", ".join(f"{name}={value}" for name, value in search.params)
            noun += f" of {os.path.basename(search.path)}" + f" ({params})" * bool(params)
        text = f"{number} {noun}" + f" on {orders} vertices" * search.limits_order
        text += f" from {search.source.name}" if search.source else ""
        text += f" with {' and '.join(conditions)}" * bool(conditions)
        return text + search.question.describe()

    def headline(self, tally: Tally) -> str:
        return self.describe(tally.graphs)

    def remarks(self, tally: Tally, number_format: str = "") -> list[str]:
        """Lines that follow the headline, on a terminal and in a report."""
        words = [describe_word(*one) for one in self._words.items()]
        if self.search.source:
            verb = "graph was" if tally.given == 1 else "graphs were"
            words.insert(0, f"{tally.given:{number_format}} {verb} read")
        return words + tally.remarks(self.search.question.has_reals)

    def doubts(self, tally: Tally) -> list[str]:
        """Warnings about the tally of the whole search."""
        if (source := self.search.source) and not tally.given:
            return [f"there is no graph in {'the output of ' * bool(source.command)}{source.name}"]
        return tally.doubts()

    def figures(self, tally: Tally) -> dict[str, Any]:
        """What the search adds to the summary in JSON."""
        rows = [
            {"pattern": w, "vertices": h.order, "edges": h.size} for w, h in self._words.items()
        ]
        given = {"given": tally.given} if self.search.source else {}
        return {**given, **({"patterns": rows} if rows else {})}

    @property
    def _words(self) -> dict[str, Graph]:
        return {w: h for text in self.search.patterns() for w, h in words_in(text).items()}

    def findings(self, solutions: Iterable[Sequence[Graph]]) -> tuple[dict[str, Any], list[str]]:
        """What `collect` says of single solutions, in JSON and as lines. They are read lazily."""
        return {}, []

    def describe_checked(self, number: int, proviso: str) -> str:
        """What `verify` has shown of that many solutions."""
        if number == 1:
            return f"1 graph meets the definition{proviso}"
        return f"{number} graphs meet the definition{proviso}; no two are isomorphic"
