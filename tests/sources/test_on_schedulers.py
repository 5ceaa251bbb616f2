"""Campaigns over plantri and over a packed file, on the real pool and on the real Slurm."""

import shlex
import subprocess

import pytest
from sources import piped
from support import answers, cli, collected, plantri

pytestmark = pytest.mark.pool
QUESTION = ("--tally", "diameter", "--tally", "max_degree")
KILLER = """
import os
from pathlib import Path

has_looked = False

def takes(marker):
    try:
        return not os.remove(marker)
    except FileNotFoundError:
        return False

def is_solution(graph):
    global has_looked
    if not has_looked:
        has_looked = True
        if takes("kill-job"):
            os.kill(os.getpid(), 9)
        for status in Path("/proc").glob("[0-9]*/status") if takes("kill-generator") else ():
            try:
                if f"\\nPPid:\\t{os.getpid()}\\n" in status.read_text():
                    os.kill(int(status.parent.name), 9)
            except OSError:
                pass
    return True
"""
"""Accepts all. At a job's first graph it kills what a marker names, and removes that. The generator
is then still alive, since a part is more than its pipe holds."""


def plan(campaign, source):
    """Returns the command whose graphs are searched."""
    (family := campaign.folder.parent / "killer.py").write_text(KILLER)
    command = f"{shlex.quote(plantri())} -g {14 if source == 'plantri' else 12}"
    given = ("--generator", command + " {part}/{parts}", "--max-depth", 120_000)
    if source == "file":
        packed = campaign.folder.parent / "triangulations.g6.gz"
        subprocess.run(f"{command} | gzip >{packed}", shell=True, check=True, capture_output=True)
        given = ("--from", packed, "--max-depth", 4)
    campaign.plan("graphs", *given, *QUESTION, "--family", family, "--jobs", 2)
    return command


def assert_is_exact(campaign, command, causes):
    summary = collected(campaign.folder)
    assert answers(summary) == piped(command, *QUESTION)
    assert (summary["resubmissions_by_cause"], summary["warnings"]) == (causes, [])
    assert summary["rounds"] > 1
    reasons = " ".join(str(tries) for tries in campaign.attempts("reason").values())
    assert ("/2` was killed by signal 9" in reasons) == ("failed" in causes)
    said = cli("verify", campaign.folder, "--run-family", "--sample", 1).stdout
    assert ("reruns    passed" in said, "completeness rests on" in said) == (True, True)


CASES = [("plantri", {"killed": 1, "failed": 1}), ("file", {"killed": 1})]


@pytest.mark.parametrize(("source", "causes"), CASES, ids=["plantri", "file"])
def test_on_the_pool(dag, source, causes):
    command = plan(dag, source)
    dag.sabotage("0:0:*) kill -9 $$ ;;\n1:0:*) : >kill-generator ;;")
    assert dag.run() == 0
    assert_is_exact(dag, command, causes)


@pytest.mark.parametrize(("source", "causes"), CASES, ids=["plantri", "file"])
def test_on_slurm(batch, source, causes):
    command = plan(batch, source)
    for marker in ("kill-job", "kill-generator"):
        (batch.folder / marker).touch()
    batch.run()
    assert_is_exact(batch, command, causes)
