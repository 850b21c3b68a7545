"""A part of a class from a sweep: test every member, and keep the ranks of those that pass."""

from __future__ import annotations

import math
from array import array
from bisect import bisect_left
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import Any, NamedTuple

from permrank._engines.sieves import Sieve, passing_rows, sieves, testing_work
from permrank._native import OverBudget
from permrank._patterns.row import Row
from permrank._planning.builder import Allowance, Builder, Size
from permrank._planning.estimated import EstimatedOffer
from permrank._planning.estimator import FIXED_BYTES
from permrank._planning.methods import Method, every_method
from permrank._planning.offers import Cost, Offer, Product
from permrank._planning.planner import Account, Planner
from permrank._planning.problem import Problem
from permrank._questions.counts import Counts
from permrank._questions.lazy import make_ranker
from permrank._questions.ranks import Ranks
from permrank._rankers.contract import RankBatch, Ranker
from permrank._support.limits import MAX_FILTER_WORK, LimitError

_BATCH_ENTRIES = 1 << 20

_BATCH_CALLS = 512
"""Of a user's function, which may be slow. The pace is seen after each batch."""

_SET_UP_WORK = 1e6
"""Of planning for the whole class."""

_MEMBER_WORK, _ENTRY_WORK = 150, 2
"""Of stepping to a member and passing it on, as measured. A table charges for its own calls."""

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

    def unrank_into(self, out: Any, ranks: RankBatch, base: int, threads: int) -> None:
        self.whole.unrank_into(out, array("Q", map(self._kept.__getitem__, ranks)), base, threads)


class _Sweep(NamedTuple):
    ranker: FilteredRanker
    inner_work: float
    """Of the tables and searches that list the class."""


class _SweepBuilder(Builder[list[_Sweep]]):
    """It makes a ranker for each length."""

    def __init__(self, sieve: Sieve) -> None:
        self._swept, self._tested = sieve
        self._has_functions = any(condition.is_function for condition in sieve.tested)

    @property
    def identity(self) -> Hashable:
        return type(self), self._swept.order, *self._tested

    def build(self, lengths: range, max_memory: int, allowance: Allowance) -> list[_Sweep]:
        """The longest comes first, since it is the one that may fail."""
        is_trial = lengths[-1] < self._swept.n
        sweeps: list[_Sweep] = []
        done = 0.0

        def report(work: int) -> None:
            allowance.report(int(done + work))

        for n in reversed(lengths):
            sweep = self._sweep(n, is_trial, max_memory, allowance._replace(report=report))
            done += sweep.inner_work + self._testing_work(sweep.ranker.whole)
            sweeps.append(sweep)
        return sweeps[::-1]

    def measure(self, length: int, built: list[_Sweep], allowance: Allowance) -> Size:
        (sweep,) = built
        ranker, side_work = sweep.ranker, _SET_UP_WORK + sweep.inner_work
        work, members = self._testing_work(ranker.whole), min(ranker.whole.size, 2**1000)
        return Size(work, 8 * ranker.size, members=members, side_work=side_work)

    def _testing_work(self, whole: Ranker) -> float:
        listing = _MEMBER_WORK + _ENTRY_WORK * whole.n
        tests = testing_work(self._tested, whole.n)
        return min(whole.size, 2**1000) * (listing + tests)

    def _sweep(self, n: int, is_trial: bool, max_memory: int, allowance: Allowance) -> _Sweep:
        account = Account(min(allowance.most_work, MAX_FILTER_WORK))
        planner = Planner(
            self._swept._replace(n=n),
            max_memory - FIXED_BYTES,
            every_method,
            threads=allowance.threads,
            account=account,
        )
        try:
            whole = make_ranker(planner)
            account.charge(self._testing_work(whole))
            whole.expect(whole.size // 4)  # To list is less work than to unrank.
        except LimitError:  # The class itself does not fit.
            raise OverBudget from None
        is_spared = self._has_functions and is_trial
        kept = (
            array("Q") if is_spared else self._passing(whole, account.work, max_memory, allowance)
        )
        account.most_work = math.inf  # Later calls on the ranker are no part of the sweep.
        return _Sweep(FilteredRanker(whole, kept), account.work - self._testing_work(whole))

    def _passing(
        self, whole: Ranker, work: float, max_memory: int, allowance: Allowance
    ) -> array[int]:
        """The ranks of the members that meet the conditions."""
        import numpy as np

        n, size = whole.n, whole.size
        threads = allowance.threads if work > _THREAD_WORK else 1
        batch = min(size, _BATCH_CALLS if self._has_functions else _BATCH_ENTRIES // (n + 1) + 1)
        rows, kept, done, last = np.empty((batch, n), np.uint32), array("Q"), 0, None
        while done < size:
            indices = range(done, min(done + batch, size))
            count, last = whole.list_into(rows, indices, last, 1, allowance.threads)
            passing = passing_rows(self._tested, rows[:count], threads)
            kept.frombytes((passing + done).astype(np.uint64).tobytes())
            if 8 * len(kept) > max_memory:
                raise OverBudget
            done += count
            allowance.report(int(work * done / size))
        return kept


class _SweepOffer(EstimatedOffer[list[_Sweep], Product]):
    work_limit = MAX_FILTER_WORK

    def __init__(
        self, builder: _SweepBuilder, lengths: range, use: Callable[[list[FilteredRanker]], Product]
    ) -> None:
        super().__init__("filtered sweep", builder)
        self._lengths, self._use = lengths, use

    def cost_of(self, length: int, size: Size) -> Cost:
        return Cost(size.work + size.side_work, 2000 + 60 * length, size.memory)

    def cautious_memory(self) -> float:
        """Trials say little of how many members will pass, so this takes it that all do."""
        return 8 * self.estimator.expected(self.estimator.n).members

    def build(self, most_work: float = math.inf) -> Product:
        sweeps = self.estimator.build(self._lengths, self.allowance(most_work))
        return self._use([sweep.ranker for sweep in sweeps])


def _counts(problem: Problem, question: Counts) -> Iterator[Offer[Iterable[int]]]:
    for sieve in sieves(problem, "lex") if problem.conditions else ():
        builder, lengths = _SweepBuilder(sieve), question.lengths(problem.n)
        yield _SweepOffer(builder, lengths, lambda rankers: [ranker.size for ranker in rankers])


def _ranks(problem: Problem, question: Ranks) -> Iterator[Offer[Ranker]]:
    for sieve in sieves(problem, question.order) if problem.conditions else ():
        builder, lengths = _SweepBuilder(sieve), range(problem.n, problem.n + 1)
        yield _SweepOffer(builder, lengths, lambda rankers: rankers[0])


METHOD = Method({Counts: _counts, Ranks: _ranks}, takes_shading=True, takes_conditions=True)
