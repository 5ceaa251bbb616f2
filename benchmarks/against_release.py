"""Runs the benchmarks' searches with this earsearch and another installation, in turn."""

from __future__ import annotations

import argparse
import re
import shlex
import sys

import critical
import questions
import saturated
import specialists
from against_geng import RACES, count_of
from measure import EARSEARCH, Cost, heading, measure, row

ENOUGH_SECONDS = 20
"""A search is not repeated once it has had this much CPU."""
COUNTED = (
    *(target.search for target in (*critical.TARGETS, *saturated.TARGETS)),
    *(one["search"] for one in specialists.ROWS),
    *(target.search for target, _, _ in specialists.OTHERS),
)
SEARCHES = (
    *(race.search for race in RACES),
    *(f"connected -n 10 --tally {name}" for name in questions.MAIN),
    *(f"{search} --count" for search in COUNTED),
)


def compare(search: str, other: str, repeat: int) -> None:
    words = ("run", *shlex.split(search), "--workers", 1)
    writes = not re.search("--count|--tally", search)
    rounds: list[list[Cost]] = []
    while len(rounds) < repeat and sum(c.cpu_seconds for r in rounds for c in r) < ENOUGH_SECONDS:
        rounds.append([measure(one, *words, count_lines=writes) for one in (other, EARSEARCH)])
    theirs, ours = map(min, zip(*rounds))
    if count_of(theirs) != count_of(ours):
        sys.exit(f"the two disagree on {search}")
    seconds = theirs.cpu_seconds, ours.cpu_seconds
    row(f"`{search}`", *(f"{s:.3f} s" for s in seconds), f"{seconds[1] / seconds[0]:.2f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", help="the other installation's `earsearch` command")
    parser.add_argument("--repeat", type=int, default=7)
    parser.add_argument("--only", default="", help="a pattern that a search must contain")
    arguments = parser.parse_args()
    heading("earsearch run", "the other's CPU", "ours", "ours against the other's")
    compare("biconnected -n 3 --count", arguments.other, 10 * arguments.repeat)
    for search in SEARCHES:
        if re.search(arguments.only, search):
            compare(search, arguments.other, arguments.repeat)


if __name__ == "__main__":
    main()
