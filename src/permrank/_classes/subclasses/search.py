"""An offer that rests on the equations of a separable class, and must first find them."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from typing import TypeVar

from permrank._classes.subclasses.profiles import System, system_of
from permrank._native import OverBudget, Overrun
from permrank._planning.offers import UNKNOWN, Cost, Offer
from permrank._planning.problem import Problem
from permrank._support.limits import MAX_AUTOMATON_LENGTH

Product = TypeVar("Product")

_FIRST_TRIAL = 3e5
"""Enough for one more pattern of length four or five. Each later trial may take eight times
more."""


class SystemOffer(Offer[Product], ABC):
    """Its trials look for the equations, and its cost is unknown until they are found."""

    name = "profiles"
    is_formula, is_search = False, True

    def __init__(self, problem: Problem) -> None:
        self._problem, self._trial, self._system = problem, _FIRST_TRIAL, System()

    @abstractmethod
    def _study(self) -> None:
        """Take what the costs need from the equations, which have just been found."""

    @abstractmethod
    def _solve(self) -> Product: ...

    def next_trial(self) -> float:
        return self._trial

    def run_trial(self) -> float:
        work = self._trial
        try:
            self._system = system_of(self._problem.basis, work, self._problem.max_memory)
            self._study()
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

    def build(self, most_work: float = math.inf) -> Product:
        while self._trial < math.inf:
            self.run_trial()
        if not self._system or self.cost().memory > self._problem.max_memory:
            raise OverBudget
        return self._solve()


def count_bits(n: int) -> int:
    """Enough for any count, as there are under (3 + √8)ⁿ separable permutations."""
    return 51 * n // 20 + 1
