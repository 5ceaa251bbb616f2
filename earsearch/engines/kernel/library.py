"""Loads the kernel's shared library, and mirrors the declarations of `earsearch.h`."""

from __future__ import annotations

import ctypes
import os
from ctypes import (
    CFUNCTYPE,
    POINTER,
    Structure,
    c_char_p,
    c_double,
    c_int,
    c_int32,
    c_int64,
    c_size_t,
    c_uint64,
    c_void_p,
)
from functools import cache
from typing import Any

from earsearch.engines import kernel
from earsearch.errors import BadInput, EarsearchError

PATHS = ("portable", "ssse3", "avx2")
OK, BAD_WORD, NO_MEMORY, FAMILY_FAILED, GIVEN_UP = range(5)
GO_ON, VISIT_NO_MORE, GIVE_UP = range(3)
INFINITE, FIRST_LIST, MOST_INVARIANTS = (1 << 63) - 1, 4 - (1 << 63), 256


class CGraph(Structure):
    _fields_ = (("order", c_int), ("size", c_int), ("neighbours", c_uint64 * 64))


class CProperty(Structure):
    _fields_ = (
        *(("name", c_char_p), ("bound", c_int), ("pattern", c_char_p), ("cap", c_int64)),
        *(("own", c_void_p), ("formula", c_void_p), ("operands", POINTER(c_int32))),
        *(("operand_count", c_int), ("memory", c_void_p)),
    )


class CQuery(Structure):
    _fields_ = (
        *((name, c_int) for name in ("matter", "order", "to_come", "known")),
        ("invariants", POINTER(c_int32)),
        ("values", POINTER(c_int64)),
        ("lists", POINTER(c_int64)),
        ("cell", c_int32),
        ("group", c_int32),
        ("score", c_double),
        ("slack", c_double),
        ("close_calls", c_int),
    )


Decide = CFUNCTYPE(None, POINTER(CQuery))
Evaluate = CFUNCTYPE(None, c_int, POINTER(CGraph), POINTER(c_int64))
Poll = CFUNCTYPE(c_int)


class CEvaluator(Structure):
    _fields_ = (
        ("decide", Decide),
        ("evaluate", Evaluate),
        ("matters", c_int),
        *((name, POINTER(c_int)) for name in ("has_forgotten", "goes_on")),
        *((name, c_int) for name in ("keeps_best", "vertex_critical", "edge_critical")),
        *((name, c_int) for name in ("maximal", "critical_ends", "edges_keep_condition")),
        *((name, c_int) for name in ("first_distinct", "distinct_count")),
    )


class Sizes(Structure):
    _fields_ = tuple((name, c_int) for name in ("least", "most", "cap"))


class Options(Structure):
    _fields_ = (
        ("tree", c_char_p),
        *((name, c_int) for name in ("path", "min_order", "max_order", "min_size", "max_size")),
        *((name, c_int) for name in ("keep_graphs", "clique", "check_decks", "prunes_any")),
        *((name, c_int) for name in ("constraint_count", "invariant_count")),
        *((name, POINTER(CProperty)) for name in ("constraints", "invariants")),
        *((name, c_void_p) for name in ("prune", "prune_induced", "is_solution")),
        ("evaluator", CEvaluator),
        ("poll", Poll),
        ("sizes", POINTER(Sizes)),
        ("lacks_dominated", c_int),
        ("rule", c_int),
        ("reply", POINTER(c_int)),
        *((name, c_int) for name in ("tests_reply", "samples")),
    )


class Text(Structure):
    _fields_ = (("start", c_void_p), ("length", c_size_t))

    def read(self) -> bytes:
        return ctypes.string_at(self.start, self.length) if self.length else b""


class COutcome(Structure):
    _fields_ = (
        ("visited", c_uint64),
        ("efforts", c_uint64 * 8),
        ("close_calls", c_uint64),
        ("told_apart", c_uint64 * 3),
        *(
            (name, Text)
            for name in ("counts", "graphs", "collisions", "unfinished", "culprit", "cells")
        ),
        ("records", Text),
    )


class ClassFigures(Structure):
    _fields_ = tuple(
        (name, c_uint64) for name in ("graphs", "values", "with_mates", "largest_class")
    )


class Survey(Structure):
    _fields_ = (
        *((name, c_int) for name in ("width", "order")),
        ("costs", c_double * 9),
        *((name, c_double) for name in ("word_cost", "limit", "work", "graphs", "spent")),
        *((name, c_int) for name in ("depth", "waiting", "has_missed")),
    )


AS_GIVEN, AS_GRAPH6, NO_COPY = range(3)


class Reading(Structure):
    _fields_ = (("budget", c_uint64), ("wants_one", c_int), ("copy", c_int), ("used", c_size_t))


class Batch(Structure):
    _fields_ = (("used", c_size_t), ("graphs", c_size_t), ("order", c_int))


def installed_library() -> str:
    """The path of the kernel. ``EARSEARCH_KERNEL`` names another build, such as a sanitized one."""
    if os.environ.get("EARSEARCH_KERNEL"):
        return os.environ["EARSEARCH_KERNEL"]
    for folder in kernel.__path__:
        path = os.path.join(folder, "libearsearch.so")
        if os.path.exists(path):
            return path
    raise EarsearchError(
        "the kernel is not built; install earsearch with pip, and start Python outside its clone"
    )


@cache
def load(path: str) -> ctypes.CDLL:
    try:
        library = ctypes.CDLL(os.path.abspath(path))
    except OSError as error:
        raise EarsearchError(f"the kernel does not load on this machine: {error}") from None
    outcome = POINTER(COutcome)
    library.earsearch_rule.argtypes = [c_void_p]
    library.earsearch_tops.argtypes = [c_void_p, outcome]
    library.earsearch_open.restype = c_void_p
    library.earsearch_open.argtypes = [POINTER(Options)]
    library.earsearch_close.argtypes = [c_void_p]
    library.earsearch_explore.argtypes = [c_void_p, c_char_p, c_uint64, outcome]
    library.earsearch_descend.argtypes = [c_void_p, POINTER(Survey), outcome]
    library.earsearch_check.argtypes = [c_void_p, c_void_p, c_size_t, POINTER(Reading), outcome]
    library.earsearch_read.argtypes = [c_void_p, c_size_t, c_void_p, c_size_t, POINTER(Batch)]
    library.earsearch_read.restype = None
    library.earsearch_sparse6.argtypes = [c_char_p, c_size_t, c_void_p]
    library.earsearch_sparse6.restype = c_size_t
    library.earsearch_open_classes.argtypes = [c_uint64, c_int]
    library.earsearch_open_classes.restype = c_void_p
    library.earsearch_add_records.argtypes = [c_void_p, c_char_p, c_size_t]
    library.earsearch_figures_of_classes.argtypes = [c_void_p]
    library.earsearch_figures_of_classes.restype = POINTER(ClassFigures)
    library.earsearch_write_classes.argtypes = [c_void_p, c_void_p, c_size_t]
    library.earsearch_write_classes.restype = c_size_t
    library.earsearch_close_classes.argtypes = [c_void_p]
    return library


def address(function: Any) -> int | None:
    return ctypes.cast(function, c_void_p).value if function else None


def rest_of(text: bytes, start: int) -> tuple[int, int]:
    """The address and length of ``text[start:]``, without a copy. Keep ``text`` alive."""
    return (ctypes.cast(c_char_p(text), c_void_p).value or 0) + start, len(text) - start


def available_paths(library: ctypes.CDLL) -> tuple[str, ...]:
    return PATHS[: library.earsearch_best_path() + 1]


def chosen_path(library: ctypes.CDLL) -> str:
    """The fastest instruction set that this processor has, or the one in ``EARSEARCH_PATH``."""
    paths = available_paths(library)
    path = os.environ.get("EARSEARCH_PATH") or paths[-1]
    if path not in paths:
        raise BadInput(f"EARSEARCH_PATH is {path!r}, but this machine has {', '.join(paths)}")
    return path
