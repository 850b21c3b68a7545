"""Whether a distribution comes from a table or from a sweep, or is refused."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable

from permrank._planning.advice import fitting_length, would_fit
from permrank._planning.counts import count_request
from permrank._planning.forecast import build_announced, notice_for
from permrank._planning.offers import SLIGHT_WORK, Offer, Tally
from permrank._planning.planner import Planner
from permrank._planning.request import Request
from permrank._statistics.expressions import Quantity
from permrank._support.limits import MAX_SWEPT_MEMBERS, LimitError, without_advice
from permrank._support.messages import rough_number

_SWEPT_IN_HOURS = 10**11
"""A core sweeps some ten million members a second."""

_COUNTS_IN_A_TABLE = 8
"""If a table costs no more than so many counts, it is not worth a count to weigh a sweep."""

_WORTH_A_PLAN = 10 * SLIGHT_WORK


def tally_by_table(
    planner: Planner,
    statistics: tuple[Quantity, ...],
    size: Callable[[], int],
    done: int,
    *,
    is_whole: bool,
) -> Tally | None:
    """A whole class's distribution, if a table gives it sooner than a sweep of the rest.

    `done` members have been swept. A new sweep that could never end is refused.
    """

    def gather(each: Planner) -> list[Offer[Tally]]:
        return each.offers("tallies", statistics=statistics) if is_whole else []

    request, notice = Request(planner, gather), notice_for(planner)
    count_work = count_request(planner).plan().total if is_whole else 0
    if _WORTH_A_PLAN < count_work < math.inf:
        plan = request.plan(_COUNTS_IN_A_TABLE * count_work)
        if built := build_announced(request, plan, notice):
            return dict(built[1])
    try:
        left = size() - done
    except LimitError as error:  # Its advice is for a count, which may be far from enough.
        raise _refusal(request, without_advice(error)) from None
    work_each = sum(statistic.work(planner.problem.n) for statistic in statistics)
    sweep_work = count_work + min(left, 10**30) * work_each
    if sweep_work <= _WORTH_A_PLAN:
        return None
    if built := build_announced(request, request.plan(sweep_work), notice):
        return dict(built[1])
    if left > MAX_SWEPT_MEMBERS and not done:
        cause = f"no table fits, and a sweep of {rough_number(left)} members would not end"
        raise LimitError(f"{_refusal(request, cause)}, and a slice or a sample may serve")
    return None


def _refusal(request: Request[Tally], cause: str) -> LimitError:
    by_table = fitting_length(request, request.plan(most_trials=_WORTH_A_PLAN)) or 0
    if length := max(by_table, _longest_to_sweep(request.planner)):
        return LimitError(f"{cause}; lengths up to about {length} fit")
    return LimitError(f"{cause}; no shorter length was found that fits")


def _longest_to_sweep(planner: Planner) -> int:
    """A length below n at which the members are quickly counted, and a sweep of them would end."""
    if planner.problem.has_functions:
        return 0
    sizes: dict[int, float] = {}

    def is_too_long(length: int) -> bool:
        if length not in sizes:
            built = count_request(planner.at_length(length)).plan(_WORTH_A_PLAN * 10).build_best()
            sizes[length] = math.inf if built is None else next(iter(built[1]))
        return sizes[length] > _SWEPT_IN_HOURS

    n, bound = planner.problem.n, 12
    while bound < n and not is_too_long(bound):
        bound += bound // 3
    length = bisect_left(range(min(bound, n)), True, key=is_too_long) - 1
    # A sweep starts from a member that it unranks.
    while length > 0 and not would_fit(
        Request(planner.at_length(length), Planner.offers_in_any_order, 1)
    ):
        length -= 1 + length // 10
    return length if length > 0 and not is_too_long(length) and sizes[length] else 0
