"""Counts and samples of any subclass of the separable permutations, from its profiles."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import TYPE_CHECKING, Any, TypeVar

from permrank._classes.catalogue import is_rational_subclass, is_subclass
from permrank._classes.subclasses.profiles import System, term_count
from permrank._classes.subclasses.search import SystemOffer, count_bits
from permrank._native import Overrun
from permrank._planning.methods import Method
from permrank._planning.offers import GMPY2_WORK, Cost, Offer
from permrank._planning.problem import Problem
from permrank._questions.counts import Counts
from permrank._questions.samples import Samples
from permrank._rankers.contract import Sampler

if TYPE_CHECKING:
    from permrank._classes.subclasses.equations import Solution

Product = TypeVar("Product")

_RATIO_WORK = 5e5
"""What a term of the equations takes in rational functions, as a rule."""


class _ProfilesOffer(SystemOffer[Product]):
    def __init__(
        self, problem: Problem, use: Callable[[System, Solution[Any]], Product], *, sampled: bool
    ) -> None:
        super().__init__(problem)
        self._use, self._sampled = use, sampled

    def _study(self) -> None:
        self._terms = term_count(self._system)
        self._is_linear = is_rational_subclass(self._problem.basis)

    def cost_at(self, length: int) -> Cost:
        work = self._series_work(length)
        if self._is_linear:
            expanded = 2 * len(self._system) if self._sampled else 1
            work = min(work, _RATIO_WORK * self._terms + expanded * length * (5000 + 5 * length))
        per_call = length * (10_000 + 20 * length) if self._sampled else 0
        return Cost(GMPY2_WORK + work, per_call, self._memory(length), self._memory(length))

    def _solve(self) -> Product:
        from permrank._classes.subclasses.equations import in_ratios, in_series

        n, max_memory, system = self._problem.n, self._problem.max_memory, self._system
        if self._is_linear:  # Rational functions are far quicker, unless their degrees are high.
            with suppress(Overrun):
                return self._use(system, in_ratios(system, self._series_work(n) / 3, max_memory))
        return self._use(system, in_series(system, n + 1, count_bits(n)))

    def _series_work(self, n: int) -> float:
        products = self._terms + 8 * len(self._system)
        return products * (10_000 + 1.2 * math.pow(n, 2.25))

    def _memory(self, n: int) -> float:
        """Each profile has three series, and a sampler has their coefficients as well."""
        series, packed = 3 * len(self._system), n * count_bits(n) / 8
        unpacked = series * (64 * n + packed / 2) if self._sampled else 0
        return 400 * self._terms + (series + 30) * packed + unpacked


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
