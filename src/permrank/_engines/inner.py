"""An offer that asks questions of other classes, and so costs what their best offers do."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from permrank._native import OverBudget
from permrank._planning.description import Description
from permrank._planning.methods import every_method
from permrank._planning.offers import SLIGHT_WORK, UNKNOWN, Cost, Offer
from permrank._planning.plan import Plan
from permrank._planning.planner import Account, Planner, Product, Question
from permrank._planning.request import Request


def inner_request(
    description: Description, max_memory: int, question: Question[Product], calls: int = 0
) -> Request[Product]:
    planner = Planner(description, max_memory, every_method, account=Account(math.inf))
    return Request(planner, question, calls)


class InnerOffer(Offer[Product]):
    """Its trials are those of its requests' plans."""

    is_formula = False

    def __init__(self, name: str, requests: Sequence[Request[Any]]) -> None:
        self.name, self._requests = name, requests
        self._offers: list[list[Offer[Any]]] = []
        self._plans: list[Plan[Any]] = []
        self._planning_work = SLIGHT_WORK

    def next_trial(self) -> float:
        return self._planning_work

    def run_trial(self) -> float:
        allowed = self._planning_work
        self._offers = self._offers or [request.offers() for request in self._requests]
        self._plans = [
            request.planner.plan(offers, request.calls, most_trials=allowed)
            for request, offers in zip(self._requests, self._offers, strict=True)
        ]
        is_settled = not any(plan.wants_trials for plan in self._plans)
        self._planning_work = math.inf if is_settled else 3 * allowed
        return SLIGHT_WORK / 10 + sum(plan.spent for plan in self._plans)

    def inner_costs(self) -> list[Cost]:
        """That of each request's best offer."""
        best = (plan.costs[plan.choices[0]] if plan.choices else UNKNOWN for plan in self._plans)
        return list(best) or [UNKNOWN] * len(self._requests)

    def inner_products(self) -> list[Any]:
        """It raises `OverBudget` unless they all fit."""
        if not self._plans:
            InnerOffer.run_trial(self)
        built = [plan.build_best() for plan in self._plans]
        if None in built:
            raise OverBudget
        return [each[1] for each in built if each]
