"""What a method is asked, and how it answers: with offers, each of which has a price.

Work is counted, never timed. Its unit is about a nanosecond of one core.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from typing import Any, Generic, NamedTuple, TypeVar

from permrank._patterns.pattern import Basis
from permrank._rankers.contract import Ranker, Sampler, Stepper

Product = TypeVar("Product", covariant=True)

Tally = dict[tuple[int, ...], int]
"""How many members have each combination of values of some statistics."""


class Request(NamedTuple):
    """The basis is minimal, and has no pattern longer than n."""

    basis: Basis
    n: int
    order: str
    max_memory: int
    notes: dict[Any, Any]
    """Where methods keep what they learn, for their other offers on the same sequence."""
    statistics: tuple[str, ...] = ()


class Offer(Generic[Product]):
    """One way to make a count or a ranker. A subclass may learn its price by trials."""

    def __init__(self, make: Callable[[], Product], work: float = 0, per_call: float = 0) -> None:
        self._make, self._work, self._per_call = make, work, per_call

    def build(self) -> Product:
        """It raises `OverBudget` if the memory runs out."""
        return self._make()

    def work(self) -> float:
        """The expected work of `build`."""
        return self._work

    def work_per_call(self) -> float:
        """The expected work of one rank, unrank or sample after that."""
        return self._per_call

    @property
    def method(self) -> object:
        """What it has in common with the offers that would fail if it does."""
        return self

    def price(self, calls: int) -> float:
        return self.work() + calls * self.work_per_call()

    def is_free(self) -> bool:
        return not self.work() and not self.work_per_call()

    def memory(self, *, at_least: bool = False) -> float:
        """The expected bytes, or the fewest that are plausible."""
        return 0

    def is_proven(self) -> bool:
        """Whether the expected memory is sure enough to promise a user."""
        return True

    def next_trial(self) -> float:
        """The expected work of a trial that would make the price more exact, if there is one."""
        return math.inf

    def run_trial(self) -> float:
        """Run that trial, and give the work that it took."""
        raise NotImplementedError

    def reach(self) -> int:
        """About the greatest length that would fit in memory, or 0 if that is not known."""
        return 0


def _nothing(request: Request) -> Iterable[Any]:
    return ()


class Method(NamedTuple):
    """A method's offers for each service. It makes none for a request that it cannot serve."""

    size: Callable[[Request], Iterable[Offer[int]]] = _nothing
    sizes: Callable[[Request], Iterable[Offer[Iterable[int]]]] = _nothing
    """For every length up to n."""
    ranks: Callable[[Request], Iterable[Offer[Ranker]]] = _nothing
    """In the request's order."""
    steps: Callable[[Request], Iterable[Offer[Stepper]]] = _nothing
    """In that order too, and with nothing to build first."""
    tallies: Callable[[Request], Iterable[Offer[Tally]]] = _nothing
    """By the request's statistics."""
    samples: Callable[[Request], Iterable[Offer[Sampler]]] = _nothing
    """Samplers that need no ranks. Past the automata's length, the class must have 2⁶⁴ members."""
