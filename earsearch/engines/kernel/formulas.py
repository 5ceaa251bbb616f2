"""Compiles a question's formulas, or loads those that a plan has compiled."""

from __future__ import annotations

import ctypes
import hashlib
import os
from collections.abc import Iterable
from functools import partial
from typing import TYPE_CHECKING, Any

from earsearch.engines.kernel import library as c
from earsearch.errors import EarsearchError, warn
from earsearch.expressions.analysis import stays_false
from earsearch.expressions.tree import INVARIANT, REAL, REALS, Node, Term
from earsearch.properties.property import BY_EDGES, BY_VERTICES, TRUTH
from earsearch.questions.answers import Answers

if TYPE_CHECKING:
    from earsearch.engines.program import Program

_ALWAYS = ("-w", "-ffp-contract=off", "-fno-math-errno")
"""The bounds on the errors of reals count on each operation being rounded by itself."""
_FLAGS = {"avx2": ("-mavx2", "-mbmi", "-mbmi2", "-mpopcnt"), "portable": ()}
_compiled: dict[tuple[str, str], ctypes.CDLL | None] = {}
"""By the instruction set and a function's name."""


def recast(program: Program, node: Node, need: str = "") -> Node:
    """If it has any formula, as much of it as can be becomes one. The kernel then has only that
    one value to tell apart. ``need`` is as for `Answers`."""
    if need and node.type in (REAL, REALS) and node.has_formula and program.can_compile(node):
        return Node(need, node.text, node, type=node.type)
    if not node.has_formula or not node.is_simple:
        return node
    if program.can_compile(node) and (node.type == TRUTH or not node.may_be_truth):
        return Node(INVARIANT, node.text, value=Term(node.text, formula=node))
    operands = (recast(program, one) for one in node.operands)
    return Node(node.op, node.text, *operands, value=node.value)


def formulas_of(program: Program) -> dict[str, Node]:
    """All that can be compiled, whatever the tree, by the names of their functions."""
    question = program.search.question
    nodes = Answers(question, recast=partial(recast, program)).expressions
    inner = (one for part in question.parts for one in part.parts(unfolds=True))
    lasting = (one for one in inner if stays_false(one, BY_VERTICES) or stays_false(one, BY_EDGES))
    nodes += [recast(program, one) for one in lasting]
    found = (term.formula for node in nodes for term in node.terms)
    return {name_of(one): one for one in found if one and program.can_compile(one)}


def name_of(formula: Node) -> str:
    return "formula_" + hashlib.sha256(formula.key.encode()).hexdigest()[:32]


def load(program: Program) -> dict[str, tuple[Any, int]]:
    """Each function that there is, with the bytes of its memory. A process compiles each once."""
    if not (formulas := formulas_of(program)):
        return {}
    path = c.chosen_path(c.load(program.library or c.installed_library()))
    path = path if path in _FLAGS else "portable"
    if program.library:
        file = os.path.join(os.path.dirname(os.path.abspath(program.library)), _file_for(path))
        libraries = dict.fromkeys(formulas, _open(file) if os.path.exists(file) else None)
    else:
        if new := {name: one for name, one in formulas.items() if (path, name) not in _compiled}:
            made = _compile(new, path)
            library = _open(made) if made else None
            _compiled.update({(path, name): library for name in new})
        libraries = {name: _compiled[path, name] for name in formulas}
    return {
        name: (getattr(library, name), ctypes.c_int64.in_dll(library, f"{name}_bytes").value)
        for name, library in libraries.items()
        if library
    }


def files_for_nodes(program: Program) -> Iterable[tuple[str, bytes]]:
    """One for each instruction set that a node like this machine may have."""
    formulas = formulas_of(program)
    paths = _FLAGS if os.uname().machine in ("x86_64", "amd64") else ["portable"]
    for path in paths if load(program) else ():
        if made := _compile(formulas, path):
            with open(made, "rb") as file:
                yield _file_for(path), file.read()


def _file_for(path: str) -> str:
    return f"formulas-{path}.so"


def _compile(formulas: dict[str, Node], path: str) -> str | None:
    from earsearch.expressions.c.source import source_of
    from earsearch.families.c_compiler import compile_library

    try:
        made, said = compile_library({"formulas.c": source_of(formulas)}, [*_ALWAYS, *_FLAGS[path]])
    except EarsearchError as error:
        made, cause = None, str(error)
    else:
        cause = f"the C compiler has failed: {said[-500:]}"
    if not made:
        _go_without(cause)
    return made


def _open(file: str) -> ctypes.CDLL | None:
    try:
        return ctypes.CDLL(file)
    except OSError as error:
        _go_without(f"the compiled formulas do not load: {error}")
        return None


def _go_without(cause: str) -> None:
    warn(f"{cause}. Formulas are evaluated in Python, which is as exact but far slower")
