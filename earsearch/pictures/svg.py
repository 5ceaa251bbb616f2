"""A graph's drawing as SVG that needs no style sheet."""

from __future__ import annotations

from typing import NamedTuple

from earsearch.pictures.drawing import Drawable, draw


class Picture(NamedTuple):
    svg: str
    symmetry: str
    """What it shows, if anything."""


def picture(graph: Drawable) -> Picture:
    """Vertices of one colour lie in one orbit."""
    points, orbits, symmetry = draw(graph) if graph.order else ([], [], "")
    places = [f"{500 * point.real:.0f} {500 * point.imag:.0f}" for point in points]
    lines = "".join(f"M{places[v]}L{places[w]}" for v, w in graph.edges)
    circles = "".join(
        f'<circle transform="translate({place})" r="{32 if graph.order < 25 else 18}" '
        f'fill="hsl({(210 + 137 * orbit) % 360}, 60%, 50%)"><title>{v}</title></circle>'
        for v, (place, orbit) in enumerate(zip(places, orbits))
    )
    return Picture(
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="-550 -550 1100 1100" width="220" '
        f'role="img" aria-label="A graph on {graph.order} vertices">'
        f'<path d="{lines}" stroke="gray" stroke-width="6"/>{circles}</svg>',
        symmetry,
    )
