"""Building a plan's best choice, with a notice first if that will take long."""

from __future__ import annotations

from collections.abc import Generator, Iterable
from functools import partial
from typing import Any, TypeVar

from permrank._planning.advice import other_order
from permrank._planning.offers import UNKNOWN, Item, Offer
from permrank._planning.plan import Plan
from permrank._planning.planner import Planner
from permrank._planning.reach import SAFE_SHARE, reach
from permrank._planning.request import Request
from permrank._support.messages import brief_seconds
from permrank._support.notices import LONG_SECONDS, Notice
from permrank._support.phrases import MAX_MEMORY, Option, Phrase

Product = TypeVar("Product")

LONG_WORK = LONG_SECONDS * 1e9

_QUICK_WORK = 1e10
"""A cheaper length is one that takes about ten seconds."""

_WORTH_ADVICE = 5
"""Another way is named only if it is so many times as quick."""

IF_IT_FITS = Phrase(", if it fits in ", MAX_MEMORY)


def notice_for(planner: Planner) -> Notice:
    return Notice(is_muted=planner.is_inner)


def build_announced(
    request: Request[Product], plan: Plan[Product], notice: Notice, calls: int = 0
) -> tuple[Offer[Product], Product] | None:
    """`calls` are those that the caller is about to make."""
    with notice.watching():
        return plan.build_best(partial(_announce, request, notice, calls))


def stream_announced(
    request: Request[Iterable[Item]], plan: Plan[Iterable[Item]], notice: Notice
) -> Generator[Item, None, bool]:
    with notice.watching():
        return (yield from plan.stream_best(partial(_announce, request, notice, 0)))


def _announce(request: Request[Any], notice: Notice, calls: int, plan: Plan[Any]) -> None:
    request.planner.charge(plan.wasted + plan.spent + (plan.total if plan.choices else 0))
    _forecast(request, plan, calls, notice)
    notice.start_stage()


def announce_calls(request: Request[Any], per_call: float, notice: Notice) -> None:
    """For the request's calls on something that is already built."""
    work = request.calls * per_call
    if work >= LONG_WORK and notice.is_news(work / 1e9):
        cheaper = _cheaper_way(request, request.plan(most_trials=0), request.calls, work)
        notice.give(Phrase(expecting(work), cheaper), work / 1e9)


def _forecast(request: Request[Any], plan: Plan[Any], calls: int, notice: Notice) -> None:
    cost = plan.costs[plan.choices[0]] if plan.choices else UNKNOWN
    if (work := cost.total(calls)) < LONG_WORK:
        return
    if not plan.choices or plan.is_in_doubt(plan.choices[0]):
        notice.give("it is not yet known whether this fits; finding out may take minutes")
    elif notice.is_news(work / 1e9):
        doubt = "" if cost.memory <= SAFE_SHARE * plan.max_memory else IF_IT_FITS
        cheaper = _cheaper_way(request, plan, calls, work)
        notice.give(Phrase(expecting(work), doubt, cheaper), work / 1e9)


def expecting(work: float) -> str:
    return f"this will take about {brief_seconds(work / 1e9)} of one core"


def _cheaper_way(request: Request[Any], plan: Plan[Any], calls: int, work: float) -> str:
    other = other_order(request, calls)
    if other and (quicker := other.cost().total(calls)) < work / _WORTH_ADVICE:
        order = Option("order", other.order or "any")
        return Phrase("; ", order, f" would take about {brief_seconds(quicker / 1e9)}")
    problem = request.planner.problem
    if plan.choices and not problem.conditions:  # A part may be empty at another length.
        length = reach(plan.choices[0], SAFE_SHARE * plan.max_memory, _QUICK_WORK, calls)
        if 0 < length < problem.n:
            return f"; length {length} would take under {brief_seconds(2 * _QUICK_WORK / 1e9)}"
    return ""
