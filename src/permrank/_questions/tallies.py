"""The distribution of some statistics: from a table, unless a sweep is quicker."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable

from permrank._planning.advice import would_fit
from permrank._planning.forecast import build_announced, notice_for
from permrank._planning.offers import SLIGHT_WORK, Offer
from permrank._planning.plan import BRIEF_TRIALS, Plan
from permrank._planning.planner import Planner, Product, Question
from permrank._planning.request import Request
from permrank._questions.counts import Count
from permrank._questions.ranks import AnyRanks
from permrank._questions.refusals import length_advice, lengths_that_fit
from permrank._statistics.expressions import Quantity
from permrank._support.limits import (
    MAX_COUNT_WORK,
    MAX_SWEPT_MEMBERS,
    LimitError,
    cause_of,
    refused,
)
from permrank._support.messages import rough_number

Tally = dict[tuple[int, ...], int]
"""How many members have each combination of values of some statistics."""

_SWEPT_IN_HOURS = 10**11
"""A core sweeps some ten million members a second."""

_COUNTS_IN_A_TABLE = 8
"""If a table costs no more than so many counts, it is not worth a count to weigh a sweep."""

_WORTH_A_PLAN = 10 * SLIGHT_WORK


class Tallies(Question[Tally]):
    def __init__(self, statistics: tuple[Quantity, ...]) -> None:
        self.statistics = statistics


def tally_by_table(
    planner: Planner, question: Tallies, size: Callable[[], int], done: int
) -> Tally | None:
    work_each = sum(statistic.work(planner.problem.n) for statistic in question.statistics)
    built = table_unless_sweep(planner, question, work_each, size, done)
    return None if built is None else dict(built[1])


def table_unless_sweep(
    planner: Planner,
    question: Question[Product],
    work_each: float,
    size: Callable[[], int],
    done: int = 0,
) -> tuple[Offer[Product], Product] | None:
    """An answer for a whole class, if a table gives it sooner than a sweep of the rest.

    `done` members have been swept. A new sweep that could never end is refused.
    """
    request, notice = Request(planner, question), notice_for(planner)
    count_work = Request(planner, Count()).plan().total
    if _WORTH_A_PLAN < count_work < math.inf:
        plan = request.plan(_COUNTS_IN_A_TABLE * count_work)
        if built := build_announced(request, plan, notice):
            return built
    try:
        left = size() - done
    except LimitError as error:  # Its advice is for a count, which may be far from enough.
        plan = request.plan(most_trials=BRIEF_TRIALS / 4)
        raise refused(cause_of(error), _advice(request, plan)) from None
    sweep_work = count_work + min(left, 10**30) * work_each
    if sweep_work <= _WORTH_A_PLAN:
        return None
    if built := build_announced(request, plan := request.plan(sweep_work), notice):
        return built
    if not done and (left > MAX_SWEPT_MEMBERS or MAX_COUNT_WORK < sweep_work < math.inf):
        raise _endless(left, _advice(request, plan))
    return None


def check_slice(planner: Planner, size: int) -> None:
    """No table serves a slice, so a new sweep of one is all that can be refused."""
    if size > MAX_SWEPT_MEMBERS:
        raise _endless(size, lengths_that_fit(_longest_to_sweep(planner)))


def _endless(members: int, advice: str) -> LimitError:
    cause = f"no table fits, and a sweep of {rough_number(members)} members would not end"
    return refused(cause, advice, "a slice or a sample may serve")


def _advice(request: Request[Product], plan: Plan[Product]) -> str:
    lengths = length_advice(request, plan, _longest_to_sweep(request.planner))
    return lengths or "no shorter length was found that fits"


def _longest_to_sweep(planner: Planner) -> int:
    """A length below n at which the members are quickly counted, and a sweep of them would end."""
    if planner.problem.has_functions:
        return 0
    sizes: dict[int, float] = {}

    def is_too_long(length: int) -> bool:
        if length not in sizes:
            built = (
                Request(planner.at_length(length), Count()).plan(_WORTH_A_PLAN * 10).build_best()
            )
            sizes[length] = math.inf if built is None else next(iter(built[1]))
        return sizes[length] > _SWEPT_IN_HOURS

    n, bound = planner.problem.n, 12
    while bound < n and not is_too_long(bound):
        bound += bound // 3
    length = bisect_left(range(min(bound, n)), True, key=is_too_long) - 1
    # A sweep starts from a member that it unranks.
    while length > 0 and not would_fit(Request(planner.at_length(length), AnyRanks(), 1)):
        length -= 1 + length // 10
    return length if length > 0 and not is_too_long(length) and sizes[length] else 0
