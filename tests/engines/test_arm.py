"""The NEON path under qemu. It shows that the path is right, and says nothing of its speed."""

import platform
import shutil
import subprocess

import pytest
from support import ROOT, need

from earsearch.engines.kernel.library import installed_library

pytestmark = pytest.mark.lengthy
SOURCES = ROOT / "earsearch/kernel/src"
DRIVER = ROOT / "tests/engines/walk_driver.c"


@pytest.mark.skipif(platform.machine() != "x86_64", reason="on ARM, every other test does this")
def test_neon_walks_the_same_trees(tmp_path):
    cross = need(shutil.which("aarch64-linux-gnu-g++"), "g++-aarch64-linux-gnu")
    qemu = need(shutil.which("qemu-aarch64"), "qemu-user")

    def run(*words):
        return subprocess.check_output(list(map(str, words)), cwd=tmp_path)

    kernel = [SOURCES / "api.cpp", SOURCES / "core/crash.cpp", *SOURCES.glob("*/open.cpp")]
    kernel.append(SOURCES / "questions/factories.cpp")
    flags = [
        "-static",
        "-Wall",
        "-Werror",
        "-DEARSEARCH_PATH=portable",
        "-DEARSEARCH_WIDTHS=80",
        "-I",
        SOURCES,
    ]
    run(cross, *flags, *kernel, "-x", "c", DRIVER, "-o", "arm")
    run("cc", "-I", SOURCES, DRIVER, installed_library(), "-o", "native")
    expected = run("./native")
    assert expected.count(b"\n") > 7123 + 8887
    assert run(qemu, "./arm") == expected
