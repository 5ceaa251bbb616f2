"""Checks a campaign's answer without trusting the nodes that computed it."""

from __future__ import annotations

import hashlib
import random
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from earsearch.campaign.cutting import Listing
from earsearch.campaign.errata import errata
from earsearch.campaign.folder import NODE, Folder, result_file
from earsearch.campaign.ledger import Ledger, Standing
from earsearch.campaign.result import read_solutions, read_unfinished
from earsearch.campaign.sealed import Damaged
from earsearch.campaign.worker import walk_job
from earsearch.compiler.caps import check_caps
from earsearch.engines.definition import Definition
from earsearch.engines.kernel.binding import Kernel
from earsearch.engines.program import Program
from earsearch.engines.protocol import Engine, close
from earsearch.engines.sources.file_tree import as_lines
from earsearch.errors import EarsearchError, warn
from earsearch.formats.units import plural
from earsearch.graph import Graph
from earsearch.questions.tally import MOST_EXTREMAL, Tally
from earsearch.results.balls import Ball
from earsearch.results.checks import Check, Incomplete, Skip, run_checks
from earsearch.results.figures import check_counts, check_tables
from earsearch.results.lost.completeness import Completeness
from earsearch.results.lost.kept import Kept, class_of
from earsearch.results.solutions import are_kept, solutions_of
from earsearch.results.verify_question import QuestionCheck, has_right_examples
from earsearch.searches.problem import NoOracle
from earsearch.searches.search import span_text
from earsearch.searches.source import Source
from earsearch.traversal.parallel import count_workers
from earsearch.traversal.slices import visit_singles

_NEEDS_FAMILY = "it would run the campaign's own family file; --run-family allows that"


def _weight(roots: list[str]) -> int:
    """A hash of a multiset, which adds up over its parts."""
    return sum(int.from_bytes(hashlib.sha256(root.encode()).digest()) for root in roots)


@contextmanager
def _blaming(job: int) -> Iterator[None]:
    try:
        yield
    except EarsearchError as error:
        raise EarsearchError(f"{result_file(job)}: {error}") from None


class Verification:
    def __init__(
        self,
        folder: Folder,
        sample: int,
        seed: int,
        run_family: bool,
        seconds: float = 60,
        shows_progress: bool = False,
    ) -> None:
        """``seconds`` are for looking for lost graphs."""
        self.ledger = Ledger.read(folder)
        self.folder, self.manifest = folder, self.ledger.manifest
        self.search = self.manifest.search
        self.sample, self.seed, self.run_family = sample, seed, run_family
        self.seconds, self.shows_progress = seconds, shows_progress
        self._kept: Kept | None = None
        """Once all graphs have been checked."""
        self._agreeing_formula, self._has_faulty_list = "", False
        self.standing = Standing(self.ledger)
        self.done = [result.job for result in self.standing]

    def checks(self) -> Iterator[Check]:
        for erratum in errata(self.manifest):
            warn(erratum)
        question = self.search.question
        steps: dict[str, Callable[[], str]] = {
            "ledger": self._ledger,
            "plan": self._plan,
            "solutions": self._solutions,
            **({"tables": self._tables} if question.has_table or question.objective else {}),
            **({"bounds": self._bounds} if self.manifest.edge_caps else {}),
            "formula": self._formula,
            "complete": self._complete,
            "reruns": self._reruns,
        }
        return run_checks(steps)

    def _engine(self) -> Engine:
        """The installed engine, so that nothing of the campaign's own runs unasked."""
        if self.search.language and not self.run_family:
            raise Skip(_NEEDS_FAMILY)
        try:
            return self.manifest.open_engine(self.folder / NODE, installed=True, reals=Ball)
        except EarsearchError as error:
            raise Skip(str(error)) from None

    def _program(self) -> Program:
        self._engine()  # skips the check unless the family and the rule are the plan's
        return self.manifest.program(self.folder / NODE, installed=True)._replace(reals=Ball)

    def _unfinished(self, job: int) -> list[str]:
        try:
            return read_unfinished(self.folder / result_file(job), self.ledger.result(job))
        except Damaged as damage:
            raise EarsearchError(f"{result_file(job)} {damage}") from None

    def _ledger(self) -> str:
        for job in self.done:
            with _blaming(job):
                check_counts(self.search, self.ledger.result(job).tally)
        if not self.standing.complete:
            error = EarsearchError if self.standing.rejected else Incomplete
            raise error("; ".join(self.standing.shortcomings()))
        for number, round_ in enumerate(self.ledger.rounds[1:], 2):
            handed_back = sum(_weight(self._unfinished(job)) for job in round_.sources)
            shares = (self.ledger.job(job).share for job in round_.jobs)
            if handed_back != sum(_weight(s.subtrees) + 2 * _weight(s.singles) for s in shares):
                raise EarsearchError(f"round {number} does not hold exactly the roots handed to it")
        jobs = f"all {len(self.done)} jobs have" if len(self.done) > 1 else "the only job has"
        said = f"{jobs} an intact result, and every root handed back went to exactly one later job"
        for remark in self.standing.tally.remarks(self.search.question.has_reals):
            said += f". It has {remark}; the checks below settle theirs with python-flint"
        return said

    def _plan(self) -> str:
        if (source := self.search.source) and source.files:
            return self._plan_of_files(source)
        engine = self._engine()
        balance, roots = _weight(engine.tops), 0
        for number in self.ledger.rounds[0].jobs:
            share = self.ledger.job(number).share
            for outcome in visit_singles(engine, share.singles):
                balance += _weight([child for child, _ in outcome.unfinished])
            balance -= _weight(share.subtrees) + _weight(share.singles)
            roots += len(share.subtrees)
        if balance:
            raise EarsearchError("the first round's jobs do not cover the search tree exactly once")
        return (
            f"the first round's {plural(roots, 'subtree')} and the nodes above cover the tree once"
        )

    def _plan_of_files(self, source: Source) -> str:
        listing = Listing()
        for share in (self.ledger.job(number).share for number in self.ledger.rounds[0].jobs):
            for word in share.subtrees:
                listing.add(as_lines(word).split())
        graphs = f"{plural(listing.graphs, 'graph')} that the plan read in {source.name}"
        if listing.digest != self.manifest.source_digest:
            raise EarsearchError(f"the first round's jobs do not hold the graphs of {source.name}")
        if self.standing.complete and (judged := self.standing.tally.given) != listing.graphs:
            raise EarsearchError(f"the jobs have judged {judged} of the {graphs}")
        return f"the first round's jobs hold the {graphs}"

    def _solutions(self) -> str:
        if not are_kept(self.ledger):
            raise Skip("the campaign kept only counts")
        judge, asked = self._judges()
        self._has_faulty_list = True  # until the end is reached
        kept, best, total = Kept(self.seed), self.standing.tally.extremes, 0
        for job in self.done:
            result = self.ledger.result(job)
            counts: Counter[tuple[int, int]] = Counter()
            own, extremes = Tally(), result.tally.extremes
            beaten = {
                g for group, one in extremes.items() if best[group].beats(one) for g in one.graphs
            }
            for solution in solutions_of(self.ledger, result, None, check=True):
                total += 1
                if not solution.partner:
                    self._check_graph(solution.graph, job, kept.classes, judge)
                    counts[solution.graph.order, solution.graph.size] += 1
                    with _blaming(job):
                        own.add(asked.graph(solution.graph, result.tally) if asked else Tally())
                    if not beaten or solution.graph.to_graph6() not in beaten:
                        kept.offer(solution.graph)
            counted = [
                (one.sums, one.table_of_extremes(), {key: n for key, (n, _) in one.cells.items()})
                for one in (own, result.tally)
            ]
            differs = counts != result.tally.counts or (asked and counted[0] != counted[1])
            was_dropped = any(one.share.graphs > MOST_EXTREMAL for one in extremes.values())
            if self.manifest.keep_graphs and differs and not was_dropped:
                raise EarsearchError(f"{result_file(job)} holds other graphs than it counts")
        self._has_faulty_list = False
        self._kept = kept if self.standing.tally.has_its_graphs else None
        unasked = self.search.language and not judge
        proviso = ", except that the family's own tests were not run" if unasked else ""
        if unasked and any(self.search.question) and not asked:
            proviso += ", nor what depends on them"
        proviso += "; they are each job's own best graphs" * bool(self.search.question.objective)
        return self.search.problem.describe_checked(total, proviso)

    def _judges(self) -> tuple[Definition | None, QuestionCheck | None]:
        """For the family and for the question. Each is None if there is nothing for it, or if it
        would have to run a family unasked."""
        search, question = self.search, self.search.question
        judge = Definition(self._program()) if search.language and self.run_family else None
        needs_family = question.own_names or (search.language and question.compares)
        if not any(question) or (needs_family and not judge):
            return judge, None
        return judge, QuestionCheck(search, judge or Definition(Program(search, reals=Ball)))

    def _tables(self) -> str:
        for job in self.done:
            with _blaming(job):
                check_tables(self.search.question, self.ledger.result(job).tally)
        judge, asked = self._judges()
        if not asked:
            raise Skip(_NEEDS_FAMILY)

        def check_examples(claimed: Tally) -> None:
            for graph in (asked.example(cell, claimed) for cell in claimed.cells):
                if judge and not judge.family_accepts(graph):
                    raise EarsearchError(
                        f"{graph.to_graph6()} is no solution by the family's own tests"
                    )

        program = self._program() if judge or not self.search.language else None
        checker = Kernel.checker(program) if program and program.kernel_can_judge else None
        total = self.standing.tally
        for job in self.done if total.cells else ():
            claimed = self.ledger.result(job).tally
            with _blaming(job):
                if not (checker and has_right_examples(checker, claimed)):
                    check_examples(claimed)
        check_examples(total)
        examples = ", and each of its examples belongs to its cell" * bool(total.cells)
        return f"each job's tables agree with its counts{examples}"

    def _bounds(self) -> str:
        program = self._program()
        if not self.standing.complete:
            raise Skip("the search is not complete")
        check_caps(program, self.standing.tally, count_workers(None))
        return (
            "the same method finds the planner's bounds on the edges of smaller graphs again, "
            "and each order has a graph as good as the one that the planner found"
        )

    def _check_graph(
        self, graph: Graph, job: int, seen: set[bytes], judge: Definition | None
    ) -> None:
        key = class_of(graph)
        if key in seen:
            fault = "is isomorphic to an earlier solution"
            if source := self.search.source:
                fault += f"; {source.name} may list a graph twice, or in two embeddings"
        elif judge and not judge.family_accepts(graph):
            fault = "is no solution by the family's own tests"
        else:
            seen.add(key)
            return
        raise EarsearchError(f"{result_file(job)}: {graph.to_graph6()} {fault}")

    def _formula(self) -> str:
        try:
            oracle = self.search.problem.oracle()
        except NoOracle as reason:
            raise Skip(str(reason)) from None
        if not self.standing.complete:
            raise Skip("the search is not complete")
        expected = {key: n for key, n in oracle.counts.items() if self.search.covers(*key)}
        counts = self.standing.tally.counts
        for key in sorted({*expected, *counts}):
            if (right := expected.get(key, 0)) != counts.get(key, 0):
                raise EarsearchError(
                    f"on {key[0]} vertices and {key[1]} edges the campaign counts "
                    f"{counts.get(key, 0)} graphs, but {oracle.name} gives {right}"
                )
        self._agreeing_formula = oracle.name
        return f"{oracle.name} gives the same count at all {len(expected)} (vertices, edges)"

    def _complete(self) -> str:
        confirmed = self._look_for_lost_graphs()
        if self._has_faulty_list:
            raise Skip("the counts are confirmed, but the list of solutions is at fault")
        return confirmed

    def _look_for_lost_graphs(self) -> str:
        search = self.search
        if not self.standing.complete:
            raise Skip("the search is not complete")
        if source := search.source:
            raise Skip(
                f"completeness rests on the {'generator' if source.command else 'list in'} "
                f"{source.name}. It gave {plural(self.standing.tally.given, 'graph')}, and "
                "nothing here shows that those are all, each once"
            )
        if not search.problem.counts_solutions:
            raise Skip("only one tree compares decks, so nothing else looks for a lost collision")
        if self._agreeing_formula and not search.question.has_table:
            orders = span_text(search.min_order, search.max_order, " to ")
            return f"on {orders} vertices no graph is missing, by {self._agreeing_formula}"
        if not self.seconds:
            raise Skip("--time is 0")
        given = (self._program(), self.standing.tally, self._kept, self.seconds)
        return Completeness(self.manifest, *given).check(self.shows_progress)

    def _reruns(self) -> str:
        if not self.sample or not self.done:
            raise Skip("the sample is empty")
        if self.search.source and self.search.source.command and not self.run_family:
            raise Skip("it would run the campaign's own generator; --run-family allows that")
        engine = self._engine()
        jobs = sorted(random.Random(self.seed).sample(self.done, min(self.sample, len(self.done))))
        try:
            for job in jobs:
                self._rerun(engine, job)
        finally:
            close(engine)
        listed = ", ".join(map(str, jobs[:10])) + ", ..." * (len(jobs) > 10)
        others = len(self.done) - len(jobs)
        return (
            f"{plural(len(jobs), 'job')} gave the same outcome here, by the same method "
            f"({listed}; seed {self.seed}); {others} {'was' if others == 1 else 'were'} not rerun"
        )

    def _rerun(self, engine: Engine, job: int) -> None:
        result = self.ledger.result(job)
        claimed, actual = hashlib.sha256(), hashlib.sha256()
        for line in read_solutions(self.folder / result_file(job), result):
            claimed.update(line.encode() + b"\n")
        tally, unfinished = walk_job(
            self.manifest,
            engine,
            self.ledger.job(job),
            actual.update,
            lambda so_far, _: result.tally.visited - so_far.visited,
        )
        differences = {
            "figures": tally.figures() != result.tally.figures()
            or not all(best.ties(result.tally.extremes[g]) for g, best in tally.extremes.items()),
            "solutions": claimed.digest() != actual.digest(),
            "unfinished roots": unfinished != self._unfinished(job),
        }
        if any(differences.values()):
            what = " and ".join(name for name, differs in differences.items() if differs)
            raise EarsearchError(f"a rerun of job {job} gives other {what} than {result_file(job)}")
