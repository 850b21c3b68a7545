"""The one place where work is put off: a ranker that builds nothing until a call needs it."""

from __future__ import annotations

import threading
from array import array
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from permrank._native import Stalled
from permrank._patterns.row import Row
from permrank._rankers.contract import Key, Ranker, Ranks, Shortcuts, Stepper
from permrank._rankers.offers import Offer
from permrank._rankers.race import SLIGHT_WORK, ranked
from permrank._rankers.registry import Market
from permrank._support.limits import LimitError
from permrank._support.progress import working

Found = TypeVar("Found")

_MOST_STEPS = 100
"""A member this near an end is reached by stepping, sooner than build a table for it."""

_MOST_WALKED = 10**8
"""To learn whether there are so many members, listing this many entries beats a table."""

_WALK_WORK = 4
"""The work of listing one entry."""

_PATIENCE = 8
"""A search among dead ends gives way to a table that costs up to this many times what it has."""


def make_ranker(market: Market) -> Ranker:
    offers = market.rank_offers()
    if offers and offers[0].is_free():
        return offers[0].build()
    if not offers and not market.size_offers():
        raise market.too_long()
    return LazyRanker(market, offers)


class LazyRanker(Ranker):
    """It steps from the ends with no table, and otherwise passes each call to what it has built."""

    def __init__(self, market: Market, offers: list[Offer[Ranker]]) -> None:
        super().__init__(market.request.n)
        self._market, self._offers = market, offers
        self._stepper = next((offer.build() for offer in market.step_offers()), None)
        self._built: Ranker | None = None
        self._wasted = 0
        self._lock = threading.RLock()  # A signal handler may come back in.

    def count(self) -> int:
        with self._lock:
            if self._built is None:
                with working("Counting"):
                    sizes = ranked(self._market.size_offers(), self._market.request.max_memory)
                    # A table for ranks gives the size too, so it is worth a little more.
                    if sizes and not self._build_within(1.5 * sizes[0].work() + 10 * SLIGHT_WORK):
                        return self._market.buy(sizes)[1]
            return self._ranking().size

    def size_up_to(self, bound: int) -> int:
        may_walk = self._size is None and bound * self.n <= _MOST_WALKED and self._is_stepping()
        if may_walk and not self._build_within(_WALK_WORK * bound * self.n):
            return self._walk(bound)
        return min(self.size, bound)

    def member_at(self, index: int) -> Row | None:
        if not (-_MOST_STEPS <= index < _MOST_STEPS and self._is_stepping()):
            return self._ranking().member_at(index)
        member = self.end(first=index >= 0)
        for _ in range(max(index, ~index)):
            member = None if member is None else self.step(member, forward=index >= 0)
        return member

    def end(self, *, first: bool) -> Row | None:
        return self._search(lambda stepper: stepper.end(first=first))

    def step(self, member: Row, *, forward: bool) -> Row | None:
        return self._search(lambda stepper: stepper.step(member, forward=forward))

    def list_into(
        self, out: Any, indices: range, previous: Row | None, base: int, threads: int
    ) -> tuple[int, Row | None]:
        if abs(indices.step) > 1 or not self._is_stepping():
            return self._ranking().list_into(out, indices, previous, base, threads)
        forward = indices.step > 0
        first = (
            self.member_at(indices[0]) if previous is None else self.step(previous, forward=forward)
        )
        if first is None:
            return 0, None
        return self._search(
            lambda stepper: stepper.list_from(out, first, len(indices), forward, base)
        )

    def rank(self, member: Row) -> int:
        return self._ranking().rank(member)

    def unrank(self, rank: int) -> Row:
        member = self.member_at(rank)
        assert member is not None
        return member

    def precedes(self, member: Row, other: Row) -> bool:
        return (self._built or self._stepper or self._ranking()).precedes(member, other)

    def unrank_into(self, out: Any, ranks: Ranks, base: int, threads: int) -> None:
        self._ranking().unrank_into(out, ranks, base, threads)

    def rank_batch(self, rows: Any, threads: int) -> Ranks:
        return self._ranking().rank_batch(rows, threads)

    def sample_into(self, out: Any, key: Key, draws: range, base: int, threads: int) -> None:
        self._ranking().sample_into(out, key, draws, base, threads)

    def shortcuts(self, base: int) -> Shortcuts | None:
        return None if self._built is None else self._built.shortcuts(base)

    def _is_stepping(self) -> bool:
        return self._built is None and self._stepper is not None

    def _ranking(self) -> Ranker:
        if self._built is None:
            with self._lock:
                if self._built is None:
                    self._built = self._market.buy(self._offers)[1]
        return self._built

    def _build_within(self, ceiling: float) -> bool:
        with self._lock, suppress(LimitError):
            if self._built is None and ceiling > SLIGHT_WORK:
                self._built = self._market.buy(self._offers, ceiling=ceiling)[1]
        return self._built is not None

    def _search(self, call: Callable[[Stepper], Found]) -> Found:
        """Call the stepper until it answers, or until a table has become the better way."""
        try:
            return call(self._built or self._stepper or self._ranking())
        except Stalled as stall:
            self._wasted += stall.args[0]
        with working("Searching"):
            while not self._build_within(_PATIENCE * self._wasted):
                assert self._stepper is not None
                try:
                    return call(self._stepper)
                except Stalled as stall:
                    self._wasted += stall.args[0]
        return call(self._ranking())

    def _walk(self, bound: int) -> int:
        """Count up to `bound` members by listing them."""
        scratch, found, last = array("H", [0]) * (min(bound, 4096) * self.n), 0, None
        while found < bound and self._is_stepping():
            listed, last = self.list_into(scratch, range(found, bound)[:4096], last, 0, 1)
            if not listed:
                return found
            found += listed
        return bound if found == bound else min(self.size, bound)
