"""The two engines' canonical deletions, worked out again from nothing but an edge deck.

This follows docs/proofs/reconstruction.md, and shares no code with either engine's rule.
"""

from collections import Counter
from itertools import combinations

import pynauty
from support import classes, to_nauty

from earsearch.engines.reference import ears
from earsearch.properties.cuts import is_biconnected

WORD = 0xFFFF


def deck_of(graph, chance):
    """The cards in a random order, each with random labels."""
    cards = (graph.toggled(*edge) for edge in chance.sample(graph.edges, graph.size))
    return [card.induced(chance.sample(range(graph.order), graph.order)) for card in cards]


def end_degrees(deck):
    """For each card, the degrees p >= q that the missing edge's ends have in the graph."""

    def guesses(degrees):
        return {
            tuple(sorted(d + (v in pair) for v, d in enumerate(degrees))): (
                degrees[pair[1]] + 1,
                degrees[pair[0]] + 1,
            )
            for pair in combinations(range(len(degrees)), 2)
        }

    sequences = [tuple(sorted(card.degrees)) for card in deck]
    options = {degrees: guesses(degrees) for degrees in set(sequences)}
    fitting = []
    for sequence in set.intersection(*map(set, options.values())):
        ends = [options[degrees][sequence] for degrees in sequences]
        if Counter(d for pair in ends for d in pair) == {
            d: d * sequence.count(d) for d in sequence
        }:
            fitting.append(ends)
    (ends,) = fitting
    return ends


def rebuilt(deck):
    """The one graph with this deck, by trying every way to complete a card."""
    wanted = classes(deck)
    graphs = (deck[0].toggled(*pair) for pair in deck[0].non_edges)
    fitting = [g for g in graphs if classes(g.toggled(*edge) for edge in g.edges) == wanted]
    assert len(classes(fitting)) == 1
    return fitting[0]


def weight(d):
    return ((d * 0x4F3A + 0x2E6B) * d + 0x9C36) * d


def step(d):
    return weight(d) - weight(d - 1)


def sums(graph, values):
    return [sum(values[w] for w in graph.neighbours(v)) for v in range(graph.order)]


def around(graph):
    return sums(graph, [weight(d) for d in graph.degrees])


def colours(graph):
    return [(a + d) & WORD for a, d in zip(around(graph), graph.degrees)]


def profile(graph):
    return sum(x * (x ^ x >> 7) for x in colours(graph)) & WORD


def scramble(value):
    x = (value + 0x3D4D) * 0x88B5 & WORD
    return (x ^ x >> 7) * 0xDB2D & WORD


def fingerprint(graph):
    colour = [scramble(x) for x in colours(graph)]
    for _ in range(2):
        colour = [scramble((c >> 1) + s) for c, s in zip(colour, sums(graph, colour))]
    return sum(colour) & WORD


def scores(deck, ends):
    whole = sum(weight(p) * weight(q) for p, q in ends)
    for card, (p, q) in zip(deck, ends):
        weights = [weight(d) for d in card.degrees]
        rest = sum(weights[v] * weights[w] for v, w in card.edges)
        yield whole - rest - weight(p) * weight(q) + step(p) * weight(q) + step(q) * weight(p)


def removable_cards(deck):
    """The 2-connected cards, each with its ranks 1 and 2."""
    ends = end_degrees(deck)
    ranks = ((pair, (score + 128) % 256) for pair, score in zip(ends, scores(deck, ends)))
    return [(rank, card) for rank, card in zip(ranks, deck) if is_biconnected(card)]


def kernel_parent(deck, canonical_form):
    """For a deck with a 2-connected card."""
    cards = removable_cards(deck)
    top = max(rank for rank, _ in cards)
    tied = (card for rank, card in cards if rank == top)
    return max(tied, key=lambda c: (profile(c), fingerprint(c), canonical_form(c).rows))


def kernel_invariant(deck):
    """The top rank, and the hash of all edges' degrees and scores."""
    ends = end_degrees(deck)
    spectrum = sum(
        2 * (scramble(score + scramble(p) + scramble(q)) >> 1)
        for (p, q), score in zip(ends, scores(deck, ends))
    )
    return max(rank for rank, _ in removable_cards(deck)), spectrum & WORD


def kernel_parent_of_minimal(graph):
    """For a graph with the kernel's canonical labels."""
    sums_around = around(graph)

    def rank(ear):
        return sum(sums_around[v] for v in ear.ends) & WORD, sum(1 << v for v in ear.ends)

    return ears.without(graph, max(ears.shortest_deletable(graph, lambda _: True), key=rank))


def reference_parent(deck):
    """For the deck of a graph that is not detectably reconstructible."""
    ends = end_degrees(deck)
    choices = [(pair[::-1], card, card) for card, pair in zip(deck, ends) if is_biconnected(card)]
    for card, (p, q) in zip(deck, ends) if not choices else ():
        if q == 2:  # an ear of order 1 has lost an edge, and hangs by the other
            leaf = card.degrees.index(1)
            rest = card.induced(v for v in range(card.order) if v != leaf)
            if is_biconnected(rest):
                other_end = card.degrees[card.neighbours(leaf)[0]]
                choices.append((tuple(sorted((p, other_end))), card, rest))
    times = Counter(pair for pair, _, _ in choices)
    rarest = min(times, key=lambda pair: (times[pair], pair))
    cards = [(card, rest) for pair, card, rest in choices if pair == rarest]
    return min(cards, key=lambda choice: pynauty.certificate(to_nauty(choice[0])))[1]
