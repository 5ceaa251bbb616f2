"""`earsearch export`."""

import csv
import json

import networkx as nx
from support import classes, cli, geng, known_counts, refusal, result_path

import earsearch


def test_every_format_holds_the_same_graphs(finished):
    def export(form):
        return cli("export", finished, "--format", form).stdout

    graphs = export("graph6").split()
    assert classes(graphs) == classes(geng("-C", 7))
    sparse = (nx.from_sparse6_bytes(line.encode()) for line in export("sparse6").split())
    assert [nx.to_graph6_bytes(g, header=False).decode().strip() for g in sparse] == graphs
    assert [row["graph6"] for row in csv.DictReader(export("csv").splitlines())] == graphs
    document = json.loads(export("json"))
    assert [row["graph6"] for row in document["graphs"]] == graphs
    assert (document["complete"], document["solutions"]) == (True, 468)


def test_counts_export_as_csv(finished):
    rows = list(csv.reader(cli("export", finished, "--counts").stdout.splitlines()))[1:]
    assert {(int(n), int(m)): int(graphs) for n, m, graphs in rows} == known_counts(7)


def test_a_campaign_without_graphs_exports_its_table_as_latex(tmp_path):
    earsearch.plan("biconnected", "3:4", out=tmp_path)
    earsearch.work(tmp_path)
    assert "--keep-graphs" in refusal("export", tmp_path)
    assert cli("export", tmp_path, "-f", "latex").stdout.strip().splitlines() == [
        r"\begin{tabular}{r|rrrr|r}",
        r" & \multicolumn{4}{c|}{edges} &  \\",
        r"$n$ & 3 & 4 & 5 & 6 & total \\ \hline",
        r"3 & 1 &  &  &  & 1 \\",
        r"4 &  & 1 & 1 & 1 & 3 \\ \hline",
        r"total & 1 & 1 & 1 & 1 & 4 \\",
        r"\end{tabular}",
    ]


def test_an_incomplete_export_says_so(finished):
    result_path(finished, 0).unlink()
    assert "only a part" in cli("export", finished, status=3).stderr
    assert "not complete" in cli("export", finished, "-f", "latex", status=3).stdout
