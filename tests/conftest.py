import os
import shutil
import signal
import tempfile
from pathlib import Path

import pytest
from cluster import Batch, slurm
from hypothesis import settings
from pool import Dag, condor
from support import PATHS, SHARED_FOLDER, need

import earsearch

settings.register_profile("quick", derandomize=True, deadline=None, database=None)
settings.load_profile("quick")

# A shell's background job ignores Ctrl-C, and the commands that the tests start would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_configure(config):
    if not hasattr(config, "workerinput"):  # the workers inherit it
        folder = tempfile.TemporaryDirectory(prefix="earsearch-oracles-")
        os.environ[SHARED_FOLDER] = folder.name
        config.add_cleanup(folder.cleanup)


@pytest.fixture(autouse=True)
def _no_database_of_the_user(monkeypatch):
    monkeypatch.delenv("EARSEARCH_DB", raising=False)


@pytest.fixture(params=PATHS)
def each_path(request, monkeypatch):
    """Runs the test once for each instruction set that this processor has."""
    monkeypatch.setenv("EARSEARCH_PATH", request.param)


@pytest.fixture(scope="session")
def _finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("finished") / "campaign"
    earsearch.plan("biconnected", 7, out=folder, jobs=4, keep_graphs=True)
    assert earsearch.work(folder)
    return folder


@pytest.fixture
def finished(_finished, tmp_path):
    """A copy of a finished campaign of 4 jobs that kept the 468 graphs on 7 vertices."""
    return shutil.copytree(_finished, tmp_path / "campaign")


@pytest.fixture
def dag(tmp_path):
    need(condor("condor_status", "-af", "Name", check=False), "`condor/condor-pool start`")
    made = Dag(tmp_path / "campaign")
    yield made
    condor("condor_rm", "-constraint", f'regexp("^{made.folder.parent}(/|$)", Iwd)', check=False)


@pytest.fixture
def batch():
    """Its folder is not below `tmp_path`, which the cluster's user may not enter."""
    need(slurm("sinfo", "--noheader", check=False), "`.ci/slurm start`")
    place = Path(tempfile.mkdtemp(prefix="earsearch-"))
    made = Batch(place / "campaign")
    yield made
    made.cancel()
    shutil.rmtree(place, ignore_errors=True)
