"""Every invariant by countg, networkx or brute force. Nothing here comes from earsearch."""

import math
import re
import subprocess
from functools import cache
from itertools import combinations, pairwise, permutations

import networkx as nx
import numpy as np
from support import geng, nauty_program, nauty_tool, need, shared

COUNTG = {
    "vertices": "n",
    "edges": "e",
    "min_degree": "d",
    "max_degree": "D",
    "components": "cc",
    "triangles": "T",
    "diameter": "Z",
    "radius": "z",
    "girth": "g",
    "connectivity": "G",
    "edge_connectivity": "GG",
    "clique_number": "k",
    "independence_number": "h",
    "chromatic_number": "N",
    "chromatic_index": "NN",
    "group_order": "a",
    "orbits": "o",
    'copies("C4")': "W",
    'copies("C5")': "P",
    'copies("diamond")': "WW",
    'induced_copies("3K1")': "TT",
}
_INFINITE = {"diameter": -1, "radius": -1, "girth": 0}


def by_countg(name, graphs):
    """Each graph's value, which `pickg -V` prints for those that it keeps."""
    words = [nauty_program("pickg"), "-qV", f"--{COUNTG[name]}"]
    said = subprocess.run(words, input="\n".join([*graphs, ""]), capture_output=True, text=True)
    need("unknown sort key" not in said.stderr, "nauty 2.9")
    values = [round(float(v)) for v in re.findall(r"^Graph \d+ : .*=(\S+)", said.stderr, re.M)]
    assert len(values) == len(graphs), said.stderr[:300]
    return [math.inf if value == _INFINITE.get(name) else value for value in values]


@cache
@shared
def of_order(order):
    """All graphs of a small order, and for each name the list of their values."""
    graphs = geng(order)
    values = {name: by_countg(name, graphs) for name in COUNTG}
    classes = {"bipartite": "-b", "chordal": "-T", "perfect": "-P", "split": "-S"}
    forms = nauty_tool("labelg", graphs=graphs)
    for name, flag in classes.items():
        members = set(geng(flag, "-l", order))
        values[name] = [form in members for form in forms]
    planar = set(nauty_tool("planarg", graphs=graphs))
    values["planar"] = [graph in planar for graph in graphs]
    matrices = np.array([nx.to_numpy_array(nx.from_graph6_bytes(g.encode())) for g in graphs]) > 0
    values["regular"] = [a == b for a, b in zip(values["min_degree"], values["max_degree"])]
    values["vertex_transitive"] = [number == 1 for number in values["orbits"]]
    are_even = ~(matrices.sum(axis=1) % 2).any(axis=1)
    values["eulerian"] = (are_even & (np.array(values["components"]) == 1)).tolist()
    cones = nauty_tool("addptg", "-c", graphs=graphs)
    planar_cones = set(nauty_tool("planarg", graphs=cones))
    values["outerplanar"] = [cone in planar_cones for cone in cones]
    others = nauty_tool("labelg", graphs=nauty_tool("complg", graphs=graphs))
    spectra = np.linalg.eigvalsh(matrices.astype(float))
    values["integral"] = (abs(spectra - spectra.round()) < 1e-9).all(axis=1).tolist()
    values["self_complementary"] = [a == b for a, b in zip(forms, others)]
    values["residue"] = [_residue(row) for row in matrices.sum(axis=1).tolist()]
    by_sets = {name: row.tolist() for name, row in _by_subsets(matrices, order).items()}
    return graphs, {**values, **_by_brute_force(matrices, order), **by_sets}


def _residue(degrees):
    while (degrees := sorted(degrees))[-1]:
        top = degrees.pop()
        degrees[-top:] = [degree - 1 for degree in degrees[-top:]]
    return len(degrees)


def _by_subsets(matrices, order):
    """Tables over all sets of vertices, for all graphs at once."""
    sets = [[v for v in range(order) if mask >> v & 1] for mask in range(1 << order)]
    rows, everything = (
        (matrices << np.arange(order)).sum(axis=2).T.astype(np.int16).copy(),
        (1 << order) - 1,
    )
    sizes = np.array([len(part) for part in sets], np.int16)
    paths = {1 << v: np.zeros((len(matrices), order, order), np.int16) for v in range(order)}
    names = ("longest_path", "circumference", "longest_induced_path", "longest_induced_cycle")
    best = dict.fromkeys((*names, "degeneracy"), 0)
    forcing, widths = order, {0: 0}
    for mask, part in list(enumerate(sets))[1:]:
        # paths[mask][graph, v, w] counts the paths from v to w through just that set.
        ways = paths.setdefault(mask, np.zeros_like(paths[1]))
        for w in part:
            shorter = paths.get(mask ^ 1 << w)
            if shorter is None:
                ways[:, w, w] = 1
            else:
                ways[:, :, w] = np.einsum("gvx,gx->gv", shorter, matrices[:, w].astype(np.int16))
        k, degrees = len(part), sizes[rows[part] & mask]
        cycles = (ways * matrices).sum(axis=(1, 2)) // (2 * k) * (k > 2)
        is_path, edges = ways.any(axis=(1, 2)), degrees.sum(axis=0) // 2
        found = (is_path * (k - 1), (cycles > 0) * k)
        found += (found[0] * (edges == k - 1), found[1] * (edges == k), degrees.min(axis=0))
        best = {name: np.maximum(best[name], value) for name, value in zip(best, found)}
        filled, choices = mask + 0 * rows[0], []
        for v in [*range(order)] * order:
            empty = rows[v] & ~filled
            filled = filled | empty * (sizes[empty] == 1) * (filled >> v & 1)
        forcing = np.minimum(forcing, np.where(filled == everything, k, order))
        for v in part:  # the last of the set to go, with the vertices that it then reaches
            reached = rows[v]
            for w in part * k:
                reached = reached | rows[w] * (reached >> w & 1)
            choices.append(np.maximum(widths[mask ^ 1 << v], sizes[reached & ~mask]))
        widths[mask] = np.min(choices, axis=0)
    return {
        **best,
        "hamiltonian_cycles": cycles,
        "hamiltonian_connected": (ways + np.eye(order, dtype=int)).all(axis=(1, 2)),
        "zero_forcing_number": forcing,
        "treewidth": widths[everything],
    }


def _by_brute_force(matrices, order):
    """Tries each set of vertices, each matching and each order, on all graphs at once."""
    pairs = list(combinations(range(order), 2))
    masks = sum(matrices[:, u, v].astype(np.int64) << i for i, (u, v) in enumerate(pairs))
    masks = masks + np.zeros(len(matrices), np.int64)

    def holding(edge_lists):
        wanted = {sum(1 << pairs.index((min(e), max(e))) for e in edges) for edges in edge_lists}
        return sum(((masks & mask) == mask for mask in wanted), np.zeros(len(masks), int))

    def matchings(size):
        lists = combinations(pairs, size)
        return holding(edges for edges in lists if len({v for e in edges for v in e}) == 2 * size)

    def dominated_by(size):
        closed = matrices | np.eye(order, dtype=bool)
        sets = combinations(range(order), size)
        return np.any([closed[:, chosen, :].any(axis=1).all(axis=1) for chosen in sets], axis=0)

    def cyclic_cuts():
        """A set holds a cycle if some part of it has as many edges as vertices."""
        sets = [[v for v in range(order) if mask >> v & 1] for mask in range(1 << order)]
        inner = [matrices[:, part][:, :, part].sum(axis=(1, 2)) // 2 for part in sets]
        cyclic = [edges >= max(len(part), 1) for part, edges in zip(sets, inner)]
        for mask, part in enumerate(sets):
            for v in part:
                cyclic[mask] = cyclic[mask] | cyclic[mask ^ 1 << v]
        sides = zip(cyclic, cyclic[::-1], inner, inner[::-1])
        return np.min([np.where(a & b, inner[-1] - e - f, np.inf) for a, b, e, f in sides], axis=0)

    paths = [path for path in permutations(range(order)) if path[0] <= path[-1]]
    cycles = [(*path, 0) for path in paths if path[0] == 0 and order > 2]
    found = {
        "matching_number": sum((matchings(k) > 0 for k in range(order // 2 + 1)), -1),
        "perfect_matchings": matchings(order // 2) * (order % 2 == 0),
        "domination_number": sum((~dominated_by(k) for k in range(1, order + 1)), 1),
        "traceable": holding(pairwise(path) for path in paths) > 0,
        "hamiltonian": holding(pairwise(cycle) for cycle in cycles) > 0,
    }
    cuts = [cut if cut == math.inf else int(cut) for cut in cyclic_cuts().tolist()]
    return {
        **{name: column.tolist() for name, column in found.items()},
        "cyclic_connectivity": cuts,
    }
