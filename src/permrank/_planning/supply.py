"""What has been built for one service, and the one rule for when to build."""

from __future__ import annotations

import math
from collections.abc import Callable, MutableMapping, Sequence
from typing import Any, Generic, TypeVar

from permrank._planning.offers import Offer
from permrank._planning.plan import SLIGHT_WORK
from permrank._planning.planner import Planner
from permrank._support.concurrency import LockPerProcess

Product = TypeVar("Product")

_WORTH = 1.5
"""What is built serves later calls too, so it may cost this many times as much as doing without."""


class Supply(Generic[Product]):
    """It builds the best offer once that costs about what doing without it does.

    To do without a better offer costs the calls on what is built: as many again as there have been.
    """

    def __init__(
        self,
        planner: Planner,
        offers: Callable[[], Sequence[Offer[Product]]],
        shelf: MutableMapping[str, Any],
    ) -> None:
        """The supplies of one sequence share a shelf of what each has built."""
        self._planner, self._offers, self._shelf = planner, offers, shelf
        self.built: Product | None = None
        self.per_call = 0.0
        self._calls = 0
        self._declined = 0.0  # The greatest cost of doing without at which nothing was worth it.
        self._lock = LockPerProcess()

    def get(self, calls: int = 1) -> Product:
        """Something to make these calls on. It raises LimitError if no offer fits."""
        self._calls += calls
        self._review(self._calls, math.inf if self.built is None else self._calls * self.per_call)
        assert self.built is not None
        return self.built

    def beats(self, otherwise: float, calls: int) -> bool:
        """Whether these calls are best made here, if another way costs so much. It may build."""
        if self.built is None or calls * self.per_call > _WORTH * otherwise:
            self._review(calls, otherwise)
        return self.built is not None and calls * self.per_call <= _WORTH * otherwise + SLIGHT_WORK

    def _review(self, calls: int, otherwise: float) -> None:
        if otherwise <= 2 * max(self._declined, SLIGHT_WORK):
            return
        before = self.built
        with self._lock.current():
            if self.built is not before:  # Another thread has been quicker.
                return
            offers = [
                self._shelved(offer)
                for offer in self._offers()
                if before is None or 2 * offer.cost().per_call < self.per_call
            ]
            plan = self._planner.plan(offers, calls, _WORTH * otherwise)
            if built := plan.run():
                offer, product = built
                self.per_call, self._declined = offer.cost().per_call, 0
                self.built = self._shelf[f"{offer} {offer.order}"] = product
            elif otherwise == math.inf:
                raise self._planner.refusal(plan)
            else:
                self._declined = otherwise

    def _shelved(self, offer: Offer[Product]) -> Offer[Product]:
        product: Product | None = self._shelf.get(f"{offer} {offer.order}")
        if product is None:
            return offer
        ready = Offer(offer.name, lambda: product, 0, offer.cost().per_call)
        ready.direction, ready.order = offer.direction, offer.order
        return ready
