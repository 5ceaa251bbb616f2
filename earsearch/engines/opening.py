"""Opens the engine for a program."""

from __future__ import annotations

from importlib import import_module

from earsearch.engines.kernel.binding import Kernel
from earsearch.engines.program import REFERENCE, Program
from earsearch.engines.protocol import Engine
from earsearch.engines.trees import FILE, GENERATOR
from earsearch.questions.question import Question
from earsearch.questions.tally import Tally


def empty_total(program: Program, keeps_classes: bool) -> Tally:
    """The tally to which all outcomes of a search are to be added."""
    total = Tally()
    if program.search.question.distinct:
        from earsearch.engines.kernel.classes import Classes

        total.classes = Classes(keeps_classes)
    return total


def open_engine(program: Program, prune: bool = True) -> Engine:
    """Without ``prune``, a user's family is only asked which graphs are solutions."""
    if program.tree == FILE:
        from earsearch.engines.sources.file_tree import FileTree

        return FileTree(program, prune)
    if program.tree == GENERATOR:
        from earsearch.engines.sources.generator_tree import GeneratorTree

        return GeneratorTree(program, prune)
    if program.engine == REFERENCE:
        from earsearch.engines.answering import Answering

        module, name = program.tree.reference.split(".")
        tree = getattr(import_module(f"earsearch.engines.reference.{module}"), name)
        return Answering(tree, program, prune)
    if not program.plain:
        return Kernel(program, prune)
    from earsearch.engines.plain import PlainSearch

    # `contains` prunes soundly on the ear tree alone, so here it only filters.
    unasked = program.search._replace(question=Question())
    source = program._replace(search=unasked, keep_graphs=True, rule=program.tree.rules[0])
    listing = Kernel(source, prune and "contains" not in program.family.tests)
    return PlainSearch(listing, Kernel.checker(program, prune), program.keep_graphs)
