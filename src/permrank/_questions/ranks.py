"""Something that ranks and unranks, or only steps, in some order."""

from __future__ import annotations

from permrank._planning.description import CONCRETE_ORDERS
from permrank._planning.offers import FREE, Offer
from permrank._planning.planner import Planner, Question
from permrank._rankers.contract import Ranker, Stepper

USUAL_CALLS = 1000
"""A choice that is made before the calls are known is for this many: a typical sample."""


class Ranks(Question[Ranker]):
    def __init__(self, order: str) -> None:
        self.order = order


class Steps(Question[Stepper]):
    """With nothing to build first."""

    def __init__(self, order: str) -> None:
        self.order = order


class AnyRanks(Question[Ranker]):
    """For a caller to whom the order is of no matter."""

    def __init__(self, but: str = "") -> None:
        self._orders = [order for order in CONCRETE_ORDERS if order != but]

    def offers(self, planner: Planner) -> list[Offer[Ranker]]:
        offers = [offer for order in self._orders for offer in Ranks(order).offers(planner)]
        return [offer for offer in offers if not offer.reorders] or offers


def free_ranks(planner: Planner) -> Offer[Ranker] | None:
    """The formula for ranks in the order that is asked for, if there is one."""
    order = planner.description.order
    offers = Ranks("lex" if order == "any" else order).offers(planner)
    return offers[0] if offers and offers[0].cost() == FREE else None
