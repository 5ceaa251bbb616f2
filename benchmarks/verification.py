"""What the search for lost graphs adds to `verify`, on the campaigns of all releases."""

from __future__ import annotations

import tarfile
import tempfile
from pathlib import Path

from measure import EARSEARCH, heading, measure, row

FIXTURES = Path(__file__).parent.parent / "tests/fixtures"


def added_seconds(campaign: Path) -> float:
    """By the clock, and from the least of three runs."""
    words = (EARSEARCH, "verify", campaign, "--run-family", "--sample", 0)
    with_it, without = (
        min(measure(*words, *more).wall_seconds for _ in range(3)) for more in ((), ("--time", 0))
    )
    return with_it - without


def main() -> None:
    heading("release", "campaigns", "most added")
    for archive in sorted(FIXTURES.glob("unfinished-*.tar.xz")):
        with tempfile.TemporaryDirectory() as place, tarfile.open(archive) as packed:
            packed.extractall(place, filter="data")
            sound = [
                one for one in Path(place).iterdir() if one.is_dir() and one.name != "matchings"
            ]
            for campaign in sound:
                measure(EARSEARCH, "work", campaign)
            seconds, name = max((added_seconds(one), one.name) for one in sound)
        row(archive.name.split("-")[1].split(".")[0], len(sound), f"{seconds:.2f} s, by {name}")


if __name__ == "__main__":
    main()
