"""The graphs that the manual publishes, against the definition and nauty."""

import re
from collections import Counter
from itertools import combinations

import networkx as nx
import pynauty
import pytest
from support import ROOT, classes, known, to_nauty

from earsearch import Graph

PAGE = (ROOT / "docs/results.md").read_text("utf-8")
LISTED = re.findall(r"^ (\d) +(\d+)  ([\dx ]+?)  +(\d+)  (\S+)", PAGE, re.M)


@pytest.mark.parametrize(("r", "order", "degrees", "group", "text"), LISTED)
def test_a_listed_graph_is_what_the_page_says(r, order, degrees, group, text):
    graph, size = nx.from_graph6_bytes(text.encode()), int(r) - 2
    cliques = [set(clique) for clique in nx.find_cliques(graph)]
    assert max(map(len, cliques)) < int(r)
    for pair in nx.non_edges(graph):
        common = set(nx.common_neighbors(graph, *pair))
        assert len({s for c in cliques for s in combinations(sorted(c & common), size)}) == 1
    times = Counter(degree for _, degree in graph.degree)
    assert max(times) + 1 < len(graph) == int(order)
    spelt = " ".join(f"{d}x{times[d]}" if len(times) > 1 else str(d) for d in sorted(times))
    assert spelt == degrees
    assert pynauty.autgrp(to_nauty(Graph.from_graph6(text)))[1:3] == (int(group), 0)


def test_the_list_has_each_graph_of_the_table_once_and_all_known_ones():
    found = classes(text for *_, text in LISTED)
    counted = re.findall(r"^\| \d \| [\d to]+ \| \**(\d+)\** \| (?:agrees|not run)", PAGE, re.M)
    assert len(found) == len(LISTED) == sum(map(int, counted))
    assert classes(row["graph6"] for row in known("saturated")) <= found
