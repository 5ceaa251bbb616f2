"""Writes a campaign's files for both schedulers, from the templates in condor/."""

from __future__ import annotations

import math
import os
import platform
import re
import secrets
import shlex
import string
import sys
from pathlib import Path

from earsearch.campaign import folder as names
from earsearch.campaign.folder import Folder
from earsearch.campaign.manifest import Manifest
from earsearch.errors import BadInput
from earsearch.formats.resources import data_folder
from earsearch.grid import controller
from earsearch.grid.slurm import queue as slurm_queue
from earsearch.grid.slurm.state import CONTROLLER_MINUTES
from earsearch.spec.site import Site


class _Template(string.Template):
    delimiter = "@"  # the dollar sign belongs to HTCondor and the shell


_SIGNPOST = "dag/first-cd-into-the-campaigns-folder-then-type-condor_submit_dag-search.dag"
_IMPOSSIBLE_IN_PATH = {
    r"[\x00-\x1f\x7f]": "has a control character",
    r"[\ud800-\udfff]": "is not UTF-8",
    r"\$\$\(|\$(?!ENV\()\w+\(|\$\((?!\w+\))": "has a $( that HTCondor tries to evaluate",
    r"\\$": "ends with a backslash",
}


def check_path(out: Path) -> None:
    """Refuses a folder from which HTCondor cannot run a DAG."""
    path = str(out.resolve())
    for pattern, fault in _IMPOSSIBLE_IN_PATH.items():
        if re.search(pattern, path):
            raise BadInput(f"HTCondor cannot run in {path!r}: the path {fault}")


def write_scripts(site: Site, folder: Folder, manifest: Manifest, inputs: list[str]) -> None:
    architecture = {"x86_64": "X86_64"}.get(platform.machine(), platform.machine())
    requirements = [f'(TARGET.Arch == "{architecture}")']
    if site.requirements:
        requirements.append(f"({site.requirements})")
    lines = []
    if site.project:
        lines.append(f"+ProjectName = {_classad_string(site.project)}")
    if site.duration_category:
        lines.append(f"+JobDurationCategory = {_classad_string(site.duration_category)}")
    if site.container:
        lines.append(f"container_image = {_literal(site.container)}")
    # condor_submit_dag refuses at once if it cannot read this file, and prints its name.
    dag_lines = f"CONFIG {_SIGNPOST}\n"
    folder.write(_SIGNPOST, b"# search.dag names this file, so that it is submitted from here.\n")
    if "$" in os.path.realpath(folder.root):
        # The file above would be named by its full path, in which HTCondor expands macros.
        # DAGMan gives jobs the full path of its node log as a submit value, where macros expand.
        # It would then wait forever for their events, so they are given a relative path.
        lines.append(f'My.DAGManNodesLog = "{controller.PASS_DAG}.nodes.log"')
        dag_lines = f'VARS passes My.DAGManNodesLog="\\"{names.DAG}.nodes.log\\""\n'
    values = {
        "dag_lines": dag_lines,
        **site._asdict(),
        "python": shlex.quote(os.path.realpath(sys.executable)),
        "inputs": ", ".join(inputs),
        "requirements": " && ".join(requirements),
        "site_lines": "\n".join([*lines, *site.submit]),
        "complete": controller.COMPLETE,
        "no_room": controller.NO_ROOM,
        "token": secrets.token_hex(4),
        **_for_slurm(site, manifest),
    }
    wrapper = f"{names.NODE}/job.sh"
    for name in (names.DAG, controller.SUBMIT_FILE, controller.SCRIPT, wrapper, names.BATCH_SCRIPT):
        template = data_folder("condor") / "templates" / os.path.basename(name)
        text = _Template(template.read_text()).substitute(values)
        folder.write(name, os.fsencode(text), 0o777 if name.endswith(".sh") else 0o666)


def _for_slurm(site: Site, manifest: Manifest) -> dict[str, object]:
    named = {"account": site.account, "partition": site.partition, "qos": site.qos}
    options = [f"--{key}={value}" for key, value in named.items() if value] + site.sbatch
    return {
        "name": slurm_queue.short_id(manifest),
        "sbatch_lines": "\n".join(f"#SBATCH {option}" for option in options),
        "controller_minutes": CONTROLLER_MINUTES,
        "task_minutes": math.ceil(1.1 * manifest.job_seconds / 60) + 5,
        # A cluster shares its files, so the packages that a family needs are where they are here.
        "own_python": shlex.quote(sys.executable),
        "python_flags": "" if manifest.needs else "-I -S",
    }


def _literal(text: str) -> str:
    """Keeps a submit file from expanding anything in ``text``."""
    return text.replace("$", "$(DOLLAR)")


def _classad_string(text: str) -> str:
    return '"' + _literal(text).replace('"', '\\"') + '"'
