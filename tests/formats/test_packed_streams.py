"""Compressed streams that were joined, padded, cut or damaged give all their graphs or an error."""

import bz2
import gzip
import io
import lzma
import tarfile
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import cli, make_search, refusal
from trickle import Trickle

from earsearch import BadInput
from earsearch.engines.checker import Checker
from earsearch.engines.program import Program
from earsearch.formats.graph_files import read_graph_blocks

PACKERS = (gzip, lzma, bz2)
EVERY_GRAPH = make_search("graphs", "1:64")


def read(data, step):
    """The graphs that `check` finds, or None for an error."""
    checker = Checker(Program(EVERY_GRAPH, keep_graphs=True), True, False, print)
    try:
        lines = read_graph_blocks(io.BufferedReader(Trickle(data, step)), "it")
        return b"".join(checker.solutions_in(lines, "it"))
    except BadInput:
        return None


texts = st.lists(st.sampled_from([b"Bw\n", b"C~\n", b"DqK\n" * 70_000]), min_size=1, max_size=2)
streams = st.tuples(st.sampled_from(PACKERS), texts.map(b"".join), st.sampled_from([0, 0, 4, 512]))
steps = st.sampled_from([1, 7, 1 << 20])


@cache
def packed(packer, text):
    return packer.compress(text)


def joined(parts):
    pieces = [packed(packer, text) + bytes(padding) for packer, text, padding in parts]
    return b"".join(pieces), b"".join(text for _, text, _ in parts)


@settings(max_examples=30)
@given(st.lists(streams, min_size=1, max_size=3), steps)
def test_joined_and_padded_streams_give_every_graph(parts, step):
    data, text = joined(parts)
    assert read(data, step) == text


@pytest.mark.parametrize("packer", PACKERS)
@settings(max_examples=150)
@given(st.data(), st.integers(1, 3), st.sampled_from([0, 4]), steps)
def test_a_cut_or_damaged_file_never_gives_fewer_graphs(packer, chance, number, padding, step):
    parts = [(packer, b"Bw\nC~\n" * (part + 1), padding) for part in range(number)]
    data, text = joined(parts)
    place = chance.draw(st.integers(1, len(data) - 1))
    flipped = bytes([data[place] ^ chance.draw(st.integers(1, 255))])
    for rest in (flipped + data[place + 1 :], data[place + 1 :], flipped + data[place:]):
        assert read(data[:place] + rest, step) in (None, text)
    assert read(data + chance.draw(st.sampled_from([b"C~\n", b"\0\0\0\0x", b"BZ"])), step) is None
    # What is cut between two streams is a whole file, as far as anyone can tell.
    wholes = (joined(parts[:count]) for count in range(1, number + 1))
    kept = [text for data, text in wholes if len(data) - padding <= place <= len(data)]
    assert read(data[:place], step) in (None, *kept)


@pytest.mark.parametrize("packer", PACKERS)
def test_every_start_of_a_stream_is_an_error(packer):
    data = packer.compress(b"Bw\n")
    assert [read(data[:length], 1) for length in range(1, len(data))] == [None] * (len(data) - 1)


def test_xz_padding_loses_no_graph(tmp_path):
    (file := tmp_path / "a.xz").write_bytes(joined([(lzma, b"Bw\n", 4), (lzma, b"C~\n", 8)])[0])
    assert cli("check", "biconnected", "--count", file).stdout == "2\n"
    file.write_bytes(joined([(lzma, b"Bw\n", 3), (lzma, b"C~\n", 0)])[0])
    assert "no such padding" in refusal("check", "biconnected", "--count", file)


def test_an_error_says_where_reading_stopped(tmp_path):
    first, file = bz2.compress(b"Bw\n"), tmp_path / "a.bz2"
    file.write_bytes(first + b"C~\n")
    assert f"stopped after byte {len(first)}," in refusal("check", "graphs", "--count", file)
    file.write_bytes(first + first[:20] + b"xx" + first[22:])
    assert f"begins at byte {len(first) + 1}," in refusal("check", "graphs", "--count", file)


def tar(data):
    with tarfile.open(fileobj=(packed := io.BytesIO()), mode="w:gz") as archive:
        (member := tarfile.TarInfo("a")).size = len(data)
        archive.addfile(member, io.BytesIO(data))
    return packed.getvalue()


POINTER = b"version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12345\n"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (tar(b"Bw\n"), "a tar archive"),
        (POINTER, "a Git LFS pointer"),
        (b"\n<!DOCTYPE html>\n<html>", "a web page"),
        (gzip.compress(lzma.compress(b"Bw\n")), "still compressed"),
    ],
    ids=["tar", "pointer", "page", "twice"],
)
def test_a_file_that_is_not_the_list_is_named(tmp_path, data, cause):
    (file := tmp_path / "graphs").write_bytes(data)
    assert f"is {cause}" in refusal("check", "graphs", file)


@pytest.mark.parametrize("name", ["mine.toml", "mine.py"])
def test_so_is_one_that_is_not_the_workflow_or_family(tmp_path, name):
    (file := tmp_path / name).write_bytes(POINTER)
    assert "is a Git LFS pointer" in refusal("run", file, "-n", 4)
