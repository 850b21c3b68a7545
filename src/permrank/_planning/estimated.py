"""An offer whose cost comes from an estimator."""

from __future__ import annotations

import math
from abc import ABC
from collections.abc import Callable, Hashable
from typing import Generic

from permrank._planning.builder import Allowance, Builder, Built, Size
from permrank._planning.estimator import FIXED_BYTES, Estimator
from permrank._planning.offers import UNKNOWN, Cost, Lineage, Offer, Product
from permrank._support.progress import report_share


class EstimatedOffer(Offer[Product], ABC, Generic[Built, Product]):
    """A subclass says how to make the product from a build, and what more that costs."""

    is_formula = False

    estimator: Estimator[Built]

    def __init__(self, name: str, builder: Builder[Built], direction: str = "") -> None:
        self.name, self.builder, self.direction = name, builder, direction
        self._cost, self._revision = UNKNOWN, -1  # A plan reads the cost after every trial.

    def share_trials(self, estimator_for: Callable[[Builder[Built]], Estimator[Built]]) -> None:
        self.estimator = estimator_for(self.builder)

    def cost_of(self, length: int, size: Size) -> Cost:
        """Of the product and its calls, if the build has this size. By default they add nothing."""
        return Cost(size.work, memory=size.memory)

    @property
    def engine(self) -> Hashable:
        return type(self), self.builder.engine

    @property
    def lineage(self) -> Lineage:
        core, engine = self.builder.core_and_engine or (self.name, self.name)
        return Lineage(core, engine, self.direction)

    def next_trial(self) -> float:
        return self.estimator.next_trial()

    def run_trial(self) -> float:
        return self.estimator.run_trial()

    def obstacle(self) -> Exception | None:
        return self.estimator.obstacle

    def cost(self) -> Cost:
        estimator, revision = self.estimator, self.estimator.revision
        if self._revision != revision:
            least = self.cost_of(estimator.n, estimator.expected(estimator.n, at_least=True))
            self._cost = self.cost_at(estimator.n)._replace(least_memory=_charged(least.memory))
            self._revision = revision
        return self._cost

    def foreseen_lengths(self) -> range:
        trials = self.estimator.trials
        if not trials:
            return range(0)
        last = self.estimator.schedule.longest if len(trials) > 1 else trials[0].length
        return range(trials[0].length, last + 1)

    def cost_at(self, length: int) -> Cost:
        cost = self.cost_of(length, self.estimator.expected(length))
        return cost._replace(memory=_charged(cost.memory))

    def allowance(self, most_work: float = math.inf, *, done: float = 0) -> Allowance:
        """For a stage of the build that comes after so much of its work. It reports its share."""
        total = self.cost().work + 1
        threads = self.estimator.threads
        return Allowance(threads, most_work, lambda work: report_share((done + work) / total))


def _charged(memory: float) -> float:
    return max(memory - FIXED_BYTES, 0)
