"""How a method answers a problem: with offers, each of which has a name and a cost.

Work is counted, never timed. Its unit is about a nanosecond.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from typing import Any, Generic, NamedTuple, TypeVar

from permrank._planning.problem import Problem
from permrank._rankers.contract import Ranker, Sampler, Stepper
from permrank._support.limits import MAX_AUTOMATON_LENGTH

Product = TypeVar("Product", covariant=True)

Tally = dict[tuple[int, ...], int]
"""How many members have each combination of values of some statistics."""

GMPY2_WORK = 4e7
"""That of importing it."""


class Cost(NamedTuple):
    """What is expected of an offer. Work that is not known yet is infinite."""

    work: float = 0
    per_call: float = 0
    """The work of one rank, unrank or sample, once it is built."""
    memory: float = 0
    least_memory: float = 0
    """The fewest bytes that are plausible."""

    def price(self, calls: int) -> float:
        return self.work + calls * self.per_call


class Offer(Generic[Product]):
    """One way to make counts, a ranker or the like. A subclass may learn its cost by trials."""

    direction = ""
    """Tells it from the other offers of its name."""
    order = ""
    """That of a ranker."""
    is_formula = True
    """Whether its cost is known with no trial."""

    def __init__(
        self, name: str, make: Callable[[], Product], work: float = 0, per_call: float = 0
    ) -> None:
        self.name, self._make, self._cost = name, make, Cost(work, per_call)

    def __str__(self) -> str:
        return ", ".join(filter(None, (self.name, self.direction)))

    def build(self, most_work: float = math.inf) -> Product:
        """It raises `OverBudget` if the memory runs out, and `Overrun` if it gives up."""
        return self._make()

    def cost(self) -> Cost:
        return self._cost

    def next_trial(self) -> float:
        """The expected work of a trial that would make the cost more exact, if there is one."""
        return math.inf

    def run_trial(self) -> float:
        """Run that trial, and give the work that it took."""
        raise NotImplementedError

    def reach(self) -> int:
        """About the greatest length that would fit in memory, or 0 if that is not known."""
        return 0


def _nothing(problem: Problem) -> Iterable[Any]:
    return ()


class Method(NamedTuple):
    """A method's offers for each service. It is asked only about problems that it supports."""

    counts: Callable[[Problem], Iterable[Offer[Iterable[int]]]] = _nothing
    """For the problem's lengths."""
    ranks: Callable[[Problem], Iterable[Offer[Ranker]]] = _nothing
    """In the problem's order."""
    steps: Callable[[Problem], Iterable[Offer[Stepper]]] = _nothing
    """In that order too, and with nothing to build first."""
    tallies: Callable[[Problem], Iterable[Offer[Tally]]] = _nothing
    """By the problem's statistics."""
    samples: Callable[[Problem], Iterable[Offer[Sampler]]] = _nothing
    """Samplers that need no ranks. Past the automata's length, the class must have 2⁶⁴ members."""
    shortest: int = 0
    longest: int = MAX_AUTOMATON_LENGTH
    features: tuple[str, ...] = ()

    def supports(self, problem: Problem) -> bool:
        is_in_reach = self.shortest <= problem.n <= self.longest
        return is_in_reach and problem.features.issubset(self.features)
