"""A generator in the place of a tree gives the answer of a plain pipe, or fails."""

import json
import re
import shlex
import signal
import subprocess
import sys

import pytest
from sources import piped, script
from support import (
    answers,
    campaign,
    classes,
    cli,
    collected,
    lengthy,
    nauty_program,
    nauty_tool,
    need,
    plantri,
    python_3_9,
    refusal,
    start,
    verdicts,
    wait_for,
)

import earsearch
from earsearch.campaign.result import read_result
from earsearch.campaign.worker import Timekeeper
from earsearch.compiler.compile import compile_search
from earsearch.compiler.specialists import specialist_advice
from earsearch.engines.opening import open_engine
from earsearch.engines.protocol import ANY_DEPTH, close
from earsearch.errors import EarsearchError
from earsearch.spec.spec import read_spec

QUESTION = ("--tally", "diameter", "--tally", "independence_number")
PARTS = "{part}/{parts}"


def program(name):
    return shlex.quote(plantri() if name == "plantri" else nauty_program(name))


@pytest.mark.parametrize(
    ("name", "words", "graphs"),
    [
        ("plantri", "-g 12", 7595),
        ("plantri", "10", 233),  # in planar_code
        ("genbg", "-c 4 5", 558),
        ("gentreeg", "13", 1301),  # in sparse6
    ],
)
def test_a_run_gives_the_table_of_a_pipe(name, words, graphs):
    command = f"{program(name)} {words}"
    expected = piped(command, *QUESTION)
    for parts, workers in ((PARTS, 1), (PARTS, 3), ("", 2)):
        given = ("--generator", f"{command} {parts}", "--workers", workers)
        summary = json.loads(cli("run", "graphs", *given, *QUESTION, "--json").stdout)
        assert (answers(summary), summary["given"]) == (expected, graphs)


@pytest.mark.parametrize("flag", ["--generator", "--from"])
def test_the_parts_of_a_run_hold_each_graph_once_in_graph6(tmp_path, flag):
    (file := tmp_path / "trees").write_text("\n# \n".join(nauty_tool("gentreeg", 12)) + "\n")
    words = (
        "run",
        "graphs",
        flag,
        file if flag == "--from" else f"{program('gentreeg')} 12 {PARTS}",
    )
    found = [g for i in range(3) for g in cli(*words, "--part", f"{i}/3").stdout.split()]
    assert sorted(found) == sorted(nauty_tool("copyg", "-g", graphs=nauty_tool("gentreeg", 12)))


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("echo Bw; echo 'no <memory>' >&2; exit 3", "status 3; it said: no <memory>"),
        ("echo Bw; kill -9 $$", "was killed by signal 9"),
        ("echo Bw; printf 'I?AA'", "stops in the middle of a graph"),
        ("echo Bw; printf ':Fa@x'", "stops in the middle of a graph"),
        ("echo Bw; echo 'I?AA'; echo Bw", "has the line I?AA: the line is cut off"),
        ("echo Bw; echo 'Segmentation fault!'", "line 2"),
        ("echo Bw; exec >&-; sleep 0.2; exit 1", "status 1"),
        (r"printf '>>planar_code<<\3\2\3\0\1\3\0\1\2\0\3\2'", "graph 2"),
    ],
)
def test_a_generator_that_fails_gives_no_answer(tmp_path, body, cause):
    words = ("graphs", "--generator", script(tmp_path, body))
    done = cli("run", *words, "--count", "-o", tmp_path / "out.g6", status=1)
    assert (done.stdout, cause in done.stderr) == ("", True), done.stderr
    assert not (tmp_path / "out.g6").exists()


@pytest.mark.lengthy
def test_a_generator_that_dies_is_a_failed_job(tmp_path):
    dies = f"[ $1 = 1 -a -e '{tmp_path}/dies' ] && {{ echo Bw; echo 'no luck' >&2; exit 9; }}"
    generator = script(tmp_path, f"{dies}\nexec {program('genbg')} -q 4 5 $1/$2")
    given = ("--generator", generator + " {part} {parts}", "--jobs", 3, "--out", tmp_path / "c")
    assert "is a script (#!/bin/sh)" in cli("plan", "graphs", *given, *QUESTION).stderr
    (tmp_path / "dies").touch()
    (tmp_path / "make graphs").unlink()  # the jobs run the copy
    assert "status 9; it said: no luck" in cli("work", tmp_path / "c", status=1).stderr
    assert collected(tmp_path / "c", status=3)["jobs"]["failed"] == 1
    (tmp_path / "dies").unlink()
    cli("work", tmp_path / "c")
    assert answers(collected(tmp_path / "c")) == piped(f"{program('genbg')} 4 5", *QUESTION)


def engine_of(command, parts):
    compiled = compile_search(read_spec("graphs", {"generator": command}), True)
    source = compiled.search.source._replace(parts=parts)
    return open_engine(compiled._replace(search=compiled.search._replace(source=source)))


@pytest.mark.parametrize("budget", [1, 50_000])
def test_a_walk_can_be_taken_up_anywhere_by_another_engine(budget):
    command = f"{program('geng')} -q {4 if budget == 1 else 9} {PARTS}"
    whole = (engine := engine_of(command, 2)).explore(
        [(t, ANY_DEPTH) for t in engine.tops], 1 << 62
    )
    roots, found, visited = [(top, ANY_DEPTH) for top in engine.tops], b"", 0
    while roots:
        outcome = (engine := engine_of(command, 2)).explore(roots, budget)
        close(engine)
        assert outcome.tally.visited == budget or not outcome.unfinished
        roots, found = outcome.unfinished, found + outcome.solutions
        visited += outcome.tally.visited
    assert (found, visited) == (whole.solutions, whole.tally.visited)
    assert whole.tally.given == (11 if budget == 1 else 274668)


@pytest.mark.parametrize("second", ["BW\nBw\nBg\n", "Bw\n"])
def test_a_generator_that_does_not_repeat_itself_cannot_go_on(tmp_path, second):
    (listing := tmp_path / "list").write_text("Bw\nBW\nBg\n")
    left = engine_of(["cat", listing], 1).explore([("0:0:0", ANY_DEPTH)], 2).unfinished
    assert engine_of(["cat", listing], 1).explore(left, 9).solutions == b"Bg\n"
    listing.write_text(second)
    with pytest.raises(EarsearchError, match="the first 2 graphs of part 0 are not those"):
        engine_of(["cat", listing], 1).explore(left, 9)


def test_catching_up_is_not_charged_to_a_job(monkeypatch):
    now = [0]
    monkeypatch.setattr("time.monotonic", lambda: now[0])
    monkeypatch.setattr("signal.signal", lambda *_: None)
    clock = Timekeeper(10, is_replay=False)
    with clock.catching_up():
        now[0] = 100
        assert not clock.is_overdue()
    assert (clock.deadline, clock.is_overdue()) == (210, False)
    now[0] = 213
    assert clock.is_overdue()


@pytest.mark.lengthy
def test_a_part_that_outlasts_its_job_goes_on_and_verify_says_what_it_trusts(tmp_path):
    body = f"{program('geng')} -qc 5 | while read -r g; do printf '%s\\n' \"$g\"; sleep 0.03; done"
    words = ("graphs", "--generator", script(tmp_path, body), "--job-time", "0.1s", *QUESTION)
    said = cli(
        "plan",
        *words,
        "--max-depth",
        15,
        "--keep-graphs",
        "--jobs",
        4,
        "--out",
        folder := tmp_path / "c",
    )
    assert "it is one job and not 4" in said.stderr
    cli("work", folder)
    summary = collected(folder)
    assert (summary["rounds"] > 1, summary["given"], summary["resubmissions"]) == (True, 21, 0)
    assert answers(summary) == piped(f"{program('geng')} -c 5", *QUESTION)
    (folder / "results/00/000/0.result").unlink()  # its rerun must stop where it did
    cli("work", folder)
    assert answers(collected(folder)) == answers(summary)

    checks = verdicts(folder, status=0)
    assert checks["complete"][1].startswith("completeness rests on the generator")
    assert (checks["solutions"][0], "--run-family" in checks["reruns"][1]) == ("passed", True)
    assert verdicts(folder, "--run-family", status=0)["reruns"][0] == "passed"
    (folder / "node/generator").write_text(f"#!/bin/sh\ntouch {tmp_path}/ran")
    assert "not the generator that was planned" in cli("verify", folder, "--run-family").stdout
    assert not (tmp_path / "ran").exists()


@pytest.mark.lengthy
def test_a_part_that_is_silent_for_longer_than_a_job_still_ends(tmp_path):
    generator = script(tmp_path, f"echo Dhc; [ -e {tmp_path}/slow ] && sleep 2.5; echo Bw")
    cli("plan", "graphs", "--generator", generator, "--job-time", "0.1s", "--out", tmp_path / "c")
    (tmp_path / "slow").touch()
    cli("work", tmp_path / "c")
    summary = collected(tmp_path / "c")
    assert (summary["solutions"], summary["rounds"] > 1, summary["resubmissions"]) == (2, True, 0)


@pytest.mark.lengthy
def test_verify_runs_no_generator_unasked_and_finds_a_graph_that_it_lists_twice(tmp_path):
    generator = script(tmp_path, f"touch {tmp_path}/ran; echo BW; echo Bg")
    folder = campaign(tmp_path / "c", "graphs", "--generator", generator, "--keep-graphs")
    (tmp_path / "ran").unlink()
    assert "may list a graph twice" in verdicts(folder, status=1)["solutions"][1]
    for command in ("report", "export", "status", "collect"):
        cli(command, folder)
    assert not (tmp_path / "ran").exists()


@pytest.mark.lengthy
def test_a_job_runs_on_a_bare_python_3_9_and_counts_its_generators_time(tmp_path):
    busy = f"{sys.executable} -Sc 'import time\nwhile time.process_time() < 0.7: pass'"
    generator = script(tmp_path, f"{busy}; {program('plantri')} 9")
    cli("plan", "graphs", "--generator", generator, "--out", folder := tmp_path / "c")
    words = ["node/worker.pyz", "job", "node", "0", "jobs/00/000/0.job", "result", "a", "new"]
    subprocess.run([python_3_9(), "-I", "-S", *words], cwd=folder, check=True)
    result = read_result(folder / "result")
    assert (result.tally.graphs, result.usage.cpu_seconds > 0.7) == (50, True)


def test_no_shell_sees_the_command(tmp_path):
    generator = script(tmp_path, 'printf "%s\\n" "$@" >seen; echo Bw')
    words = ["$HOME", "a b", "`touch x`", "*", "{part}.{parts}"]
    given = ("--generator", f"{generator} {shlex.join(words)}", "--workers", 1)
    assert cli("run", "graphs", *given, cwd=tmp_path).stdout == "Bw\n"
    assert (tmp_path / "seen").read_text().splitlines() == [*words[:-1], "0.1"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--generator", " "], "takes a command"),
        (["--generator", "echo 'Bw"], "no closing quotation"),
        (["--generator", "no-such-program 5"], "was not found"),
        (["--generator", "./plain"], "is not executable"),
        (["--generator", "echo Bw | cat"], "no shell sees"),
        (["--generator", "echo Bw 2>/dev/null"], "no shell sees"),
        (["--generator", "echo {part}/8"], "needs both"),
        (["--generator", "echo {res}/{mod}"], "splits its work by {part}/{parts}"),
        (["--generator", "cat ./plain"], "would not find ./plain"),
        (["--generator", "dd if=plain"], "would not find plain"),
        (["--generator", "sh -c 'cat plain'"], "plain: No such file"),
        (["--generator", "false"], "`false` ended with the status 1"),
        (["--generator", "echo Bw", "--from", "plain"], "exclude each other"),
        (["--generator", "echo Bw", "--tree", "ears"], "does not go with --tree"),
        (["--generator", "echo Bw", "--plain"], "--engine reference"),
    ],
)
def test_a_command_that_cannot_work_is_refused(tmp_path, words, cause):
    (tmp_path / "plain").write_text("Bw\n")
    assert cause in refusal("plan", "graphs", *words, "--out", "c", cwd=tmp_path)
    assert not (tmp_path / "c").exists()


def test_a_plan_warns_of_a_file_whose_name_has_an_equals_sign(tmp_path):
    (file := tmp_path / "n=3.g6").write_text("Bw\n")
    said = cli("plan", "graphs", "--generator", f"cat {file}", "--out", tmp_path / "out").stderr
    assert f"{file} is not copied" in said


def test_a_generator_without_output_draws_a_warning(tmp_path):
    words = ("graphs", "--generator", "true")
    cli("plan", *words, "--out", tmp_path)
    for command in (("run", *words), ("work", tmp_path), ("collect", tmp_path)):
        assert "warning: there is no graph in the output of `true`" in cli(*command).stderr


def test_a_plan_warns_of_libraries(tmp_path):
    need(sys.platform == "linux", "Linux")
    (tmp_path / "own.c").write_text('const char *graph(void) { return "Bw"; }')
    (tmp_path / "main.c").write_text(
        "#include <stdio.h>\nconst char *graph(void);\nint main(void) { return puts(graph()) < 0; }"
    )
    linked = f"-L. -lown -Wl,-rpath,{tmp_path}"
    build = f"cc -shared -fPIC own.c -o libown.so && cc main.c -o main {linked}"
    subprocess.run(build, shell=True, check=True, cwd=tmp_path)
    with pytest.warns(UserWarning, match="needs libown.so.*which a bare node may lack"):
        earsearch.plan("graphs", generator=[tmp_path / "main"], out=tmp_path / "c")


def test_a_workflow_says_that_it_runs_a_program_and_check_runs_none(tmp_path):
    script(tmp_path, "echo Bw")
    (workflow := tmp_path / "w.toml").write_text(
        """[search]\nsearch = "connected"\ngenerator = "'./make graphs'"\n"""
    )
    done = cli("run", workflow)
    assert (done.stdout, done.stderr.index("w.toml runs a program") < 200) == ("Bw\n", True)
    done = cli("check", workflow, input="BW\n")
    assert (done.stdout, "runs a program" in done.stderr) == ("BW\n", False)


@pytest.mark.parametrize("end", ["wait", "exit"])
@pytest.mark.parametrize(
    ("stop", "status"), [(None, 0), (signal.SIGINT, 130), (signal.SIGTERM, -signal.SIGTERM)]
)
def test_a_run_that_stops_early_ends_its_generator_and_what_that_started(
    tmp_path, stop, status, end
):
    need(sys.platform == "linux", "/proc")
    generator = script(tmp_path, f"(sleep 100 & echo $! >{tmp_path}/pid; echo Dhc; {end}) | cat")
    with start("run", "graphs", "--generator", generator, *["--first"] * (not stop)) as process:
        assert process.stdout.readline() == b"Dhc\n"
        if stop:
            process.send_signal(stop)
        assert process.wait(60) == status
    pid = (tmp_path / "pid").read_text().strip()
    state = ["grep", "-qs", "State:.[^Z]", f"/proc/{pid}/status"]
    wait_for(lambda: subprocess.run(state).returncode, 20)


@pytest.mark.parametrize(
    ("search", "graphs"),
    [
        lengthy("connected -n 11 --planar -e 27", 1249),
        lengthy("graphs -n 9:11 --where 'planar and edges == 3 * vertices - 6'", 1249),
        lengthy("graphs -n 11 --planar --maximal", 1249),
        lengthy("connected -n 14 --planar --connectivity 3 --max-degree 3", 50),
        ("connected -n 14 --planar --connectivity 3 --bipartite -e 24", 11),
    ],
)
def test_the_estimate_prints_a_command_with_plantri_that_gives_all_graphs(search, graphs):
    """The counts are those of OEIS A000109 and A007022."""
    said = cli("run", *shlex.split(search), "--estimate").stderr
    advised = shlex.split(re.search(r"far faster.*:\n  earsearch (.*)", said)[1])
    theirs = cli(*(word.replace("plantri", program("plantri"), 1) for word in advised)).stdout
    assert list(classes(theirs.split()).values()) == [1] * graphs


@pytest.mark.parametrize(
    "options",
    [
        {"edges": 11},
        {"edges": ":20", "maximize": "edges"},
        {"edges": 20, "maximal": True},
        {"max_degree": 4, "maximal": True},
    ],
)
def test_other_planar_graphs_get_no_such_advice(options):
    spec = read_spec("graphs", {"vertices": 11, "planar": True, "tree": "vertices", **options})
    assert specialist_advice(spec.search, compile_search(spec, False), "run") == []


@pytest.mark.parametrize(("flags", "is_slow"), [("13", True), ("-g 13", False)])
def test_much_planar_code_draws_advice(flags, is_slow):
    said = cli("run", "graphs", "--generator", f"{program('plantri')} {flags}", "--count")
    assert (said.stdout, said.stderr.count("as plantri -g does")) == ("49566\n", is_slow)


def test_a_command_that_cannot_split_has_no_parts():
    assert "{part}" in refusal("run", "graphs", "--generator", "echo Bw", "--part", "0/2")


def test_a_failure_is_seen_even_where_sigchld_was_ignored(tmp_path):
    generator, deaf = (
        script(tmp_path, "echo Bw; exit 3"),
        ["bash", "-c", "trap '' CHLD; exec \"$@\"", "-"],
    )
    assert (
        "status 3" in cli("run", "graphs", "--generator", generator, prefix=deaf, status=1).stderr
    )
    usual = signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    try:
        with pytest.raises(EarsearchError, match="SIGCHLD"):
            earsearch.count("graphs", generator=generator)
    finally:
        signal.signal(signal.SIGCHLD, usual)
