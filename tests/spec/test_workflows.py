"""Workflow files and site profiles."""

import pytest
from support import cli, collected, refusal

from earsearch.spec.spec import read_spec
from earsearch.spec.workflow import shipped_workflows

WORKFLOW = """# Erdős
[search]
family = "biconnected"
vertices = "5:7"

bipartite = true
[jobs]
jobs = 2
job_time = "30m"
[site]
profile = "ospool"
project = "Graphs"
submit = ["priority = 5"]
"""


def test_each_shipped_workflow_loads_by_name_and_is_listed():
    listed = cli("workflows").stdout
    assert len(shipped_workflows()) >= 17
    for name in shipped_workflows():
        assert read_spec(name, {}).description in listed


def test_a_file_gives_the_search_the_jobs_and_the_site(tmp_path):
    (file := tmp_path / "mine.toml").write_text(WORKFLOW, "utf-8")
    cli("plan", file, "--out", tmp_path / "out", "--submit", "+Mine = 1")
    submit = (tmp_path / "out/dag/job.sub").read_text()
    for line in ('+ProjectName = "Graphs"', '+JobDurationCategory = "Medium"', "priority = 5"):
        assert f"\n{line}\n" in submit
    assert all(text in submit for text in ("\ncontainer_image = /", "TARGET.Arch", "+Mine = 1"))
    assert "MAX_JOBS_IDLE=2000" in (tmp_path / "out/search.dag").read_text()
    cli("work", tmp_path / "out")
    summary = collected(tmp_path / "out")
    assert (summary["solutions"], summary["jobs"]["total"]) == (1 + 5 + 8, 2)


def test_options_override_a_workflow():
    assert cli("run", "saturated-k4", "-n", "3:9").stdout == "F}hXw\n"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_a_workflow_reads_the_same_however_it_was_saved(tmp_path, encoding, newline):
    (clean := tmp_path / "clean.toml").write_text(WORKFLOW, "utf-8")
    (saved := tmp_path / "saved.toml").write_text(WORKFLOW.rstrip(), encoding, newline=newline)
    assert read_spec(saved, {}) == read_spec(clean, {})


@pytest.mark.parametrize(
    ("right", "wrong", "cause"),
    [
        ("vertices", "vertexes", "unknown key 'vertexes'; the nearest known one is 'vertices'"),
        ("[jobs]", "[job]", "unknown key 'job'; the nearest known one is 'jobs'"),
        ("project", "projet", "'project'"),
        ("jobs = 2", 'jobs = "two"', "jobs takes a whole number"),
        ("[search]", "", "belongs under [search]"),
        ('"30m"', "\u201c30m\u201d", "curly quotes"),
        ("jobs = 2", "jobs\u00a0= 2", "a no-break space"),
        ("jobs = 2", "\u200bjobs = 2", "a zero width space"),
        ("jobs = 2", "jobs = \u22122", "a minus sign"),
        ('"30m"', "\u201830m\u2019", "curly quotes"),
        ('"5:7"', '"7:5"', "reversed"),
    ],
)
def test_a_mistake_in_a_workflow_is_named(tmp_path, right, wrong, cause):
    (file := tmp_path / "mine.toml").write_text(WORKFLOW.replace(right, wrong), "utf-8")
    assert cause in refusal("plan", file, "--out", tmp_path / "out")
