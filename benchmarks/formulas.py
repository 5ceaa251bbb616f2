"""Races compiled formulas against the same in C by hand, and in Python with networkx."""

from __future__ import annotations

import argparse
import json
import shlex
import sys
import time
from collections.abc import Callable
from itertools import combinations
from pathlib import Path
from statistics import geometric_mean
from typing import Any

import networkx as nx
from measure import (
    EARSEARCH,
    GENG,
    Cost,
    Target,
    heading,
    measure,
    race_in_units,
    row,
    unit_seconds,
)

BY_HAND = Path(__file__).with_name("formulas.c")
GRAPHS = 11716571


def _sets(graph: Any, sizes: range) -> Any:
    return (part for k in sizes for part in combinations(graph, k))


FORMULAS: dict[str, tuple[str, Callable[[Any], object]]] = {
    "zagreb": (
        "sum(degree(u) * degree(v) for u, v in E)",
        lambda g: sum(g.degree[u] * g.degree[v] for u, v in g.edges),
    ),
    "wiener": ("sum(distance(u, v) for u, v in pairs(V))", nx.wiener_index),
    "twins": (
        "any(N(u) - {v} == N(v) - {u} for u, v in pairs(V))",
        lambda g: any({*g[u]} - {v} == {*g[v]} - {u} for u, v in combinations(g, 2)),
    ),
    "local_independence": (
        "sum(independence_number(G[N(v)]) for v in V)",
        lambda g: sum(nx.max_weight_clique(nx.complement(g.subgraph(g[v])), None)[1] for v in g),
    ),
    "total_domination": (
        "min(len(S) for S in subsets(V) if all(N(v) & S for v in V))",
        lambda g: next(len(s) for s in _sets(g, range(11)) if all({*g[v]} & {*s} for v in g)),
    ),
    "induced_tree": (
        "max(len(S) for S in subsets(V) if tree(G[S]))",
        lambda g: next(len(s) for s in _sets(g, range(10, 0, -1)) if nx.is_tree(g.subgraph(s))),
    ),
    "connected_sets": (
        "sum(1 for S in subsets(V) if connected(G[S]))",
        lambda g: sum(nx.is_connected(g.subgraph(s)) for s in _sets(g, range(1, 11))),
    ),
}
CONJECTURE_200 = (
    "connected -n 4:11 --define 'l(v) = independence_number(G[N(v)])' --where 'not traceable' "
    "--where 'max(len(S) for S in subsets(V) if tree(G[S])) == ceil(1 + mean(l(v) for v in V))'"
)
LAMAN = "all(edges(G[S]) <= 2 * len(S) - 3 for S in subsets(V) if len(S) >= 2)"
PATTERNS = ("K3", "K4", "K5", "C4", "C5", "C6", "bull", "bowtie", "diamond", "K2,3", "claw")
TALLIES = (
    *("diameter", "radius", "girth", "connectivity", "edge_connectivity", "chromatic_number"),
    *("clique_number", "independence_number", "matching_number", "group_order", "bipartite"),
    *("planar", "eulerian", "hamiltonian", "chordal", "regular"),
    *(f'copies("{pattern}") == 0' for pattern in PATTERNS),
)
TARGETS = (
    Target(CONJECTURE_200, 1, 30),
    Target(f"connected -n 11 -e 19 --where '{LAMAN}'", 2039273, 8),
    Target("connected -n 3:9 " + shlex.join(f"--tally={text}" for text in TALLIES), 273191, 2),
)
OTHER_SHAPES = (
    "--tally 'sum(abs(degree(u) - degree(v)) for u, v in E)'",
    "--maximize 'sum(degree(v) * eccentricity(v) for v in V)' --per edges",
    "--tally 'chromatic_number + chromatic_number(complement(G))'",
    *(f"--tally {name}" for name in ("degree_sequence", "cut_vertices", "szeged_index")),
    *(f"--tally {name}" for name in ("feedback_vertex_number", "metric_dimension", "max_cut")),
    *(f"--tally {name}" for name in ("circumference", "treewidth", "zero_forcing_number")),
    *("--maximize harmonic_index", "--sum harary_index"),
)


def run(words: str, repeat: int) -> Cost:
    given = (EARSEARCH, "run", *shlex.split(words), "--json", "--workers", 1)
    return min(measure(*given) for _ in range(repeat))


def table_of(cost: Cost) -> dict[int, int]:
    summary = json.JSONDecoder().raw_decode(cost.output[cost.output.index('{"') :])[0]
    return {int(cell["values"][0]): cell["graphs"] for cell in summary["tally"]}


def in_python(find: Callable[[Any], object], sample: list[Any]) -> float:
    """The seconds for all graphs, from those for the sample. Reading them is not counted."""
    start, done = time.process_time(), 0
    while time.process_time() - start < 1:
        find(sample[done * 7919 % len(sample)])
        done += 1
    return (time.process_time() - start) / done * GRAPHS


def race_by_hand(repeat: int) -> None:
    lines = measure(GENG, "-cq", 10).output.split()[::5000]
    sample, ratios = [nx.from_graph6_bytes(line.encode()) for line in lines], []
    heading("formula", "CPU", "by hand", "ours against that", "networkx against ours")
    for name, (text, find) in FORMULAS.items():
        ours = run(f"connected -n 10 --tally {shlex.quote(text)}", repeat)
        theirs = run(f"connected -n 10 --family {BY_HAND} --tally {name}", repeat)
        if table_of(ours) != table_of(theirs):
            sys.exit(f"the tables differ for {text}")
        ratios.append(ours.cpu_seconds / theirs.cpu_seconds)
        gain = in_python(find, sample) / ours.cpu_seconds
        seconds = (f"{cost.cpu_seconds:.2f} s" for cost in (ours, theirs))
        verdicts = ", MISSED" * (ratios[-1] > 2), ", MISSED" * (gain < 300)
        row(f"`{text}`", *seconds, f"{ratios[-1]:.2f}{verdicts[0]}", f"{gain:.0f}{verdicts[1]}")
    mean = geometric_mean(ratios)
    row("geometric mean", "", "", f"{mean:.2f}" + ", MISSED" * (mean > 1.25), "")


def time_other_shapes(repeat: int) -> None:
    unit = unit_seconds()
    heading("earsearch run connected -n 10", "units")
    for words in ("", *OTHER_SHAPES):
        seconds = run(f"connected -n 10 {words}", repeat).cpu_seconds
        row(f"`{words or '--count'}`", f"{seconds / unit:.2f}")


def time_the_start(repeat: int) -> None:
    heading("earsearch run connected -n 4", "CPU beyond that of `--tally edges`")
    least = run("connected -n 4 --tally edges", 3 * repeat).cpu_seconds
    asked = [f"--tally '{FORMULAS['zagreb'][0]}'", "--tally wiener_index", "--tally harmonic_index"]
    for words in (*asked, CONJECTURE_200.partition("4:11 ")[2]):
        more = run(f"connected -n 4 {words}", 3 * repeat).cpu_seconds - least
        row(f"`{words}`", f"{more:.2f} s" + ", MISSED" * (more > 0.3))


def main() -> None:
    parts: dict[str, Callable[[int], None]] = {
        "hand": race_by_hand,
        "targets": lambda repeat: race_in_units(TARGETS, repeat),
        "shapes": time_other_shapes,
        "start": time_the_start,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeat", type=int, default=1)
    parser.add_argument("--only", choices=parts)
    arguments = parser.parse_args()
    for name, part in parts.items():
        if arguments.only in (None, name):
            part(arguments.repeat)


if __name__ == "__main__":
    main()
