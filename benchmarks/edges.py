"""Times the places where graphs pass through Python, beside pickg where it does the same."""

from __future__ import annotations

import tempfile
from pathlib import Path

from against_geng import check_counts
from measure import EARSEARCH, GENG, Cost, heading, measure, nauty, row

PICKG = nauty("pickg")
NINE, TEN = 194066, 9743542
ITERATE = """
import sys, time, earsearch
next(earsearch.graphs("biconnected", 3))
start = time.process_time()
print(sum(1 for _ in earsearch.graphs("biconnected", *sys.argv[1:2], edges=sys.argv[2])))
print(time.process_time() - start)
"""
SMALL, LARGE = (9, "9:36"), (10, "21:22")
"""Searches of 194,066 and of 2.2 million graphs."""


def memory(small: Cost, large: Cost) -> str:
    return f"{small.memory_mb:.0f} MB, {large.memory_mb:.0f} MB"


def check(place: Path) -> None:
    measure(GENG, "-q", 9, nine := place / "nine.g6")
    measure(GENG, "-q", 10, ten := place / "ten.g6")
    (empty := place / "empty.g6").touch()
    words = (EARSEARCH, "check", "biconnected")
    ours, start_up = (
        min(measure(*words, f, count_lines=True) for _ in range(9)) for f in (nine, empty)
    )
    theirs = min(measure(PICKG, "-q", "-c2", nine, count_lines=True) for _ in range(5))
    large = measure(*words, ten, "--count")
    check_counts(NINE, ours, theirs)
    check_counts(TEN, large)
    own = ours.cpu_seconds - start_up.cpu_seconds
    figures = (
        f"{own:.3f} s",
        f"`pickg -c2`: {theirs.cpu_seconds:.3f} s",
        f"{theirs.cpu_seconds / own:.1f}",
    )
    row("`check biconnected` on 9 vertices, without start-up", *figures, memory(ours, large))


def iterate(search: tuple[int, str], place: Path) -> tuple[float, Cost]:
    cost = measure(Path(EARSEARCH).with_name("python"), "-c", ITERATE, *search, cwd=place)
    graphs, seconds = map(float, cost.output.split())
    return graphs / seconds, cost


def collect(search: tuple[int, str], place: Path) -> tuple[float, Cost]:
    """The rate leaves out what a collect of the same campaign costs when it has nothing to do."""
    out = Path(tempfile.mkdtemp(dir=place))
    measure(
        EARSEARCH,
        "plan",
        "biconnected",
        "-n",
        search[0],
        "-e",
        search[1],
        "--keep-graphs",
        "--out",
        out,
    )
    measure(EARSEARCH, "work", out)
    cost, again = measure(EARSEARCH, "collect", out), measure(EARSEARCH, "collect", out)
    return int(cost.output.split()[1]) / (cost.cpu_seconds - again.cpu_seconds), cost


def main() -> None:
    heading("", "ours", "beside it", "ratio", "memory, and at ten times the size or more")
    with tempfile.TemporaryDirectory() as folder:
        check(place := Path(folder))
        for name, run in (("`earsearch.graphs`", iterate), ("collect, with kept graphs", collect)):
            rate, cost = max(run(SMALL, place) for _ in range(2))
            large = run(LARGE, place)[1]
            row(f"{name}, graphs a second", f"{rate:,.0f}", "", "", memory(cost, large))


if __name__ == "__main__":
    main()
