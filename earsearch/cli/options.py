"""The arguments that several commands share."""

import functools
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, Option

from earsearch import __version__
from earsearch.errors import BadInput
from earsearch.searches import BUILT_IN
from earsearch.spec import options
from earsearch.spec.spec import read_spec


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"earsearch {__version__}")
        raise typer.Exit


Version = Annotated[
    bool, Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
]
Directory = Annotated[Path, Argument(metavar="DIR", help="A campaign's folder.")]
Workers = Annotated[int | None, Option(metavar="K", help="Cores to use.  [default: all]")]
Json = Annotated[bool, Option("--json", help="Print the figures as one JSON object.")]
Output = Annotated[
    Path | None, Option("-o", "--output", metavar="FILE", help="Write to this file.")
]

_SEARCH_HELP = f"{', '.join(BUILT_IN)}, FILE.py, FILE.c, or a workflow."


def _parameter(name: str, kind: object, flag: object, default: object) -> inspect.Parameter:
    annotation = Annotated[kind, flag]  # type: ignore[valid-type]
    return inspect.Parameter(
        name, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation
    )


@functools.cache
def _flag(one: options.Option) -> inspect.Parameter:
    is_repeated = one.kind is dict or isinstance([], one.kind)
    kind = list[str] if is_repeated else one.kind if one.kind in (int, bool) else str
    flag = Option(*one.all_flags, metavar=one.metavar or None, help=one.help)
    return _parameter(one.key, kind | None, flag, None)


def takes_search(command: Callable[..., None]) -> Callable[..., None]:
    """Replaces a command's first parameter, a `Spec`, with the arguments that describe one."""
    name, own = command.__name__, list(inspect.signature(command).parameters.values())[1:]
    shared = [one for one in options.OPTIONS if name in one.commands]
    what = Argument(metavar="SEARCH", help=_SEARCH_HELP)
    parameters = [_parameter("search", str, what, inspect.Parameter.empty), *map(_flag, shared)]
    parameters += [parameter.replace(kind=parameter.KEYWORD_ONLY) for parameter in own]

    @functools.wraps(command)
    def wrapper(search: str, **arguments: Any) -> None:
        given = {one.key: arguments.pop(one.key) for one in shared}
        for setting in (settings := given["params"] or ()):
            if "=" not in setting:
                raise BadInput(f"--param takes NAME=VALUE, not {setting!r}")
        given = {key: value for key, value in given.items() if value != []}
        given["params"] = dict(setting.split("=", 1) for setting in settings)
        command(read_spec(search, given, needs_orders=name != "check"), **arguments)

    wrapper.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return wrapper
