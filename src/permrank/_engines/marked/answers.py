"""Counts, distributions and samples from any table of polynomials."""

from __future__ import annotations

from abc import ABC, abstractmethod
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import accumulate
from typing import Any, NamedTuple

from permrank._engines.marked.marks import Mark, Packing, marks_for
from permrank._patterns.row import Row, blank_row, write_row
from permrank._planning.methods import Answer
from permrank._planning.offers import Offer
from permrank._planning.problem import Problem
from permrank._questions.counts import Counts
from permrank._questions.samples import Samples
from permrank._questions.tallies import Tallies, Tally
from permrank._questions.weighted import WeightedSamples
from permrank._rankers.contract import Entropy, Sampler, draw_ranks
from permrank._support.progress import working


class MarkedTable(ABC):
    packing: Packing

    @abstractmethod
    def polynomial(self, length: int) -> Any:
        """Of all the members of a length from 1 up."""

    @abstractmethod
    def member(self, position: int, number: int) -> Row:
        """One of the greatest length. The numbers below that position's coefficient give each of
        its members as often as its weight."""


class Use(NamedTuple):
    """What a question wants of a table."""

    marks: list[Mark]
    product: Callable[[MarkedTable], Any]
    is_sampled: bool = False


def marked_answers(offers: Callable[[Problem, Use], Iterable[Offer[Any]]]) -> dict[type, Answer]:
    """The answers of a method, from its offers of a table with some marks."""

    def answering(use_for: Callable[[Problem, Any], Use]) -> Answer:
        def answer(problem: Problem, question: Any) -> Iterable[Offer[Any]]:
            use = use_for(problem, question)
            return offers(problem, use) if use.marks and problem.n else ()

        return answer

    return {
        Counts: answering(_for_counts),
        Tallies: answering(_for_tally),
        Samples: answering(_for_samples),
        WeightedSamples: answering(_for_weights),
    }


def _for_counts(problem: Problem, question: Counts) -> Use:
    def size(table: MarkedTable, n: int) -> int:
        if not n:
            return int(all(each.allows(each.quantity.of(blank_row(0))) for each in conditions))
        return sum(ways for *_, ways in _allowed(table, problem._replace(n=n)))

    conditions, lengths = problem.conditions, question.lengths(problem.n)
    return Use(marks_for(problem, (), ()), lambda table: [size(table, n) for n in lengths])


def _for_tally(problem: Problem, question: Tallies) -> Use:
    def tally(table: MarkedTable) -> Tally:
        found: Counter[tuple[int, ...]] = Counter()
        for _, values, ways in _allowed(table, problem):
            found[tuple(quantity.value(values) for quantity in question.statistics)] += ways
        return dict(found)

    return Use(marks_for(problem, question.statistics, ()), tally)


def _for_samples(problem: Problem, question: Samples) -> Use:
    return Use(marks_for(problem, (), ()), partial(_MarkedSampler, problem), is_sampled=True)


def _for_weights(problem: Problem, question: WeightedSamples) -> Use:
    marks = marks_for(problem, (), question.weights)
    return Use(marks, partial(_MarkedSampler, problem), is_sampled=True)


def _allowed(table: MarkedTable, problem: Problem) -> Iterator[tuple[int, Any, int]]:
    return table.packing.allowed(table.polynomial(problem.n), problem.n, problem.conditions)


class _MarkedSampler(Sampler):
    def __init__(self, problem: Problem, table: MarkedTable) -> None:
        allowed = list(_allowed(table, problem))
        self._table, self._positions = table, [position for position, *_ in allowed]
        self._starts = list(accumulate((ways for *_, ways in allowed), initial=0))

    def sample_into(
        self, out: Any, entropy: Entropy, draws: range, base: int, threads: int
    ) -> None:
        with working("Sampling"):
            for index, number in enumerate(draw_ranks(entropy, draws, self._starts[-1])):
                at = bisect_right(self._starts, number) - 1
                member = self._table.member(self._positions[at], number - self._starts[at])
                write_row(member, base, out, index)


def from_both_ends(first: int, last: int) -> Iterator[int]:
    """The cuts of a piece. Each then costs as much as its shorter side: O(n·log n) in all."""
    for step in range(last + 1 - first):
        yield last - step // 2 if step % 2 else first + step // 2
