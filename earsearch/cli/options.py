"""The arguments that several commands share."""

import functools
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, Option

from earsearch import __version__
from earsearch.engines.trees import TREES
from earsearch.errors import BadInput
from earsearch.planning.workflow import Workflow, resolve
from earsearch.searches import BUILT_IN


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"earsearch {__version__}")
        raise typer.Exit


Version = Annotated[
    bool, Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
]
Directory = Annotated[Path, Argument(metavar="DIR", help="A campaign's folder.")]
Workers = Annotated[int | None, Option(metavar="K", help="Cores to use.  [default: all]")]
EngineName = Annotated[str | None, Option("--engine", metavar="NAME", help="kernel or reference.")]
TreeName = Annotated[
    str | None, Option("--tree", metavar="NAME", help=f"{', '.join(TREES)} or auto, the default.")
]
Json = Annotated[bool, Option("--json", help="Print the figures as one JSON object.")]
Output = Annotated[
    Path | None, Option("-o", "--output", metavar="FILE", help="Write to this file.")
]

_SEARCH_HELP = f"{', '.join(BUILT_IN)}, FILE.py, FILE.c, or a workflow."


def _workflow(
    needs_orders: bool,
    search: Annotated[str, Argument(metavar="SEARCH", help=_SEARCH_HELP)],
    vertices: Annotated[
        str | None, Option("-n", "--vertices", metavar="N", help="A number, or a range A:B.")
    ] = None,
    edges: Annotated[
        str | None, Option("-e", "--edges", metavar="E", help="A number, or A:B, A: or :B.")
    ] = None,
    r: Annotated[
        int | None, Option("-r", metavar="R", help="The clique K_R, for saturated.")
    ] = None,
    family: Annotated[
        str | None,
        Option(metavar="FILE", help="Only the graphs that this FILE.py or FILE.c accepts."),
    ] = None,
    min_degree: Annotated[int | None, Option(metavar="D", help="No lower degree.")] = None,
    max_degree: Annotated[int | None, Option(metavar="D", help="No higher degree.")] = None,
    girth: Annotated[int | None, Option(metavar="G", help="No shorter cycle.")] = None,
    bipartite: Annotated[bool | None, Option("--bipartite", help="No odd cycle.")] = None,
    minimal: Annotated[bool | None, Option("--minimal", help="Minimally 2-connected.")] = None,
    forbid: Annotated[
        list[str] | None,
        Option(metavar="H", help="No such subgraph: K4, 2K2, claw, graph6 or @FILE. Repeatable."),
    ] = None,
    forbid_induced: Annotated[
        list[str] | None, Option(metavar="H", help="No such induced subgraph. Repeatable.")
    ] = None,
    connectivity: Annotated[int | None, Option(metavar="K", help="K-connected.")] = None,
    chordal: Annotated[bool | None, Option("--chordal", help="No induced cycle but C3.")] = None,
    perfect: Annotated[bool | None, Option("--perfect", help="No odd hole or antihole.")] = None,
    split: Annotated[
        bool | None, Option("--split", help="A clique and an independent set.")
    ] = None,
    planar: Annotated[bool | None, Option("--planar", help="No K5 or K3,3 minor.")] = None,
    param: Annotated[
        list[str] | None, Option(metavar="NAME=VALUE", help="For a family file. Repeatable.")
    ] = None,
) -> Workflow:
    for setting in param or ():
        if "=" not in setting:
            raise BadInput(f"--param takes NAME=VALUE, not {setting!r}")
    options = {
        "vertices": vertices,
        "edges": edges,
        "r": r,
        "family": family,
        "min_degree": min_degree,
        "max_degree": max_degree,
        "girth": girth,
        "bipartite": bipartite,
        "minimal": minimal,
        "forbid": forbid or None,
        "forbid_induced": forbid_induced or None,
        "connectivity": connectivity,
        "chordal": chordal,
        "perfect": perfect,
        "split": split,
        "planar": planar,
        "params": dict(setting.split("=", 1) for setting in param or ()),
    }
    return resolve(search, options, needs_orders)


def takes_search(command: Callable[..., None], needs_orders: bool = True) -> Callable[..., None]:
    """Replaces a command's first parameter, a `Workflow`, with the arguments that describe one."""
    shared = dict(list(inspect.signature(_workflow).parameters.items())[1:])
    own = list(inspect.signature(command).parameters.values())[1:]
    parameters = [p.replace(kind=p.KEYWORD_ONLY) for p in (*shared.values(), *own)]

    @functools.wraps(command)
    def wrapper(**arguments: Any) -> None:
        command(
            _workflow(needs_orders, **{name: arguments.pop(name) for name in shared}), **arguments
        )

    wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return wrapper


def takes_search_of_any_order(command: Callable[..., None]) -> Callable[..., None]:
    return takes_search(command, needs_orders=False)
