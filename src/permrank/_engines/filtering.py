"""A part of a class from a sweep: test every member, and keep the ranks of those that pass."""

from __future__ import annotations

import math
from array import array
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from permrank._native import OverBudget, Overrun, select_rows
from permrank._patterns.row import Row
from permrank._patterns.symmetry import IDENTITY
from permrank._planning.builder import Allowance, Builder, Size
from permrank._planning.description import Description
from permrank._planning.estimated import EstimatedOffer
from permrank._planning.estimator import FIXED_BYTES, Estimator
from permrank._planning.lazy import make_ranker
from permrank._planning.offers import Cost, Method, Offer, Product
from permrank._planning.planner import Planner
from permrank._planning.problem import Problem
from permrank._rankers.contract import Ranker, Ranks
from permrank._rankers.lex import LEX_SYMMETRIES
from permrank._registry import every_method
from permrank._statistics.conditions import NO_BOUND
from permrank._support.arguments import thread_count
from permrank._support.limits import MAX_FILTER_WORK, LimitError

_BATCH_ENTRIES = 1 << 20

_SET_UP_WORK = 1e6
"""Of planning for the whole class."""

_LEX_ENTRY_WORK, _OTHER_ENTRY_WORK = 2, 16
"""Of listing one entry. Lex order can copy whole blocks."""

_THREAD_WORK = 1e7
"""Less than this is not worth a thread."""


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


class _SweepBuilder(Builder[list[FilteredRanker]]):
    """It makes a ranker for each length.

    If some conditions have no reader, it sweeps the part that the others cut out.
    """

    def __init__(self, problem: Problem) -> None:
        read = [c for c in problem.conditions if c.statistic.reader(IDENTITY, single_slots=True)]
        self._tested = [c for c in problem.conditions if c not in read] or read
        others = tuple(c for c in problem.conditions if c not in self._tested)
        self._swept = Description(problem.basis, problem.n, problem.order, others)

    def build(self, lengths: range, max_memory: int, allowance: Allowance) -> list[FilteredRanker]:
        """The longest comes first, since it is the one that may fail."""
        rankers = [self._sweep(n, max_memory, allowance) for n in reversed(lengths)]
        return rankers[::-1]

    def measure(self, length: int, built: list[FilteredRanker], allowance: Allowance) -> Size:
        (ranker,) = built
        return Size(self._work(ranker.whole), 8 * ranker.size, measuring=_SET_UP_WORK)

    def _work(self, whole: Ranker) -> float:
        is_lex = self._swept.order in LEX_SYMMETRIES
        listing = whole.n * (_LEX_ENTRY_WORK if is_lex else _OTHER_ENTRY_WORK)
        tests = sum(condition.statistic.work(whole.n) for condition in self._tested)
        return min(whole.size, 2**1000) * (listing + tests)

    def _whole(self, n: int, max_memory: int, allowance: Allowance) -> Ranker:
        """What is to be swept, ready for that."""
        swept, budget = self._swept._replace(n=n), max_memory - FIXED_BYTES
        planner = Planner(swept, budget, every_method, threads=allowance.threads, is_inner=True)
        try:
            whole = make_ranker(planner)
            if (work := self._work(whole)) > MAX_FILTER_WORK:
                raise OverBudget
            if work > allowance.most_work:
                raise Overrun
            whole.expect(whole.size // 4)  # To list is less work than to unrank.
        except LimitError:
            raise OverBudget from None
        return whole

    def _sweep(self, n: int, max_memory: int, allowance: Allowance) -> FilteredRanker:
        whole = self._whole(n, max_memory, allowance)
        work, size = self._work(whole), whole.size
        threads = allowance.threads if work > _THREAD_WORK else 1
        measures = [condition.statistic.measure(n) for condition in self._tested]
        bounds = [(c.least, 2**64 - 1 if c.most == NO_BOUND else c.most) for c in self._tested]
        batch = min(size, _BATCH_ENTRIES // (n + 1) + 1)
        rows, kept, done, last = array("I", [0]) * (batch * n), array("Q"), 0, None
        while done < size:
            indices = range(done, min(done + batch, size))
            count, last = whole.list_into(rows, indices, last, 0, allowance.threads)
            kept.frombytes(select_rows(measures, bounds, rows, count, n, done, threads))
            if 8 * len(kept) > max_memory:
                raise OverBudget
            done += count
            allowance.report(int(work * done / size))
        return FilteredRanker(whole, kept)


class _SweepOffer(EstimatedOffer[list[FilteredRanker], Product]):
    work_limit = MAX_FILTER_WORK

    def __init__(self, problem: Problem, use: Callable[[list[FilteredRanker]], Product]) -> None:
        which = _SweepBuilder, problem.order
        if which not in problem.estimators:
            builder, threads = _SweepBuilder(problem), thread_count(problem.resources.threads)
            problem.estimators[which] = Estimator(builder, problem.n, problem.max_memory, threads)
        super().__init__("filtered sweep", problem.estimators[which])
        self._lengths, self._use = problem.lengths, use

    def cost_of(self, length: int, size: Size) -> Cost:
        return Cost(size.work + _SET_UP_WORK, 2000 + 60 * length, size.memory)

    def build(self, most_work: float = math.inf) -> Product:
        return self._use(self.estimator.build(self._lengths, self.allowance(most_work)))


def _counts(problem: Problem) -> Iterator[Offer[Iterable[int]]]:
    if problem.conditions:
        in_lex = problem._replace(order="lex")
        yield _SweepOffer(in_lex, lambda rankers: [ranker.size for ranker in rankers])


def _ranks(problem: Problem) -> Iterator[Offer[Ranker]]:
    if problem.conditions:
        yield _SweepOffer(problem, lambda rankers: rankers[0])


METHOD = Method(_counts, _ranks, takes_shading=True, takes_conditions=True)
