"""The package as users install it, and the worker on the poorest node that it promises to serve."""

import json
import os
import platform
import re
import shutil
import subprocess
import sys
import tomllib
import zipfile

import pytest
from support import EXAMPLES, ROOT, need, python_3_9, result_path, thorough

import earsearch


def run(*words, cwd):
    env = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(list(map(str, words)), cwd=cwd, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def execute_the_notebook(programs, folder):
    run(programs / "pip", "install", "--no-compile", "nbclient", "ipykernel", cwd=folder)
    notebook = shutil.copy(EXAMPLES / "first_search.ipynb", folder / "copy.ipynb")
    run(programs / "jupyter-execute", "--inplace", notebook, cwd=folder)
    cells = json.loads(notebook.read_text("utf-8"))["cells"]
    values = [cell["outputs"][-1]["data"] for cell in cells if cell["cell_type"] == "code"]
    texts = ["".join(value["text/plain"]) for value in values]
    assert (texts[0], texts[1], texts[3]) == ("17", "[2, 3, 3, 4]", "5")
    assert "".join(values[2]["image/svg+xml"]).count("<circle") == 8


def build_a_wheel(folder):
    run(sys.executable, "-m", "build", "--outdir", folder, ROOT, cwd=folder)  # by the sdist
    (wheel,) = folder.glob("*.whl")
    tops = {name.partition("/")[0] for name in zipfile.ZipFile(wheel).namelist()}
    assert tops == {"earsearch", "results_db", f"earsearch-{earsearch.__version__}.dist-info"}
    return wheel


@pytest.mark.lengthy
@pytest.mark.parametrize("source", ["wheel", thorough("git")])
def test_an_installation_asks_a_formula_and_runs_a_workflow(tmp_path, monkeypatch, source):
    def typed(program, *words):
        return run(tmp_path / "new/bin" / program, *words, cwd=tmp_path)

    monkeypatch.setenv("SKBUILD_CMAKE_BUILD_TYPE", "None")  # optimising would take minutes
    monkeypatch.setenv("CMAKE_ARGS", "-DEARSEARCH_LEAVE_OUT=ssse3;avx2")
    need((ROOT / ".git").exists(), "a git checkout")
    run(sys.executable, "-m", "venv", "new", cwd=tmp_path)
    package = build_a_wheel(tmp_path) if source == "wheel" else f"git+{ROOT.as_uri()}"
    typed("pip", "install", "--no-compile", package)

    typed("earsearch-plan", "reconstruction-8", "--out", "out")
    for words in (["earsearch", "work"], ["earsearch-collect"], ["earsearch", "verify"]):
        typed(*words, "out")
    typed("earsearch", "report", "out")
    assert "among 4804 2-connected graphs" in (tmp_path / "out/report.html").read_text()
    assert typed("earsearch", "run", EXAMPLES / "few_triangles.c", "-n", 3) == "Bw\n"
    asked = ("connected", "-n", 10, "--where", "regular and girth == 5", "--count")
    assert typed("earsearch", "run", *asked) == "1\n"

    asked = ("connected", "-n", 7, "--maximize", "sum(distance(u, v) for u, v in pairs(V))")
    summary = json.loads(typed("earsearch", "run", *asked, "--json"))
    assert summary["extremes"] == [{"vertices": 7, "value": 56, "graphs": 1}]
    typed("earsearch-plan", *asked, "--out", "formula")
    assert [*tmp_path.glob("formula/node/formulas*.so")]
    execute_the_notebook(tmp_path / "new/bin", tmp_path)


def test_the_version_is_the_same_everywhere():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert project["version"] == earsearch.__version__
    assert f"\nversion: {earsearch.__version__}\n" in (ROOT / "CITATION.cff").read_text()


def run_shipped(python, folder, family="biconnected", **question):
    """Does a one-job campaign with only its own zipapp, as a node and an access point would."""
    earsearch.plan(family, 8, out=folder, jobs=1, **question)
    zipapp = (*python, "-I", "-S", "node/worker.pyz")
    run(*zipapp, "start-pass", 0, 0, cwd=folder)
    files = ("jobs/00/000/0.job", "logs/00/000/0.7.arrived")
    run(*zipapp, "job", "node", 0, *files, 7, "new", cwd=folder)
    run(*zipapp, "accept", "job0", "7.0", 0, 0, 0, cwd=folder)
    assert result_path(folder, 0).exists()
    assert earsearch.collect(folder)["solutions"] == earsearch.count(family, 8, **question)


@pytest.mark.parametrize(
    "family", ["biconnected", EXAMPLES / "uniquely_saturated.py", EXAMPLES / "few_triangles.c"]
)
def test_the_worker_runs_on_python_3_9(tmp_path, family):
    run_shipped([python_3_9()], tmp_path, family)


@pytest.mark.lengthy
def test_close_calls_are_settled_on_a_bare_python_3_9(tmp_path):
    squares = "sum(x**2 for x in spectrum if x > 0)"
    question = {"where": f"exp(log({squares})) <= m", "edges": 7, "per": "diameter"}
    question |= {"maximize": "randic_index", "sum": "energy + chromatic_polynomial[1]"}
    run_shipped([python_3_9()], tmp_path, "connected", **question)
    there, here = earsearch.collect(tmp_path), earsearch.extremes("connected", 8, **question)
    assert (there["extremes"], there["sums"], there["close_calls"] >= 23) == (here, here.sums, True)


@pytest.mark.lengthy
def test_a_job_that_finds_no_slurm_does_the_whole_campaign_on_python_3_9(tmp_path):
    earsearch.plan("biconnected", 8, out=tmp_path, jobs=2, tree="ears", max_depth=2)
    env = {"EARSEARCH_PYTHON": shutil.which(python_3_9()), "SLURM_JOB_ID": "1", "PATH": "bin"}
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/grep").symlink_to(shutil.which("grep"))
    done = subprocess.run(["/bin/sh", "search.sbatch"], cwd=tmp_path, env=env, capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
    assert b"squeue cannot be run" in done.stdout
    assert earsearch.collect(tmp_path)["solutions"] == 7123


@pytest.mark.parametrize(
    ("body", "helper", "warning"),
    [
        ("match 1:\n        case 1: pass", "", "line 3 of mine.py .* Pattern matching"),
        ("(5).bit_count()", "", "line 3 of mine.py .* no bit_count"),
        ("from itertools import pairwise", "", "no pairwise"),
        ("zip([], [], strict=True)", "", "no strict"),
        ("pass", "def f(x: int | None): pass", "line 1 of helper.py .* types have no"),
        ("pass", "from __future__ import annotations\ndef f(x: int | None): pass", ""),
        ("def pairwise(x: int | None): pass", "", ""),
    ],
)
def test_a_plan_warns_just_if_its_family_fails_on_python_3_9(tmp_path, body, helper, warning):
    (tmp_path / "helper.py").write_text(helper)
    text = f"import helper\ndef is_solution(graph):\n    {body}\n    return graph.size > 3\n"
    (family := tmp_path / "mine.py").write_text(text)
    warnings = earsearch.plan(family, 4, out=tmp_path / "out", jobs=1, site="ospool").warnings
    assert [bool(re.search(warning, said)) for said in warnings] == [True] * bool(warning)
    job = ("job", "node", "0", "jobs/00/000/0.job", "result", "7", "new")
    words = [python_3_9(), "-I", "-S", "node/worker.pyz", *job]
    assert subprocess.run(words, cwd=tmp_path / "out").returncode == bool(warning)


@pytest.mark.skipif(platform.machine() != "x86_64", reason="only x86-64 has an AVX2 path")
@pytest.mark.lengthy
def test_the_worker_runs_on_a_processor_without_avx2(tmp_path):
    qemu = need(shutil.which("qemu-x86_64"), "qemu-user")
    run_shipped([qemu, "-cpu", "qemu64", os.path.realpath(sys.executable)], tmp_path)


@pytest.mark.skipif(sys.platform != "linux", reason="glibc is Linux's")
def test_the_kernel_needs_nothing_but_glibc_2_28(finished):
    objdump = need(shutil.which("objdump"), "objdump")
    said = run(objdump, "--private-headers", "node/libearsearch.so", cwd=finished)
    assert max(int(minor) for minor in re.findall(r"GLIBC_2\.(\d+)", said)) <= 28
    assert all(name.startswith(("libc.", "ld-linux")) for name in re.findall(r"NEEDED +(.+)", said))
