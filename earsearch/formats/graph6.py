"""The graph6 and sparse6 formats, for graphs given as rows of bits.

The formats are defined in ``formats.txt`` of Brendan McKay's nauty.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

MAX_ORDER = 64


class TooLarge(ValueError):
    """The text is a well-formed graph, but has more than `MAX_ORDER` vertices."""

    def __init__(self, order: int) -> None:
        super().__init__(f"the graph has {order} vertices, and the limit is {MAX_ORDER}")
        self.order = order


def strip(text: str) -> str:
    """Files that were joined can have a byte-order mark or a header on any line."""
    return text.strip().lstrip("\ufeff").removeprefix(">>graph6<<").removeprefix(">>sparse6<<")


def _pack(bits: str, padding: str) -> str:
    bits += padding * (-len(bits) % 6)
    return "".join([chr(63 + int(bits[i : i + 6], 2)) for i in range(0, len(bits), 6)])


def _order_text(order: int) -> str:
    if order >= 63 << 12:
        return "~~" + _pack(f"{order:036b}", "0")
    return chr(63 + order) if order < 63 else "~" + _pack(f"{order:018b}", "0")


def line_length(order: int) -> int:
    """In graph6, with its newline."""
    return len(_order_text(order)) + (order * (order - 1) // 2 + 5) // 6 + 1


def encode(rows: Sequence[int]) -> str:
    bits = "".join([f"{rows[v] & ((1 << v) - 1):0{v}b}"[::-1] for v in range(1, len(rows))])
    return _order_text(len(rows)) + _pack(bits, "0")


def encode_sparse(rows: Sequence[int]) -> str:
    edges = ((v, u) for v, row in enumerate(rows) for u in range(v) if row >> u & 1)
    return encode_edges(len(rows), edges)


def encode_edges(order: int, edges: Iterable[tuple[int, int]]) -> str:
    """In sparse6. The edges are sorted, and each has its greater end first."""
    width = (order - 1).bit_length()
    bits, current = "", 0
    for v, u in edges:
        if v > current + 1:
            bits += f"1{v:0{width}b}0{u:0{width}b}"
        else:
            bits += f"{v - current}{u:0{width}b}"
        current = v
    # Here a padding of ones alone would read as a loop at the last vertex.
    if order == 1 << width and current == order - 2 and -len(bits) % 6 > width:
        bits += "0"
    return ":" + _order_text(order) + _pack(bits, "1")


def check_characters(text: str) -> None:
    if text.startswith(("&", ">>digraph6<<")):
        raise ValueError("this is digraph6, and earsearch reads undirected graphs")
    if text.startswith(";"):
        raise ValueError("this is incremental sparse6; convert it with nauty's copyg")
    if wrong := re.search(r"[^?-~]", text.removeprefix(":")):
        raise ValueError(f"the character {wrong[0]!r} is outside graph6's range, ? to ~")


def decode(text: str) -> tuple[int, ...]:
    """Reads either format. A ``ValueError`` says what is wrong with the text."""
    check_characters(text)
    sparse = text.startswith(":")
    body = text[sparse:]
    start, end = (2, 8) if body.startswith("~~") else (1, 4) if body.startswith("~") else (0, 1)
    if len(body) < end:
        raise ValueError("the line is cut off")
    order = int(_unpack(body[start:end]), 2)
    if not sparse:
        _check_length(order, body[end:])
    if order > MAX_ORDER:
        raise TooLarge(order)
    if len(body) > MAX_ORDER**2:
        raise ValueError(f"the line is too long for {order} vertices")
    return (_decode_sparse if sparse else _decode_dense)(order, _unpack(body[end:]))


def is_graph(text: str) -> bool:
    """Of any order."""
    try:
        decode(text)
    except ValueError as error:
        return isinstance(error, TooLarge)
    return True


def _unpack(text: str) -> str:
    return "".join([f"{ord(character) - 63:06b}" for character in text])


def _check_length(order: int, text: str) -> None:
    padding = 6 * len(text) - order * (order - 1) // 2
    if padding < 0:
        raise ValueError(f"the line is cut off: it is too short for {order} vertices")
    if padding >= 6 or (padding and "1" in _unpack(text[-1])[-padding:]):
        raise ValueError(f"the line is too long for {order} vertices")


def _decode_dense(order: int, bits: str) -> tuple[int, ...]:
    rows = [0] * order
    for v in range(1, order):
        start = v * (v - 1) // 2
        for u, bit in enumerate(bits[start : start + v]):
            if bit == "1":
                rows[u] |= 1 << v
                rows[v] |= 1 << u
    return tuple(rows)


def _decode_sparse(order: int, bits: str) -> tuple[int, ...]:
    width = max(order - 1, 0).bit_length()
    rows = [0] * order
    v = used = 0
    for start in range(0, len(bits) - width, width + 1):
        v += bits[start] == "1"
        u = int(bits[start + 1 : start + 1 + width] or "0", 2)
        if v >= order or u >= order:
            break
        if u > v:
            v = u
        elif u == v or rows[v] >> u & 1:
            raise ValueError("the graph has a loop or a repeated edge")
        else:
            rows[u] |= 1 << v
            rows[v] |= 1 << u
            used = start + 1 + width
    # sparse6 states no length, so a cut shows only if what follows the last edge is no padding.
    padding = bits[used:]
    if len(padding) >= 6:  # some writers add a ~
        padding = padding.removesuffix("111111")
    if len(padding) >= 6 or "0" in padding[1:]:
        raise ValueError("the line is cut off, or has something after its last edge")
    return tuple(rows)
