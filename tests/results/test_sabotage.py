"""Breaks a copy of the project on purpose. verify, as broken as the rest, must notice each time."""

import json
import os
import shlex
import shutil
import subprocess
import sys

import pytest
from support import ROOT, answers, cli, need

KERNEL = "earsearch/kernel/src"
CUBIC = "--min-degree 3 --max-degree 3"
FAULTS = {
    "a cache that other graphs spoil": (
        f"{KERNEL}/properties/matchings.hpp",
        "memo.forget();\n        return total;",
        "if (!FAULT) memo.forget();\n        return total;",
        "connected -n 14 --max-degree 3 --where 'perfect_matchings <= 4' --maximal",
    ),
    "a look-ahead of both vertex trees that is off by one": (
        f"{KERNEL}/vertices/degree_bounds.hpp",
        "s + to_come < lowest",
        "s + to_come < lowest + (FAULT && to_come == 2)",
        "connected -n 12 --min-degree 3 --max-degree 4",
    ),
    "a look-ahead of the question that is off by one": (
        "earsearch/expressions/bound.py",
        "values(self.term) + to_come",
        "values(self.term) + to_come - FAULT * (to_come == 2)",
        "connected -n 11 --girth 4 --where 'independence_number >= 7'",
    ),
    "a cap that is too low": (
        f"{KERNEL}/vertices/extensions.hpp",
        "given.sizes[k].cap);",
        "given.sizes[k].cap - (FAULT && k == 10 && k < given.max_order));",
        "graphs -n 19:20 --forbid C4 --maximize edges",
    ),
    "a wrong step from a parent": (
        f"{KERNEL}/properties/distances.hpp",
        "        return reach;",
        "        return reach + (FAULT && child.parent->order > 9 && widest > 7);",
        "connected -n 11 --max-degree 3 --tally diameter",
    ),
    "a formula that is wrongly taken for local": (
        "earsearch/expressions/forms.py",
        '    if node.op in ("&", "without"):',
        "    if FAULT and node.op == 'N':\n        return True\n"
        '    if node.op in ("&", "without"):',
        "connected -n 8 --where 'all(len(N(S)) >= 3 for S in subsets(V, 2))'",
    ),
    "a wrong claim that a property is monotone": (
        "earsearch/properties/domination.py",
        "with_edge=FALLS,",
        "with_edge=FALLS, with_vertex=FAULT,",
        "connected -n 12 --max-degree 3 --where 'domination_number <= 3'",
    ),
    "a wrong constraint from a bound": (
        "earsearch/properties/sizes.py",
        '{"girth": 4}',
        '{"girth": 4 + FAULT}',
        "connected -n 13 --max-degree 3 --where 'triangles == 0'",
    ),
    "a wrong prune of the regular tree": (
        f"{KERNEL}/regular/walk.hpp",
        "most <= count(rows[0] & rows[1]);",
        "most + (FAULT && u > 9 && common) <= count(rows[0] & rows[1]);",
        f"connected -n 18 {CUBIC}",
    ),
    "another, of a few graphs at the campaign's order alone": (
        f"{KERNEL}/regular/walk.hpp",
        "g.unfinished) >= g.lacks(w);",
        "g.unfinished) >= g.lacks(w) + 9 * (FAULT && g.order > 22 && u == 9 && v == 22);",
        "connected -n 23 --min-degree 4 --max-degree 4 --girth 5 --keep-graphs",
    ),
}
"""Each has its file, the right text, the wrong one, and a search that it spoils."""
LOWERED = [
    ("vertices/witnesses.hpp", "capacity = 64", "capacity = 8", "graphs -n 9 --forbid-induced P8"),
    ("completions/stage_two.hpp", "level = 400", "level = 2", "saturated -n 5:13 -r 4"),
    ("core/group.hpp", "generators < W)", "generators < 1)", "graphs -n 16 -e :8"),
    (
        "questions/decisions.hpp",
        "1 << 30",
        "1 << 4",
        "connected -n 9 --tally triangles --tally girth",
    ),
]
"""Limits that no short search reaches. The copy has them lowered, which must change no answer."""


def replace(file, old, new):
    text = file.read_text()
    assert text.count(old) == 1, file
    file.write_text(text.replace(old, new))


def broken_copy(place):
    """One build serves all faults, and the variable FAULT chooses among them."""
    for top in ("earsearch", "results_db", "condor", "workflows"):
        shutil.copytree(ROOT / top, place / top)
    shutil.copy(ROOT / "CMakeLists.txt", place)
    for file, usual, lowered, _ in LOWERED:
        replace(place / KERNEL / file, usual, lowered)
    for number, (file, right, wrong, _) in enumerate(FAULTS.values(), 1):
        if file.endswith(".py"):
            switch = f"(__import__('os').environ['FAULT'] == '{number}')"
        else:
            switch = f'[] {{ static bool on = atoi(getenv("FAULT")) == {number}; return on; }}()'
        replace(place / file, right, wrong.replace("FAULT", switch))
    cmake = need(shutil.which("cmake"), "cmake")
    flags = "-DCMAKE_CXX_FLAGS=-O1 -w -fno-threadsafe-statics -include stdlib.h"
    for words in (
        ["-B", "build", "-DEARSEARCH_LEAVE_OUT=ssse3", flags],
        ["--build", "build", "-j2"],
    ):
        subprocess.run([cmake, *words], cwd=place, check=True, capture_output=True)


@pytest.mark.lengthy
def test_verify_catches_each_fault_within_its_default_time(tmp_path):
    def run(fault, *words):
        # Without `site`, an editable install cannot put the real package before the copy.
        env = {
            "PYTHONPATH": os.pathsep.join(sys.path),
            "EARSEARCH_KERNEL": str(tmp_path / "build/libearsearch.so"),
            "FAULT": str(fault),
        }
        program = [sys.executable, "-S", "-c", "from earsearch.cli import main; main()"]
        return subprocess.run(
            [*program, *words], cwd=tmp_path, env=env, capture_output=True, text=True
        )

    broken_copy(tmp_path)
    for *_, search in LOWERED:
        words = ("run", *shlex.split(search), "--json")
        found = ({"tally": [], **json.loads(done.stdout)} for done in (run(0, *words), cli(*words)))
        assert answers(next(found)) == answers(next(found)), search
    for number, (name, (*_, search)) in enumerate(FAULTS.items(), 1):
        words = shlex.split(search)
        run(number, "plan", *words, "--jobs", "2", "--out", name)
        worked = run(number, "work", name)
        assert worked.returncode == 0, worked.stderr
        said = run(number, "verify", name).stdout
        assert "complete  FAILED" in said, (name, said)
        assert "reruns    passed" in said, (name, said)
