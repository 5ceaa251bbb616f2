"""The functions of `earsearch.h` that only the tests call. They show single parts of a tree."""

import math
from ctypes import Structure, byref, c_char_p, c_int, c_uint8, c_void_p
from typing import NamedTuple

from earsearch import Graph
from earsearch.engines.kernel.library import OK, COutcome


class Labelling(NamedTuple):
    canonical: Graph
    orbits: tuple[int, ...]
    """The least vertex of each vertex's orbit."""
    group_order: int


class _Labelling(Structure):
    _fields_ = tuple((name, c_uint8 * 64) for name in ("label", "orbit", "factors"))


class _Trial(Structure):
    _fields_ = (
        ("decisions", c_char_p),
        *((name, c_int) for name in ("at_once", "total", "allows_table")),
    )


def _call(kernel, name, argument, answer):
    function = getattr(kernel._library, f"earsearch_{name}")
    assert function(c_void_p(kernel._handle), argument, byref(answer)) == OK
    return answer


def _graphs(text):
    return [Graph.from_graph6(word) for word in text.read().decode().split()]


def label(kernel, graph):
    """The kernel's own canonical form, which is not nauty's, and the automorphism group."""
    answer = _call(kernel, "label", graph.to_graph6().encode(), _Labelling())
    return Labelling(
        graph.induced(sorted(graph, key=answer.label.__getitem__)),
        tuple(answer.orbit[: graph.order]),
        math.prod(filter(None, answer.factors)),
    )


def deck_partners(kernel, graph):
    """One graph of each other isomorphism class that has the same edge deck."""
    answer = _call(kernel, "deck_partners", graph.to_graph6().encode(), COutcome())
    return _graphs(answer.collisions)[1::2]


def propagate(kernel, at_once, one_by_one, allows_table):
    """What the completion tree concludes from these decisions: the graphs of the edges and of the
    open pairs, or none if no solution is left."""
    decisions = bytes(byte for decision in (*at_once, *one_by_one) for byte in decision)
    trial = _Trial(decisions, len(at_once), len(decisions) // 4, allows_table)
    return _graphs(_call(kernel, "propagate", byref(trial), COutcome()).graphs)
