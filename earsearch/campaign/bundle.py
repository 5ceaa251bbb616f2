"""Writes what travels to the nodes: the zipapp, the kernel and a user's family."""

from __future__ import annotations

import importlib.util
import io
import marshal
import zipfile
from functools import cache
from pathlib import Path

from earsearch.campaign.folder import BUNDLE, NODE, Folder
from earsearch.campaign.manifest import (
    HELPERS,
    SHIPPED_C_FAMILY,
    SHIPPED_GENERATOR,
    SHIPPED_KERNEL,
    Manifest,
    pack_helpers,
)
from earsearch.campaign.shipping import MAIN, shipped_modules
from earsearch.engines.kernel.formulas import files_for_nodes
from earsearch.engines.kernel.library import installed_library
from earsearch.engines.program import Program
from earsearch.formats.resources import PACKAGE


def write_node_files(folder: Folder, manifest: Manifest, program: Program) -> list[str]:
    """Returns the names of the files."""
    search = program.search
    files = {BUNDLE: zipapp()}
    if manifest.engine == "kernel" or search.source:
        files[SHIPPED_KERNEL] = Path(installed_library()).read_bytes()
    if search.language:
        files[manifest.shipped_family] = program.family.source.encode()
    if program.family.helpers:
        files[HELPERS] = pack_helpers(program)
    if search.language == ".c":
        files[SHIPPED_C_FAMILY] = Path(program.family.library(search)).read_bytes()
    if manifest.engine == "kernel":
        files.update(files_for_nodes(program))
    for name, data in files.items():
        folder.write(f"{NODE}/{name}", data)
    copied = [SHIPPED_GENERATOR] * bool(program.generator)  # when the search was cut
    return [f"{NODE}/{name}" for name in (*files, *copied)]


@cache
def zipapp() -> bytes:
    sources = {
        "__main__.py" if name == MAIN else str(path.relative_to(PACKAGE.parent)): path
        for name, path in shipped_modules().items()
    }
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for member, path in sources.items():
            source = path.read_bytes()
            archive.writestr(member, source)
            archive.writestr(member + "c", _bytecode(source, member))
    return buffer.getvalue()


def _bytecode(source: bytes, name: str) -> bytes:
    """An unchecked pyc (PEP 552). It spares this Python the compiling; others use the source."""
    header = importlib.util.MAGIC_NUMBER + b"\x01\0\0\0" + importlib.util.source_hash(source)
    return header + marshal.dumps(compile(source, name, "exec", dont_inherit=True, optimize=2))
