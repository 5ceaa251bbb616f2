"""What the tests share: the commands, the known answers, and the outside tools."""

import csv
import fcntl
import hashlib
import io
import json
import lzma
import os
import pickle
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import time
from collections import Counter, defaultdict
from contextlib import contextmanager
from functools import lru_cache, partial
from itertools import compress
from pathlib import Path

import forks
import pynauty
import pytest

from earsearch import Graph
from earsearch.campaign.folder import Folder, result_file
from earsearch.campaign.ledger import Ledger
from earsearch.campaign.result import ResultWriter, read_result
from earsearch.compiler.compile import compile_search
from earsearch.compiler.normal_form import normalise
from earsearch.engines.kernel import library
from earsearch.engines.kernel.binding import Kernel
from earsearch.engines.opening import open_engine
from earsearch.engines.protocol import ANY_DEPTH
from earsearch.spec.search import specify
from earsearch.spec.spec import Spec

ROOT = Path(__file__).parents[2]
BIN = Path(sys.executable).parent
SHARED_FOLDER = "EARSEARCH_TEST_ORACLES"
RELEASES = ("bf867f0", "4fd16a5", "ba120d0")
EXAMPLES = ROOT / "examples"
PATHS = library.available_paths(library.load(library.installed_library()))
if "libasan" in os.environ.get("LD_PRELOAD", ""):  # `make sanitize` leaves this path out
    PATHS = tuple(path for path in PATHS if path != "ssse3")


def thorough(*values):
    return pytest.param(*values, marks=pytest.mark.thorough)


def lengthy(*values):
    return pytest.param(*values, marks=[pytest.mark.lengthy, pytest.mark.unsanitized])


def large(*values):
    """A lengthy case that the sanitizers see too."""
    return pytest.param(*values, marks=pytest.mark.lengthy)


def unsanitized(*values):
    return pytest.param(*values, marks=pytest.mark.unsanitized)


def known(name):
    with open(ROOT / "tests" / "known" / f"{name}.csv") as file:
        return list(csv.DictReader(file))


COUNTS = {
    (int(row["vertices"]), int(row["edges"])): int(row["graphs"]) for row in known("biconnected")
}


def known_counts(order, max_size=10**6):
    return {(n, m): graphs for (n, m), graphs in COUNTS.items() if n == order and m <= max_size}


def need(available, what):
    """A laptop may lack a tool. CI may not."""
    if not available:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {what}")
    return available


def python_3_9():
    python = os.environ.get("EARSEARCH_TEST_PYTHON39", "python3.9")
    said = shutil.which(python) and subprocess.run([python, "-V"], capture_output=True).stdout
    need(said and said.startswith(b"Python 3.9."), "python3.9, or it in EARSEARCH_TEST_PYTHON39")
    return python


def command(*words):
    """``plan`` and ``collect`` go through their own executables, as users type them."""
    first, *rest = map(str, words)
    own = first in ("plan", "collect")
    return (
        [str(BIN / f"earsearch-{first}"), *rest] if own else [str(BIN / "earsearch"), first, *rest]
    )


def cli(*words, status=0, prefix=(), env=None, **options):
    """It starts the executable itself only where that can make a difference."""
    is_for_python = any(name.startswith(("PYTHON", "LC_", "LANG", "LD_")) for name in env or ())
    is_usual = not (prefix or is_for_python) and options.keys() <= {"cwd", "input", "text"}
    run = forks.run if is_usual else partial(subprocess.run, capture_output=True)
    given = {"env": {**os.environ, **(env or {})}, "timeout": 300, "text": True, **options}
    done = run([*prefix, *command(*words)], **given)
    assert done.returncode == status, done.stderr
    assert "Traceback" not in str(done.stderr)
    return done


@contextmanager
def start(*words, prefix=(), **streams):
    """A running command, which is killed if the test leaves it behind."""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams}
    with subprocess.Popen([*prefix, *command(*words)], process_group=0, **pipes) as process:
        try:
            yield process
        finally:
            process.kill()


def refusal(*words, **options):
    """The one line with which bad input is refused."""
    done = cli(*words, status=2, **options)
    assert done.stderr.startswith("error: ")
    assert done.stderr.count("\n") == 1, done.stderr
    return done.stderr


def collected(folder, *words, **options):
    return json.loads(cli("collect", folder, "--json", *words, **options).stdout)


def campaign(folder, *words):
    """Plans three jobs and runs them here."""
    cli("plan", *words, "--jobs", 3, "--out", folder)
    cli("work", folder)
    return folder


def answers(summary):
    """What two runs of one question must agree on. Their examples may differ."""
    cells = [(row["vertices"], row["values"], row["graphs"]) for row in summary["tally"]]
    return summary["counts"], cells, summary.get("extremes")


def wait_for(condition, seconds=240, pause=0.1):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(pause)
    return result


def make_search(*given, **options):
    return normalise(specify(*given, **options))


def compiled(search, engine, keep_graphs, tree=None):
    return compile_search(Spec(search, engine, tree), keep_graphs)


def walk(family, vertices, edges=None, engine="kernel", keep=True, tree=None, **options):
    """The outcome of one unsplit run."""
    search = make_search(family, vertices, edges, **options)
    opened = open_engine(compiled(search, engine, keep, tree))
    return opened.explore([(top, ANY_DEPTH) for top in opened.tops], 1 << 62)


def by_kernel(graphs, names):
    """The values of each graph, by the form for one graph."""
    checker = Kernel.checker(
        compiled(make_search("graphs", "1:64", tally=names), None, False, "vertices")
    )
    return [next(iter(checker.check(f"{graph}\n".encode())[1].tally.cells))[1:] for graph in graphs]


def checkers(texts):
    """One for each. The first search compiles them all at once."""
    searches = (make_search("graphs", "1:64", tally=asked) for asked in (texts, *texts))
    return [Kernel.checker(compiled(search, None, False, "vertices")) for search in searches][1:]


def cell_of(checker, graph):
    (cell,) = checker.check(f"{graph.to_graph6()}\n".encode())[1].tally.cells
    return cell[1]


def nauty_program(name):
    return need(shutil.which(name) or shutil.which(f"nauty-{name}"), f"nauty's {name}")


def plantri():
    """The package passagemath-plantri has it, but not on the PATH."""
    packaged = Path(sysconfig.get_path("platlib"), "sage_wheels/bin")
    return need(shutil.which("plantri") or shutil.which("plantri", path=packaged), "plantri")


def nauty_tool(name, *words, graphs=()):
    program = nauty_program(name)
    text = "".join(graph + "\n" for graph in graphs)
    return subprocess.check_output([program, "-q", *map(str, words)], input=text, text=True).split()


def shared(function):
    """Remembers what an oracle returns, for all the processes of one run of the tests."""

    def remembered(*arguments):
        name = hashlib.sha256(repr((function.__name__, arguments)).encode()).hexdigest()
        with open(Path(os.environ[SHARED_FOLDER], name), "a+b") as file:
            fcntl.flock(file, fcntl.LOCK_EX)
            file.seek(0)
            if not (stored := file.read()):
                file.write(stored := pickle.dumps(function(*arguments)))
        return pickle.loads(stored)

    return remembered


@shared
def geng(*words):
    return nauty_tool("geng", *words)


def to_nauty(graph):
    return pynauty.Graph(
        graph.order, False, {v: list(graph.neighbours(v)) for v in range(graph.order)}
    )


def classes(graphs):
    """The isomorphism classes of graphs or graph6, as a multiset, so that a repeat shows."""
    if isinstance(graphs, bytes):
        graphs = graphs.decode().split()
    return Counter(map(_certificate, graphs))


class _Unchecked(pynauty.Graph):
    """Checking the vertices takes pynauty longer than labelling them."""

    def set_adjacency_dict(self, adjacency_dict):
        self._adjacency_dict = adjacency_dict


_SIX_BITS = {63 + number: f"{number:06b}" for number in range(64)}
_PAIRS = [(v, w) for w in range(64) for v in range(w)]


@lru_cache(maxsize=200_000)
def _certificate(graph):
    if not isinstance(graph, str) or not "?" < graph[0] < "~":
        return pynauty.certificate(
            to_nauty(Graph.from_graph6(graph) if isinstance(graph, str) else graph)
        )
    order, later = ord(graph[0]) - 63, defaultdict(list)
    assert len(graph) == 1 + (order * (order - 1) + 10) // 12, graph
    for v, w in compress(_PAIRS, map("1".__eq__, graph[1:].translate(_SIX_BITS))):
        later[v].append(w)
    return pynauty.certificate(_Unchecked(order, False, dict(later)))


def result_path(folder, job):
    return folder / result_file(job)


def forge(folder, job, change=lambda tally: None, solutions=None):
    """Rewrites a result as a dishonest node could, with a valid checksum."""
    path = Folder(folder) / result_file(job)
    result, data = read_result(path), Path(path).read_bytes()
    assert not result.unfinished
    solutions = data[: result.solution_bytes] if solutions is None else solutions
    change(result.tally)
    writer = ResultWriter(path)
    writer.write(solutions)
    writer.finish(result._replace(solution_bytes=len(solutions)))


@shared
def _archive_of(release):
    return lzma.decompress((ROOT / f"tests/fixtures/unfinished-{release}.tar.xz").read_bytes())


def unfinished_campaign(name, place, release="bf867f0"):
    """Unpacks a campaign that the release left unfinished, and the database of all of them."""
    need(
        platform.machine() == "x86_64" and sys.platform == "linux", "x86-64 Linux, for old kernels"
    )
    with tarfile.open(fileobj=io.BytesIO(_archive_of(release))) as archive:
        own = (m for m in archive if m.name.split("/")[0] in (name, "results.db"))
        archive.extractall(place, own, filter="data")
    return place / name


def namespace(*flags):
    """A command prefix that runs in new namespaces."""
    prefix = ["unshare", *flags]
    works = shutil.which("unshare") and not subprocess.run([*prefix, "true"]).returncode
    need(works, "user namespaces")
    return prefix


def without_privilege():
    """A command prefix under which file permissions hold even for root."""
    return namespace("--map-user=1", "--map-group=1") if os.geteuid() == 0 else []


def verdicts(folder, *words, status):
    said = cli("verify", folder, *words, status=status).stdout
    found = re.findall(r"^(\w+) +(passed|FAILED|INCOMPLETE|not checked) +", said, re.M)
    details = re.split(r"^\w+ +(?:passed|FAILED|INCOMPLETE|not checked) +", said, flags=re.M)[1:]
    return {name: (verdict, text.strip()) for (name, verdict), text in zip(found, details)}


def graphs_of(folder, job):
    result = Ledger.read(Folder(folder)).result(job)
    return result_path(folder, job).read_bytes()[: result.solution_bytes].decode().split()
