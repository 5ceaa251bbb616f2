"""Both engines' ear trees against Robinson's counts and geng's graphs."""

from functools import partial

import pytest
from support import (
    COUNTS,
    PATHS,
    classes,
    geng,
    known_counts,
    large,
    lengthy,
    thorough,
    unsanitized,
)
from support import walk as walk_any_tree

from earsearch.searches.formulas.robinson import biconnected_counts

walk = partial(walk_any_tree, tree="ears")


@pytest.mark.usefixtures("each_path")
@pytest.mark.parametrize(
    ("order", "max_size"),
    [
        *((n, n * (n - 1) // 2) for n in range(3, 10)),
        *((10, 16), thorough(10, 45), (13, 17), lengthy(16, 20), (17, 20), (18, 21)),
    ],
)
def test_the_kernel_counts_right_at_every_number_of_edges(order, max_size):
    tally = walk("biconnected", order, (order, max_size), keep=False).tally
    assert tally.counts == known_counts(order, max_size)


@pytest.mark.parametrize("order", [*range(3, 9), thorough(9)])
def test_the_kernel_prints_the_graphs_of_geng(order):
    # The other paths print the same text, as a test below shows.
    assert classes(walk("biconnected", order).solutions) == classes(geng("-C", order))


@pytest.mark.parametrize("order", [*range(3, 8), thorough(8)])
@pytest.mark.unsanitized
def test_the_reference_engine_prints_the_graphs_of_geng(order):
    found = walk("biconnected", order, engine="reference").solutions
    assert classes(found) == classes(geng("-C", order))


@pytest.mark.parametrize("engine", ["kernel", "reference"])
def test_ranges_of_vertices_and_edges_hold_both_ends(engine):
    expected = {(n, m): c for (n, m), c in COUNTS.items() if 5 <= n <= 8 and 7 <= m <= 9}
    assert walk("biconnected", "5:8", "7:9", engine).tally.counts == expected


@pytest.mark.usefixtures("each_path")
@pytest.mark.parametrize("order", [31, 32, 33, unsanitized(63), unsanitized(64)])
@pytest.mark.lengthy
def test_one_edge_beyond_a_cycle_gives_the_theta_graphs(order):
    # Three paths share order - 2 inner vertices, and at most one of them has none.
    inner = order - 2
    thetas = sum(a <= b <= inner - a - b for a in range(inner + 1) for b in range(1, inner + 1))
    found = classes(walk("biconnected", order, order + 1).solutions)
    assert (len(found), found.total()) == (thetas, thetas)


@pytest.mark.unsanitized
@pytest.mark.parametrize("most", [34, thorough(35)])
@pytest.mark.lengthy
def test_the_widest_vectors_count_like_the_formula(most):
    expected = {key: count for key, count in biconnected_counts(33, most).items() if key[0] == 33}
    assert walk("biconnected", 33, (33, most), keep=False).tally.counts == expected


@pytest.mark.parametrize(
    ("family", "vertices", "edges", "options"),
    [
        ("biconnected", "3:9", None, {}),
        ("biconnected", 19, 22, {"girth": 6}),
        ("biconnected", 34, 36, {"girth": 16}),
        ("biconnected", 64, 65, {"girth": 42}),
        ("reconstruction", 9, None, {}),
        large("saturated", "5:10", None, {"r": 4}),
    ],
)
def test_every_instruction_set_walks_the_same_tree(monkeypatch, family, vertices, edges, options):
    if len(PATHS) == 1:
        pytest.skip("this processor has only the portable path")
    seen = []
    for path in PATHS:
        monkeypatch.setenv("EARSEARCH_PATH", path)
        outcome = walk(family, vertices, edges, **options)
        seen.append((outcome.tally.to_json(), outcome.solutions))
    assert seen[0] == seen[1]
    assert seen[0][0]["counts"]


@pytest.mark.usefixtures("each_path")
def test_every_vector_width_walks_the_same_tree():
    # With so few edges, the higher limits on the vertices add nothing but the width.
    seen = {walk("biconnected", (9, most), (9, 13)).solutions for most in (16, 32, 64)}
    assert len(seen) == 1
