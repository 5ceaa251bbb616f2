"""`earsearch run`, and what all commands share."""

import json
import os
import pty
import signal
import subprocess
import sys

import pytest
from support import EXAMPLES, classes, cli, command, geng, lengthy, start

import earsearch
from earsearch.cli import COMMANDS


def test_graphs_go_to_standard_output_and_the_summary_to_standard_error():
    done = cli("run", "biconnected", "-n", 6)
    assert classes(done.stdout.split()) == classes(geng("-C", 6))
    assert done.stderr.startswith("56 2-connected graphs on 6 vertices")


def test_count_prints_just_a_number():
    assert cli("run", "biconnected", "-n", 7, "-e", "7:9", "--count").stdout == "25\n"


def test_json_has_the_fields_of_the_interface():
    summary = json.loads(cli("run", "biconnected", "-n", 4, "--json").stdout)
    assert summary.pop("cpu_seconds") > 0
    counts = [{"vertices": 4, "edges": edges, "graphs": 1} for edges in (4, 5, 6)]
    assert summary == {"complete": True, "solutions": 3, "visited": 4, "counts": counts}


def test_an_output_file_takes_the_graphs(tmp_path):
    done = cli("run", "biconnected", "-n", 6, "-o", tmp_path / "six.g6", "--count")
    assert (done.stdout, len((tmp_path / "six.g6").read_text().split())) == ("56\n", 56)


@pytest.mark.parametrize("family", ["biconnected", EXAMPLES / "planar.py"])
def test_a_closed_pipe_ends_the_search_quietly(family):
    with start("run", family, "-n", 13) as process:
        assert process.stdout.readline().startswith(b"L")
        process.stdout.close()
        assert (process.wait(60), process.stderr.read()) == (141, b"")


@pytest.mark.parametrize("family", ["biconnected", lengthy(EXAMPLES / "planar.py")])
def test_ctrl_c_ends_the_search_quietly(family):
    with start("run", family, "-n", 13) as process:
        process.stdout.read(20_000)
        os.killpg(process.pid, signal.SIGINT)
        assert (process.communicate(timeout=60)[1], process.returncode) == (b"", 130)


@pytest.mark.lengthy
def test_a_terminal_shows_the_time_left_and_an_interrupted_run_keeps_the_old_file(tmp_path):
    (output := tmp_path / "old.g6").write_text("precious")
    reader, terminal = pty.openpty()
    with start("run", "saturated", "-n", 20, "-r", 5, "-o", output, stderr=terminal) as process:
        os.close(terminal)
        shown = b""
        while b" left" not in shown:
            shown += os.read(reader, 1000)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 130
    os.close(reader)
    assert b"graphs visited" in shown
    assert (os.listdir(tmp_path), output.read_text()) == (["old.g6"], "precious")


@pytest.mark.parametrize(("switch", "state"), [("enable", "True"), ("disable", "False")])
def test_loading_the_commands_leaves_the_garbage_collector_as_it_was(switch, state):
    program = f"import gc; gc.{switch}(); import earsearch.cli; print(gc.isenabled())"
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == state


def test_a_run_imports_no_database_or_htcondor_code():
    words = [sys.executable, "-X", "importtime", *command("run", "biconnected", "-n", 4)]
    imports = subprocess.run(words, capture_output=True, text=True, check=True).stderr
    assert "earsearch.engines.kernel.binding" in imports
    assert not [name for name in ("sqlalchemy", "htcondor", "flint", "pydantic") if name in imports]


def test_all_but_the_event_logs_works_without_the_htcondor_package(finished, tmp_path):
    (tmp_path / "htcondor2.py").write_text("raise ImportError")
    (finished / "logs/00/000/events.log").write_text("000 (1.0.0)\n...\n")
    env = {"PYTHONPATH": str(tmp_path)}
    cli("plan", "biconnected", "-n", 5, "--out", tmp_path / "new", env=env)
    assert "needs the htcondor package" in cli("collect", finished, env=env).stderr


@pytest.mark.parametrize("name", COMMANDS)
def test_each_command_has_help_with_an_example(name):
    assert name in cli(name, "--help").stdout.partition("Example")[2]


@pytest.mark.parametrize("words", [["--version"], ["plan", "--version"], ["collect", "--version"]])
def test_each_executable_prints_the_version(words):
    assert cli(*words).stdout == f"earsearch {earsearch.__version__}\n"


def test_the_shell_can_complete_commands_and_options():
    for line, completion in (("earsearch ver", "verify"), ("earsearch run --bip", "--bipartite")):
        env = {"_EARSEARCH_COMPLETE": "complete_bash", "COMP_WORDS": line}
        env["COMP_CWORD"] = str(line.count(" "))
        said = subprocess.check_output(command("run")[:1], env={**os.environ, **env}, text=True)
        assert said.split() == [completion]
