"""Offers of counts from a frontier, for every automaton, direction and equivalent basis."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from contextlib import closing
from typing import TYPE_CHECKING, Any

from permrank._methods.automata.paths import PathAutomaton
from permrank._methods.automata.planes import PlaneAutomaton
from permrank._methods.automata.tables import LONGEST_FRONTIER, TableOffer, count_images
from permrank._methods.automata.trials import Size, Terms
from permrank._methods.frontier.levels import Course, InMemory, Levels
from permrank._native import Rules
from permrank._patterns.pattern import Basis
from permrank._patterns.symmetry import Symmetry
from permrank._planning.offers import Cost, Method, Offer
from permrank._planning.problem import Problem
from permrank._support.executors import executor_width, is_dask
from permrank._support.limits import MAX_COUNT_WORK
from permrank._support.progress import report_share

if TYPE_CHECKING:
    from permrank._methods.frontier.folder import Folder

_LEVEL_WORK = 20_000


class _Runs(PathAutomaton):
    """In place of a graph, a trial builds the levels themselves."""

    name = "frontier of the insertion automaton"

    def course(self, length: int) -> Course:
        return Course(self.image_for(length), length, self.single_slots, self.planes)

    def make_graph(self, rules: Rules, length: int, every_length: bool, terms: Terms) -> Any:
        levels = InMemory(self.course(length), self.max_memory, terms)
        while levels.depth < length and levels.states:
            levels.advance()
        return levels

    def measure(self, length: int, graph: Any) -> Size:
        return Size(graph.work, graph.peak_memory, 0, 0)

    def cost(self, length: int, size: Size, for_ranks: bool) -> Cost:
        return Cost(size.work + _LEVEL_WORK * length, 0, size.memory)


class _Planes(_Runs):
    name, planes, longest = "frontier of bit planes", True, PlaneAutomaton.longest


class _Values(_Runs):
    name, single_slots = "frontier of the prefix automaton", True


class _FrontierOffer(TableOffer[Iterable[int]]):
    automaton: _Runs

    def __init__(self, automaton: _Runs, way: Symmetry, of: Basis, problem: Problem) -> None:
        super().__init__(automaton, way, list, of=of)
        self._problem, self._means = problem, problem.means
        # With single values, each length has levels of its own.
        self._lengths = (
            problem.lengths if automaton.single_slots else range(problem.n, problem.n + 1)
        )

    def cost_at(self, length: int, size: Size) -> Cost:
        work, _, memory, _ = super().cost_at(length, size)
        if self._means.is_spread:
            memory = math.inf if MAX_COUNT_WORK < work < math.inf else 0
        return Cost(work * min(len(self._lengths), 2.5), 0, memory)

    def build(self, most_work: float = math.inf) -> Iterable[int]:
        automaton, folder = self.automaton, self._means.folder
        known: dict[int, int] = folder.counts if folder else {}
        for length in self._lengths:
            course = automaton.course(automaton.n)._replace(n=length)
            if not all(each in known for each in self._lengths_of(course)):
                with automaton.heeding_overrun(most_work):
                    self._follow(course, known, math.inf if self._means.is_spread else most_work)
        return [known[length] for length in self._problem.lengths]

    def _lengths_of(self, course: Course) -> range:
        return range(course.n, course.n + 1) if course.single_slots else self._problem.lengths

    def _follow(self, course: Course, known: dict[int, int], most_work: float) -> None:
        means, wanted = self._means, self._lengths_of(course)
        total = min(self.automaton.expected(course.n).work, 1e18) + 1

        def report(work: int) -> None:
            report_share(
                work / total, f"level {levels.depth} of {course.n}, {levels.states:,} states"
            )

        known[0] = int(bool(course.automaton().start(0)))
        terms = Terms(self.automaton.threads, most_work, report)
        with closing(self._levels(course, terms)) as levels:
            while levels.depth < course.n and levels.states:
                members = levels.advance()
                if levels.has_count:
                    known[levels.depth] = members
                    if means.folder and means.executor:
                        means.folder.save(None)
                report(levels.work)
                means.tell(known, levels.depth)
        known.update((length, 0) for length in wanted if length > levels.depth)
        if means.folder:
            means.folder.save(None)

    def _levels(self, course: Course, terms: Terms) -> Levels:
        means, max_memory = self._means, self.automaton.max_memory
        if means.executor:
            from permrank._methods.frontier.cluster import OnDask, OnExecutor

            terms = terms._replace(threads=means.threads or executor_width(means.executor))
            kind = OnDask if is_dask(means.executor) else OnExecutor
            return kind(course, max_memory, terms, means.executor)
        if means.folder:
            from permrank._methods.frontier.disk import OnDisk

            return OnDisk(course, max_memory, terms, means.folder)
        return InMemory(course, max_memory, terms)


def _counts(problem: Problem) -> Iterable[Offer[Iterable[int]]]:
    if problem.n > LONGEST_FRONTIER and not problem.means.is_spread:
        return []
    kind = _Planes if PlaneAutomaton.serves(problem) else _Runs
    offers = list(_offers(kind, problem)) or list(_offers(_Values, problem))
    folder: Folder | None = problem.means.folder
    if folder and (level := folder.level):
        from permrank._methods.frontier.keys import has_keys

        return [o for o in offers if has_keys(o.automaton.course(problem.n), level.keys)] or offers
    return offers


def _offers(kind: type[_Runs], problem: Problem) -> Iterator[_FrontierOffer]:
    for automaton, way, of in count_images(kind, problem, with_equivalents=True):
        yield _FrontierOffer(automaton, way, of, problem)


METHOD = Method(_counts, features=("shading", "conditions", "spread"))
