"""A search or a property is one module, and the rest of the package never asks for its name."""

import ast
import json
import os
import shutil
import subprocess
import sys

import networkx as nx
import pytest
from support import ROOT, classes, cli, geng, need

from earsearch.campaign.shipping import shipped_modules
from earsearch.engines.kernel.library import installed_library
from earsearch.searches import BUILT_IN

PACKAGE = ROOT / "earsearch"
EULERIAN = '''
"""The 2-connected Eulerian graphs whose degrees are at most the parameter TOP."""

from earsearch.searches.biconnected import Biconnected
from earsearch.searches.problem import Oracle


class Eulerian(Biconnected):
    in_kernel, keeps_graphs = False, True
    kind = "2-connected Eulerian"
    parameters = ("TOP",)

    def lasting_fault(self, graph):
        top = int(dict(self.search.params).get("TOP", 63))
        return "a degree is too high" if max(graph.degrees) > top else None

    def curable_fault(self, graph):
        return "a degree is odd" if any(degree % 2 for degree in graph.degrees) else None

    def oracle(self):
        return Oracle("a filter of geng", COUNTS)

    def figures(self, tally):
        return {"fewest_edges": min(size for _, size in tally.counts)}

    def remarks(self, tally, number_format=""):
        return ["each has a closed tour"]
'''


SUBCUBIC = """
from earsearch.properties.property import FALLS, TRUTH, Option, Property

def is_subcubic(graph):
    return max(graph.degrees) <= 3

PROPERTIES = (
    Property(
        "subcubic", "no degree is above 3", is_subcubic, TRUTH, FALLS, FALLS, in_kernel=False,
        option=Option("subcubic", "No degree above 3.", "subcubic", "it is not subcubic"),
    ),
)
"""


DENSEST = """
from fractions import Fraction
from itertools import combinations

from earsearch.properties.property import RISES, Property

def rho(graph):
    parts = (part for k in range(1, graph.order + 1) for part in combinations(graph, k))
    return max(Fraction(2 * graph.induced(part).size, len(part)) for part in parts)

PROPERTIES = (Property("rho", "the greatest mean degree", rho, with_vertex=RISES, in_kernel=False),)
"""


def with_module(place, package, name, source):
    """Copies the project, and adds a module and its line. Returns a way to run that copy."""
    for top in ("earsearch", "results_db", "condor", "workflows"):
        shutil.copytree(ROOT / top, place / top)
    (place / f"earsearch/{package}/{name}.py").write_text(source)
    listing = place / f"earsearch/{package}/__init__.py"
    listing.write_text(listing.read_text().replace(" = (\n", f' = (\n"{name}",\n'))

    def run(*words, text=""):
        # Without `site`, an editable install cannot put the real package before the copy.
        env = {"PYTHONPATH": os.pathsep.join(sys.path), "EARSEARCH_KERNEL": installed_library()}
        program = [sys.executable, "-S", "-c", "from earsearch.cli import main; main()"]
        done = subprocess.run(
            [*program, *words], cwd=place, env=env, capture_output=True, input=text, text=True
        )
        assert done.returncode == 0, done.stderr
        run.errors = done.stderr
        return done.stdout

    return run


@pytest.mark.lengthy
def test_a_property_in_python_alone_goes_through_every_command(tmp_path):
    run, expected = with_module(tmp_path, "properties", "subcubic", SUBCUBIC), geng("-cD3", 7)
    search = ("connected", "-n", "7", "--subcubic")
    assert classes(run("run", *search).split()) == classes(expected)
    assert f"{len(expected)} subcubic connected graphs on 7 vertices" in run.errors
    assert json.loads(run("run", *search, "--json"))["visited"] < len(geng("-c", 7))
    for flags in ([], ["--why"]):
        assert classes(run("check", *search, *flags, text="\n".join(geng(7))).split()) == classes(
            expected
        )
    assert "it is not subcubic" in run.errors
    assert f"true  {len(expected):6}" in run("run", *search[:3], "--tally", "subcubic")
    (tmp_path / "w.toml").write_text(
        '[search]\nfamily = "connected"\nvertices = 7\nsubcubic = true'
    )
    run("plan", "w.toml", "--jobs", "2", "--keep-graphs", "--out", "out")
    run("work", "out")
    assert classes(run("export", "out").split()) == classes(expected)
    assert run("verify", "out").count("passed") == 5


def test_a_bound_on_a_fraction_prunes_no_value_between_whole_numbers(tmp_path):
    run = with_module(tmp_path, "properties", "densest", DENSEST)
    search = ("run", "connected", "-n", "6", "--tally", "rho", "--json", "--where")
    pruned, whole = (json.loads(run(*search, where)) for where in ("rho < 2.5", "(rho < 2.5) % 2"))
    assert [row["values"] for row in pruned["tally"]] == [["5/3"], [2], ["7/3"], ["12/5"]]
    assert pruned["counts"] == whole["counts"]
    assert pruned["visited"] < whole["visited"]


@pytest.mark.parametrize("name", ["chordal", "planar"])
def test_a_property_is_named_in_few_source_files(name):
    sources = (path for path in PACKAGE.rglob("*") if path.suffix in (".py", ".h", ".hpp", ".cpp"))
    sources = (path for path in sources if path.parent.name != "formats")  # which has planar_code
    assert 0 < sum(name in path.read_text().lower() for path in sources) <= 5


def test_what_released_families_import_is_still_there(tmp_path):
    offered = {
        "classes": "holes is_chordal is_perfect is_split is_planar is_k_connected",
        "structure": "layers is_connected is_biconnected has_removable_edge is_bipartite girth "
        "count_cliques has_subgraph",
        "named": "MAX_SUBGRAPH_ORDER read_subgraph",
        "nauty": "Group Pair Cells canonical_order canonical_form certificate group deck "
        "is_collision deck_partners",
    }
    lines = [
        f"from earsearch.families.{m} import {', '.join(n.split())}" for m, n in offered.items()
    ]
    lines += ["from earsearch.families import structure", "import earsearch.families.named"]
    lines += ["from earsearch.families.classes import *"]
    test = "structure.has_subgraph(g, earsearch.families.named.read_subgraph('K3'))"
    (file := tmp_path / "old.py").write_text("\n".join([*lines, f"prune = lambda g: {test}"]))
    assert cli("run", file, "-n", 7, "--count").stdout == f"{len(geng('-Ct', 7))}\n"


@pytest.mark.lengthy
def test_a_search_of_one_module_and_one_line_goes_through_every_command(tmp_path):
    graphs = {text: nx.from_graph6_bytes(text.encode()) for text in geng("-C", "-D4", 7)}
    expected = [text for text, graph in graphs.items() if nx.is_eulerian(graph)]
    sizes = [graphs[text].size() for text in expected]
    counts = {(7, size): sizes.count(size) for size in sizes}

    run = with_module(tmp_path, "searches", "eulerian", f"{EULERIAN}\nCOUNTS = {counts}\n")
    search = ("eulerian", "-n", "7", "--param", "TOP=4")
    for engine in ("kernel", "reference"):
        assert classes(run("run", *search, "--engine", engine).split()) == classes(expected)
    run("plan", *search, "--jobs", "3", "--out", "tours")
    run("work", "tours")
    headline = f"{len(expected)} 2-connected Eulerian graphs on 7 vertices"
    assert run("collect", "tours").startswith(f"complete: {headline}\neach has a closed tour\n")
    assert '"fewest_edges": 7' in run("collect", "tours", "--json")
    verdicts = run("verify", "tours")
    assert verdicts.count("passed") == 6
    assert "a filter of geng gives the same count" in verdicts
    run("report", "tours")
    page = (tmp_path / "tours/report.html").read_text()
    assert headline in page
    assert "Each has a closed tour." in page


def test_only_what_users_import_stands_at_the_top():
    assert {path.stem for path in PACKAGE.glob("*.py")} == {"__init__", "api", "errors", "graph"}


def test_no_code_outside_the_searches_compares_a_search_by_name():
    def is_name(node):
        parts = node.elts if isinstance(node, ast.Tuple | ast.List | ast.Set) else [node]
        return any(isinstance(part, ast.Constant) and part.value in BUILT_IN for part in parts)

    for path in set(PACKAGE.rglob("*.py")) - set(PACKAGE.glob("searches/*.py")):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Compare):
                sides = [node.left, *node.comparators]
                assert not any(map(is_name, sides)), f"{path}:{node.lineno}"
                assert "family" not in [getattr(side, "attr", "") for side in sides], path


def test_every_module_that_travels_loads_on_a_bare_python_3_9(finished, tmp_path):
    python = os.environ.get("EARSEARCH_TEST_PYTHON39", "python3.9")
    works = shutil.which(python) and not subprocess.run([python, "-c", ""]).returncode
    need(works, "python3.9, or it in EARSEARCH_TEST_PYTHON39")
    names = set(shipped_modules()) - {"earsearch.grid.node"}
    assert not [name for name in names if name.startswith(("earsearch.cli", "earsearch.results"))]
    # Those that need a package must at least get as far as asking for it.
    script = (
        "import sys; sys.path.insert(0, 'node/worker.pyz')\n"
        "for name in sys.argv[1:]:\n"
        "    try: __import__(name)\n"
        "    except ModuleNotFoundError as error: assert error.name in ('pynauty', 'flint'), name\n"
    )
    subprocess.run([python, "-I", "-S", "-c", script, *names], cwd=finished, check=True)


def test_the_summary_the_plan_and_the_report_name_the_tree(tmp_path):
    assert "(tree: ears, " in cli("run", "reconstruction", "-n", 5, "--tree", "auto").stderr
    (file := tmp_path / "mine.toml").write_text(
        '[search]\nfamily = "biconnected"\nvertices = 6\n[jobs]\ntree = "ears"\n'
    )
    assert "\nTree: ears.\n" in cli("plan", file, "--out", tmp_path / "out").stdout
    cli("work", tmp_path / "out")
    cli("report", tmp_path / "out")
    assert "<th>tree</th><td>ears</td>" in (tmp_path / "out/report.html").read_text()


@pytest.mark.parametrize("command", [["run"], ["plan", "--out", "new"]])
def test_an_unknown_tree_is_refused(tmp_path, command):
    done = cli(*command, "biconnected", "-n", 5, "--tree", "ear", status=2, cwd=tmp_path)
    assert "unknown tree 'ear'; the nearest known one is 'ears'" in done.stderr
