"""Compiles a search."""

from __future__ import annotations

from typing import TYPE_CHECKING

from earsearch.compiler.choice import AUTO, choose_tree, named_tree, other_tree
from earsearch.compiler.normal_form import as_spelt, normalise
from earsearch.compiler.pruning import pruned
from earsearch.engines.family import Family
from earsearch.engines.program import ENGINES, KERNEL, REFERENCE, Program
from earsearch.engines.trees import EARS, FILE, GENERATOR, Tree
from earsearch.errors import BadInput, unknown
from earsearch.searches.search import Search
from earsearch.searches.source import Source

if TYPE_CHECKING:
    from earsearch.spec.spec import Spec


def compile_search(spec: Spec, keep_graphs: bool, walks: bool = True) -> Program:
    """Unless it ``walks``, it is only to judge given graphs. The caps come later, since they
    can take long, and a search that stops at its first graph needs few of them."""
    search = normalise(spec.search)
    program = Program(
        search,
        keep_graphs=keep_graphs and search.problem.counts_solutions,
        family=_read_family(spec, search),
        wants_one=spec.first,
        spelt=as_spelt(spec.search, search),
    )
    if search.question.critical and not (
        search.question.where or "is_solution" in program.family.tests
    ):
        raise BadInput(
            "--critical needs a condition that a smaller graph can fail: a --where, or a "
            "family's is_solution. The constraints are not asked of that graph"
        )
    program = program._replace(engine=_engine(spec, program))
    if spec.first and search.question.per:
        raise BadInput("--first stops at one graph, and --per wants one for each value")
    if spec.first and search.question.distinct:
        raise BadInput("--first stops at one graph, and --distinct compares them all")
    nodes = map(search.question.parse, search.question.texts)
    if search.question.distinct or any(node.has_formula for node in nodes):
        from earsearch.compiler.formulas import prepare_formulas

        prepare_formulas(program, spec.has_orders)
    if not walks:
        return program
    if search.source:
        return _with_source(spec, program, search.source)
    name = (spec.tree or AUTO).lower()
    tree = choose_tree(program) if name == AUTO else named_tree(program, name)
    program = program._replace(tree=tree)
    return made_plain(program, None if name == AUTO else tree) if spec.plain else pruned(program)


def _with_source(spec: Spec, program: Program, source: Source) -> Program:
    """Each graph is judged afresh, so there is nothing to prune."""
    flag, tree = ("--generator", GENERATOR) if source.command else ("--from", FILE)
    if not program.search.problem.counts_solutions:
        raise BadInput(f"{program.search.family} compares the graphs of its tree, so has no {flag}")
    if (spec.tree or AUTO).lower() not in (AUTO, tree.name):
        raise BadInput(f"{flag} takes the place of a tree, so it does not go with --tree")
    if spec.plain:
        raise BadInput(
            f"{flag} takes no shortcut that --plain could leave out; for a second opinion on the "
            "values, give --engine reference"
        )
    if spec.first and program.search.question.objective:
        raise BadInput(f"an extreme needs every graph given, so {flag} cannot stop at --first")
    return program._replace(tree=tree)


def made_plain(program: Program, tree: Tree | None = None) -> Program:
    """The same search without its shortcuts, and on another tree unless one is given."""
    if not program.search.problem.counts_solutions:
        raise BadInput(f"{program.search.family} has one tree and no question, so no plain search")
    engine = KERNEL if program.kernel_can_judge else REFERENCE
    plain = program._replace(engine=engine, rule=0, prunes=(), caps=None, plain=True)
    return plain._replace(tree=tree or other_tree(plain))


def _read_family(spec: Spec, search: Search) -> Family:
    if not search.language:
        return Family(functions=spec.functions).with_tests(search)
    from pathlib import Path

    from earsearch.families.helpers import find_helpers
    from earsearch.families.names import check_names
    from earsearch.formats.textfile import read_text

    source, names = read_text(Path(search.path)), search.question.own_names
    family = Family(source, find_helpers(Path(search.path), source))
    family = family.with_tests(search)
    check_names(search.path, source, family.tests, names)
    return family


def _engine(spec: Spec, program: Program) -> str:
    """The kernel, unless the user or the search needs the reference engine."""
    wanted, has_contains = spec.engine and spec.engine.lower(), "contains" in program.family.tests
    if wanted is not None and wanted not in ENGINES:
        raise unknown("engine", wanted, ENGINES)
    if wanted == REFERENCE and program.search.language == ".c":
        raise BadInput("a family in C runs only on the kernel")
    if wanted == REFERENCE and spec.plain:
        raise BadInput("--plain is for the kernel; the reference engine takes no shortcuts")
    if has_contains and EARS.name not in program.search.problem.trees:
        raise BadInput("contains() is about ears, so it goes only with 2-connected graphs")
    if has_contains and wanted == KERNEL and not spec.plain:
        raise BadInput("a family that defines contains() runs only on the reference engine")
    return REFERENCE if has_contains or not program.kernel_can_judge else wanted or KERNEL
