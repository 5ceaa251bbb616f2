"""What it costs to take graphs from a generator or from a file."""

from __future__ import annotations

import argparse
import os
import shlex
import shutil
import sysconfig
import tempfile
from pathlib import Path

from measure import EARSEARCH, GENG, Target, count_graphs, heading, measure, nauty, row

PACKAGED = Path(sysconfig.get_path("platlib"), "sage_wheels/bin/plantri")
PLANTRI = shutil.which("plantri") or str(PACKAGED)
GENERATORS = (
    (PLANTRI, "-g 16", 17490241),
    (PLANTRI, "-gd 28d", 17490241),
    (PLANTRI, "-gq 25", None),
    (PLANTRI, "-gp 12", 6384634),
    (nauty("genbg"), "-q 6 7", None),
    (nauty("genbg"), "-qc 6 8", None),
    (nauty("gentreeg"), "-q 24", 39299897),
    (GENG, "-qc 10", 11716571),
)
OUR_TREES = (
    ("connected -n 13 --planar -e 33", "-g 13"),
    ("connected -n 22 --planar --connectivity 3 --max-degree 3", "-gd 22d"),
    ("connected -n 16 --planar --connectivity 3 --bipartite -e 28", "-gq 16"),
)
FORMATS = {
    "graph6": "-g",
    "sparse6": "-s",
    "a table": """-g | awk '{ print NR "," $0 }'""",
    "planar_code": "",
}


def race_generators(repeat: int) -> None:
    heading("generator", "graphs", "its CPU", "with earsearch", "ratio", "target")
    for program, flags, graphs in GENERATORS:
        command = f"{shlex.quote(program)} {flags}"
        target, theirs, ours = Target(f"graphs --generator {shlex.quote(command)}", graphs), [], []
        for _ in range(repeat):  # in turns, since the speed of a shared machine drifts
            theirs.append(measure("sh", "-c", f"exec {command} >/dev/null").cpu_seconds)
            graphs, seconds = count_graphs(target, 1)
            ours.append(seconds)
        ratio, times = min(ours) / min(theirs), (f"{min(one):.2f} s" for one in (theirs, ours))
        verdict = "1.5" + ", MISSED" * (ratio > 1.5)
        row(f"`{Path(program).name} {flags}`", graphs, *times, f"{ratio:.2f}", verdict)


def race_our_trees() -> None:
    heading("earsearch run", "graphs", "our tree", "plantri alone")
    for search, flags in OUR_TREES:
        graphs, ours = count_graphs(Target(search), 1)
        theirs = measure(PLANTRI, *flags.split(), count_lines=True)
        if int(theirs.output) != graphs:
            raise SystemExit(f"plantri {flags} does not count {graphs} graphs")
        row(f"`{search}`", graphs, f"{ours:.2f} s", f"{theirs.cpu_seconds:.3f} s")


def formats(place: Path) -> None:
    graphs = 2406841
    heading("`plantri 15` as", "making it", "`check --count`")
    for title, flags in FORMATS.items():
        making = measure("sh", "-c", f'"$0" 15 {flags} >graphs', PLANTRI, cwd=place)
        reading = measure(EARSEARCH, "check", "graphs", "graphs", "--count", cwd=place)
        if str(graphs) not in reading.output.splitlines():
            raise SystemExit(f"{title} does not give {graphs} graphs")
        row(title, *(f"{1e6 * one.cpu_seconds / graphs:.2f} µs" for one in (making, reading)))


def memory(place: Path) -> None:
    measure("sh", "-c", '"$0" -qc 10 | gzip -1 >once', GENG, cwd=place)
    heading("file", "`run`", "`plan`", "jobs", "a job")
    for copies in (1, 10):
        file = place / "graphs.g6.gz"
        measure("sh", "-c", f"cat{' once' * copies} >{file.name}", cwd=place)
        search, folder = ("graphs", "--from", file, "--tally", "diameter"), place / str(copies)
        job = ("node/worker.pyz", "job", "node", 0, "jobs/00/000/0.job", "result", "a", "new")
        costs = [
            peak(EARSEARCH, "run", *search),
            peak(f"{EARSEARCH}-plan", *search, "--out", folder),
        ]
        jobs = len([*folder.glob("jobs/*/*/*.job")])
        row(f"{copies} times 11716571 graphs", *costs, jobs, peak("python3", *job, cwd=folder))
        shutil.rmtree(folder)


def peak(*words: object, cwd: Path | None = None) -> str:
    cost = measure(*words, cwd=cwd)
    return f"{cost.memory_mb:.0f} MB, {cost.cpu_seconds:.1f} s"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeat", type=int, default=2)
    os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])  # busy cores slow each other
    race_generators(parser.parse_args().repeat)
    race_our_trees()
    with tempfile.TemporaryDirectory() as place:
        formats(Path(place))
        memory(Path(place))


if __name__ == "__main__":
    main()
