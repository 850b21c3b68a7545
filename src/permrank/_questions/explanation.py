"""The text of `explain`. The manual defines each word and each name of a method that it uses."""

from __future__ import annotations

import math
from typing import Any

from permrank._planning.offers import Offer
from permrank._planning.plan import BRIEF_TRIALS, Plan
from permrank._planning.planner import Planner
from permrank._planning.reach import plan_reach, reach
from permrank._questions.counts import Count
from permrank._questions.ranks import USUAL_CALLS, AnyRanks, Ranks, free_ranks
from permrank._questions.samples import AnySamples
from permrank._support.messages import brief_bytes, brief_seconds

_RUNNERS_UP = 3

_MEMORY_WORTH_A_WORD = 2**16


class Lines(str):
    """A text that IPython shows as lines, and not in quotes."""

    __slots__ = ()

    def _repr_pretty_(self, printer: Any, is_cycle: bool) -> None:
        printer.text(str(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return str, (str(self),)


def explanation(planner: Planner) -> str:
    """It has trials of its own, so that asking changes no later choice."""
    fresh, order = planner.at_length(planner.problem.n), planner.description.order
    ranks: list[Offer[Any]]
    samples: list[Offer[Any]]
    if free := free_ranks(fresh):
        ranks = samples = [free]
    else:
        ranks = (AnyRanks() if order == "any" else Ranks(order)).offers(fresh)
        samples = AnySamples().offers(fresh)
    lines = [f"{planner.description.spell()}, within {brief_bytes(planner.problem.max_memory)}"]
    for title, offers, calls in (
        ("Count", Count().offers(fresh), 0),
        ("Ranks", ranks, USUAL_CALLS if order == "any" else 1),
        ("Samples with no seed", samples, 1),
    ):
        plan = _far_seeing_plan(fresh, offers, calls)
        lines.append(f"{title}: {describe(plan, planner.problem.n)}")
    return Lines("\n".join(lines))


def _far_seeing_plan(planner: Planner, offers: list[Offer[Any]], calls: int) -> Plan[Any]:
    """To choose takes fewer trials than to see how far the choice reaches."""
    plan = planner.plan(offers, calls, most_trials=BRIEF_TRIALS / 2)
    if not plan.choices:
        return plan
    best, spent = plan.choices[0], 0.0
    while spent + best.next_trial() < BRIEF_TRIALS / 5:
        spent += best.run_trial()
    return planner.plan(offers, calls, most_trials=0)


def describe(plan: Plan[Any], length: int) -> str:
    """The choice, the runners-up and the reach, each on a line."""
    if not plan.costs:
        return "refused, as no method reaches this length"
    if plan.choices:
        best, *others = plan.choices
        lines = [_describe_offer(plan, best)]
        lines += [f"next: {_describe_offer(plan, offer)}" for offer in others[:_RUNNERS_UP]]
        longest = reach(best, plan.max_memory)
    else:
        known = [offer for offer, cost in plan.costs.items() if cost.is_known]
        lines = ["refused, as nothing fits the budget" if known else "not known from brief trials"]
        lines += [f"not: {_describe_offer(plan, offer)}" for offer in known[:_RUNNERS_UP]]
        longest = min(plan_reach(plan), length - 1)
    if longest > 2 * length:  # The trials were shorter than the length, and cannot see so far.
        lines.append("the budget reaches far longer")
    elif longest > 0:
        lines.append(f"the budget reaches about length {longest:,}")
    return "\n  ".join(lines)


def _describe_offer(plan: Plan[Any], offer: Offer[Any]) -> str:
    cost = plan.costs[offer]
    figures = [f"about {brief_seconds(cost.work / 1e9)}" if cost.work else "at once"]
    if cost.per_call and plan.calls:
        figures.append(f"{brief_seconds(cost.per_call / 1e9)} a call")
    if _MEMORY_WORTH_A_WORD < cost.memory < math.inf:
        figures.append(brief_bytes(cost.memory, 2))
    if offer in plan.choices and cost.memory > plan.max_memory:
        figures.append("which may not fit")
    title = f"{offer} ({offer.order} order)" if offer.order else str(offer)
    return f"{title}: {', '.join(figures)}"
