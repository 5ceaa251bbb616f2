"""What `status` makes of a task's output between two questions to Slurm."""

import os

import pytest
from support import cli

from earsearch.campaign import journal
from earsearch.campaign.folder import Folder
from earsearch.campaign.ledger import Ledger
from earsearch.grid.slurm.tasks import Array
from earsearch.grid.slurm.watch import SlurmWatch


@pytest.mark.parametrize(("delay", "outcome"), [(1, journal.RUNNING), (-1, journal.LOST)])
def test_a_silent_task_is_lost_only_if_slurm_was_asked_after_it_began(
    tmp_path, monkeypatch, delay, outcome
):
    cli("plan", "biconnected", "-n", 5, "--jobs", 1, "--out", tmp_path / "campaign")
    monkeypatch.setenv("PATH", str(tmp_path))  # so the queue is empty
    folder = Folder(tmp_path / "campaign")
    manifest = Ledger.read(folder).manifest
    earlier = SlurmWatch(folder, manifest, None)
    array = Array("1-1", [0], [""], minutes=10, id="7")
    array.save(folder)
    folder.write(array.output(0), b"")
    os.utime(folder / array.output(0), (earlier.asked + delay,) * 2)
    assert [note.outcome for note in SlurmWatch(folder, manifest, earlier).notes[0]] == [outcome]
