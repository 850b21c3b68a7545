"""A part of a class from a sweep: test every member, and keep the ranks of those that pass."""

from __future__ import annotations

import math
from array import array
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from typing import Any

from permrank._methods.automata.images import Image
from permrank._methods.automata.tables import TableOffer
from permrank._methods.automata.trials import FIXED_BYTES, Automaton, Size, Terms
from permrank._methods.registry import every_method
from permrank._native import OverBudget, Overrun, Rules, select_rows
from permrank._patterns.row import Row
from permrank._patterns.symmetry import IDENTITY
from permrank._planning.lazy import make_ranker
from permrank._planning.offers import Cost, Method, Offer
from permrank._planning.planner import Planner
from permrank._planning.problem import Description, Means, Problem
from permrank._rankers.contract import Ranker, Ranks
from permrank._statistics.conditions import NO_BOUND
from permrank._support.arguments import thread_count
from permrank._support.limits import MAX_FILTER_WORK, LimitError

_BATCH_ENTRIES = 1 << 20
_SET_UP_WORK = 1e6


class FilteredRanker(Ranker):
    def __init__(self, whole: Ranker, kept: array[int]) -> None:
        super().__init__(whole.n)
        self.whole, self._kept = whole, kept

    def count(self) -> int:
        return len(self._kept)

    def rank(self, member: Row) -> int:
        return bisect_left(self._kept, self.whole.rank(member))

    def unrank(self, rank: int) -> Row:
        return self.whole.unrank(self._kept[rank])

    def unrank_into(self, out: Any, ranks: Ranks, base: int, threads: int) -> None:
        self.whole.unrank_into(out, array("Q", map(self._kept.__getitem__, ranks)), base, threads)


class _Filter(Automaton):
    """Its trials are sweeps at small lengths. In place of a graph it has a ranker for each length.

    If some conditions have no reader, it sweeps the part that the others cut out.
    """

    name = "filtered sweep"

    def __init__(self, problem: Problem) -> None:
        super().__init__(Image(()), problem.n, problem.max_memory)
        read = [c for c in problem.conditions if c.statistic.reader(IDENTITY, single_slots=True)]
        self._tested = [c for c in problem.conditions if c not in read] or read
        others = tuple(c for c in problem.conditions if c not in self._tested)
        self.threads = thread_count(problem.means.threads)
        self._whole_class = Description(problem.basis, problem.n, problem.order, others)

    def make_graph(self, rules: Rules, length: int, every_length: bool, terms: Terms) -> Any:
        lengths = range(length + 1) if every_length else [length]
        return [self._swept(each, terms) for each in reversed(lengths)][::-1]

    def make_table(self, graph: Any, for_ranks: bool, terms: Terms) -> Any:
        return graph

    def measure(self, length: int, graph: list[FilteredRanker]) -> Size:
        return Size(self._work(graph[0].whole), 8 * graph[0].size, 0, 0)

    def cost(self, length: int, size: Size, for_ranks: bool) -> Cost:
        is_too_long = MAX_FILTER_WORK < size.work < math.inf
        return Cost(
            size.work + _SET_UP_WORK, 2000 + 60 * length, math.inf if is_too_long else size.memory
        )

    def _work(self, whole: Ranker) -> float:
        tests = sum(condition.statistic.work(whole.n) for condition in self._tested)
        return min(whole.size, 2**1000) * (2 * whole.n + tests)

    def _swept(self, n: int, terms: Terms) -> FilteredRanker:
        description = self._whole_class._replace(n=n)
        try:
            planner = Planner(description, self.max_memory - FIXED_BYTES, every_method)
            planner.problem = planner.problem._replace(means=Means(self.threads))
            whole = make_ranker(planner)
            if (work := self._work(whole)) > MAX_FILTER_WORK:
                raise OverBudget
            if work > terms.most_work:
                raise Overrun
            whole.expect(whole.size // 4)
        except LimitError:
            raise OverBudget from None
        measures = [condition.statistic.measure(n) for condition in self._tested]
        bounds = [
            (least, 2**64 - 1 if most == NO_BOUND else most) for _, least, most in self._tested
        ]
        batch = min(whole.size, _BATCH_ENTRIES // (n + 1) + 1)
        rows, kept, done, last = array("I", [0]) * (batch * n), array("Q"), 0, None
        while done < whole.size:
            indices = range(done, min(done + batch, whole.size))
            count, last = whole.list_into(rows, indices, last, 0, terms.threads)
            threads = terms.threads if work > 1e7 else 1
            kept.frombytes(select_rows(measures, bounds, rows, count, n, done, threads))
            if 8 * len(kept) > self.max_memory:
                raise OverBudget
            done += count
            terms.report(int(work * done / whole.size))
        return FilteredRanker(whole, kept)


def _offers(problem: Problem, use: Any, **options: Any) -> Iterator[Offer[Any]]:
    if problem.conditions:
        if (key := (_Filter, problem.order)) not in problem.notes:
            problem.notes[key] = _Filter(problem)
        offer = TableOffer(problem.notes[key], IDENTITY, use, **options)
        offer.direction = ""
        yield offer


def _counts(problem: Problem) -> Iterator[Offer[Iterable[int]]]:
    def sizes(rankers: list[Ranker]) -> list[int]:
        return [ranker.size for ranker in rankers]

    return _offers(problem._replace(order="lex"), sizes, every_length=problem.every_length)


def _ranks(problem: Problem) -> Iterator[Offer[Ranker]]:
    return _offers(problem, lambda rankers: rankers[0], for_ranks=True)


METHOD = Method(_counts, _ranks, features=("shading", "conditions"))
