"""A count that does not fit. Advice is dear, so it is worked out only if the user is to see it."""

from __future__ import annotations

from collections.abc import Iterable

from permrank._planning.plan import Plan
from permrank._planning.reach import safe_reach
from permrank._planning.request import Request
from permrank._questions.counts import can_spread
from permrank._questions.refusals import cause, refusal
from permrank._support.limits import MAX_COUNT_WORK, LimitError, refused
from permrank._support.phrases import CHECKPOINT, Phrase


class Unfit(Exception):
    def __init__(self, request: Request[Iterable[int]], plan: Plan[Iterable[int]]) -> None:
        self.request, self.plan = request, plan

    def cause(self) -> str:
        return cause(self.request.planner, self.plan) if self.plan.costs else "no method serves"

    def refusal(self) -> LimitError:
        if not self._was_spread():
            return refusal(self.request, self.plan, self.spreading_advice())
        length = min(safe_reach(self.plan), self.request.planner.problem.n - 1)
        return refused(self.cause(), f"lengths up to about {length} would not")

    def spreading_advice(self) -> str:
        """It is empty unless a folder would help."""
        may_end = any(cost.work <= MAX_COUNT_WORK for cost in self.plan.costs.values())
        if may_end and not self._was_spread() and can_spread(self.request.planner):
            return Phrase("with ", CHECKPOINT, ", the rest goes to disk")
        return ""

    def _was_spread(self) -> bool:
        return any(offer.work_limit == MAX_COUNT_WORK for offer in self.plan.costs)
