"""A call from the kernel into Python that did not finish is never an answer."""

import ctypes
import random
import signal
import sys
import threading
from contextlib import suppress
from functools import partial

import pytest
from support import compiled, make_search

import earsearch
from earsearch.engines.kernel import hooks
from earsearch.engines.kernel.binding import Kernel
from earsearch.engines.opening import open_engine

# Python itself drops an exception that lands in a finalizer of its own, which changes no answer.
pytestmark = pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")


class Alarm(Exception):
    pass


def ring(*_):
    raise Alarm


def ring_with(kind, number, frame):
    raise kind


@pytest.mark.parametrize(
    ("options", "handler"),
    [
        ({"prune": lambda graph: False}, ring),
        ({"is_solution": lambda graph: True}, partial(ring_with, Alarm)),
        ({"where": lambda graph: graph.size + 1}, ring),
        ({"where": "triangles + 99 * group_order > edges - copies('C4') - 99"}, ring),
    ],
    ids=["prune", "is_solution", "an invariant", "a decision"],
)
def test_a_handler_that_raises_ends_the_search_with_its_own_exception(options, handler):
    chance, raised = random.Random(0), 0
    usual, hook = signal.signal(signal.SIGALRM, handler), sys.unraisablehook
    try:
        for _ in range(40):
            try:
                signal.setitimer(signal.ITIMER_REAL, chance.uniform(0.002, 0.02))
                found = earsearch.count("graphs", 8, workers=1, audit=False, **options)
                signal.setitimer(signal.ITIMER_REAL, 0)
            except Alarm:
                raised += 1
            else:
                assert found == 12346
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, usual)
    assert (raised > 0, sys.unraisablehook) == (True, hook)


def test_a_handler_that_raises_leaves_nothing_of_ours_installed():
    kernel = Kernel.checker(compiled(make_search("graphs", 3), None, True))
    chance, usual, hook = random.Random(0), signal.signal(signal.SIGALRM, ring), sys.unraisablehook
    try:
        for _ in range(2000):
            with suppress(Alarm):
                signal.setitimer(signal.ITIMER_REAL, chance.uniform(1e-5, 2e-4))
                for _ in range(1000):
                    kernel.check(b"Bw\n")
            assert sys.unraisablehook is hook
            assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, usual)


def test_a_kernel_is_closed_when_it_is_dropped():
    closed = []
    kernel = open_engine(compiled(make_search("graphs", 3), None, True))
    kernel._close = partial(lambda close: closed.append(close()), kernel._close)
    del kernel
    assert len(closed) == 1


@pytest.mark.parametrize("answer", [False, True])
def test_an_exception_on_the_way_into_a_callback_is_raised(monkeypatch, answer):
    def cut_short(ask):
        calls = iter(range(10**9))
        return callback(lambda address: ring() if next(calls) == 100 else ask(address))

    callback = hooks._Callback
    monkeypatch.setattr(hooks, "_Callback", cut_short)
    with pytest.raises(Alarm):
        earsearch.count("graphs", 6, is_solution=lambda graph: answer, workers=1)


def test_a_thread_that_is_sent_an_exception_gives_no_count():
    def count(outcomes):
        def prune(graph):
            started.set()
            return False

        try:
            outcomes.append(earsearch.count("graphs", 9, prune=prune, workers=1, audit=False))
        except (Alarm, earsearch.FamilyFailed) as error:
            outcomes.append(error)

    for _ in range(10):
        started, outcomes = threading.Event(), []
        (thread := threading.Thread(target=count, args=[outcomes])).start()
        started.wait()
        ctypes.pythonapi.PyThreadState_SetAsyncExc(
            ctypes.c_ulong(thread.ident), ctypes.py_object(Alarm)
        )
        thread.join()
        assert isinstance(outcomes[0], Exception)
