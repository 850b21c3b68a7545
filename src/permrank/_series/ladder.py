"""Ever longer lists of a class's counts, until a fixed amount of counted work is spent."""

from __future__ import annotations

import math
from collections.abc import Iterator

from permrank._planning.advice import safe_reach
from permrank._planning.counts import Counts, count_request
from permrank._planning.plan import Plan
from permrank._planning.planner import Planner

_TERMS = (40, 64, 100, 160, 240, 400)
"""Most classes that have an equation show it within the second of these."""

_FEW_TERMS, _QUICK_WORK = 24, 1e9
"""If even the first of those is more than this much work, so few terms come before it."""

_MOST_WORK = 3e10
"""Of all the counts and their trials."""

_LEAST_GAIN = 1.1
"""A class is not counted again for fewer than so many times the terms."""


def longer_counts(planner: Planner) -> Iterator[list[int]]:
    """Each is of the lengths from 0. The last is as long as the work and the memory allow."""
    left, known = _MOST_WORK, 0
    is_quick = _plan(planner, _TERMS[0], _QUICK_WORK).choices
    for terms in _TERMS if is_quick else (_FEW_TERMS, *_TERMS):
        plan = _plan(planner, terms, left)
        if is_last := not plan.surely_fitting():
            left -= plan.spent
            terms = min(safe_reach(plan, left / 2) + 1, terms - 1)
            if terms <= _LEAST_GAIN * known:
                return
            plan = _plan(planner, terms, left)
        left -= plan.spent + plan.total
        if not math.isfinite(left) or not (built := plan.build_best()):
            return
        yield list(built[1])
        known = terms
        if is_last:
            return


def _plan(planner: Planner, terms: int, most_work: float) -> Plan[Counts]:
    request = count_request(planner.at_length(terms - 1), every_length=True)
    return request.plan(most_work)
