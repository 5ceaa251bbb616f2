"""Looks for the mistake that silently loses graphs: a prune that cuts off a solution."""

from __future__ import annotations

import os
import time
from contextlib import redirect_stderr, redirect_stdout, suppress
from typing import NamedTuple

from earsearch.compiler.pruning import pruned as with_prunes
from earsearch.engines.definition import Definition
from earsearch.engines.opening import open_engine
from earsearch.engines.program import Program
from earsearch.engines.protocol import ANY_DEPTH, Engine
from earsearch.engines.trees import EARS, REGULAR, VERTICES
from earsearch.errors import warn
from earsearch.graph import Graph
from earsearch.properties import nauty
from earsearch.questions.question import Question
from earsearch.questions.tally import Tally
from earsearch.searches.search import Search
from earsearch.traversal.apart import Crashed, run_apart
from earsearch.traversal.slices import Pace, Walk

QUICK_ORDER, MAX_ORDER = 8, 10
QUICK_SECONDS = 0.8


class Audit(NamedTuple):
    order: int
    """All graphs up to this many vertices were compared."""
    solutions: int
    lost: str | None
    """A solution that the search misses, because it drops a subgraph on the way there."""
    overruled: str | None
    """A graph that is_solution accepts and prune rejects. That may be meant, so it is no error."""
    seen: Tally
    """The figures of the pruned walks."""

    def complaint(self, search: Search) -> str:
        name = os.path.basename(search.path) if search.language else "the prune"
        return (
            f"{name} loses graphs: {self.lost} is a solution, but the "
            "search never reaches it. prune may say yes only if no graph that contains the given "
            "one is a solution, prune_induced only if none that has it as an induced subgraph is, "
            "and contains must hold along some ear decomposition"
        )

    def remark(self) -> str:
        return (
            f"is_solution accepts {self.overruled}, but prune cuts it off, so the search does not "
            "count it. If it is a solution, prune is wrong"
        )


def audit_family(program: Program, max_order: int, seconds: float = float("inf")) -> Audit:
    """Compares the search with an unpruned one, order by order, until the time is up."""
    deadline = time.monotonic() + seconds
    least = program.search.problem.least_order
    audit = Audit(least - 1, 0, None, None, Tally())
    tests, trees = program.family.tests, [program.tree]
    # Each prune is tried on the tree where it cuts most, whichever tree the search will use.
    if "contains" not in tests and EARS.name in program.search.problem.trees:
        homes = {"prune": EARS, "prune_induced": VERTICES}
        trees += [tree for test, tree in homes.items() if test in tests and tree != program.tree]
    elif program.tree.shape:  # which has few small graphs, and does not ask of every node
        trees.append(VERTICES)

    def form(graph: str) -> object:
        return nauty.certificate(Graph.from_graph6(graph))

    for order in range(least, max_order + 1):
        pairs = order * (order - 1) // 2
        small = program.search._replace(
            min_order=order, max_order=order, min_size=0, max_size=pairs, question=Question()
        )
        pruned = with_prunes(program, small)._replace(keep_graphs=True)
        unpruned = open_engine(pruned._replace(engine="kernel"), prune=False)
        everything = _solutions(unpruned, small, deadline, Tally())
        engines = (open_engine(pruned._replace(tree=tree)) for tree in trees)
        walks = [_solutions(engine, small, deadline, audit.seen) for engine in engines]
        if everything is None or None in walks:
            break
        missed: set[str] = set()
        for tree, found in zip(trees, walks):
            # Two walks of the kernel on one tree label a graph alike, unless one takes complements.
            is_alike = program.engine == "kernel" and program.tree == tree != REGULAR
            key = str if is_alike else form
            reached = set(map(key, found or ()))
            missed.update(graph for graph in everything if key(graph) not in reached)
        audit = audit._replace(order=order, solutions=audit.solutions + len(walks[0] or ()))
        judge = Definition(pruned)
        for graph in sorted(missed):
            if judge.family_accepts(Graph.from_graph6(graph)):
                return audit._replace(lost=graph)
            audit = audit._replace(overruled=audit.overruled or graph)
    return audit if "is_solution" in tests else audit._replace(overruled=None)


def quick_audit(program: Program) -> None:
    """The audit before a run. It only warns, so it must never harm the run: its output, errors and
    crashes are ignored, and it is killed when its time is up."""

    def complaint() -> str:
        nowhere = open(os.devnull, "r+")  # noqa: SIM115 (the process ends)
        for stream in (0, 1, 2):
            os.dup2(nowhere.fileno(), stream)
        with suppress(Exception), redirect_stdout(nowhere), redirect_stderr(nowhere):
            order = min(program.search.max_order, QUICK_ORDER)
            if (found := audit_family(program, order, 0.6 * QUICK_SECONDS)).lost:
                return found.complaint(program.search)
        return ""

    with suppress(Crashed):
        if said := run_apart(complaint, QUICK_SECONDS):
            warn(said)


def _solutions(engine: Engine, search: Search, deadline: float, seen: Tally) -> list[str] | None:
    walk = Walk(engine, [(top, ANY_DEPTH) for top in engine.tops], Pace.for_search(search))
    graphs: list[str] = []
    while walk.stack:
        if time.monotonic() > deadline:
            return None
        outcome = walk.step()
        seen.add(outcome.tally)
        graphs += outcome.solutions.decode().split()
    return graphs
