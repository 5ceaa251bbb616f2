"""A user's family in a Python file."""

from __future__ import annotations

import ast
import operator
import os
import re
import sys
import traceback
import types
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from earsearch.errors import BadInput, FamilyFailed, unknown
from earsearch.families.helpers import Helpers, Importer, imported_modules
from earsearch.formats.values import is_truth
from earsearch.graph import Graph
from earsearch.questions.tally import Tally

if TYPE_CHECKING:
    from earsearch.expressions.arithmetic import Value

TESTS = ("prune", "is_solution", "contains", "prune_induced")
Test = Callable[[Graph], object]


class PythonFamily:
    def __init__(self, path: str, tests: Mapping[str, Any], invariants: Mapping[str, Any]) -> None:
        """An expression may use any function among the ``invariants``."""
        self.path, self.invariants = path, invariants
        self.prune, self.is_solution, self.contains, self.prune_induced = map(tests.get, TESTS)
        self.habits = Tally()
        """It counts nothing, and only notes how the functions have answered."""

    def ask(self, test: str, graph: Graph, default: bool) -> bool:
        function = getattr(self, test)
        try:
            return self.meaning(test, graph, function(graph)) if function else default
        except BaseException as error:
            raise self.failure(test, graph, error) from None

    def meaning(self, test: str, graph: Graph, answer: object) -> bool:
        """Refuses an answer that Python takes for true whatever it says."""
        answered = self.habits.answered
        answered[test] = answer is not None or answered.get(test, False)
        kind = type(answer)
        if isinstance(answer, tuple) and answer and is_truth(answer[0]):
            fault = "is true even when it begins with False; return its first item, with [0]"
        elif hasattr(kind, "__bool__") or hasattr(kind, "__len__") or kind is re.Match:
            return bool(answer)
        else:
            hint = "any() or all() of it" if isinstance(answer, Iterator) else "True or False"
            fault = f"can never be false; return {hint}"
        raise FamilyFailed(
            f"{test}() returned a {kind.__name__} on the graph {graph.to_graph6()} , which {fault}"
        )

    def measure(self, name: str, graph: Graph) -> Value:
        """The value of one of the user's own invariants."""
        from numbers import Integral, Rational, Real

        from earsearch.expressions.arithmetic import exact
        from earsearch.reals.floats import from_float

        if not callable(function := self.invariants.get(name)):
            raise BadInput(f"an expression names {name}, which is no function of {self.path}")
        try:
            value = function(graph)
            if is_truth(value):
                return bool(value)
            if isinstance(value, Integral) or hasattr(value, "__index__"):
                return exact(operator.index(value))
            if isinstance(value, Rational):
                return exact(value)
            if isinstance(value, Real):
                if not isinstance(meant := from_float(value), float):
                    self.habits.floats.add(name)
                return exact(meant)
        except BaseException as error:
            raise self.failure(name, graph, error) from None
        raise FamilyFailed(
            f"{name}() returned a {type(value).__name__} on the graph {graph.to_graph6()} , "
            "where an expression needs a number, True or False"
        )

    def failure(self, test: str, graph: Graph, error: BaseException) -> BaseException:
        if isinstance(error, (KeyboardInterrupt, FamilyFailed)) or _is_signalled(error, self.path):
            return error
        cause = _describe(error, self.path)
        return FamilyFailed(f"{test}() failed on the graph {graph.to_graph6()} : {cause}")

    def unpruned(self) -> PythonFamily:
        """The same solutions, to be looked for among all graphs of the search."""

        def is_solution(graph: Graph) -> bool:
            return self.ask("contains", graph, True) and self.ask("is_solution", graph, True)

        return PythonFamily(self.path, {"is_solution": is_solution}, self.invariants)

    def for_kernel(self) -> PythonFamily:
        """The kernel knows no `contains`. For a single graph, that is a prune like any other."""

        def prune(graph: Graph) -> bool:
            return not self.ask("contains", graph, True) or self.ask("prune", graph, False)

        tests = {**vars(self), "prune": prune, "contains": None}
        return PythonFamily(self.path, tests, self.invariants) if self.contains else self


def load_family(
    path: str, source: str, params: tuple[tuple[str, str], ...], helpers: Helpers = ()
) -> PythonFamily:
    """Runs the file. Each parameter then replaces the top-level variable of its name."""
    module = types.ModuleType("earsearch_family")
    module.__file__ = path
    sys.modules[module.__name__] = module
    if helpers:
        vars(module)["__builtins__"] = Importer(Path(path).parent, helpers).builtins
    try:
        tree = ast.parse(source, path)
        _set_params(tree, dict(params))
        exec(compile(tree, path, "exec"), vars(module))
    except BadInput:
        raise
    except (Exception, SystemExit) as error:
        raise BadInput(f"the family does not load: {_describe(error, path)}") from None

    for name in TESTS:
        if (test := getattr(module, name, None)) is not None and not callable(test):
            raise BadInput(f"{path}: {name} must be a function of one graph")
    return PythonFamily(path, vars(module), vars(module))


def _set_params(tree: ast.Module, params: dict[str, str]) -> None:
    """Rewrites the assignments themselves, so that the lines after them see the new values."""
    defaults: dict[str, ast.Assign | ast.AnnAssign] = {}
    for statement in reversed(tree.body):
        if isinstance(statement, (ast.Assign, ast.AnnAssign)):
            target = statement.targets[0] if isinstance(statement, ast.Assign) else statement.target
            if isinstance(target, ast.Name):
                defaults[target.id] = statement
    for name, text in params.items():
        if not defaults:
            raise BadInput(f"the family has no parameters; add a line `{name} = ...` at its top")
        if name not in defaults:
            raise unknown("parameter", name, defaults)
        defaults[name].value = _literal(name, text, defaults[name].value)
    ast.fix_missing_locations(tree)


def _literal(name: str, text: str, default: ast.expr | None) -> ast.expr:
    """Text stays text where the default is text. Elsewhere it must be a Python literal."""
    if isinstance(default, ast.Constant) and isinstance(default.value, str):
        return ast.Constant(text)
    try:
        ast.literal_eval(text)
    except (ValueError, SyntaxError):
        if default is None or (isinstance(default, ast.Constant) and default.value is None):
            return ast.Constant(text)
        raise BadInput(
            f"--param {name} takes a value like its default, {ast.unparse(default)}, not {text!r}"
        ) from None
    return ast.parse(text.strip(), mode="eval").body


def _is_signalled(error: BaseException, path: str) -> bool:
    """Whether a signal's handler outside the family's file raised it. A handler is known by its
    argument, which is the frame that it interrupts."""
    return any(
        argument is frame.f_back
        for frame, _ in traceback.walk_tb(error.__traceback__)
        if frame.f_back and frame.f_code.co_filename != path
        for value in frame.f_locals.values()
        for argument in (value if type(value) is tuple else [value])
    )


def _describe(error: BaseException, path: str) -> str:
    frames = traceback.extract_tb(error.__traceback__)
    lines = [frame.lineno for frame in frames if frame.filename == path]
    place = f" ({os.path.basename(path)}, line {lines[-1]})" if lines else ""
    return f"{type(error).__name__}: {error}{place}"


def foreign_imports(source: str, helpers: Helpers = ()) -> list[str]:
    """The packages that the files use and a bare node's Python does not have."""
    names: set[str] = set()
    for path, text in (("", source), *helpers):
        names.update(imported_modules(text, ".".join(Path(path).parent.parts)))
        if re.search(r"\.to_networkx\b", text):
            names.add("networkx")
    own = {Path(path).parts[0].removesuffix(".py") for path, _ in helpers}
    on_every_node = (sys.stdlib_module_names - {"tomllib"}) | {"earsearch"} | own
    return sorted({name.split(".")[0] for name in names} - on_every_node)
