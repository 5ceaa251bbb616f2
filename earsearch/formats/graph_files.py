"""Files of graphs as people bring them: compressed, in any encoding, and with other lines."""

from __future__ import annotations

import io
import re
from codecs import BOM_UTF8
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import compress
from typing import NamedTuple

from earsearch.errors import BadInput, warn
from earsearch.formats import graph6
from earsearch.formats.compression import read_blocks
from earsearch.formats.foreign import other_format
from earsearch.formats.line_reader import Found, LineReader
from earsearch.formats.text_lines import look_for_binary, read_lines

_IN_A_GRAPH = b":" + bytes(range(63, 127))


class Block(NamedTuple):
    lines: bytes
    """A graph on each, in the characters of graph6 and sparse6, though perhaps malformed."""
    numbers: Sequence[int]
    """For each, the line at which it begins, or its number in a binary file."""
    unit: str = "line"
    """What the numbers count: "line" or "graph"."""
    whole: Sequence[bytes] | None = None
    """What `check` prints for each, without a newline, if that is more than the graph."""


def open_graphs(file: str) -> io.BufferedReader:
    """``-`` is standard input."""
    try:
        return open(0 if file == "-" else file, "rb", closefd=file != "-")
    except OSError as error:
        raise BadInput(f"cannot read {file}: {error.strerror}") from None


def numbered_lines(
    file: str, is_name: Callable[[str], bool] | None = None
) -> Iterator[tuple[str, str]]:
    """Each graph after its place, such as "line 3". With ``is_name``, lines may hold any text, and
    a file whose first line passes that test is in no other format."""
    plain = _Names(file, is_name) if is_name else _Graphs(file)
    with open_graphs(file) as stream:
        for block in _read(stream, file, False, plain):
            for number, text in zip(block.numbers, block.lines.decode().split("\n")):
                yield f"{block.unit} {number}", text


def malformed(name: str, place: str, text: str, error: ValueError) -> BadInput:
    kind = other_format(text)
    return BadInput(f"{name}, {place}: {f'this {kind}' if kind else error}")


def read_graph_blocks(
    stream: io.BufferedReader, name: str, must_end: bool = False
) -> Iterator[Block]:
    """The graphs as they arrive, up to any fault. With ``must_end``, the last line of a text needs
    its newline."""
    return _read(stream, name, must_end, _Graphs(name))


def graphs_in_lines(texts: Iterable[bytes], name: str) -> Iterator[Block]:
    """Each text is whole lines of graph6 or sparse6."""
    return (block._replace(whole=None) for block in _read_text(texts, _Graphs(name)))


class _Names(LineReader):
    def __init__(self, name: str, is_name: Callable[[str], bool]) -> None:
        super().__init__(name)
        self.is_name = is_name

    def take(self, number: int, line: str) -> Found:
        yield number, _without_remark(line)


class _Graphs(LineReader):
    prints_lines = True

    def take(self, number: int, line: str) -> Found:
        text = _without_remark(line)
        try:
            graph6.check_characters(text)
        except ValueError as error:
            raise malformed(self.name, f"line {number}", text, error) from None
        if self.lacks_newline and text[0] == ":" and graph6.is_graph(text):
            warn(str(self.may_be_cut(number)))
        yield number, text


def _without_remark(line: str) -> str:
    text = graph6.strip(line)
    return re.split(r"\s#", text)[0].rstrip() if "#" in text else text


def _reader_for(line: str, plain: LineReader) -> LineReader:
    """By the first line that is neither blank nor a remark."""
    text = _without_remark(line)
    if graph6.is_graph(text) or (isinstance(plain, _Names) and plain.is_name(text)):
        return plain
    if re.match(r"[0-9]+\s*:", text):
        from earsearch.formats.vertex_lines import Lists

        return Lists(plain.name)
    if re.fullmatch(r"(?!1[01]?$)[01][01\s,;]*", text):
        from earsearch.formats.vertex_lines import Matrices

        return Matrices(plain.name)
    if re.match(r"c(\s|$)|p\s+(edges?|col)\s", text):
        from earsearch.formats.dimacs import Dimacs

        return Dimacs(plain.name)
    if re.search(r"""[\s,;"']|^(?i:graph6|g6|sparse6|s6)$""", text):
        from earsearch.formats.tables import Table

        return Table(plain.name, plain)
    return plain


def _read(
    stream: io.BufferedReader, name: str, must_end: bool, plain: LineReader
) -> Iterator[Block]:
    is_binary, blocks = look_for_binary(read_blocks(stream, name))
    if not is_binary:
        yield from _read_text(read_lines(blocks, name), plain, must_end, True)
        return
    from earsearch.formats.binary_codes import read_codes

    first = 1
    for lines in read_codes(blocks, name):
        yield Block(b"\n".join([*lines, b""]), range(first, first + len(lines)), "graph")
        first += len(lines)


def _read_text(
    texts: Iterable[bytes], plain: LineReader, must_end: bool = False, may_be_other: bool = False
) -> Iterator[Block]:
    reader, first = plain, 1
    for text in texts:
        if text.startswith(b"\n") and text == b"\n" * len(text):
            first += len(text)
            continue
        if may_be_other and (line := _first_line(text)):
            reader, may_be_other = _reader_for(line, plain), False
        reader.lacks_newline = not text.endswith(b"\n")
        if must_end and reader.lacks_newline:
            raise BadInput(f"{reader.name} stops in the middle of a graph")
        if reader is plain and (count := _count_bare_lines(text)):
            yield Block(text, range(first, first + count))
            first += count
            continue
        if reader is plain and (block := _without_other_lines(text, first)):
            yield block
        else:
            yield from _block(_found_in(text, first, reader), text * reader.prints_lines, first)
        first += text.count(b"\n")
    yield from _block(reader.end())


def _first_line(text: bytes) -> str:
    lines = (line for one in io.BytesIO(text) for _, line in _lines_that_count(one, 1))
    return next(lines, "")


def _count_bare_lines(text: bytes) -> int:
    """0 unless each line has some characters of a graph, and no others."""
    ends = text.translate(None, _IN_A_GRAPH)
    width = text.find(b"\n") + 1
    if width < 2 or ends != b"\n" * len(ends):
        return 0
    return len(ends) if text[width - 1 :: width] == ends or text.rfind(b"\n\n") < 0 else 0


def _without_other_lines(text: bytes, first: int) -> Block | None:
    """The quick way for bare graphs among headers, blank lines and remarks."""
    if not text.endswith(b"\n"):
        return None
    lines = re.sub(rb"\n(?:>>graph6<<|>>sparse6<<|#.*|>[AZ] .*)", b"\n", b"\n" + text).split(b"\n")
    bare = b"\n".join([*filter(None, lines), b""])
    if not _count_bare_lines(bare):
        return None
    return Block(bare, list(compress(range(first - 1, first + len(lines)), lines)))


def _found_in(text: bytes, first: int, reader: LineReader) -> Found:
    for number, line in _lines_that_count(text, first):
        yield from reader.take(number, line)


def _lines_that_count(text: bytes, first: int) -> Iterator[tuple[int, str]]:
    """nauty's remarks on standard error begin with >A and >Z."""
    lines = text.decode(errors="replace").split("\n")
    for number, line in enumerate(lines, first):
        if line and (bare := graph6.strip(line)) and not bare.startswith(("#", ">A ", ">Z ")):
            yield number, line.lstrip("\ufeff")


def _block(found: Found, text: bytes = b"", first: int = 1) -> Iterator[Block]:
    """What was found before a fault comes before it. ``text`` has the lines to print whole."""
    numbers, graphs, fault = [], [], None
    try:
        for number, graph in found:
            numbers.append(number)
            graphs.append(graph)
    except BadInput as error:
        fault = error
    if graphs:
        bare = "\n".join([*graphs, ""]).encode()
        lines = text.split(b"\n")
        whole = list(map(_printed, (lines[n - first] for n in numbers), graphs)) if text else None
        yield Block(bare, numbers, "line", None if whole == bare.split() else whole)
    if fault:
        raise fault


def _printed(line: bytes, graph: str) -> bytes:
    is_alone = graph6.strip(line.decode(errors="replace")) == graph
    return graph.encode() if is_alone else line.removeprefix(BOM_UTF8)
