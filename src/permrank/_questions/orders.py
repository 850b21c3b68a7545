"""What the order "any" is, and the questions that a sequence asks in its own order."""

from __future__ import annotations

import math
from typing import Any

from permrank._planning.offers import Offer
from permrank._planning.plan import BRIEF_TRIALS
from permrank._planning.planner import Planner, Question, once_per_planner
from permrank._planning.request import Request
from permrank._questions.ranks import USUAL_CALLS, AnyRanks, Ranks, free_ranks
from permrank._questions.samples import AnySamples
from permrank._rankers.contract import Ranker, Sampler
from permrank._support.limits import DEFAULT_MAX_MEMORY


@once_per_planner
def concrete_order(planner: Planner) -> str:
    """It may take brief trials to find."""
    if planner.description.order != "any":
        return planner.description.order
    if free_ranks(planner):
        return "lex"
    best = seeded_draw(planner)
    if not (best and best.order):
        best = _neutral_choice(planner, AnyRanks())
    return best.order if best else "lex"


@once_per_planner
def seeded_draw(planner: Planner) -> Offer[Any] | None:
    """What draws seeded samples in the order "any"."""
    return _neutral_choice(planner, AnySamples()) if planner.description.order == "any" else None


def _neutral_choice(planner: Planner, question: Question[Any]) -> Offer[Any] | None:
    """Choices that users can see are made apart from the budget, and from earlier trials."""
    neutral = Planner(planner.description, DEFAULT_MAX_MEMORY, planner.methods)
    plan = Request(neutral, question, USUAL_CALLS).plan(most_trials=BRIEF_TRIALS / 2)
    if planner.problem.max_memory == DEFAULT_MAX_MEMORY:
        planner.estimators.update(neutral.estimators)
    searching = [offer for offer in plan.costs if offer.is_search and offer.next_trial() < math.inf]
    return next(iter(plan.choices or searching or plan.costs), None)


class OwnRanks(Question[Ranker]):
    def offers(self, planner: Planner) -> list[Offer[Ranker]]:
        return Ranks(concrete_order(planner)).offers(planner)

    def in_other_orders(self, planner: Planner) -> Question[Any]:
        return AnyRanks(but=concrete_order(planner))


class RanksForSamples(OwnRanks):
    """In a concrete order, a seed draws by rank. With the order "any" it would not have to."""

    def in_other_orders(self, planner: Planner) -> Question[Any]:
        return AnySamples()


class SeededSamples(Question[Sampler]):
    """`seeded_draw`, as this planner's own offer."""

    def offers(self, planner: Planner) -> list[Offer[Sampler]]:
        draw = seeded_draw(planner)
        return [o for o in AnySamples().offers(planner) if draw and o.identity == draw.identity]
