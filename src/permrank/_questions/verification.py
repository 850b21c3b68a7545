"""A count that is made twice, by methods that share as little as possible."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from permrank._planning.forecast import IF_IT_FITS, LONG_WORK, expecting, stream_announced
from permrank._planning.offers import Lineage
from permrank._planning.plan import shares_fate
from permrank._planning.planner import Planner
from permrank._planning.request import Request
from permrank._questions.counts import CountOffer, Counts, can_spread
from permrank._questions.refusals import too_long
from permrank._questions.unfit import Unfit
from permrank._support.limits import MAX_COUNT_WORK, LimitError, refused
from permrank._support.messages import brief_number
from permrank._support.notices import Notice
from permrank._support.phrases import CHECKPOINT, MAX_MEMORY, Phrase

_MOST_SLOWDOWN, _BRIEF_WORK = 200, 6e10
"""A second method that shares less is worth this many times the first's work, or else a minute."""

_SHARING_LEVELS = len(Lineage._fields)


class Disagreement(RuntimeError):
    """Two methods gave different counts. One of them has a fault, or else the machine has."""


def verified_counts(planner: Planner, question: Counts, notice: Notice) -> Iterator[int]:
    """Each size as soon as both methods have it. One that differs raises `Disagreement`."""
    folder = question.resources.folder
    sizes = _DoubleCount(planner, question, notice).agreed()
    for length, size in zip(question.lengths(planner.problem.n), sizes, strict=True):
        if folder and length in folder.counts:  # It does not say which method made its counts.
            _check(length, [("checkpoint", folder.counts[length]), ("two methods", size)])
        yield size


def _check(length: int, by_source: list[tuple[str, int]]) -> None:
    if len({size for _, size in by_source}) > 1:
        found = (f"{brief_number(size)} from the {name}" for name, size in by_source)
        raise Disagreement(
            f"two counts at length {length} differ: {', but '.join(found)}; "
            "trust neither, and please report this"
        )


class _DoubleCount:
    """A count and its check. If either runs out of memory, the next best method takes its place."""

    def __init__(self, planner: Planner, question: Counts, notice: Notice) -> None:
        self._planner, self._request, self._notice = planner, Request(planner, question), notice
        self._resources, self._lengths = question.resources, question.lengths(planner.problem.n)
        self._offers = question.offers(planner)
        self._left = list(self._offers)
        """Those that no build has shown to be too large."""

    def agreed(self) -> Iterator[int]:
        if not self._offers:
            raise too_long(self._planner, counting=True)
        first, second, expected = self._count_once()
        given = 0
        while True:
            for at, size in enumerate(self._count(second)):
                _check(self._lengths[at], [(str(first), expected[at]), (str(second), size)])
                if at == given:
                    given += 1
                    yield size
            if given == len(expected):
                return
            second = self._announced_check(first)

    def _count_once(self) -> tuple[CountOffer, CountOffer, list[int]]:
        """The method that has counted, the one that is to check it, and the counts."""
        plan = self._planner.plan(self._left)
        first = plan.choices[0] if plan.choices else _best_that_fits(self._planner, plan.unknown())
        while first:
            second = self._announced_check(first)
            self._forecast(first, second)
            if len(found := list(self._count(first))) == len(self._lengths):
                return first, second, found
            first = _best_that_fits(self._planner, self._left)
        raise Unfit(self._request, plan)

    def _count(self, offer: CountOffer) -> Iterator[int]:
        """By that one method. It stops short if the method does not fit."""
        plan = self._planner.plan([offer])
        if not (yield from stream_announced(self._request, plan, self._notice)):
            self._left = [other for other in self._left if not shares_fate(other, offer)]

    def _forecast(self, count: CountOffer, check: CountOffer) -> None:
        own, checks = count.cost(), check.cost()
        if (work := own.work + checks.work) >= LONG_WORK:
            doubt = IF_IT_FITS if own.memory > self._planner.problem.max_memory else ""
            share = f"; the check is {checks.work / work:.0%} of that"
            self._notice.give(Phrase(expecting(work), doubt, share), work / 1e9)

    def _announced_check(self, first: CountOffer) -> CountOffer:
        second = self._choose_check(first)
        self._resources.tell_methods(str(first), str(second))
        return second

    def _choose_check(self, first: CountOffer) -> CountOffer:
        most_work = max(_MOST_SLOWDOWN * first.cost().work, _BRIEF_WORK)
        too_slow = []
        for level in range(_SHARING_LEVELS):
            kin = [offer for offer in self._left if _shared(offer, first) == level]
            if best := _best_that_fits(self._planner, kin):
                if best.cost().work <= most_work:
                    return best
                too_slow.append(best)
        if too_slow:
            return min(too_slow, key=lambda offer: offer.cost().work)
        raise self._no_check(first)

    def _no_check(self, first: CountOffer) -> LimitError:
        n = self._planner.problem.n
        opening = f"the count at length {n:,} cannot be verified: it comes from the {first}, and "
        others = [offer for offer in self._offers if _shared(offer, first) < _SHARING_LEVELS]
        if not others:
            return refused(f"{opening}there is no other method")
        if all(map(_is_too_slow, others)):
            return refused(f"{opening}every other method would take too long")
        may_spread = not self._resources.is_spread and can_spread(self._planner)
        advice = Phrase("with ", CHECKPOINT, ", one may") if may_spread else ""
        return refused(Phrase(opening, "no other method fits in ", MAX_MEMORY), advice)


def _is_too_slow(offer: CountOffer) -> bool:
    cost = offer.cost()
    return cost.is_known and cost.work > min(offer.work_limit, MAX_COUNT_WORK)


def _shared(offer: CountOffer, other: CountOffer) -> int:
    """How many of the first fields of their lineages are the same."""
    pairs = zip(offer.lineage, other.lineage, strict=True)
    return next((at for at, (own, others) in enumerate(pairs) if own != others), _SHARING_LEVELS)


def _best_that_fits(planner: Planner, offers: Sequence[CountOffer]) -> CountOffer | None:
    """A plan ends its trials early if some offer is quick, even one that is too large. So the
    offers that it has left unknown get a plan of their own.
    """
    while offers:
        plan = planner.plan(offers)
        if fitting := [o for o in plan.choices if plan.costs[o].memory <= plan.max_memory]:
            return fitting[0]
        if len(plan.unknown()) == len(offers):
            break
        offers = plan.unknown()
    return None
