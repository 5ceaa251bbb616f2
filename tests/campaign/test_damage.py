"""Damaged results are named and never counted, and a runner redoes them."""

import shutil

import pytest
from support import cli, collected, refusal, result_path

import earsearch
from earsearch.campaign.folder import Folder
from earsearch.campaign.jobs import write_job
from earsearch.campaign.ledger import Ledger
from earsearch.campaign.sealed import Damaged
from earsearch.traversal.slices import Share


def truncate(folder):
    path = result_path(folder, 1)
    path.write_bytes(path.read_bytes()[:-40])
    return {1: "is cut off"}


def flip_a_bit(folder):
    data = bytearray(result_path(folder, 1).read_bytes())
    data[len(data) // 2] ^= 1
    result_path(folder, 1).write_bytes(data)
    return {1: "is damaged"}


def swap(folder):
    first, second = result_path(folder, 1), result_path(folder, 2)
    data = first.read_bytes()
    second.replace(first)
    second.write_bytes(data)
    return {1: "is the result of job 2", 2: "is the result of job 1"}


def overwrite_with_a_duplicate(folder):
    shutil.copy(result_path(folder, 0), result_path(folder, 1))
    return {1: "is the result of job 0"}


def add_a_duplicate(folder):
    shutil.copy(result_path(folder, 0), result_path(folder, 9))
    return {9: "is a duplicate"}


def bring_a_foreign_one(folder):
    other = folder.with_name("other")
    earsearch.plan("biconnected", 7, out=other, jobs=4, keep_graphs=True)
    earsearch.work(other)
    shutil.copy(result_path(other, 1), result_path(folder, 1))
    return {1: "belongs to another campaign"}


@pytest.mark.parametrize(
    "damage",
    [truncate, flip_a_bit, swap, overwrite_with_a_duplicate, add_a_duplicate, bring_a_foreign_one],
)
def test_a_bad_result_is_named_never_counted_and_redone(finished, damage):
    ledger = Ledger.read(Folder(finished))
    graphs = [ledger.result(job).tally.graphs for job in range(4)]
    earsearch.collect(finished)
    faults = damage(finished)

    said = cli("collect", finished, status=3).stderr
    for job, fault in faults.items():
        assert f"{job}.result {fault}" in said
    summary = earsearch.collect(finished)
    assert not summary["complete"]
    assert summary["solutions"] == sum(n for job, n in enumerate(graphs) if job not in faults)

    cli("work", finished)
    summary = earsearch.collect(finished)
    assert (summary["complete"], summary["solutions"]) == (True, 468)
    assert summary["resubmissions"] == sum(job < 4 for job in faults)


def test_no_single_flipped_bit_or_cut_goes_unnoticed(finished):
    ledger, path = Ledger.read(Folder(finished)), result_path(finished, 3)
    data = path.read_bytes()
    for place in range(len(data)):
        flipped = data[:place] + bytes([data[place] ^ 1 << place % 8]) + data[place + 1 :]
        for damaged in (flipped, data[:place]):
            path.write_bytes(damaged)
            with pytest.raises(Damaged):
                ledger.result(3)


def test_a_lost_result_whose_roots_were_handed_on_is_redone_to_the_same_point(tmp_path):
    earsearch.plan("biconnected", 10, out=tmp_path, jobs=2, job_time=0.1)
    earsearch.work(tmp_path)
    ledger = Ledger.read(Folder(tmp_path))
    assert ledger.result(0).unfinished
    result_path(tmp_path, 0).unlink()
    assert earsearch.work(tmp_path)
    summary = earsearch.collect(tmp_path)
    assert (summary["solutions"], summary["jobs"]["total"]) == (9743542, len(ledger.inputs))


def test_an_input_that_its_round_does_not_list_fails_its_job(finished):
    folder = Folder(finished)
    write_job(folder, Ledger.read(folder).manifest.id, 1, Share(["Bw"], []))
    result_path(finished, 1).unlink()
    assert "1.job is not the input that its round lists" in cli("work", finished, status=1).stderr


def test_a_damaged_record_of_a_round_stops_everything(finished):
    path = finished / "rounds/00/0.json"
    path.write_text(path.read_text().replace('"inputs": ["', '"inputs": ["0'))
    assert "0.json has been changed" in cli("collect", finished, status=1).stderr


def test_an_edited_manifest_is_refused(finished):
    path = finished / "campaign.json"
    path.write_text(path.read_text().replace('"max_order": 7', '"max_order": 8'))
    assert "campaign.json has been changed" in refusal("work", finished)


def test_a_worker_refuses_another_deletion_rule(finished):
    worker = finished / "node/worker.pyz"
    worker.write_bytes(worker.read_bytes().replace(b"ears-then-cards", b"ears-then-darts"))
    result_path(finished, 0).unlink()
    assert "this engine follows 'ears-then-darts" in cli("work", finished, status=1).stderr
    assert collected(finished, status=3)["jobs"]["failed"] == 1
