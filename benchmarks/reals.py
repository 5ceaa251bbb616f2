"""Races questions about spectra and other reals against geng piped into numpy."""

from __future__ import annotations

import argparse
import json
import os
import shlex
import subprocess
import sys
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from measure import EARSEARCH, GENG, Cost, heading, measure, row, unit_seconds


class Question(NamedTuple):
    words: str
    units: float | None = None
    """The target."""
    in_numpy: str = ""


QUESTIONS = (
    Question("connected -n 10 --maximize energy", 4, "energy"),
    Question(
        "connected -n 10 --where 'sum(x**2 for x in spectrum if x > 0) < n - 1'", 4, "squares"
    ),
    Question("connected -n 10 --maximize 'sum(abs(x - 2 * m / n) for x in laplacian_spectrum)'", 4),
    Question("connected -n 10 --minimize 'sum(abs(x) for x in distance_spectrum)'", 4),
    Question("connected -n 10 --maximize 'sum(exp(x) for x in spectrum)'", 4),
    Question("connected -n 10 --maximize spectral_radius --per edges", 1.5),
    Question("connected -n 10 --tally nullity", 0.7, "nullity"),
    Question("connected -n 10 --where integral", 0.7, "integral"),
    Question("connected -n 12 --where 'spectrum[-1] >= -2'", 1),
    Question("connected -n 10 --maximize randic_index", 0.7, "randic"),
    Question("graphs -n 10 --distinct characteristic_polynomial", 2),
    # These have no target, and show where we are weak.
    Question("connected -n 10 --tally distinct_eigenvalues"),
    Question("connected -n 10 --maximize spanning_trees --per edges"),
    Question("connected -n 10 --distinct chromatic_polynomial"),
    Question("connected -n 20 --min-degree 3 --max-degree 3 --maximize energy"),
    Question("connected -n 8 --sum energy"),
    Question("connected -n 8 --where 'sum(x**2 for x in spectrum) == 2 * m'"),
)


def matrices() -> Iterator[Any]:
    """The adjacency matrices of the connected graphs on 10 vertices, in batches."""
    import numpy as np

    later, earlier = np.tril_indices(10, -1)
    with subprocess.Popen([GENG, "-cq", "10"], stdout=subprocess.PIPE) as geng:
        assert geng.stdout
        while text := geng.stdout.read(10 * 4096):
            letters = np.frombuffer(text, np.uint8).reshape(-1, 10)[:, 1:9, None] - 63
            bits = np.unpackbits(letters, axis=2)[:, :, 2:].reshape(-1, 48)[:, :45]
            batch = np.zeros((len(bits), 10, 10))
            batch[:, later, earlier] = batch[:, earlier, later] = bits
            yield batch


def in_numpy(name: str) -> float:
    """As a careful user would, with tolerances."""
    import numpy as np

    def randic(batch: Any) -> Any:
        weights = batch.sum(axis=2) ** -0.5
        return np.einsum("gu,guv,gv->g", weights, batch, weights) / 2

    of_spectra: dict[str, Callable[[Any], Any]] = {
        "energy": lambda x: abs(x).sum(axis=1),
        "squares": lambda x: (x.clip(0) ** 2).sum(axis=1) < 9 - 1e-9,
        "nullity": lambda x: (abs(x) > 1e-9).all(axis=1),
        "integral": lambda x: (abs(x - x.round()) < 1e-9).all(axis=1),
    }
    find = randic if name == "randic" else lambda batch: of_spectra[name](np.linalg.eigvalsh(batch))
    gather = np.max if name in ("energy", "randic") else np.sum
    return float(gather([gather(find(batch)) for batch in matrices()]))


def answer_of(cost: Cost) -> float:
    """The extreme, the first count of the table, or the number of solutions."""
    summary = json.JSONDecoder().raw_decode(cost.output[cost.output.index('{"') :])[0]
    if "extremes" in summary:
        return float(summary["extremes"][0]["value"])
    return float(summary["tally"][0]["graphs"] if "tally" in summary else summary["solutions"])


def race(question: Question, repeat: int, with_numpy: bool) -> None:
    """The unit is measured next to each run, since the speed of a shared machine drifts."""
    words = (EARSEARCH, "run", *shlex.split(question.words), "--json", "--workers", 1)
    runs = [(unit_seconds(1), measure(*words)) for _ in range(repeat)]
    unit, ours = min(one for one, _ in runs), min(one for _, one in runs)
    units, theirs = ours.cpu_seconds / unit, ""
    if question.in_numpy and with_numpy:
        cost = measure(sys.executable, __file__, "--numpy", question.in_numpy)
        if abs(float(cost.output) - answer_of(ours)) > 1e-6:
            sys.exit(f"numpy gives {cost.output} for {question.words}")
        theirs = f"{cost.cpu_seconds / unit:.1f}"
    target = f"{question.units:g}" + ", MISSED" * (units > question.units) if question.units else ""
    row(
        f"`{question.words}`",
        f"{units:.2f}",
        target,
        theirs,
        f"{ours.memory_mb:.0f}",
        f"{unit:.1f}",
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeat", type=int, default=1)
    parser.add_argument("--only", default="", help="only the questions that have this text")
    parser.add_argument("--without-numpy", action="store_true")
    parser.add_argument("--numpy", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.numpy:
        print(in_numpy(arguments.numpy))
        return
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    for name in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"):  # which would slow numpy down
        os.environ.pop(name, None)
    heading("earsearch run", "units", "target", "geng and numpy", "MB", "seconds in a unit")
    for question in (one for one in QUESTIONS if arguments.only in one.words):
        race(question, arguments.repeat, not arguments.without_numpy)


if __name__ == "__main__":
    main()
