"""The options of a search. Flags, workflow keys and keywords all come from this list."""

from __future__ import annotations

from types import UnionType
from typing import NamedTuple

from earsearch.engines.trees import TREES
from earsearch.properties import OPTIONS as CONSTRAINTS
from earsearch.properties.property import OF_PATTERN, TRUTH
from earsearch.searches.constraints import flag_of

SEARCH, JOBS = "search", "jobs"


class Option(NamedTuple):
    key: str
    kind: type | UnionType
    """Of its value in a workflow. On a command line, one that may be a list can be repeated."""
    metavar: str
    help: str
    flags: tuple[str, ...] = ()
    """Unless it has just the one that is named like its key."""
    commands: tuple[str, ...] = ("run", "check", "audit", "plan")
    section: str = SEARCH
    """Of a workflow."""

    @property
    def all_flags(self) -> tuple[str, ...]:
        return self.flags or (flag_of(self.key),)


def _of_jobs(key: str, kind: type | UnionType, metavar: str, help: str, *flags: str) -> Option:
    return Option(key, kind, metavar, help, flags, ("plan",), JOBS)


_WALKS, _TEXTS = ("run", "plan"), str | list
OPTIONS = (
    Option("vertices", int | str, "N", "A number, or a range A:B.", ("-n", "--vertices")),
    Option("edges", int | str, "E", "A number, or A:B, A: or :B.", ("-e", "--edges")),
    Option("r", int, "R", "The clique K_R, for saturated.", ("-r",)),
    Option("family", str, "FILE", "Only the graphs that this FILE.py or FILE.c accepts."),
    Option("where", _TEXTS, "EXPR", "Only graphs for which it is true. Repeatable."),
    Option("tally", _TEXTS, "EXPR", "Count the graphs by its value. Repeatable."),
    Option("maximize", _TEXTS, "EXPR", "Only each order's graphs where it is greatest."),
    Option("minimize", _TEXTS, "EXPR", "Or where it is least."),
    Option("per", _TEXTS, "EXPR", "With an extreme: one for each of its values. Repeatable."),
    Option("sum", _TEXTS, "EXPR", "Add it up over each order's solutions. Repeatable."),
    Option("distinct", _TEXTS, "EXPR", "Count its values, and the graphs that share theirs."),
    Option("define", _TEXTS, "TEXT", "'NAME = EXPR', 'NAME(v) = EXPR' or @FILE. Repeatable."),
    Option("critical", _TEXTS, "WHAT", "vertices or edges: without any one, the condition fails."),
    Option("maximal", bool, "", "Only graphs that can take no further edge."),
    Option("params", dict, "NAME=VALUE", "For a family file. Repeatable.", ("--param",)),
    *(
        Option(key, {TRUTH: bool, OF_PATTERN: list}.get(of.kind, int), one.metavar, one.help)
        for key, (of, one) in CONSTRAINTS.items()
    ),
    Option("source", _TEXTS, "FILE", "Take the graphs from it. Repeatable.", ("--from",), _WALKS),
    Option("generator", str, "COMMAND", "Or from it; {part}/{parts} splits it.", (), _WALKS),
    Option("first", bool, "", "Stop at one solution.", (), ("run", "check")),
    Option(
        "plain", bool, "", "A second opinion: another tree, each graph judged afresh.", (), _WALKS
    ),
    Option("engine", str, "NAME", "kernel or reference.", (), _WALKS, JOBS),
    Option("tree", str, "NAME", f"{', '.join(TREES)} or auto, the default.", (), _WALKS, JOBS),
    _of_jobs("jobs", int, "K", "Jobs in the first round."),
    _of_jobs(
        "job_time", str | int | float, "TIME", "When a job hands back its rest.  [default: 1h]"
    ),
    _of_jobs("max_depth", int, "D", "Levels that a job descends."),
    _of_jobs(
        "keep_graphs",
        bool,
        "",
        "Store the solutions, or only count them.",
        "--keep-graphs/--no-keep-graphs",
    ),
)
