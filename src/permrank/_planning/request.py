"""One thing that is asked of a planner, in a form that can be asked again at another length."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

from permrank._planning.offers import Offer
from permrank._planning.plan import BRIEF_TRIALS, Plan
from permrank._planning.planner import Planner

Product = TypeVar("Product")


class Request(Generic[Product]):
    def __init__(
        self,
        planner: Planner,
        gather: Callable[[Planner], Sequence[Offer[Product]]],
        calls: int = 0,
    ) -> None:
        """`gather` gives the offers that would serve, and `calls` are to be made on the product."""
        self.planner, self.gather, self.calls = planner, gather, calls

    def at_length(self, n: int) -> Request[Product]:
        return Request(self.planner.at_length(n), self.gather, self.calls)

    def plan(self, ceiling: float = math.inf, most_trials: float = BRIEF_TRIALS) -> Plan[Product]:
        return self.planner.plan(self.gather(self.planner), self.calls, ceiling, most_trials)
