"""How far a plan's offers are expected to reach, from the trials that they have had."""

from __future__ import annotations

import math
from bisect import bisect_right
from typing import Any

from permrank._planning.offers import Offer
from permrank._planning.plan import Plan

SAFE_SHARE = 0.5
"""A length that is too dear to try is advised only if it seems to need this share of the budget.
Estimates from brief trials are seldom further off."""


def reach(offer: Offer[Any], memory: float, work: float = math.inf, calls: int = 0) -> int:
    """About the greatest length at which the offer keeps within both, or 0 if none is known."""

    def is_beyond(length: int) -> bool:
        cost = offer.cost_at(length)
        return cost.memory > memory or cost.work > offer.work_limit or cost.total(calls) > work

    lengths = offer.foreseen_lengths()
    within = bisect_right(lengths, False, key=is_beyond)
    return lengths[within - 1] if within else 0


def plan_reach(plan: Plan[Any], work: float = math.inf) -> int:
    """The same for the plan's offers and budget."""
    return max((reach(offer, plan.max_memory, work) for offer in _best_known(plan)), default=0)


def safe_reach(plan: Plan[Any], work: float = math.inf) -> int:
    """A length that fits even if the estimates are somewhat too low."""
    memory = SAFE_SHARE * plan.room
    return max((reach(offer, memory, work) for offer in _best_known(plan)), default=0)


def work_at(plan: Plan[Any], length: int) -> float:
    """The expected work of the plan's quickest build that would fit at another length."""
    costs = (o.cost_at(length) for o in _best_known(plan) if length in o.foreseen_lengths())
    return min((cost.work for cost in costs if cost.memory <= plan.max_memory), default=math.inf)


def _best_known(plan: Plan[Any]) -> list[Offer[Any]]:
    """The best offer of each engine. The others have had too few trials to be trusted."""
    best = {offer.engine: offer for offer in reversed(plan.costs) if plan.costs[offer].is_known}
    return list(best.values())
