"""Why a request is refused, and what would fit."""

from __future__ import annotations

from bisect import bisect_left
from itertools import islice
from typing import Any

from permrank._planning.advice import cheap_product, fitting_length, other_order
from permrank._planning.plan import Plan
from permrank._planning.planner import Planner, Question
from permrank._planning.request import Request
from permrank._questions.counts import Count
from permrank._questions.ranks import USUAL_CALLS, Ranks
from permrank._questions.samples import Samples
from permrank._support.limits import (
    MAX_AUTOMATON_LENGTH,
    MAX_LENGTH,
    MAX_RANKED_LENGTH,
    LimitError,
    refused,
)
from permrank._support.messages import brief_bytes, brief_seconds
from permrank._support.phrases import MAX_MEMORY, Option, Phrase, message_of

_SHORT_LENGTH = 6
"""Many parts, such as involutions with no fixed point, are seen here to skip every other length."""


def refusal(request: Request[Any], plan: Plan[Any], *more_advice: str) -> LimitError:
    """For a plan that has built nothing."""
    planner = request.planner
    if not plan.costs and planner.problem.n > MAX_AUTOMATON_LENGTH:
        return too_long(planner)
    if not plan.costs:
        return refused(f"no method answers this question for {planner.problem.spell()}")
    obstacle = next(filter(None, (offer.obstacle() for offer in plan.costs)), None)
    if obstacle and not any(cost.is_known for cost in plan.costs.values()):
        return LimitError(message_of(obstacle))
    if planner.is_inner:
        return refused(cause(planner, plan))
    lengths = length_advice(request, plan) or _no_length(planner)
    other = other_order(request, USUAL_CALLS)
    orders = _order_advice(other.order or "any") if other else ""
    # What a search has found holds beside the other offers' want of memory.
    found = filter(None, (offer.obstacle() for offer in plan.costs if offer.is_search))
    reason = Phrase(cause(planner, plan), *(f", and {each}" for each in islice(found, 1)))
    return refused(reason, lengths, orders, *more_advice)


def cause(planner: Planner, plan: Plan[Any]) -> str:
    n, budget = planner.problem.n, brief_bytes(planner.problem.max_memory)
    if all(cost.work > offer.work_limit for offer, cost in plan.costs.items()):
        limit = brief_seconds(max(offer.work_limit for offer in plan.costs) / 1e9)
        return f"this class at length {n} would take more than the limit, {limit} of one core"
    table = f"the table for this class at length {n} needs more than "
    return Phrase(table, MAX_MEMORY, f", {budget}")


def length_advice(request: Request[Any], plan: Plan[Any], known_to_fit: int = 0) -> str:
    """It is empty if no length is found."""
    return lengths_that_fit(max(fitting_length(request, plan, _is_empty) or 0, known_to_fit))


def lengths_that_fit(length: int) -> str:
    return f"lengths up to about {length} fit" if length else ""


def _no_length(planner: Planner) -> str:
    if planner.problem.conditions:
        return "no shorter length was found that fits and has members"
    return Phrase(MAX_MEMORY, " is too little for any table")


def _order_advice(order: str) -> str:
    return Phrase(Option("order", order), " would reach this length")


def _is_empty(planner: Planner) -> bool:
    """Whether a cheap count shows that, or else shows that the part skips this parity of length."""

    def size(length: int) -> int | None:
        sizes = cheap_product(Request(planner.at_length(length), Count()))
        return None if sizes is None else next(iter(sizes))

    n = planner.problem.n
    if not planner.problem.conditions:
        return planner.problem.is_plainly_empty
    if (own := size(n)) is not None:
        return own == 0
    short = min(n - 2, _SHORT_LENGTH + n % 2)
    return short > 1 and size(short) == 0 and bool(size(short - 1))


def too_long(planner: Planner, *, counting: bool = False) -> LimitError:
    """For a length at which no method makes an offer."""
    basis, _, order, conditions = planner.description
    name = planner.problem._replace(basis=basis, conditions=conditions).spell()
    counted = min(_longest(planner, Count()), MAX_RANKED_LENGTH)
    sampled = _longest(planner, Samples())
    if counted == sampled == MAX_AUTOMATON_LENGTH:
        limit = f"{name} has no special method, so its length is limited to {counted:,}"
        return refused(Phrase(limit, ", and for counts and ranks by ", MAX_MEMORY))
    limits = f"in {name}, counts are limited to length {counted:,}"
    if counting:
        return refused(limits)
    if sampled > MAX_AUTOMATON_LENGTH:
        any_order = Option("order", "any")
        limits = Phrase(limits, ", samples with no seed or with ", any_order, f" to {sampled:,}")
    ranked = _longest(planner, Ranks("lex" if order == "any" else order))
    is_a_matter_of_order = ranked < planner.problem.n and Ranks("lex").offers(planner)
    advice = _order_advice("lex") if is_a_matter_of_order else ""
    return refused(Phrase(limits, f", and ranks to {ranked:,}"), advice)


def _longest(planner: Planner, question: Question[Any]) -> int:
    """The greatest length with an offer, if that is past the automata's."""

    def has_no_offer(n: int) -> bool:
        other = planner.at_length(n)
        other.problem = planner.problem._replace(n=n)  # Its bounds would be met at other lengths.
        return not question.offers(other)

    longer = range(MAX_AUTOMATON_LENGTH + 1, MAX_LENGTH + 1)
    return MAX_AUTOMATON_LENGTH + bisect_left(longer, True, key=has_no_offer)
