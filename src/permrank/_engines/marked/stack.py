"""Statistics with locked slots: the pairs' equations, in which each move has its gains."""

from __future__ import annotations

import math
from array import array
from collections.abc import Iterator, Sequence
from operator import mul
from typing import Any, NamedTuple

from permrank._engines.automata.declaration import DIRECTIONS
from permrank._engines.automata.images import Direction, Image
from permrank._engines.automata.insertion import AUTOMATON as INSERTION
from permrank._engines.locked import UNTRIED_WORK, PairGraphBuilder
from permrank._engines.marked.answers import MarkedTable, Use, from_both_ends, marked_answers
from permrank._engines.marked.marks import Packing, product_work, typical_words
from permrank._native import (
    OverBudget,
    PairGraph,
    count_pairs,
    from_insertion_word,
    stack_can_follow,
)
from permrank._patterns.pattern import Basis
from permrank._patterns.row import Row
from permrank._patterns.symmetry import Symmetry
from permrank._planning.builder import Allowance, Size
from permrank._planning.estimated import EstimatedOffer
from permrank._planning.methods import Method
from permrank._planning.offers import GMPY2_WORK, Cost, Offer
from permrank._planning.problem import Problem
from permrank._statistics.statistic import Statistic
from permrank._support.progress import report_share

_BITS_PER_ENTRY = 3
"""For estimates. Most classes that need the stack grow about as fast as Av(1342)."""

_MOST_RULES = 8
"""A move has a bit for the gain of each."""

_CELL_WORK, _TERM_WORK, _CELL_BYTES = 700, 250, 60


class _Equation(NamedTuple):
    shortest: int
    longest: int
    """Only the runs of these lengths are part of a member."""
    height: int
    """It is 0 unless the pair is a call."""
    terms: list[tuple[int, int, int]]
    """A letter or the callee's pair; the pair that follows; and a bit for each gain."""


class _Run(NamedTuple):
    """One that is yet to be drawn."""

    pair: int
    length: int
    position: int
    number: int


_CALL, _RETURN = 0, 1


class _PairPolynomials(MarkedTable):
    def __init__(
        self, graph: PairGraph, packing: Packing, n: int, symmetry: Symmetry, max_memory: int
    ) -> None:
        from gmpy2 import mpz

        self.packing, self._n, self._graph, self._symmetry = packing, n, graph, symmetry
        self._equations = [_Equation(*graph.equation(pair)) for pair in range(graph.pairs)]
        marks = range(len(packing.marks))
        self._gains = [
            packing.gain({at: (bits >> at & 1, 1) for at in marks})
            for bits in range(1 << len(marks))
        ]
        self._runs: list[list[Any]] = [[0] * (each.longest + 1) for each in self._equations]
        # A call may need its callee's runs of the same length. All else needs only shorter ones.
        by_height = sorted(enumerate(self._equations), key=lambda each: each[1].height)
        memory = graph.peak_memory
        for length in range(n + 1):
            for pair, equation in by_height:
                if equation.shortest <= length <= equation.longest:
                    runs = packing.capped(self._sum(equation, length)) if length else mpz(1)
                    self._runs[pair][length] = runs
                    memory += _CELL_BYTES + runs.bit_length() // 8
            if memory > max_memory:
                raise OverBudget
            report_share((length / n) ** 3)

    def polynomial(self, length: int) -> Any:
        return 0 if self._graph.whole < 0 else self._runs[self._graph.whole][length]

    def _sum(self, equation: _Equation, length: int) -> Any:
        total = 0
        for first, rest, gains in equation.terms:
            if equation.height:
                low, high = self._callee_lengths(first, rest, length)
                after = self._runs[rest][length - high : length - low + 1]
                total += sum(map(mul, self._runs[first][low : high + 1], reversed(after)))
            elif length > self._equations[rest].shortest:
                weight, position = self._gains[gains]
                total += weight * self._runs[rest][length - 1] << self.packing.shift(position)
        return total

    def _callee_lengths(self, first: int, rest: int, length: int) -> tuple[int, int]:
        return self._equations[first].shortest, max(length - self._equations[rest].shortest, 0)

    def member(self, position: int, number: int) -> Row:
        steps: list[tuple[int, int]] = []
        pending: list[_Run | int] = [_Run(self._graph.whole, self._n, position, number)]
        while pending:
            run = pending.pop()
            if isinstance(run, int):
                steps.append((run, _RETURN))
            elif self._equations[run.pair].height:
                callee, rest = self._call(run)
                steps.append((run.pair, _CALL))
                pending += rest, run.pair, callee
            elif run.length:
                letter, rest = self._move(run)
                steps.append((run.pair, letter))
                pending.append(rest)
        from_insertion_word(word := array("I", self._graph.real_letters(steps)))
        return self._symmetry.preimage(word)

    def _move(self, run: _Run) -> tuple[int, _Run]:
        pair, length, position, number = run
        for letter, rest, gains in self._equations[pair].terms:
            if length > self._equations[rest].shortest:
                weight, gained = self._gains[gains]
                ways = self.packing.coefficient(self._runs[rest][length - 1], position - gained)
                if number < weight * ways:
                    return letter, _Run(rest, length - 1, position - gained, number // weight)
                number -= weight * ways
        raise AssertionError("the number is out of range")

    def _call(self, run: _Run) -> tuple[_Run, _Run]:
        pair, length, position, number = run
        for inner in from_both_ends(1, length):
            for first, rest, _ in self._equations[pair].terms:
                low, high = self._callee_lengths(first, rest, length)
                if not low <= inner <= high:
                    continue
                both = self._runs[first][inner], self._runs[rest][length - inner]
                for at, firsts, rests in self.packing.splits(*both, position):
                    if number < firsts * rests:
                        later, own = divmod(number, firsts)
                        callee = _Run(first, inner, at, own)
                        return callee, _Run(rest, length - inner, position - at, later)
                    number -= firsts * rests
        raise AssertionError("the number is out of range")


class _MarkedOffer(EstimatedOffer[PairGraph, Any]):
    def __init__(self, builder: PairGraphBuilder, symmetry: Symmetry, use: Use) -> None:
        super().__init__("locked slots", builder, str(Direction(symmetry)))
        self._symmetry, self._use = symmetry, use

    def cost_of(self, length: int, size: Size) -> Cost:
        words = typical_words(self._use.marks, length, _BITS_PER_ENTRY * length)
        work = GMPY2_WORK + 2 * size.work + _CELL_WORK * size.cells
        work += (_TERM_WORK + 3 * words) * size.additions + product_work(words) * size.products
        if not self.estimator.has_fit:
            work = max(work, UNTRIED_WORK)
        per_call = length * (20_000 + 100 * words) if self._use.is_sampled else 0
        return Cost(work, per_call, size.memory + size.cells * (_CELL_BYTES + 12 * words))

    def build(self, most_work: float = math.inf) -> Any:
        estimator, n = self.estimator, self.estimator.n
        graph = estimator.build(range(n, n + 1), self.allowance(most_work))
        packing = Packing(self._use.marks, n, _count_bits(graph, n, estimator.threads))
        table = _PairPolynomials(graph, packing, n, self._symmetry, estimator.max_memory)
        return self._use.product(table)


def _count_bits(graph: PairGraph, n: int, threads: int) -> int:
    """Each run in the table is part of a different member, of some length up to n."""
    table = count_pairs(graph, Allowance(threads))
    return sum(map(table.size, range(n + 1))).bit_length()


def stack_rules(
    statistics: Sequence[Statistic], symmetry: Symmetry, basis: Basis
) -> tuple[tuple[str, bool], ...] | None:
    """The native rule of each in that direction, and whether it is flipped, if all have one."""
    readers = [INSERTION.reader(statistic, symmetry, basis) for statistic in statistics]
    rules = tuple(
        (reader.reads, reader.is_flipped)
        for reader in readers
        if reader and isinstance(reader.reads, str) and stack_can_follow(reader.reads)
    )
    return rules if len(rules) == len(readers) <= _MOST_RULES else None


def _offers(problem: Problem, use: Use) -> Iterator[Offer[Any]]:
    for symmetry in DIRECTIONS.values():
        rules = stack_rules([mark.statistic for mark in use.marks], symmetry, problem.basis)
        if problem.basis and rules is not None:
            image = Image(symmetry.of_basis(problem.basis))
            builder = PairGraphBuilder(INSERTION, image, problem.n, readers=rules)
            yield _MarkedOffer(builder, symmetry, use)


METHOD = Method(marked_answers(_offers), takes_conditions=True)
