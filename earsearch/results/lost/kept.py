"""What is remembered of a campaign's graphs while they are checked."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain, islice, zip_longest
from random import Random

from earsearch.graph import Graph
from earsearch.results.comparison import key_of

MOST_SAMPLED = 20_000
"""Of each order."""
MOST_SHOWN = 10


def class_of(graph: Graph) -> bytes:
    return key_of([graph])


def shown(graphs: Iterable[Graph]) -> str:
    """The first few, each on a line of its own."""
    return "".join(f"\n  {graph.to_graph6()}" for graph in islice(graphs, MOST_SHOWN))


class Kept:
    """The class of each graph, and a seeded sample of the graphs themselves."""

    def __init__(self, seed: int) -> None:
        self.classes: set[bytes] = set()
        self._chance, self._offered = Random(seed), Counter[int]()
        self._samples: dict[int, list[Graph]] = defaultdict(list)

    def offer(self, graph: Graph) -> None:
        """Each graph of an order has the same chance to end in the sample."""
        sample = self._samples[graph.order]
        self._offered[graph.order] += 1
        if len(sample) < MOST_SAMPLED:
            sample.append(graph)
        elif (place := self._chance.randrange(self._offered[graph.order])) < MOST_SAMPLED:
            sample[place] = graph

    def sample(self) -> Iterator[Graph]:
        """Shuffled, with the orders taking turns from the largest down."""
        samples = (self._samples[order] for order in sorted(self._samples, reverse=True))
        shuffled = [self._chance.sample(graphs, len(graphs)) for graphs in samples]
        return filter(None, chain.from_iterable(zip_longest(*shuffled)))
