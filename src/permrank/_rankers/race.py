"""The choice among offers. Trials at small lengths show which is cheapest and how fast it grows, so
a hopeless request is refused before any memory is filled.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, TypeVar

from permrank._native import OverBudget
from permrank._rankers.offers import Offer, Request
from permrank._support.limits import LimitError
from permrank._support.messages import brief_bytes

Product = TypeVar("Product")

SLIGHT_WORK = 3e6
"""Too little to be worth choosing over."""

_MOST_TRIAL_WORK = 2e9
_TRIAL_SHARE = 12
"""A round of trials may cost one part in this many of the best price."""

_HOPELESS = 2.0
"""An offer that is expected to need this many times the budget is not tried."""


def ranked(
    offers: Sequence[Offer[Product]], max_memory: int, calls: int = 0, ceiling: float = math.inf
) -> list[Offer[Product]]:
    """The offers from the best down, after as many trials as pay. None dearer than `ceiling`."""

    def outlook(offer: Offer[Product]) -> float:
        price = offer.price(calls) + 1
        return price if offer.memory() <= max_memory else 1e4 * price

    outlooks, spent = [outlook(offer) for offer in offers], 0.0
    trials = [offer.next_trial() for offer in offers]
    while (best := min(outlooks, default=0)) > SLIGHT_WORK:
        # An offer that looks worse gets less of the effort, but still some: early looks deceive.
        shares = [1 / (1 + 4 * math.log2(o / best)) if o < math.inf else 1 for o in outlooks]
        at = min(range(len(offers)), key=lambda i: trials[i] / shares[i])
        round_of_trials = trials[at] / shares[at] * sum(shares)
        if _TRIAL_SHARE * round_of_trials >= min(best, ceiling):
            break
        if spent + trials[at] > _MOST_TRIAL_WORK:
            break
        if offers[at].next_trial() == trials[at]:  # Another offer may have run this very trial.
            spent += offers[at].run_trial()
        outlooks[at], trials[at] = outlook(offers[at]), offers[at].next_trial()
    order = sorted(range(len(offers)), key=lambda i: outlook(offers[i]))
    return [offers[i] for i in order if outlook(offers[i]) <= ceiling]


def build_best(
    best_first: Sequence[Offer[Product]], max_memory: int
) -> tuple[Offer[Product], Product] | None:
    """The first of some ranked offers that fits in memory, and what it builds."""
    failed: set[object] = set()
    for offer in best_first:
        if offer.method not in failed and may_fit(offer, max_memory, surely=bool(failed)):
            with suppress(OverBudget):
                return offer, offer.build()
            failed.add(offer.method)
    return None


def may_fit(offer: Offer[Any], max_memory: int, *, surely: bool = False) -> bool:
    if surely:
        return offer.memory() <= max_memory and offer.work() < math.inf
    return offer.memory() <= _HOPELESS * max_memory or offer.memory(at_least=True) <= max_memory / 2


def refusal(offers: Sequence[Offer[Any]], request: Request) -> LimitError:
    best_of_each = {offer.method: offer for offer in reversed(offers)}  # It had the most trials.
    fits = max((offer.reach() for offer in best_of_each.values()), default=0)
    return LimitError(
        f"the table for this class at length {request.n} needs more than max_memory, "
        f"{brief_bytes(request.max_memory)}; "
        + (f"lengths up to about {fits} fit" if fits else "that is too little for any table")
    )
