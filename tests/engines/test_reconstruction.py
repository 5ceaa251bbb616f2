"""Edge reconstruction: the counts, the one property that the proof needs, and that it can fail."""

import random
import sqlite3
from contextlib import closing
from itertools import combinations

import deck_rules
import probes
import pytest
from support import COUNTS, classes, cli, collected, geng, known_counts, make_search, thorough, walk

import earsearch
from earsearch import Graph
from earsearch.campaign import cutting
from earsearch.engines.kernel.binding import Kernel
from earsearch.engines.opening import open_engine
from earsearch.engines.program import Program
from earsearch.engines.reference import ears, reconstruction
from earsearch.properties import nauty
from earsearch.properties.cuts import has_removable_edge
from earsearch.traversal.slices import Share

TRIANGLE_AND_POINT = Graph.from_edges(4, [(0, 1), (1, 2), (0, 2)])
CLAW = Graph.from_edges(4, [(0, 1), (0, 2), (0, 3)])
UP_TO_EIGHT = make_search("reconstruction", "3:8", "3:28")


@pytest.mark.usefixtures("each_path")
@pytest.mark.parametrize(
    ("order", "checked"),
    [(8, 4804), (9, 111255), thorough(10, 4056378)],
)
def test_the_kernel_checks_every_graph_and_finds_no_collision(order, checked):
    tally = walk("reconstruction", order).tally
    assert (tally.graphs, tally.collisions) == (checked, 0)
    assert tally.told_apart[0] > 0 < tally.told_apart[1]


@pytest.mark.unsanitized
def test_the_reference_engine_checks_every_graph_and_finds_no_collision():
    tally = walk("reconstruction", 7, engine="reference").tally
    assert (tally.counts, tally.collisions) == (known_counts(7, 13), 0)
    assert tally.told_apart[0] > 0 < tally.told_apart[1]


def parents_and_children(engine, most=8):
    """Every graph up to that order but the cycles, with the parent that the engine gave it."""
    nodes, pairs = list(engine.tops), []
    for node in nodes:
        for child, _ in engine.explore([(node, 1)], 1).unfinished:
            nodes.append(child)
            pairs.append((Graph.from_graph6(node), Graph.from_graph6(child)))
    assert len(nodes) == sum(graphs for (order, _), graphs in COUNTS.items() if order <= most)
    return pairs


@pytest.mark.unsanitized
@pytest.mark.parametrize("step", [8, thorough(1)])
@pytest.mark.lengthy
def test_the_deck_alone_gives_the_parent_that_the_kernel_used(step):
    kernel, chance = Kernel(Program(UP_TO_EIGHT)), random.Random(0)
    for parent, child in parents_and_children(kernel)[::step]:
        deck = deck_rules.deck_of(child, chance)
        if has_removable_edge(child):
            found = deck_rules.kernel_parent(
                deck, lambda card: probes.label(kernel, card).canonical
            )
        else:
            found = deck_rules.kernel_parent_of_minimal(
                probes.label(kernel, deck_rules.rebuilt(deck)).canonical
            )
        assert classes([found]) == classes([parent])


@pytest.mark.unsanitized
@pytest.mark.parametrize("most", [7, thorough(8)])
@pytest.mark.lengthy
def test_the_deck_alone_gives_the_parent_that_the_reference_engine_used(most):
    chance, search = random.Random(0), make_search("reconstruction", (3, most), "3:")
    for parent, child in parents_and_children(
        open_engine(Program(search, engine="reference")), most
    ):
        deck = deck_rules.deck_of(child, chance)
        if reconstruction.is_detectably_reconstructible(child):
            graph = deck_rules.rebuilt(deck)
            shortest = ears.shortest_deletable(graph, lambda _: True)
            ear = next(e for e in shortest if ears.is_default_deletion(graph, e, shortest))
            found = ears.without(graph, ear)
        else:
            found = deck_rules.reference_parent(deck)
        assert classes([found]) == classes([parent])


@pytest.mark.unsanitized
@pytest.mark.lengthy
def test_exactly_the_siblings_that_their_decks_invariants_leave_together_reach_the_last_stage():
    kernel, chance = Kernel(Program(make_search("reconstruction", 10, "10:14"))), random.Random(0)
    nodes, reached = list(kernel.tops), 0
    for node in nodes:
        outcome, order = kernel.explore([(node, 1)], 1), Graph.from_graph6(node).order
        nodes += [child for child, _ in outcome.unfinished]
        children = [Graph.from_graph6(child) for child, _ in outcome.unfinished]
        stages = [0, 0, 0]
        for pair in combinations([child for child in children if child.order == order], 2):
            if sorted(pair[0].degrees) != sorted(pair[1].degrees):
                stages[0] += 1
            elif deck_rules.profile(pair[0]) != deck_rules.profile(pair[1]):
                stages[1] += 1
            else:
                decks = (deck_rules.deck_of(graph, chance) for graph in pair)
                stages[2 if len(set(map(deck_rules.kernel_invariant, decks))) == 1 else 1] += 1
        assert outcome.tally.told_apart == stages
        reached += stages[2]
    assert reached


def test_the_reference_comparison_sees_equal_decks_and_unequal_ones():
    assert reconstruction.first_difference(TRIANGLE_AND_POINT, CLAW) is None
    two_triangles = Graph.from_edges(6, [(0, 1), (1, 2), (0, 2), (3, 4), (4, 5), (3, 5)])
    assert reconstruction.first_difference(Graph.cycle(6), two_triangles) == 2


@pytest.mark.usefixtures("each_path")
def test_the_kernel_finds_exactly_the_known_pairs_with_equal_decks():
    kernel = Kernel(Program(UP_TO_EIGHT))
    assert classes(probes.deck_partners(kernel, TRIANGLE_AND_POINT)) == classes([CLAW])
    graphs = [Graph.from_graph6(text) for order in (4, 5, 6) for text in geng(order)]
    partners = [classes(probes.deck_partners(kernel, graph)) for graph in graphs]
    assert partners == [classes(nauty.deck_partners(graph)) for graph in graphs]
    assert sum(map(bool, partners)) == 12  # two pairs on each order


def test_a_planted_collision_travels_from_the_worker_to_the_output(tmp_path, monkeypatch):
    planted = [Share([], [TRIANGLE_AND_POINT.to_graph6()])]
    monkeypatch.setattr(cutting, "balanced_shares", lambda *_: planted)
    earsearch.plan("reconstruction", "3:4", out=tmp_path)
    cli("work", tmp_path)
    pair = [nauty.canonical_form(graph).to_graph6() for graph in (TRIANGLE_AND_POINT, CLAW)]
    assert f"collision: {pair[0]} {pair[1]}" in cli("collect", tmp_path).stdout
    summary = collected(tmp_path)
    assert (summary["collisions"], summary["collision_pairs"]) == (1, [pair])
    with closing(sqlite3.connect(tmp_path / "results.db")) as db:
        assert db.execute("SELECT graph6, partner_graph6 FROM solutions").fetchall() == [(*pair,)]
    assert cli("export", tmp_path).stdout.split() == pair
