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
from earsearch.properties import OPTIONS
from earsearch.properties.property import OF_PATTERN, TRUTH
from earsearch.searches import BUILT_IN
from earsearch.searches.constraints import flag_of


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
First = Annotated[bool, Option("--first", help="Stop at one solution.")]
Plain = Annotated[
    bool, Option("--plain", help="A second opinion: another tree, each graph judged afresh.")
]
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
    where: Annotated[
        list[str] | None,
        Option(metavar="EXPR", help="Only graphs for which it is true. Repeatable."),
    ] = None,
    tally: Annotated[
        list[str] | None, Option(metavar="EXPR", help="Count the graphs by its value. Repeatable.")
    ] = None,
    maximize: Annotated[
        list[str] | None,
        Option(metavar="EXPR", help="Only each order's graphs where it is greatest."),
    ] = None,
    minimize: Annotated[
        list[str] | None, Option(metavar="EXPR", help="Or where it is least.")
    ] = None,
    critical: Annotated[
        list[str] | None,
        Option(metavar="WHAT", help="vertices or edges: without any one, the condition fails."),
    ] = None,
    maximal: Annotated[
        bool | None, Option("--maximal", help="Only graphs that can take no further edge.")
    ] = None,
    param: Annotated[
        list[str] | None, Option(metavar="NAME=VALUE", help="For a family file. Repeatable.")
    ] = None,
    **others: Any,
) -> Workflow:
    for setting in param or ():
        if "=" not in setting:
            raise BadInput(f"--param takes NAME=VALUE, not {setting!r}")
    question = {"where": where, "tally": tally, "maximize": maximize, "minimize": minimize}
    others = {"critical": critical, "maximal": maximal, **others}
    options = {
        "vertices": vertices,
        "edges": edges,
        "r": r,
        "family": family,
        "params": dict(setting.split("=", 1) for setting in param or ()),
        **{key: None if value == [] else value for key, value in {**question, **others}.items()},
    }
    return resolve(search, options, needs_orders)


def _constraint(key: str) -> inspect.Parameter:
    one, option = OPTIONS[key]
    kind = {TRUTH: bool, OF_PATTERN: list[str]}.get(one.kind, int)
    flag = Option(flag_of(key), metavar=option.metavar or None, help=option.help)
    annotation = Annotated[kind | None, flag]  # type: ignore[valid-type]
    return inspect.Parameter(
        key, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation
    )


_SHARED = [*[*inspect.signature(_workflow).parameters.values()][1:-1], *map(_constraint, OPTIONS)]


def takes_search(command: Callable[..., None], needs_orders: bool = True) -> Callable[..., None]:
    """Replaces a command's first parameter, a `Workflow`, with the arguments that describe one."""
    own = list(inspect.signature(command).parameters.values())[1:]
    parameters = [p.replace(kind=p.KEYWORD_ONLY) for p in (*_SHARED, *own)]

    @functools.wraps(command)
    def wrapper(**arguments: Any) -> None:
        shared = {parameter.name: arguments.pop(parameter.name) for parameter in _SHARED}
        command(_workflow(needs_orders, **shared), **arguments)

    wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return wrapper


def takes_search_of_any_order(command: Callable[..., None]) -> Callable[..., None]:
    return takes_search(command, needs_orders=False)
