"""Cuts a search into jobs and writes the campaign's folder."""

from __future__ import annotations

import errno
import os
import secrets
import shutil
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from earsearch import __version__
from earsearch.campaign.bundle import write_node_files
from earsearch.campaign.cutting import cut_search
from earsearch.campaign.folder import BATCH_SCRIPT, DAG, MANIFEST, Folder
from earsearch.campaign.ledger import Ledger
from earsearch.campaign.manifest import Manifest, pack_helpers
from earsearch.campaign.sealed import digest
from earsearch.campaign.sizing import Output, Sizing
from earsearch.engines.opening import open_engine
from earsearch.engines.program import Program
from earsearch.errors import BadInput
from earsearch.families.python_file import foreign_imports

_PLANNING = "planning"


def write_plan(
    program: Program,
    sizing: Sizing,
    out: Path,
    name: str,
    write_scripts: Callable[[Folder, Manifest, list[str]], object],
) -> tuple[Manifest, Output]:
    """``write_scripts`` is also given the names of the files that each job needs."""
    engine, file = open_engine(program), os.path.basename(program.search.path)
    with _claim(out) as folder, cut_search(program, engine, sizing, folder) as cut:
        program, search, estimate = cut.program, cut.program.search, cut.estimate
        needs = (
            foreign_imports(program.family.source, program.family.helpers)
            if search.language == ".py"
            else []
        )
        if program.engine == "reference":
            needs.append("pynauty")
        needs += [package for one in program.defined_in_python() for package in one.needs]
        manifest = Manifest(
            id=secrets.token_hex(16),
            name=name,
            created=time.time(),
            version=__version__,
            search=search.with_path(file),
            engine=program.engine,
            rule=engine.rule,
            family_digest=digest(program.family.source.encode()) if search.language else "",
            keep_graphs=program.keep_graphs,
            job_seconds=sizing.job_seconds,
            max_depth=sizing.max_depth,
            jobs=cut.jobs,
            estimated_nodes=estimate.nodes,
            estimated_cpu_seconds=estimate.cpu_seconds,
            estimate_is_lower_bound=estimate.at_least,
            needs=sorted(set(needs)),
            tree=program.tree.name,
            prunes=program.prunes,
            tests=program.family.tests,
            edge_caps=program.caps,
            plain=program.plain,
            spelt=program.spelt.with_path(file)
            if program.spelt and program.spelt != search and not search.source
            else None,
            helpers_digest=digest(pack_helpers(program)) if program.family.helpers else "",
            max_output_bytes=sizing.max_output_bytes,
            source_digest=cut.source_digest,
        )
        write_scripts(folder, manifest, [MANIFEST, *write_node_files(folder, manifest, program)])
        Ledger(folder, manifest).add_round(cut.shares, {})
        manifest.write(folder)
    return manifest, Output.expect(program, estimate)


@contextmanager
def _claim(out: Path) -> Iterator[Folder]:
    """An empty folder, or one that holds only a plan that was never finished.

    Such a plan has the marker but no manifest, which is written last.
    """
    folder, marker = Folder(out), out / f".{_PLANNING}.lock"
    is_new = not os.path.lexists(out)
    with ExitStack() as stack:
        try:
            out.mkdir(parents=True, exist_ok=True)
            if not marker.exists() and any(out.iterdir()) and not (out / MANIFEST).exists():
                raise BadInput(f"{out} is not empty; choose another --out")
            if not (out / MANIFEST).exists():
                stack.enter_context(folder.lock(_PLANNING, wait=False))
            if (out / MANIFEST).exists():
                raise BadInput(f"{out} already holds a campaign; choose another --out")
        except BlockingIOError:
            raise BadInput(f"another plan is being written to {out}") from None
        except OSError as error:
            if error.errno in (errno.ENOSPC, errno.EDQUOT):
                raise
            cause = "it is a file" if isinstance(error, FileExistsError) else error.strerror
            raise BadInput(f"cannot write a campaign to {out}: {cause}") from None
        _remove_unfinished_plan(out)
        try:
            yield folder
        except BaseException:
            _remove_unfinished_plan(out)
            marker.unlink()
            if is_new:
                with suppress(OSError):
                    out.rmdir()
            raise
        marker.unlink()


def _remove_unfinished_plan(out: Path) -> None:
    """Only what a planner writes: anything else that has appeared there stays."""
    (out / MANIFEST).unlink(missing_ok=True)
    for name in ("jobs", "node", "rounds", "dag"):
        shutil.rmtree(out / name, ignore_errors=True)
    for name in (DAG, BATCH_SCRIPT):
        (out / name).unlink(missing_ok=True)
