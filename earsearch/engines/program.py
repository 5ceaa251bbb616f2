"""A compiled search: all that was decided about it. An engine is opened from this alone."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from typing import TYPE_CHECKING, Any, NamedTuple

from earsearch.engines.family import Family
from earsearch.engines.prune import LIMITS, Prune
from earsearch.engines.trees import EARS, Tree
from earsearch.properties.property import Property
from earsearch.searches.search import Search

if TYPE_CHECKING:
    from earsearch.engines.caps import EdgeCaps
    from earsearch.expressions.tree import Node
    from earsearch.reals.real import Precise

KERNEL, REFERENCE = ENGINES = "kernel", "reference"


class Program(NamedTuple):
    search: Search
    """In its normal form."""
    tree: Tree = EARS
    keep_graphs: bool = False
    engine: str = KERNEL
    family: Family = Family()
    prunes: tuple[Prune, ...] = ()
    caps: EdgeCaps | None = None
    rule: int = 0
    """That of a plan, or 0 for the tree's newest."""
    plain: bool = False
    """If so, it takes no shortcut that `engines.plain` leaves out."""
    wants_one: bool = False
    """Only its first solution is wanted."""
    spelt: Search | None = None
    """The search without the constraints that were derived for it."""
    only_ancestors: bool = False
    """If so, the graphs need not be connected, or solutions of the family."""
    library: str = ""
    """A kernel to use in place of the installed one. The compiled formulas lie beside it."""
    reals: type[Precise] | None = None
    """A kind of reals to use in place of our intervals, for a second opinion."""
    is_abandoned: Callable[[], bool] = bool
    """Asked many times a second during a long step. If so, the engine raises `Abandoned`."""
    generator: str = ""
    """A copy of the source's program, to run in its place and in the copy's folder."""
    catching_up: Callable[[], AbstractContextManager[object]] = nullcontext
    """Surrounds the work that an engine must repeat before it can go on from a root."""

    def facts(self, kind: str) -> list[Any]:
        return [prune.value for prune in self.prunes if prune.kind == kind]

    @property
    def narrowed(self) -> Search:
        """The same solutions, with all `LIMITS` as its constraints and its range of edges."""
        search = self.search
        for limits in map(dict, self.facts(LIMITS)):
            low, high = limits.pop("edges", (search.min_size, search.max_size))
            constraints = search.constraints.replace(**limits)
            search = search._replace(min_size=low, max_size=high, constraints=constraints)
        return search

    @property
    def kernel_can_judge(self) -> bool:
        """What it lacks of a search would count as the condition of a critical or maximal graph."""
        search = self.search
        is_in_kernel = search.problem.in_kernel and all(c.of.in_kernel for c in search.constraints)
        return is_in_kernel or not search.question.compares

    @property
    def runs_python(self) -> bool:
        has_python_tests = self.search.language == ".py" or self.family.functions is not None
        is_plain = self.engine == REFERENCE or not self.search.problem.in_kernel
        return has_python_tests or is_plain or bool(self.defined_in_python())

    def defined_in_python(self) -> list[Property]:
        """The properties whose plain definitions a walk uses."""
        search, is_reference = self.search, self.engine == REFERENCE
        is_plain = is_reference or not search.problem.in_kernel
        constrained = [one.of for one in search.constraints if is_plain or not one.of.in_kernel]
        named = [term.of for term in search.question.invariants if term.of]
        if not is_reference:
            terms = (t for text in search.question.texts for t in search.question.parse(text).terms)
            slow = (t.formula for t in terms if t.formula and not self.can_compile(t.formula))
            named = [one for one in named if not one.in_kernel]
            named += [term.of for formula in slow for term in formula.invariants if term.of]
        return constrained + named

    def can_compile(self, node: Node) -> bool:
        """Whether all its invariants are in the kernel, or in a family in C."""
        is_in_c = self.search.language == ".c"
        return all(term.of.in_kernel if term.of else is_in_c for term in node.invariants)
