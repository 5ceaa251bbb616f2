"""Generators that misbehave, and the answer of a plain pipe."""

import json
import shlex
import subprocess

from support import answers, cli


def script(place, body):
    (path := place / "make graphs").write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)
    return shlex.quote(str(path))


def piped(command, *question):
    """What `command | earsearch check` answers."""
    graphs = subprocess.run(command, shell=True, check=True, capture_output=True).stdout
    said = cli("check", "graphs", *question, "--json", input=graphs, text=False).stdout
    return answers(json.loads(said))
