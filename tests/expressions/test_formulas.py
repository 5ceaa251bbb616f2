"""The language of formulas: its errors and limits, definitions, prunes, and the compiler's part."""

import random
import re
import signal
import time
from collections import Counter

import formula_oracle
import networkx as nx
import pytest
from support import (
    by_kernel,
    campaign,
    classes,
    cli,
    collected,
    geng,
    lengthy,
    refusal,
    start,
    walk,
)

import earsearch
from earsearch import BadInput, EarsearchWarning, Graph
from earsearch.errors import QuestionFailed
from earsearch.expressions.c.source import source_of
from earsearch.expressions.forms import is_local, is_symmetric
from earsearch.expressions.parser import parse

PAW = Graph.from_edges(4, [(0, 1), (1, 2), (0, 2), (2, 3)])
LAMAN = "all(edges(G[S]) <= 2 * len(S) - 3 for S in subsets(V) if len(S) >= 2)"


def counts(*given, **options):
    return {tuple(row["values"]): row["graphs"] for row in earsearch.tally(*given, **options)}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("sum(degree(u) for u, v in E)", "character 19: each pair comes once"),
        ("any(u < v for u, v in E)", "character 5: u is a vertex, where a number is needed"),
        ("sum(v + 1 for v in V)", "A vertex is no number"),
        ("center", "depends on the labels; len(...) gives its size"),
        ("[degree(v) for v in V]", "its order depends on the labels"),
        ("sum(degree(v, line_graph(G)) for v in V)", "mixes the vertices of a line graph"),
        ("len({x for v in V for x in V(line_graph(G - v))})", "different line graphs"),
        ("sum(inf for inf in range(3))", "write `for k in range(3)`"),
        ("sum(degree(e) for e in E)", "write `for u, v in E`"),
        ("sum(degree(v) for v in vertices)", "the set of them is V"),
        ("sum(degree(v) for v in range(n))", "v is a number, where a vertex is needed"),
        ("degree(v)", "write a loop around it"),
        ("sum(d(v) for v in V)", "write degree(v)"),
        ("chromatic_number(V)", "chromatic_number(G[S])"),
        ("degree_sequence > 3", "is a sequence, where a number is needed"),
        ("m <= 2n - 3", "character 6: write 2 * n for a product"),
        ("n(n - 1) / 2", "for a product, write n * (...)"),
        ("n / \N{GREEK SMALL LETTER ALPHA}χ", "write \N{GREEK SMALL LETTER ALPHA} * χ"),
        ("|E| > 3", "write len(E)"),
        ("G.girth() > 3", "write girth"),
        ("girth == 3 | girth == 4", "character 12: write `or`"),
        ("sum(" * 60 + "1" + " for v in V)" * 60, "levels of nesting"),
    ],
    ids=lambda text: text[:30],
)
def test_a_bad_formula_gets_its_cause_and_place(text, cause):
    with pytest.raises(BadInput, match=re.escape(cause)):
        earsearch.tally("graphs", 4, text)


@pytest.mark.parametrize(
    ("pasted", "meant"),
    [
        ("χ ≤ Δ + 1 ≠ ω", "chromatic_number <= max_degree + 1 != clique_number"),
        ("χ'(G) \N{MINUS SIGN} κ' · δ²", "chromatic_index - edge_connectivity * min_degree**2"),
        ("⌈n / 3⌉ + sum(1 for v ∈ V if N(v) ∩ center)", "2 + 3"),
    ],
)
def test_the_symbols_of_papers_are_understood(pasted, meant):
    assert PAW.value(pasted) == PAW.value(meant)


@pytest.mark.parametrize(
    ("define", "cause"),
    [
        (["a = b + 1", "b = a"], "a is defined by itself"),
        (["a = 1", "a = 2"], "a is defined twice"),
        (["girth = 3"], "girth is built in"),
        (["range(a, b) = 3"], "'range' cannot be a name here"),
        (["a == 3"], "a definition is NAME = EXPR"),
        (["a(V) = 1"], "'V' cannot be a name here"),
        (["a = 1", "unused = girht"], "--define: in 'unused = girht', at character 10"),
        (["a(v) = degree(v)"], "write a(v)"),
        (
            ["a = a0", "a40 = 1", *(f"a{i} = a{i + 1} + a{i + 1}" for i in range(40))],
            "5000 operators",
        ),
        (
            [
                "a = f0(1)",
                "f40(x) = 1",
                *(f"f{i}(x) = f{i + 1}(x + 1) + f{i + 1}(x * 2)" for i in range(40)),
            ],
            "5000 operators",
        ),
        (["a = a0", "a150 = 1", *(f"a{i} = a{i + 1}" for i in range(150))], "levels of nesting"),
        ([f"a{i} = 1" for i in range(201)], "the limit is 200 definitions"),
    ],
)
def test_a_bad_definition_is_refused(define, cause):
    with pytest.raises(BadInput, match=re.escape(cause)):
        earsearch.tally("graphs", 4, "a", define=define)


def test_a_definition_captures_no_variable_and_follows_its_graph():
    define = ["near(u) = sum(degree(v) for v in N(u))", "H = complement(G)", "connected = 7"]
    texts = [
        "max(near(v) for v in V)",
        "max(near(v, H) for v in V)",
        "m(H - center)",
        "connected",
        "tree",
    ]
    assert [PAW.value(text, define) for text in texts] == [5, 2, 2, 7, False]


@pytest.mark.parametrize("asked", [{}, {"maximize": "edges"}])
def test_another_name_for_ours_is_ours_though_the_user_has_taken_the_first(asked):
    where = "is_outerplanar + 0 >= 1 and is_outerplanar and not outerplanar"
    found = earsearch.graphs("connected", 6, where=where, define="outerplanar = girth > 3", **asked)
    right = earsearch.graphs("connected", 6, where="outerplanar and girth == 3", **asked)
    assert classes(found) == classes(right) != {}


def test_a_chain_of_comparisons_keeps_the_brackets_of_its_sides():
    where = ["0 < (2 in degree_sequence) < 2", "0 <= (N(V) < V) < 1"]
    assert earsearch.count("graphs", 4, where=where, engine="reference") == 4


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_definitions_are_read_from_a_file_beside_the_workflow(tmp_path, encoding):
    lines = ["# slack", "", "  gap = Δ - low  # of the degrees", "low = δ", ""]
    (tmp_path / "own.txt").write_bytes("\r\n".join(lines).encode(encoding))
    (file := tmp_path / "w.toml").write_text('[search]\nsearch = "connected"\ndefine = "@own.txt"')
    assert counts(file, 5, "gap") == counts("connected", 5, "max_degree - min_degree")
    (tmp_path / "own.txt").write_text("gap = 1\nlow == 2\n")
    assert "own.txt, line 2: a definition is" in refusal("run", file, "-n", 5, "--tally", "gap")


@pytest.mark.parametrize("engine", [lengthy("kernel"), "reference"])
@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("sum(degree(u) - 2 * degree(v) for u, v in E)", "depends on the labels, on the graph B"),
        ("sum(1 / degree(v) for v in V)", "a division by zero on the graph B"),
        ("max(degree(v, G - v) for v in V)", "a vertex that is not in the graph"),
        ("degree_sequence[3]", "the index 3 in a sequence of 3"),
    ],
)
def test_a_formula_without_a_value_shows_the_graph(engine, text, cause):
    with pytest.raises(QuestionFailed, match=cause):
        earsearch.tally("graphs", 3, text, engine=engine)


@pytest.mark.parametrize(
    ("term", "is_shown"),
    [
        ("degree(u) * degree(v) + distance(v, u)", True),
        ("(degree(u) - degree(v))**2 + abs(len(N[v]) - len(N[u]))", True),
        ("degree(u) > 2 and 2 < degree(v) and connected(G - (u, v))", True),
        ("sum(w in N(u) for w in N(v)) * sum(x in N(v) for x in N(u))", True),
        ("(degree(u) - degree(v))**3", False),
        ("degree(u) > degree(v)", False),
        ("degree(u) or degree(v)", False),
        ("len(N(u) - N(v))", False),
        ("sum(distance(u, w) * degree(x) + distance(v, x) for w in V for x in V)", False),
    ],
)
def test_symmetry_is_shown_only_where_it_holds(term, is_shown):
    assert is_symmetric(parse(f"sum({term} for u, v in E)").operands[0]) == is_shown


LOCAL = [
    "edges(G[S]) <= 2 * len(S) - 3 or len(S) < 2",
    "not tree(G[S]) or len(S) < 5",
    "all(len(N(v) & S) != 3 for v in S)",
    "len(S) != 4 or any(not S - N[v] for v in S)",
    "diameter(complement(G[S])) != 3",
    "all(u not in N(v) or components(G[S - {u, v}]) < 3 for u, v in pairs(S))",
]
NOT_LOCAL = [
    "edges(G[S]) <= n",
    "all(degree(v) != 1 for v in S)",
    "len(N(S)) >= len(S)",
    "components(G - S) <= len(S) + 1",
    "len(V - S) != 3 or edges(G[S]) < 4",
    "all(distance(u, v) < 3 for u, v in pairs(S))",
    "all(N(u) & N(v) for u, v in pairs(S))",
    "any(v not in S for v in V) or forest(G[S])",
]


def test_a_loop_is_local_only_if_it_sees_nothing_but_its_subgraph():
    found = [is_local(parse(f"all({term} for S in subsets(V))")) for term in LOCAL + NOT_LOCAL]
    assert found == [True] * len(LOCAL) + [False] * len(NOT_LOCAL)


def condition_on(term, chance):
    size, sign = chance.choice(["", "", ", 4"]), chance.choice(["<=", "==", ">"])
    return chance.choice(
        [
            f"all({term} for S in subsets(V{size}))",
            f"not any(not ({term}) for S in subsets(V{size}))",
            f"sum(1 for S in subsets(V{size}) if not ({term})) {sign} 2",
            f"max(len(S) for S in subsets(V) if {term}) + triangles < 7",
            f"min(len(S) for S in subsets(V) if not ({term})) >= 5",
        ]
    )


@pytest.mark.lengthy
@pytest.mark.parametrize("seed", range(len(LOCAL + NOT_LOCAL)))
def test_no_prune_by_a_formula_loses_a_graph(seed):
    chance, term = random.Random(seed), (LOCAL + NOT_LOCAL)[seed]
    for where in (condition_on(term, chance) for _ in range(2)):
        graphs = {text: nx.from_graph6_bytes(text.encode()) for text in geng(5)}
        right = [text for text, graph in graphs.items() if formula_oracle.value(where, graph)]
        assert classes(walk("graphs", 5, where=where).solutions) == classes(right), where
        questions = [{}, {"critical": "vertices"}, {"critical": "edges"}, {"maximal": True}]
        searches = [("graphs", "vertices", {}), ("connected", "vertices-max", {})]
        searches += [("biconnected", "ears", {}), ("connected", "trees", {"edges": 7})]
        for asked in (*questions, {"maximize": "edges"}):
            family, tree, options = chance.choice(searches)
            given = {"where": where, **asked, **options}
            found = earsearch.graphs(family, 8, tree=tree, **given)
            assert classes(found) == classes(earsearch.check(family, geng(8), **given)), given


@pytest.mark.lengthy
def test_laman_graphs_are_found_by_pruning():
    done = cli("run", "connected", "-n", 10, "-e", 17, "--where", LAMAN, "--count")
    assert (done.stdout, f"{LAMAN}: prunes\n" in done.stderr) == ("110132\n", True)
    pruned, whole = (walk("connected", 8, where=w).tally for w in (LAMAN, f"({LAMAN}) % 2"))
    assert (pruned.counts, pruned.visited < whole.visited / 3) == (whole.counts, True)


def test_a_definition_prunes_like_its_parts():
    done = cli("run", "connected", "-n", 16, "--where", "tree", "--count")
    assert (done.stdout, "tree: prunes as -e 15 does" in done.stderr) == ("19320\n", True)


@pytest.mark.lengthy
def test_the_counterexample_to_conjecture_200():
    asked = {
        "define": "l(v) = independence_number(G[N(v)])",
        "where": "not traceable and "
        "max(len(S) for S in subsets(V) if tree(G[S])) == ceil(1 + mean(l(v) for v in V))",
    }
    known = Graph.from_graph6("J??FFBRq}N_")
    found = earsearch.graphs(
        "connected",
        11,
        edges=known.size,
        min_degree=min(known.degrees),
        max_degree=max(known.degrees),
        **asked,
    )
    assert classes(found) == classes([known])


@pytest.mark.lengthy
def test_cliques_of_a_derived_graph_on_both_sides_of_12_vertices():
    texts = [f"sum({name}(G - v) for v in V)" for name in ("clique_number", "independence_number")]
    graphs = [nx.gnp_random_graph(n, p, n) for n in (12, 13, 14, 15) for p in (0.2, 0.5, 0.8)]
    found = by_kernel([Graph.from_networkx(graph).to_graph6() for graph in graphs], texts)
    assert found == [tuple(formula_oracle.value(text, g) for text in texts) for g in graphs]


@pytest.mark.lengthy
def test_lists_and_cells_that_are_forgotten_change_no_answer(monkeypatch):
    # Each graph has a long sequence of its own, so that 2 ** 22 words are soon used.
    long = "sorted(k * (wiener_index + 99 * second_zagreb_index) for k in range(2000))"
    short = "wiener_index + 99 * second_zagreb_index"
    rows = earsearch.tally("connected", 8, long, edges="10:13", workers=1)
    assert len(rows) * 4000 > 2**22
    assert {(row["values"][0][1],): row["graphs"] for row in rows} == counts(
        "connected", 8, short, edges="10:13"
    )
    asked = {"maximize": "radius", "per": "diameter", "sum": "harmonic_index", "workers": 1}
    usual = earsearch.extremes("connected", 8, **asked)
    monkeypatch.setattr("earsearch.engines.kernel.evaluator.MOST_REMEMBERED", 3)
    forgetful = earsearch.extremes("connected", 8, **asked)
    assert (forgetful, forgetful.sums, forgetful.graphs) == (usual, usual.sums, usual.graphs)


def test_an_invariant_that_is_only_compared_is_capped_without_harm():
    texts = [
        "triangles > 2",
        "1 < triangles <= 4.5",
        "girth >= 5",
        "not matching_number",
        "max_degree",
    ]
    values = counts("graphs", 6, ["triangles", "girth", "matching_number", "max_degree"])
    right = Counter()
    for (t, girth, matching, degree), graphs in values.items():
        right[t > 2, 1 < t <= 4.5, float(girth) >= 5, not matching, degree] += graphs
    assert counts("graphs", 6, texts) == right


def test_nothing_that_a_user_typed_is_in_the_c():
    define = ("system(exit) = degree(exit) + copies('D\\w', G - exit)",)
    source = source_of({"f": parse("sum(system(main) * 1_000 for main in V)", define)})
    assert not re.search(r"system|exit|main|\\|1_000", source)


def test_without_a_compiler_the_plain_evaluator_answers_and_a_warning_says_so(tmp_path):
    words, env = ("connected", "-n", 5, "--sum", "wiener_index"), {"CC": "no-such-compiler"}
    done = cli("run", *words, env=env)
    assert done.stdout.split()[-1] == str(
        int(sum(nx.wiener_index(nx.from_graph6_bytes(t.encode())) for t in geng("-c", 5)))
    )
    assert done.stderr.count("Formulas are evaluated in Python") == 1
    assert (
        "warning" not in cli("run", *words[:3], "--tally", "factorial(m) in (1, n)", env=env).stderr
    )
    assert (
        "evaluated in Python" in cli("plan", *words, "--jobs", 1, "--out", tmp_path, env=env).stderr
    )
    cli("work", tmp_path)
    assert collected(tmp_path)["sums"][0]["values"] == [int(done.stdout.split()[-1])]


OWN = {
    "py": "def leaves(g): return 2 * g.size\ndef degree(g): return 1\n",
    "c": "#define OURS(name) int name(const earsearch_graph *g)\n"
    "OURS(leaves) { int n = g->size; return 2 * n; }\n"
    "static int degree(const earsearch_graph *g) { return 1; }\n"
    "int first_zagreb_index(int a, int b) { return a + b; }\n",
}


@pytest.mark.lengthy
@pytest.mark.parametrize("language", OWN)
def test_a_familys_function_wins_over_a_new_name_and_goes_into_loops(tmp_path, language):
    (file := tmp_path / f"own.{language}").write_text(OWN[language])
    text = "sum(leaves - leaves(G - v) - degree * degree(v) for v in V) + first_zagreb_index + n"
    words = ("connected", "-n", 6, "--family", file, "--tally", text)
    found = collected(campaign(tmp_path / "out", *words))["tally"]
    right = counts("connected", 6, "2 * m + first_zagreb_index + 6")
    assert {tuple(row["values"]): row["graphs"] for row in found} == right
    assert "with 0 vertices" in cli("run", *words[:-1], "leaves(G - V)", status=1).stderr


ENDLESS = "sum(edges(G - S) % 3 for S in subsets(V))"


def test_a_loop_over_the_subsets_of_many_vertices_draws_a_warning():
    near = "all(len(subsets(N(v))) > 1 for v in V) and len(subsets(V, n - 1))"
    with pytest.warns(
        EarsearchWarning, match=r"can take 10\^1\d steps for one graph on 40"
    ) as said:
        earsearch.check("graphs", [], 40, max_degree=3, where=[ENDLESS, near])
    assert len(said) == 1


@pytest.mark.parametrize("command", ["check", "run", "plan"])
@pytest.mark.parametrize(("order", "warnings"), [(12, 0), (40, 1)])
def test_without_orders_that_warning_rests_on_the_graphs_given(tmp_path, command, order, warnings):
    (file := tmp_path / "cycle.g6").write_text(Graph.cycle(order).to_graph6() + "\n")
    words = {"check": [file], "run": ["--from", file]}
    words["plan"] = [*words["run"], "--out", tmp_path / "out"]
    said = cli(command, "graphs", *words[command], "--girth", 50, "--tally", ENDLESS).stderr
    assert said.count(f"steps for one graph on {order} vertices") == warnings


@pytest.mark.lengthy
@pytest.mark.parametrize("compiler", ["cc", "none"])
def test_ctrl_c_ends_such_a_loop(tmp_path, monkeypatch, compiler):
    monkeypatch.setenv("CC", compiler)
    (file := tmp_path / "large.g6").write_text(Graph.cycle(40).to_graph6() + "\n")
    with start("check", "graphs", file, "--tally", ENDLESS) as process:
        next(line for line in process.stderr if b"steps for one graph on 40 vertices" in line)
        time.sleep(0.5)
        process.send_signal(signal.SIGINT)
        assert process.wait(20) == 130
