"""Campaigns under the rules and the faults of real sites, as docs/slurm.md lists them."""

import re

import pytest
from pool import QUICK_SITE
from support import wait_for

pytestmark = [pytest.mark.pool, pytest.mark.lengthy]
SMALL = ("biconnected", "-n", 7)


def test_each_command_is_tried_again_when_the_controller_times_out(batch):
    batch.wrap("near*) once $name-1 || once $name-2 && time_out ;;")
    batch.plan(*SMALL, "--jobs", 2)
    batch.run()
    batch.assert_ran_once(468)
    assert len(re.findall("trying again in 1 s", batch.log)) == 4
    assert len(re.findall("trying again in 2 s", batch.log)) == 4


@pytest.mark.parametrize(
    "unanswered",
    [
        'real "$@" >/dev/null; until ls results/*/*/* >/dev/null 2>&1; do sleep 0.2; done',
        'real --hold "$@" >/dev/null',
        'real "$@" >/dev/null',
        '(until [ -e slurm/*-1.json ]; do sleep 0.1; done; real "$@") >/dev/null 2>&1 & :',
    ],
    ids=["has started", "waits", "is starting", "is accepted later"],
)
def test_an_array_that_slurm_took_without_answering_does_no_harm(batch, unanswered):
    batch.wrap(f"""*sbatch*" task "*) once array && {{ {unanswered}; time_out; }} ;;""")
    batch.plan(*SMALL, "--jobs", 3)
    batch.run()
    batch.assert_ran_once(468)
    assert (batch.folder.parent / "bin/array").exists()
    assert [path.name for path in batch.folder.glob("slurm/*")] == ["state.json"]


def test_a_task_of_an_array_that_was_withdrawn_does_nothing(batch):
    batch.plan(*SMALL, "--jobs", 1)
    batch.type("sbatch", "--wait", "--array=0", "search.sbatch", "task", "1-0")
    assert (batch.log, list(batch.folder.glob("logs/*"))) == ("", [])


@pytest.mark.parametrize("scancel", ["", "*scancel*) exit 0 ;;"], ids=["cancelled", "left"])
def test_a_steward_that_slurm_took_without_answering_does_no_harm(batch, scancel):
    batch.wrap(f"""*sbatch*next) once next && {{ real "$@" >/dev/null; time_out; }} ;; {scancel}""")
    batch.plan(*SMALL, "--jobs", 2, "--tree", "ears", "--max-depth", 2)
    batch.run()
    assert batch.assert_ran_once(468)["rounds"] > 1
    assert ("running already" in batch.log) == bool(scancel)


def test_a_campaign_of_several_rounds_ends_though_a_fifth_of_all_calls_fail(batch):
    # The draws are seeded by the call's number. Half of the failures come after the deed.
    batch.wrap("""near*)
        draw=$(( 0x$(wc -l <"$here/calls" | md5sum | cut -c1-6) % 10 ))
        [ $draw != 0 ] || real "$@" >/dev/null 2>&1
        [ $draw -gt 1 ] || time_out ;;""")
    batch.plan("biconnected", "-n", 8, "--jobs", 8, "--tree", "ears", "--max-depth", 2)
    batch.run()
    assert batch.assert_ran_once(7123)["rounds"] > 2
    assert 0.1 < batch.log.count("trying again") / len(batch.calls("near")) < 0.3


def test_all_lines_of_a_refusal_are_kept(batch):
    batch.plan(*SMALL, "--jobs", 1, site=f'{QUICK_SITE}account = "no-arrays"')
    batch.submit()
    wait_for(lambda: "last steward failed" in batch.status(), pause=0.5)
    assert re.search("used up its hours.\n.*Write to us.\n.*-\n.*Unspecified", batch.status())
