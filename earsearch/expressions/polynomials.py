"""The polynomials of a graph, by their definitions and with integers of any size.

The three that count take the vertices one by one. A *state* is all that the choices so far mean for
the vertices to come: a sorted tuple of sets of those. Choices with one state are counted together.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from itertools import zip_longest

from earsearch.expressions.matrices import matrix_of
from earsearch.graph import Graph, members
from earsearch.reals.polynomials import Polynomial, characteristic_polynomial

State = tuple[int, ...]
Choices = Iterator[tuple[State, int, int]]
"""Each is the next state, and the a and b of the factor a + bx."""


def _independent_sets(state: State, vertex: int, row: int) -> Choices:
    """The state has the neighbours of the chosen vertices."""
    yield state, 1, 0
    if not (barred := sum(state)) & vertex:
        yield (barred | row,), 0, 1


def _matchings(state: State, vertex: int, row: int) -> Choices:
    """The state has the neighbours of each vertex that is not matched so far."""
    yield (*state, row), 1, 0
    for one, times in Counter(one for one in state if one & vertex).items():
        yield _without(state, one), 0, times


def _colourings(state: State, vertex: int, row: int) -> Choices:
    """The state has the neighbours of each colour's vertices. The rest of x colours are free."""
    yield (*state, row), -len(state), 1
    for one, times in Counter(one for one in state if not one & vertex).items():
        yield (*_without(state, one), one | row), times, 0


def _without(state: State, one: int) -> State:
    return state[: (place := state.index(one))] + state[place + 1 :]


_COUNTED = {"independence": _independent_sets, "matching": _matchings, "chromatic": _colourings}


def polynomial_of(graph: Graph, name: str, count_turn: Callable[[], None]) -> Polynomial:
    """
    >>> polynomial_of(Graph.cycle(4), "chromatic", lambda: None)
    (0, -3, 6, -4, 1)
    """
    if name not in _COUNTED:
        return characteristic_polynomial(matrix_of(graph, name))
    states: dict[State, list[int]] = {(): [1]}
    to_come = (1 << graph.order) - 1
    for v in _narrow_order(graph):
        to_come, before, states = to_come ^ 1 << v, states, defaultdict(list)
        for state, p in before.items():
            count_turn()
            for made, a, b in _COUNTED[name](state, 1 << v, graph.rows[v]):
                key = tuple(sorted(one & to_come for one in made if one & to_come))
                terms = zip_longest(states[key], p, [0, *p] * bool(b), fillvalue=0)
                states[key] = [total + a * same + b * lower for total, same, lower in terms]
    return tuple(states[()])


def _narrow_order(graph: Graph) -> Iterator[int]:
    """Each vertex leaves the fewest different sets of neighbours among those to come."""
    done, to_come = list[int](), (1 << graph.order) - 1

    def width_with(v: int) -> tuple[int, int]:
        rows = {graph.rows[w] & to_come & ~(1 << v) for w in (*done, v)} - {0}
        return len(rows), len(members(graph.rows[v] & to_come))

    while to_come:
        yield (v := min(members(to_come), key=width_with))
        to_come ^= 1 << v
        done = [w for w in (*done, v) if graph.rows[w] & to_come]
