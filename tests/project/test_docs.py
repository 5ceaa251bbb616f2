"""Follows the manual: saves each file that a page shows, and types each of its commands, which
must print what the page shows, and fail only if that is an error."""

import doctest
import os
import re
import subprocess
from subprocess import PIPE, STDOUT

import pytest
from support import BIN, ROOT, lengthy

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
FIRST_PAGES = ("README.md", "tutorial.md")


@pytest.mark.parametrize(
    "page",
    [p if p.name in FIRST_PAGES else lengthy(p) for p in PAGES if "```console" in p.read_text()],
    ids=lambda page: page.name,
)
def test_a_page_can_be_followed(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{BIN}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("PYTHONUNBUFFERED", "1")
    for language, block in re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(), re.M | re.S):
        if name := re.match(r"(?:#|/\*) (\w+\.(?:py|c|toml))\b", block):
            (tmp_path / name[1]).write_text(block)
        elif language == "console":
            for line, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
                assert shown.replace("...", "").strip(), f"{line} shows nothing that could be wrong"
                shell = ["bash", "-o", "pipefail", "-c", line]
                done = subprocess.run(shell, stdout=PIPE, stderr=STDOUT, text=True)
                said = done.stdout
                assert bool(done.returncode) == ("error: " in shown), said
                assert doctest.OutputChecker().check_output(shown, said, doctest.ELLIPSIS), said
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(block, {}, page.name, None, 0)
            assert doctest.DocTestRunner().run(test).failed == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_each_link_leads_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https:)([^)#]+)#?([^)]*)\)", page.read_text()):
        assert (page.parent / path).exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", (page.parent / path).read_text(), re.M)
            plain = [re.sub(r"[^\w -]", "", heading.lower()) for heading in headings]
            assert anchor in [heading.replace(" ", "-") for heading in plain]
