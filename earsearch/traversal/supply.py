"""Reads the graphs of `--from` or `--generator`, for a search on this machine."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from contextlib import ExitStack, closing

from earsearch.engines.long_loops import LongLoops
from earsearch.engines.program import Program
from earsearch.engines.sources import generator
from earsearch.engines.sources.judge import Judge, Unreadable
from earsearch.errors import BadInput
from earsearch.formats.graph6 import MAX_ORDER, TooLarge
from earsearch.formats.graph_files import malformed, open_graphs, read_graph_blocks
from earsearch.searches.search import Search
from earsearch.searches.source import Source


def supplied_words(
    program: Program, index: int, parts: int, workers: int
) -> Generator[str, None, None]:
    """Words of the file tree, for one of the ``parts``. An empty one means that none is ready."""
    source = program.search.source
    assert source
    if not source.command:
        blocks = graphs_in_files(source)
    elif parts > 1 or not source.can_split:  # `--part` must not depend on a machine's cores
        blocks = _generated(program, [index], parts)
    else:
        blocks = _generated(program, range(workers), workers)
    long_loops = LongLoops(program.search, source.has_orders)
    with closing(blocks):
        for lines in _every(blocks, index, parts) if source.files and parts > 1 else blocks:
            long_loops.look_at(lines)
            yield lines.decode()


def graphs_in_files(source: Source) -> Generator[bytes, None, None]:
    """Blocks of lines. Each has been read once, so that an error can name its place."""
    reader = Judge(Program(Search("graphs", 1, MAX_ORDER, 0, 0, source=source)))
    for file in source.files:
        name = "standard input" if file == "-" else file
        with open_graphs(file) as stream:
            for block in read_graph_blocks(stream, name):
                reader.begin(len(block.lines))
                try:
                    reader.take(block.lines)
                except Unreadable as fault:
                    place = f"{block.unit} {block.numbers[reader.tally.visited]}"
                    if isinstance(fault.error, TooLarge):
                        raise BadInput(f"{name}, {place}: {fault.cause}") from None
                    raise malformed(name, place, fault.text, fault.error) from None
                yield block.lines


def _generated(
    program: Program, numbers: list[int] | range, parts: int
) -> Generator[bytes, None, None]:
    outputs: dict[generator.Generator, Iterator[bytes]] = {}
    with generator.killed_with_us(outputs), ExitStack() as stack:
        for number in numbers:
            one = stack.enter_context(generator.Generator(program, number, parts))
            outputs[one] = one.graphs()
        while outputs:
            if not (ready := generator.has_output([*outputs], generator.PATIENCE)):
                yield b""
            for one in ready:
                if lines := next(outputs[one], b""):
                    yield lines
                else:
                    del outputs[one]


def _every(blocks: Iterator[bytes], index: int, parts: int) -> Iterator[bytes]:
    for block in blocks:
        lines = block.splitlines(keepends=True)
        yield b"".join(lines[index::parts])
        index = (index - len(lines)) % parts
