"""What to ask for in place of a request that is refused or slow: another length or order."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Callable
from typing import Any

from permrank._planning.offers import Offer
from permrank._planning.plan import BRIEF_TRIALS, Plan
from permrank._planning.planner import Planner, Product
from permrank._planning.reach import SAFE_SHARE, plan_reach, safe_reach, work_at
from permrank._planning.request import Request
from permrank._support.limits import MAX_AUTOMATON_LENGTH

_CHEAP_WORK = BRIEF_TRIALS / 8
"""A length that is this little work is built before it is advised. Estimates alone will not do:
in a small budget, fixed costs and the doubling of tables decide what fits."""

_MOST_CHECKING = BRIEF_TRIALS / 2
"""Each search among the lengths takes up to twice this work."""

_PLANNING_WORK = 2e7
"""About what Python spends on one try, beside the counted work."""


def fitting_length(
    request: Request[Any], plan: Plan[Any], is_empty: Callable[[Planner], bool]
) -> int | None:
    """A length, near the greatest, at which a refused request has members and fits."""
    problem = request.planner.problem
    too_long, by_formula = problem.n, _formula_reach(request, plan)
    if not plan.costs and problem.n > MAX_AUTOMATON_LENGTH > by_formula:  # It has had no trials.
        plan = request.at_length(MAX_AUTOMATON_LENGTH).plan(most_trials=_MOST_CHECKING)
        too_long = MAX_AUTOMATON_LENGTH + 1
    hopeful, safe = (min(reach(plan), too_long - 1) for reach in (plan_reach, safe_reach))
    if problem.has_functions:
        return safe or None
    if by_formula > hopeful:
        return _Search(request, is_empty, by_formula + 1).near(by_formula)
    start = hopeful if work_at(plan, hopeful) <= _CHEAP_WORK else safe
    if problem.conditions:
        # Trials scale a part's bounds with the length, so they say little of the same bounds there.
        return _Search(request, is_empty, too_long).near(start)
    if start and work_at(plan, start) > _CHEAP_WORK:
        return start
    return _Search(request, is_empty, start + 1).near(start)


def _formula_reach(request: Request[Any], plan: Plan[Any]) -> int:
    """The greatest shorter length at which a formula surely fits. A formula has no trials to
    tell."""

    def is_beyond(length: int) -> bool:
        costs = (offer.cost() for offer in request.at_length(length).offers() if offer.is_formula)
        return not any(cost.memory <= SAFE_SHARE * plan.room for cost in costs)

    if plan.costs and not any(offer.is_formula for offer in plan.costs):
        return 0
    return bisect_right(range(1, request.planner.problem.n), False, key=is_beyond)


class _Search:
    """Tries of one request at lengths below `too_long`, which falls with each that fails."""

    def __init__(
        self, request: Request[Any], is_empty: Callable[[Planner], bool], too_long: int
    ) -> None:
        self._request, self._is_empty, self._too_long = request, is_empty, too_long
        self._spent = 0.0

    def near(self, length: int) -> int | None:
        found = self._down_from(length)
        return found and self._up_from(found)

    def _down_from(self, length: int) -> int | None:
        """Some length that fits and has members, in ever longer steps."""
        step = 1
        while length > 0 and self._spent < 2 * _MOST_CHECKING:
            if self._fits(length, _try):
                if not self._is_empty(self._request.planner.at_length(length)):
                    return length
                length -= 1
            elif self._spent < _MOST_CHECKING:
                length, step = length - step, step + 1 + length // 20
            else:  # The tries have been dear, and half the length is cheap.
                length //= 2
        return None

    def _up_from(self, found: int) -> int:
        """The greatest such length that real builds confirm, by halving the gap."""
        fitting, most_work = found, self._spent + 2 * _MOST_CHECKING
        while fitting + 1 < self._too_long and self._spent < most_work:
            length = min((fitting + self._too_long) // 2, 2 * fitting)
            if self._fits(length, _try_for_real):
                fitting = length
                if not self._is_empty(self._request.planner.at_length(length)):
                    found = length
        return found

    def _fits(self, length: int, attempt: Callable[[Request[Any]], tuple[bool, float]]) -> bool:
        fits, work = attempt(self._request.at_length(length))
        self._spent += work + _PLANNING_WORK
        if not fits:
            self._too_long = length
        return fits


def would_fit(request: Request[Any]) -> bool:
    return _try(request)[0]


def cheap_product(request: Request[Product]) -> Product | None:
    """None unless it is so little work that it may be made only for advice."""
    try:
        built = _build_cheaply(request.plan(most_trials=_CHEAP_WORK), [])
    except _TooDear:
        return None
    return None if built is None else built[1]


class _TooDear(Exception):
    """A build is too much work to make only for advice."""


def _try(request: Request[Any]) -> tuple[bool, float]:
    """Whether it fits, and the work of finding out.

    It goes just as the user's own request would. If that is too dear, the estimates decide.
    """
    plan, works = request.plan(most_trials=_CHEAP_WORK), list[float]()
    try:
        fits = _build_cheaply(plan, works) is not None
    except _TooDear:
        fits = any(o.cautious_memory() <= SAFE_SHARE * plan.room for o in plan.choices[:1])
    return fits, sum(works) + plan.spent


def _try_for_real(request: Request[Any]) -> tuple[bool, float]:
    """The same, with more patience, and with no trust in estimates."""
    plan, works = request.plan(most_trials=_MOST_CHECKING), list[float]()
    try:
        fits = _build_cheaply(plan, works, _MOST_CHECKING) is not None
    except _TooDear:
        fits = False
    return fits, sum(works) + plan.spent


def _build_cheaply(
    plan: Plan[Any], works: list[float], most_work: float = _CHEAP_WORK
) -> tuple[Offer[Any], Any] | None:
    """It adds the expected work of each build to the list."""

    def check(plan: Plan[Any]) -> None:
        work = plan.costs[plan.choices[0]].work if plan.choices else math.inf
        if work > most_work:
            raise _TooDear
        works.append(work)

    if plan.total > _MOST_CHECKING:  # It might go on to long trials.
        raise _TooDear
    return plan.build_best(check)


def other_order(request: Request[Any], calls: int) -> Offer[Any] | None:
    """The best offer that surely fits, of those that another order would allow."""
    if (question := request.question.in_other_orders(request.planner)) is None:
        return None
    others = Request(request.planner, question, calls).plan(most_trials=BRIEF_TRIALS / 2)
    return next(iter(others.surely_fitting()), None)
