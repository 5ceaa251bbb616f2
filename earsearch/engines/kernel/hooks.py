"""A user's family as function pointers for the kernel."""

from __future__ import annotations

import ctypes
import os
import signal
import sys
import threading
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from earsearch.engines.kernel.library import CGraph
from earsearch.errors import BadInput, FamilyFailed
from earsearch.graph import Graph
from earsearch.questions.tally import Tally

if TYPE_CHECKING:
    from typing import TypeAlias

    from earsearch.families.python_file import PythonFamily

    Loaded: TypeAlias = "PythonFamily | CFamily"

_Callback = ctypes.CFUNCTYPE(None, ctypes.c_void_p)


class Hooks:
    """Each call of the kernel goes through `call`, which sees that no exception gets lost there.

    A signal's handler can raise on the way into a callback, where nothing catches it, and ctypes
    then returns anything. So a callback answers in `reply`, which the kernel has set to a failure,
    and the exception is fetched from `sys.unraisablehook`. Ctrl-C is held back altogether, since a
    family's bare ``except`` would turn it into an answer.
    """

    def __init__(self, are_in_python: bool = False) -> None:
        self.prune: object = None
        self.prune_induced: object = None
        self.is_solution: object = None
        self.are_in_python, self.reply = are_in_python, ctypes.c_int()
        self.error: BaseException | None = None
        """What a callback raised. The kernel stops, and the caller raises it."""
        self.is_interrupted = False

    def call(self, function: Callable[..., int], *arguments: object) -> int:
        self.is_interrupted, self.error = False, None
        if threading.current_thread() is not threading.main_thread():  # which alone runs handlers
            return function(*arguments)
        usual = self._usual_hook = sys.unraisablehook
        try:
            try:
                sys.unraisablehook = self._catch
                if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
                    signal.signal(signal.SIGINT, self._remember)
                status = function(*arguments)
            finally:
                self._restore(usual)
        except BaseException:  # which may have cut the restoring short
            self._restore(usual)
            raise
        if self.is_interrupted:
            raise KeyboardInterrupt
        return status

    def _catch(self, lost: sys.UnraisableHookArgs) -> None:
        if "ctypes callback" in (lost.err_msg or "") and lost.exc_value:
            self.error = lost.exc_value
        else:
            self._usual_hook(lost)

    def _remember(self, *_: object) -> None:
        if self.is_interrupted:  # a second Ctrl-C is for a family that hangs
            raise KeyboardInterrupt
        self.is_interrupted = True

    def _restore(self, hook: Callable[[sys.UnraisableHookArgs], object]) -> None:
        sys.unraisablehook = hook
        if signal.getsignal(signal.SIGINT) == self._remember:
            signal.signal(signal.SIGINT, signal.default_int_handler)


class CFamily:
    """A compiled family. Python asks it as it does a `PythonFamily`, and the kernel directly."""

    contains = None

    def __init__(self, path: str, prune: bool) -> None:
        try:
            self._library, self.habits = ctypes.CDLL(os.path.abspath(path)), Tally()
        except OSError as error:
            raise BadInput(f"the compiled family does not load: {error}") from None
        self.is_solution = getattr(self._library, "earsearch_is_solution", None)
        self.prune, self.prune_induced = (
            getattr(self._library, f"earsearch_{test}", None) if prune else None
            for test in ("prune", "prune_induced")
        )

    def invariant(self, name: str) -> Any:
        function = getattr(self._library, f"earsearch_value_of_{name}")
        function.restype = ctypes.c_int64
        return function

    def measure(self, name: str, graph: Graph) -> int:
        return _call_on(self.invariant(name), graph)

    def ask(self, test: str, graph: Graph, default: bool) -> bool:
        answer = _call_on(function, graph) if (function := getattr(self, test)) else default
        if answer < 0:
            raise FamilyFailed(f"the family reported an error on {graph.to_graph6()}")
        return bool(answer)


def _call_on(function: Any, graph: Graph) -> int:
    return int(function(ctypes.byref(CGraph(graph.order, graph.size, graph.rows))))


def hooks_of(family: Loaded | None, compares: bool) -> Hooks:
    """A search that `compares` also asks about other graphs than the walk's."""
    if family and not isinstance(family, CFamily):
        return _python_hooks(family.for_kernel(), compares)
    hooks = Hooks()
    if family:
        hooks.prune, hooks.prune_induced = family.prune, family.prune_induced
        hooks.is_solution = family.is_solution
    return hooks


def _python_hooks(family: PythonFamily, compares: bool) -> Hooks:
    """This runs once or twice for every graph, so it is written for speed."""
    hooks = Hooks(are_in_python=True)
    new, answered, reply = tuple.__new__, family.habits.answered, hooks.reply
    place = 0
    header: memoryview
    rows: memoryview
    graph = Graph(())

    def read(address: int) -> Graph:
        nonlocal place, header, rows
        if address != place:
            place = address
            memory = memoryview(CGraph.from_address(address)).cast("B")
            header, rows = memory.cast("i"), memory[CGraph.neighbours.offset :].cast("Q")
        return new(Graph, (tuple(rows[: header[0]]),))

    def callback(name: str, test: Callable[[Graph], object], is_new: bool = True) -> object:
        def ask(address: int) -> None:
            nonlocal graph
            try:
                if is_new:
                    graph = read(address)
                answer = test(graph)
                if answer is False or answer is True:
                    answered[name] = True
                    reply.value = answer
                else:
                    reply.value = family.meaning(name, graph, answer)
            except BaseException as error:
                hooks.error = family.failure(name, graph, error)

        return _Callback(ask)

    prune, prune_induced, is_solution = family.prune, family.prune_induced, family.is_solution
    hooks.prune = prune and callback("prune", prune)
    hooks.prune_induced = prune_induced and callback("prune_induced", prune_induced)
    # With a prune, the kernel has just asked about this graph.
    hooks.is_solution = is_solution and callback("is_solution", is_solution, compares or not prune)
    return hooks
