"""Bad input gets one clear line and exit status 2."""

import shlex

import pytest
from support import PATHS, cli, refusal, thorough, without_privilege


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("run biconnected -n 2", "from 3 to 64 vertices, not 2"),
        ("run biconnected -n 65", "from 3 to 64 vertices, not 65"),
        ("run biconnected -n 1:1000000000", "to 64 vertices, not 1000000000"),
        ("run biconnected -n 6 -e 10000000000", "impossible"),
        ("run biconnected -n 6 --forbid K1000000000", "limit is 16 vertices"),
        ("run biconnected -n 9:5", "reversed"),
        ("run biconnected -n nine", "a number or a range"),
        ("run biconnected", "-n"),
        ("run biconnected -n 6 -e 2:5", "impossible"),
        ("run biconnected -n 6 -e 16", "impossible"),
        ("run biconected -n 6", "nearest known one is 'biconnected'"),
        ("run missing.py -n 6", "no family file missing.py"),
        ("run saturated -n 6", "-r"),
        ("run saturated -n 6 -r 2", "-r must be from 3"),
        ("run reconstruction -n 6 --girth 4", "takes no constraints"),
        ("run biconnected -n 6 --part 3/3", "0 <= I < K"),
        ("run biconnected -n 6 --workers 0", "--workers"),
        ("run biconnected -n 6 --workers many", "--workers"),
        ("run biconnected -n 6 --engine geng", "unknown engine"),
        ("run biconnected -n 6 --count --json", "exclude each other"),
        ("run biconnected -n 6 --forbid K17", "limit is 16 vertices"),
        ("run biconnected -n 6 --forbid Q3", "no usable subgraph"),
        ("run biconnected -n 6 --min-degree 4 --max-degree 3", "above"),
        ("run biconnected -n 6 -o nowhere/out.g6", "cannot write"),
        ("run biconnected -n 6 --cuont", "--cuont"),
        ("plan biconnected -n 6", "--out"),
        ("plan biconnected -n 6 --out new --jobs 0", "--jobs"),
        ("plan biconnected -n 6 --out new --jobs 1000001", "--jobs"),
        ("plan biconnected -n 6 --out new --max-depth 0", "--max-depth"),
        ("plan biconnected -n 6 --out new --job-time soon", "--job-time"),
        ("plan biconnected -n 6 --out new --site osg", "'ospool'"),
        ("plan biconnected -n 6 --out new --site ospool --job-time 11h", "at most 10h"),
        ("plan biconnected -n 6 --out new --submit 'queue 5'", "relies on"),
        ("plan biconnected -n 6 --out new --submit 'a = 1\nqueue'", "one line"),
        ("plan biconnected -n 6 --out new --project '$$(Arch)'", "would interpret"),
        ("plan biconnected -n 6 --out 'two\nlines'", "HTCondor cannot run in"),
        ("plan biconnected -n 6 --out 'a$$(Arch)'", "tries to evaluate"),
        ("plan biconnected -n 6 --out 'a$(b'", "tries to evaluate"),
        *((f"{name} .", "is no campaign") for name in ("collect", "work", "status", "verify")),
        *((f"{name} nowhere", "no folder nowhere") for name in ("collect", "export", "report")),
    ],
)
def test_a_bad_command_is_refused_and_writes_nothing(tmp_path, line, cause):
    assert cause in refusal(*shlex.split(line), cwd=tmp_path)
    assert not list(tmp_path.iterdir())


def test_a_plan_never_overwrites(finished, tmp_path):
    before = (finished / "campaign.json").read_bytes()
    assert "already holds a campaign" in refusal("plan", "biconnected", "-n", 5, "--out", finished)
    assert (finished / "campaign.json").read_bytes() == before
    assert "not empty" in refusal("plan", "biconnected", "-n", 5, "--out", tmp_path)


def test_an_unwritable_folder_is_refused(finished):
    user = without_privilege()
    finished.chmod(0o555)
    for words in (
        ("plan", "biconnected", "-n", 5, "--out", finished / "new"),
        ("collect", finished),
    ):
        assert "cannot write" in refusal(*words, prefix=user)
    cli("export", finished, prefix=user)
    finished.chmod(0o755)


@pytest.mark.parametrize(
    ("order", "path"),
    [*((20, p) for p in PATHS), (64, PATHS[-1]), *(thorough(64, p) for p in PATHS[:-1])],
)
@pytest.mark.lengthy
def test_a_hopeless_search_says_so_in_its_estimate(tmp_path, order, path):
    words = ("biconnected", "-n", order, "--jobs", 10, "--out", tmp_path)
    said = cli("plan", *words, env={"EARSEARCH_PATH": path}).stdout
    assert "too big to ever finish" in said
    assert "earsearch work" not in said
