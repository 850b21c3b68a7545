"""What has been built for one question, and the one rule for when to build."""

from __future__ import annotations

import math
from collections.abc import MutableMapping
from typing import Any, Generic, TypeVar

from permrank._planning.forecast import LONG_WORK, announce_calls, build_announced, notice_for
from permrank._planning.offers import SLIGHT_WORK, Identity, Offer
from permrank._planning.planner import Planner, Question
from permrank._planning.request import Request
from permrank._questions.refusals import refusal
from permrank._support.concurrency import LockPerProcess

Product = TypeVar("Product")

_WORTH = 1.5
"""What is built serves later calls too, so it may cost this many times as much as doing without."""


class OnDemand(Generic[Product]):
    """It builds the best offer once that costs about what doing without it does.

    It expects as many more calls as there have been. So it moves on to an offer with quicker calls
    once the calls so far have cost about what that offer does.
    """

    def __init__(
        self, planner: Planner, question: Question[Product], shelf: MutableMapping[Identity, Any]
    ) -> None:
        """The questions of one sequence share a shelf of what each has built."""
        self._planner, self._question, self._shelf = planner, question, shelf
        self.built: Product | None = None
        self.per_call = 0.0
        self.notice = notice_for(planner)
        self._calls = 0
        self._declined = 0.0  # The greatest cost of doing without at which nothing was worth it.
        self._lock = LockPerProcess()

    def get(self, calls: int = 1, purpose: Question[Product] | None = None) -> Product:
        """Something to make these calls on. It raises LimitError if no offer fits.

        `purpose` is a kind of its own question that has better advice for these calls.
        """
        question = purpose or self._question
        built = self._get(question, calls, announced=calls)
        if calls * self.per_call >= LONG_WORK:
            announce_calls(Request(self._planner, question, calls), self.per_call, self.notice)
        return built

    def prepare(self, calls: int) -> None:
        """Get ready for as much work as so many calls. The caller says how long that will take."""
        self._get(self._question, calls, announced=0)

    def beats(self, otherwise: float, calls: int) -> bool:
        """Whether these calls are best made here, if another way costs so much. It may build."""
        if (before := self.built) is None or calls * self.per_call > _WORTH * otherwise:
            self._review(self._question, before, calls, otherwise, announced=calls)
        return self.built is not None and calls * self.per_call <= _WORTH * otherwise + SLIGHT_WORK

    def _get(self, question: Question[Product], calls: int, announced: int) -> Product:
        self._calls += calls
        before = self.built
        otherwise = math.inf if before is None else self._calls * self.per_call
        self._review(question, before, self._calls, otherwise, announced)
        assert self.built is not None
        return self.built

    def _review(
        self,
        question: Question[Product],
        before: Product | None,
        calls: int,
        otherwise: float,
        announced: int,
    ) -> None:
        if otherwise <= 2 * max(self._declined, SLIGHT_WORK):
            return
        with self._lock.current():
            if self.built is not before:  # Another thread has been quicker.
                return
            offers = [
                self._shelved(offer)
                for offer in question.offers(self._planner)
                if before is None or 2 * offer.cost().per_call < self.per_call
            ]
            request = Request(self._planner, question, calls)
            plan = self._planner.plan(offers, calls, _WORTH * otherwise)
            if built := build_announced(request, plan, self.notice, announced):
                offer, product = built
                self.per_call, self._declined = offer.cost().per_call, 0
                self.built = self._shelf[offer.identity] = product
            elif otherwise == math.inf:
                raise refusal(request, plan)
            else:
                self._declined = otherwise

    def _shelved(self, offer: Offer[Product]) -> Offer[Product]:
        product: Product | None = self._shelf.get(offer.identity)
        if product is None:
            return offer
        ready = Offer(offer.name, lambda: product, 0, offer.cost().per_call)
        ready.identity, ready.direction, ready.order = offer.identity, offer.direction, offer.order
        return ready
