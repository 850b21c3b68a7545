"""Counts and samples of any subclass of the separable permutations, from its profiles."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import TYPE_CHECKING, Any, TypeVar

from permrank._classes.catalogue import is_rational_subclass, is_subclass
from permrank._classes.subclasses.profiles import System, system_of, term_count
from permrank._native import OverBudget, Overrun
from permrank._planning.methods import Method
from permrank._planning.offers import GMPY2_WORK, UNKNOWN, Cost, Offer
from permrank._planning.problem import Problem
from permrank._questions.counts import Counts
from permrank._questions.samples import Samples
from permrank._rankers.contract import Sampler
from permrank._support.limits import MAX_AUTOMATON_LENGTH

if TYPE_CHECKING:
    from permrank._classes.subclasses.equations import Solution

Product = TypeVar("Product")

_FIRST_TRIAL = 3e5
"""Enough for one more pattern of length four or five. Each later trial may take eight times
more."""

_RATIO_WORK = 5e5
"""What a term of the equations takes in rational functions, as a rule."""


class _ProfilesOffer(Offer[Product]):
    """Its trials look for the equations, and its cost is unknown until they are found."""

    name = "profiles"
    is_formula, is_search = False, True

    def __init__(
        self, problem: Problem, use: Callable[[System, Solution[Any]], Product], *, sampled: bool
    ) -> None:
        self._problem, self._use, self._sampled = problem, use, sampled
        self._trial, self._system, self._terms, self._is_linear = _FIRST_TRIAL, System(), 0, False

    def next_trial(self) -> float:
        return self._trial

    def run_trial(self) -> float:
        work, basis = self._trial, self._problem.basis
        try:
            self._system = system_of(basis, work, self._problem.max_memory)
            self._terms, self._is_linear = term_count(self._system), is_rational_subclass(basis)
            self._trial = math.inf
        except Overrun:
            self._trial *= 8
        except OverBudget:
            self._trial = math.inf
        return work

    def cost(self) -> Cost:
        return self.cost_at(self._problem.n) if self._system else UNKNOWN

    def foreseen_lengths(self) -> range:
        return range(1, MAX_AUTOMATON_LENGTH + 1) if self._system else range(0)

    def cost_at(self, length: int) -> Cost:
        work = self._series_work(length)
        if self._is_linear:
            expanded = 2 * len(self._system) if self._sampled else 1
            work = min(work, _RATIO_WORK * self._terms + expanded * length * (5000 + 5 * length))
        per_call = length * (10_000 + 20 * length) if self._sampled else 0
        return Cost(GMPY2_WORK + work, per_call, self._memory(length), self._memory(length))

    def build(self, most_work: float = math.inf) -> Product:
        from permrank._classes.subclasses.equations import in_ratios, in_series

        while self._trial < math.inf:
            self.run_trial()
        n, max_memory, system = self._problem.n, self._problem.max_memory, self._system
        if not system or self._memory(n) > max_memory:
            raise OverBudget
        if self._is_linear:  # Rational functions are far quicker, unless their degrees are high.
            with suppress(Overrun):
                return self._use(system, in_ratios(system, self._series_work(n) / 3, max_memory))
        return self._use(system, in_series(system, n + 1, _width(n)))

    def _series_work(self, n: int) -> float:
        products = self._terms + 8 * len(self._system)
        return products * (10_000 + 1.2 * math.pow(n, 2.25))

    def _memory(self, n: int) -> float:
        """Each profile has three series, and a sampler has their coefficients as well."""
        series, packed = 3 * len(self._system), n * _width(n) / 8
        unpacked = series * (64 * n + packed / 2) if self._sampled else 0
        return 400 * self._terms + (series + 30) * packed + unpacked


def _width(n: int) -> int:
    """Bits enough for any count, as there are under (3 + √8)ⁿ separable permutations."""
    return 51 * n // 20 + 1


def _counts(problem: Problem, question: Counts) -> Iterator[Offer[Iterable[int]]]:
    def counts(system: System, solution: Solution[Any]) -> list[int]:
        found = solution.total.coefficients(problem.n + 1)
        return [1, *map(int, found[1:])][question.lengths(problem.n).start :]

    if is_subclass(problem.basis):
        yield _ProfilesOffer(problem, counts, sampled=False)


def _samples(problem: Problem, question: Samples) -> Iterator[Offer[Sampler]]:
    def sampler(system: System, solution: Solution[Any]) -> Sampler:
        from permrank._classes.subclasses.sampler import SubclassSampler

        return SubclassSampler(system, solution, problem.n)

    if is_subclass(problem.basis):
        yield _ProfilesOffer(problem, sampler, sampled=True)


METHOD = Method({Counts: _counts, Samples: _samples}, shortest=1)
