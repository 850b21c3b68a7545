"""A question put to a planner, in a form that can be asked again at another length."""

from __future__ import annotations

import math
from typing import Generic

from permrank._planning.offers import Offer
from permrank._planning.plan import BRIEF_TRIALS, Plan
from permrank._planning.planner import Planner, Product, Question


class Request(Generic[Product]):
    def __init__(self, planner: Planner, question: Question[Product], calls: int = 0) -> None:
        """`calls` are to be made on the product."""
        self.planner, self.question, self.calls = planner, question, calls

    def at_length(self, n: int) -> Request[Product]:
        return Request(self.planner.at_length(n), self.question.for_advice(), self.calls)

    def offers(self) -> list[Offer[Product]]:
        return self.question.offers(self.planner)

    def plan(self, ceiling: float = math.inf, most_trials: float = BRIEF_TRIALS) -> Plan[Product]:
        return self.planner.plan(self.offers(), self.calls, ceiling, most_trials)
