"""Runs a command in a fork of a process that has loaded all of earsearch, which spares it the
start-up. It still has a process of its own, with its own pipes, environment and exit status.
Only its pauses between the tries of a job are shorter."""

import atexit
import gc
import json
import os
import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path

ENTRIES = {"earsearch": "main", "earsearch-plan": "plan_main", "earsearch-collect": "collect_main"}
LOADED = (
    *(f"earsearch.cli.{name}" for name in ("campaigns", "results", "searches")),
    *(f"earsearch.results.{name}" for name in ("collect", "export", "report.page", "verify")),
    *("earsearch.planning.plan", "earsearch.results.status", "earsearch.compiler.prunes"),
    *("alembic.command", "sqlalchemy.dialects.sqlite", "networkx"),
)


@cache
def _server():
    ours, theirs = socket.socketpair()
    pipes = dict.fromkeys(("stdin", "stdout"), subprocess.PIPE)
    words = [sys.executable, "-P", __file__, str(theirs.fileno())]
    with theirs:
        server = subprocess.Popen(words, pass_fds=[theirs.fileno()], **pipes)
    atexit.register(server.communicate)
    atexit.register(ours.close)  # which comes first, and ends the server
    return ours


def _read(descriptor):
    with open(descriptor, "rb") as pipe:
        return pipe.read()


def _write(descriptor, data):
    with suppress(BrokenPipeError), open(descriptor, "wb") as pipe:
        pipe.write(data)


def run(words, env, timeout, cwd=".", input=None, text=True):
    """Like `subprocess.run` with `capture_output`."""
    given = (input.encode() if text else input) if input else b""
    (stdin, feed), (out, stdout), (errors, stderr) = os.pipe(), os.pipe(), os.pipe()
    ours, theirs = socket.socketpair()
    socket.send_fds(_server(), [b"."], [stdin, stdout, stderr, theirs.fileno()])
    for descriptor in (stdin, stdout, stderr, theirs.detach()):
        os.close(descriptor)
    ours.settimeout(timeout)
    with ours, ours.makefile("r") as replies, ThreadPoolExecutor(3) as threads:
        ours.sendall(json.dumps([words, env, os.path.abspath(cwd)]).encode() + b"\n")
        threads.submit(_write, feed, given)
        streams, child = threads.map(_read, (out, errors)), int(replies.readline())
        try:
            status = int(replies.readline())
        except BaseException:
            os.kill(child, signal.SIGKILL)
            raise
        said = [data.decode() if text else data for data in streams]
    return subprocess.CompletedProcess(words, status, *said)


def _serve(requests):
    """Returns the command's words in each fork, and ends with the tests."""
    while descriptors := socket.recv_fds(requests, 1, 4)[1]:
        with socket.socket(fileno=descriptors.pop()) as client, client.makefile("r") as lines:
            words, env, cwd = json.loads(lines.readline())
            child = os.fork()
            for place, descriptor in enumerate(descriptors):
                if not child:
                    os.dup2(descriptor, place)
                os.close(descriptor)
            if not child:
                requests.close()
                os.environ.clear()
                os.environ.update(env)
                time.tzset()
                os.chdir(cwd)
                return words
            with suppress(BrokenPipeError):
                client.sendall(b"%d\n" % child)
                client.sendall(b"%d\n" % os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
    return sys.exit()


def _main():
    status = 1

    @atexit.register
    def end_without_unloading():
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(status)

    for name in LOADED:
        import_module(name)
    import_module("earsearch.campaign.bundle").zipapp()
    runner = import_module("earsearch.campaign.runner")
    runner.RETRY_DELAYS = tuple(delay / 20 for delay in runner.RETRY_DELAYS)
    gc.freeze()
    try:
        sys.argv = _serve(socket.socket(fileno=int(sys.argv[1])))
        getattr(import_module("earsearch.cli"), ENTRIES[Path(sys.argv[0]).name])()
    except SystemExit as exit_:
        status = exit_.code or 0


if __name__ == "__main__":
    _main()
