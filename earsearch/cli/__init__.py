"""The commands. Each imports what it needs when it runs, so that `earsearch run` starts quickly."""

from __future__ import annotations

import gc
import os
import signal
import sys
import warnings
from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import NoReturn

# Loading makes many objects that last. Collecting among them would cost a fifteenth of start-up.
_was_collecting = gc.isenabled()
gc.disable()
try:
    import typer

    from earsearch.cli import searches as searches  # loads most of what any command needs
    from earsearch.cli.options import Version
    from earsearch.cli.terminal import PipeClosed, say
    from earsearch.errors import BadInput, EarsearchError, EarsearchWarning, explain
    from earsearch.formats.units import printable
finally:
    gc.freeze()
    if _was_collecting:
        gc.enable()

COMMANDS = {
    **dict.fromkeys(("run", "check", "properties", "audit"), "searches"),
    **dict.fromkeys(("workflows", "plan", "work", "status", "collect"), "campaigns"),
    **dict.fromkeys(("export", "verify", "report"), "results"),
}
"""With their modules."""


def _command(name: str) -> Callable[..., None]:
    command: Callable[..., None] = getattr(import_module(f"{__name__}.{COMMANDS[name]}"), name)
    return command


def _new_app(add_completion: bool = True) -> typer.Typer:
    settings = {"help_option_names": ["-h", "--help"]}
    return typer.Typer(
        add_completion=add_completion,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings=settings,
    )


def _top(version: Version = False) -> None:
    """Exhaustive searches over graphs, on this machine, on HTCondor or on Slurm.

    \b
    Example:
      earsearch run biconnected -n 8 --count
    """


def main() -> NoReturn:
    # Building a command takes typer some milliseconds, so only the one that is called is built.
    for name in COMMANDS.keys() & sys.argv[1:2]:
        _run(_app_of(name, add_completion=False), sys.argv[2:], f"earsearch {name}")
    app = _new_app()
    app.callback()(_top)
    for name in COMMANDS:
        app.command()(_command(name))
    _run(app, sys.argv[1:] or ["--help"])


def plan_main() -> NoReturn:
    _run(_app_of("plan"), sys.argv[1:] or ["--help"])


def collect_main() -> NoReturn:
    _run(_app_of("collect"), sys.argv[1:] or ["--help"])


def _app_of(name: str, add_completion: bool = True) -> typer.Typer:
    app = _new_app(add_completion)
    app.command(context_settings=app.info.context_settings)(_command(name))
    return app


def _run(app: typer.Typer, words: list[str], title: str | None = None) -> NoReturn:
    """Turns every expected error into one line and an exit status."""
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)  # or every child would seem to succeed
    warnings.simplefilter("always", EarsearchWarning)
    warnings.showwarning = partial(_show_warning, warnings.showwarning)
    try:
        status = app(words, title, standalone_mode=False)
        sys.stdout.flush()
    except (KeyboardInterrupt, typer.Abort):
        status = 128 + signal.SIGINT
    except (BrokenPipeError, PipeClosed):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = 128 + signal.SIGPIPE
    except EarsearchError as error:
        status = _complain(str(error), error.exit_status)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        status = _complain(explain(error), 2 if isinstance(error, PermissionError) else 1)
    except Exception as error:
        if not hasattr(error, "format_message"):  # typer keeps its usage errors' classes private
            raise
        status = _complain(f"{error.format_message()} (see --help)", BadInput.exit_status)
    gc.freeze()  # spares the interpreter a last collection
    sys.exit(status)


def _show_warning(usual: Callable[..., None], message: Warning, *details: object) -> None:
    if isinstance(message, EarsearchWarning):
        say(f"warning: {message}")
    else:
        usual(message, *details)


def _complain(message: str, status: int) -> int:
    print(f"error: {printable(message)}", file=sys.stderr)
    return status
