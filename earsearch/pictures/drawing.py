"""Places a graph's vertices so that an automorphism shows as a rotation or a reflection."""

from __future__ import annotations

import cmath
import math
import random
from collections.abc import Iterable, Iterator
from typing import NamedTuple, Protocol

import pynauty

from earsearch.formats.nauty_graph import for_nauty

Cycles = list[list[int]]
_MOST_AUTOMORPHISMS = 500
_NEAR = 0.12


class Drawable(Protocol):
    """A graph, which must not be imported here, since it draws itself."""

    @property
    def order(self) -> int: ...
    @property
    def edges(self) -> tuple[tuple[int, int], ...]: ...
    def neighbours(self, v: int) -> tuple[int, ...]: ...


class Drawing(NamedTuple):
    points: list[complex]
    """Within the unit circle."""
    orbits: list[int]
    """Each vertex's orbit, numbered from 0."""
    symmetry: str
    """What the picture shows, if anything."""


def draw(graph: Drawable) -> Drawing:
    lists, chance = [graph.neighbours(v) for v in range(graph.order)], random.Random(0)
    generators, _, _, leaders, _ = pynauty.autgrp(for_nauty(lists))
    automorphisms = [_cycles(image) for image in _elements(generators, graph.order)]
    turns = max(map(_turns, automorphisms))
    mirrors = [cycles for cycles in automorphisms if _is_mirror(cycles)]
    tries = range(max(4, min(400, 150_000 // (graph.order * len(graph.edges) + 1))))
    if turns > 2 or (turns == 2 and not mirrors):
        rotations = [cycles for cycles in automorphisms if _turns(cycles) == turns]
        layouts = (_rings(chance.choice(rotations), chance) for _ in tries)
        symmetry = f"{turns}-fold rotation"
    elif mirrors:
        layouts = (_mirrored(chance.choice(mirrors), chance) for _ in tries)
        symmetry = "reflection"
    else:
        layouts = (_circle(_stroll(graph, chance)) for _ in tries)
        symmetry = ""
    edges, best = graph.edges, next(layouts)
    least = _clutter(edges, best, math.inf)
    for points in layouts:
        if (clutter := _clutter(edges, points, least)) < least:
            best, least = points, clutter
    names = sorted(set(leaders))
    orbits = [names.index(orbit) for orbit in leaders]
    return Drawing([best[v] for v in range(graph.order)], orbits, symmetry)


def _elements(generators: list[list[int]], order: int) -> Iterator[tuple[int, ...]]:
    """The identity, and then the distinct elements on a random walk through the group."""
    chance, element = random.Random(0), tuple(range(order))
    seen: set[tuple[int, ...]] = set()
    for _ in range(_MOST_AUTOMORPHISMS if generators else 1):
        if element not in seen:
            seen.add(element)
            yield element
        for image in chance.choices(generators, k=chance.randint(1, 3)) if generators else ():
            element = tuple(image[v] for v in element)


def _cycles(image: tuple[int, ...]) -> Cycles:
    cycles: Cycles = []
    for start in range(len(image)):
        cycle = [start]
        while image[cycle[-1]] > start:
            cycle.append(image[cycle[-1]])
        if image[cycle[-1]] == start:
            cycles.append(cycle)
    return cycles


def _turns(cycles: Cycles) -> int:
    """A rotation has cycles of one length, and fixes at most the centre. Otherwise 1."""
    lengths = sorted(map(len, cycles))
    return lengths[-1] if len(set(lengths[lengths[0] == 1 :])) == 1 else 1


def _is_mirror(cycles: Cycles) -> bool:
    """Of points on a circle, a reflection fixes at most two."""
    lengths = [len(cycle) for cycle in cycles]
    return max(lengths) == 2 and lengths.count(1) <= 2


def _rings(cycles: Cycles, chance: random.Random) -> dict[int, complex]:
    points = {cycle[0]: 0j for cycle in cycles if len(cycle) == 1}
    rings = [cycle for cycle in cycles if len(cycle) > 1]
    for place, ring in enumerate(chance.sample(rings, len(rings))):
        radius = 1 - chance.choice((0, 0.9, 1, 1.1)) * place / max(len(rings), 1.2 * place)
        start = chance.randrange(12 * len(ring)) / 12 if place else 0
        for step, v in enumerate(ring):
            points[v] = radius * _on_circle((start + step) / len(ring))
    return points


def _mirrored(cycles: Cycles, chance: random.Random) -> dict[int, complex]:
    fixed = [cycle[0] for cycle in cycles if len(cycle) == 1]
    pairs = [chance.sample(cycle, 2) for cycle in cycles if len(cycle) == 2]
    chance.shuffle(pairs)
    around = [*fixed[:1], *(v for v, _ in pairs), *fixed[1:], *(w for _, w in reversed(pairs))]
    return _circle(around, 0 if fixed else 0.5)


def _stroll(graph: Drawable, chance: random.Random) -> list[int]:
    """The vertices in an order that follows edges where it can."""
    left, path = set(range(graph.order)), [chance.randrange(graph.order)]
    while left := left - {path[-1]}:
        path.append(chance.choice(sorted(left.intersection(graph.neighbours(path[-1])) or left)))
    return path


def _circle(vertices: list[int], offset: float = 0) -> dict[int, complex]:
    return {v: _on_circle((place + offset) / len(vertices)) for place, v in enumerate(vertices)}


def _on_circle(turn: float) -> complex:
    """Clockwise from the top of the page."""
    return cmath.rect(1, math.tau * (turn - 0.25))


def _clutter(edges: Iterable[tuple[int, int]], points: dict[int, complex], limit: float) -> float:
    """Long edges are bad, and a vertex close to an edge that is not its own is worse."""
    total = 0.0
    for v, w in edges:
        start, along = points[v], points[w] - points[v]
        if abs(along) < 1e-6 or total >= limit:
            return math.inf
        total += abs(along)
        for x, point in points.items():
            place = (point - start) / along
            if abs(place.imag * along) < _NEAR and x not in (v, w):
                share = min(1, max(0, place.real))
                total += 100 * max(0, _NEAR - abs(start + share * along - point))
    return total
