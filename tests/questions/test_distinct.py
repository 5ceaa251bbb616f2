"""`--distinct`, against classes that are made in Python and against published counts."""

import json
from collections import defaultdict

import pytest
from support import classes, cli, geng, large, lengthy, refusal, thorough

import earsearch
from earsearch import Graph
from earsearch.engines.kernel.classes import Classes
from earsearch.errors import BadInput, QuestionFailed
from earsearch.questions.records import record_of


def classes_by(texts, order):
    found = defaultdict(list)
    for text in geng(order):
        found[repr([Graph.from_graph6(text).value(one) for one in texts])].append(text)
    return [*found.values()]


def as_lists(lines):
    return sorted(sorted(classes(line)) for line in lines)


@pytest.mark.parametrize(
    "texts",
    [
        ["characteristic_polynomial"],
        large(["diameter", "degree_sequence", "planar"]),
        large(["sorted(distance(u, v) / 3 for u, v in pairs(V))", "-girth"]),
        # Some graphs of a class overflow on the way, and so get their record from Python.
        large(["sum(2 ** (15 * degree(v)) for v in V) % 7 / 2 - 1", "10**30 * (m > 9)"]),
        lengthy(["spectrum", "randic_index"]),
    ],
    ids=str,
)
def test_the_figures_and_the_classes_are_those_of_the_plain_values(tmp_path, texts):
    right, words = classes_by(texts, 6), [word for one in texts for word in ("--distinct", one)]
    mates = [one for one in right if one[1:]]
    row = {"vertices": 6, "graphs": 156, "values": len(right), "with_mates": sum(map(len, mates))}
    ways = [("run", "graphs", "-n", 6), ("check", "graphs")]
    ways += [(*ways[0], "--engine", "reference"), (*ways[0], "--plain"), (*ways[1], "--why")]
    for way in ways[: 5 if texts[1:] else 2]:
        done = cli(*way, *words, "--json", "-o", tmp_path / "mates", input="\n".join(geng(6)))
        assert json.loads(done.stdout)["distinct"] == [
            {**row, "largest_class": max(map(len, right))}
        ]
        lines = (tmp_path / "mates").read_text().splitlines()
        assert as_lists(map(str.split, lines)) == as_lists(mates)


@pytest.mark.parametrize(
    ("family", "name", "key", "counts"),
    [
        lengthy("connected", "characteristic", "values", [821, 10423, 236064]),
        lengthy("connected", "chromatic", "values", [231, 1650, 21121]),
        lengthy("graphs", "characteristic", "with_mates", [110, 1722, 51039]),
        thorough("connected", "characteristic", "values", [821, 10423, 236064, 10375796]),
        thorough("connected", "chromatic", "values", [231, 1650, 21121, 584432]),
        thorough("graphs", "characteristic", "with_mates", [110, 1722, 51039, 2560606]),
    ],
)
def test_published_counts(family, name, key, counts):
    table = earsearch.tally(family, (7, 6 + len(counts)), distinct=f"{name}_polynomial", workers=2)
    assert [row[key] for row in table.distinct] == counts


def test_keys_with_one_hash_stay_apart():
    """Among so many, about ten pairs have the same 32 bits."""
    store, total = Classes(keeps_graphs=False), 300_000
    keys = (b"\x09" + (7919 * k * k).to_bytes(8, "little") for k in range(total))
    store.add(b"".join(len(key).to_bytes(4, "little") + key + b"\0" for key in keys))
    assert [(row["values"], row["with_mates"]) for row in store.table()] == [(total, 0)]


def test_a_class_may_be_longer_than_a_block_of_text():
    store, graph = Classes(keeps_graphs=True), Graph.cycle(64).to_graph6()
    store.add(record_of(64, [1], graph) * 4000 + record_of(3, [(1, "1/2")], "Bw") * 2)
    assert b"".join(store.lines()).decode() == f"Bw Bw\n{' '.join([graph] * 4000)}\n"


def test_it_stops_at_its_limit_with_advice(monkeypatch):
    monkeypatch.setenv("EARSEARCH_MEMORY_MB", "1")
    with pytest.raises(QuestionFailed, match=r"no more room after \d+ values .* 1 MB.* -e 20"):
        earsearch.tally("graphs", 9, distinct="characteristic_polynomial")
    monkeypatch.setenv("EARSEARCH_MEMORY_MB", "1G")
    with pytest.raises(BadInput, match="EARSEARCH_MEMORY_MB takes a whole number"):
        earsearch.tally("graphs", 3, distinct="m")


def test_a_value_that_is_undefined_shows_its_graph():
    with pytest.raises(QuestionFailed, match=r"a division by zero on the graph B\?"):
        earsearch.tally("graphs", 3, distinct="1 / m")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("plan", "--out", "new"), "not with a campaign. If equal values imply equally many edges"),
        (("run", "--part", "0/2"), "run it once for each number of edges"),
        (("run", "--first"), "--distinct compares them all"),
        (("run", "--maximize", "m"), "does not go with an extreme"),
        (("run", "--distinct", "center"), "depends on the labels"),
    ],
)
def test_what_it_cannot_go_with_is_refused(tmp_path, words, cause):
    assert cause in refusal(
        words[0], "graphs", "-n", 5, "--distinct", "m", *words[1:], cwd=tmp_path
    )
    assert not [*tmp_path.iterdir()]
