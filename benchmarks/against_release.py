"""Runs the benchmark's searches with this earsearch and another installation, in turn."""

from __future__ import annotations

import argparse
import sys

from against_geng import RACES, count_of
from measure import EARSEARCH, heading, measure, row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", help="the other installation's `earsearch` command")
    parser.add_argument("--repeat", type=int, default=5)
    arguments = parser.parse_args()
    heading("earsearch run", "the other's CPU", "ours", "ours against the other's")
    start_up = ("biconnected -n 3 --count", 10 * arguments.repeat)
    for search, repeat in [start_up, *((race.search, arguments.repeat) for race in RACES)]:
        words, writes = ("run", *search.split(), "--workers", 1), "--count" not in search
        programs = (arguments.other, EARSEARCH)
        rounds = [[measure(p, *words, count_lines=writes) for p in programs] for _ in range(repeat)]
        theirs, ours = map(min, zip(*rounds))
        if count_of(theirs) != count_of(ours):
            sys.exit(f"the two disagree on {search}")
        seconds = theirs.cpu_seconds, ours.cpu_seconds
        row(f"`{search}`", *(f"{s:.3f} s" for s in seconds), f"{seconds[1] / seconds[0]:.2f}")


if __name__ == "__main__":
    main()
