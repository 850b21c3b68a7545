"""A count that is made twice, by methods that share as little as possible."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from permrank._planning.counts import MOST_RIVAL_WORK, Counts, count_request
from permrank._planning.forecast import announce_both, build_announced, notice_for
from permrank._planning.offers import Lineage, Offer
from permrank._planning.plan import shares_fate
from permrank._planning.planner import Planner
from permrank._planning.problem import Resources
from permrank._planning.refusals import refusal, too_long
from permrank._planning.request import Request
from permrank._support.limits import MAX_COUNT_WORK, LimitError
from permrank._support.messages import brief_number

_MOST_SLOWDOWN, _BRIEF_WORK = 200, 6e10
"""A second method that shares less is worth this many times the first's work, or else a minute."""

_SHARING_LEVELS = len(Lineage._fields)


class Disagreement(RuntimeError):
    """Two methods gave different counts. One of them has a fault, or else the machine has."""


class Verification(NamedTuple):
    announce: Callable[[str, str], object]
    """Takes the names of the two methods before either starts, and again if one is replaced."""
    folder_for: Callable[[str], Any]
    """Gives the folder, or None, in which the method of some name keeps its own progress."""


def verified_counts(
    planner: Planner, every_length: bool, resources: Resources, verification: Verification
) -> list[int]:
    """Like `counts`. It tells `resources` only the counts on which both methods agree."""
    n, longest = planner.problem.n, planner.problem.longest
    if every_length and longest is not None and 0 <= longest < n:
        start = verified_counts(planner.at_length(longest), True, resources, verification)
        return start + [0] * (n - longest)
    resources = resources._replace(is_verified=True)
    return _DoubleCount(planner, every_length, resources, verification).run()


def check_agreement(these: Mapping[int, int], those: Mapping[int, int], *names: str) -> None:
    for length in sorted(these.keys() & those.keys()):
        if these[length] != those[length]:
            found = (
                f"{brief_number(each[length])} from the {name}"
                for each, name in zip((these, those), names, strict=True)
            )
            raise Disagreement(
                f"two counts at length {length} differ: {', but '.join(found)}; "
                "trust neither, and please report this"
            )


class _DoubleCount:
    """A count and its check. If either runs out of memory, the next best method takes its place."""

    def __init__(
        self, planner: Planner, every_length: bool, resources: Resources, verification: Verification
    ) -> None:
        self._planner, self._every_length = planner, every_length
        self._resources, self._verification = resources, verification
        self._notice = notice_for(planner)
        self._offers = self._gather(resources)
        self._left = list(self._offers)
        """Those that no build has shown to be too large."""

    def run(self) -> list[int]:
        if not self._offers:
            raise too_long(self._planner, counting=True)
        first, second, expected = self._count_once()
        while not self._confirms(second, first, expected):
            second = self._choose_check(first)
            self._verification.announce(str(first), str(second))
        return list(expected.values())

    def _count_once(self) -> tuple[Offer[Counts], Offer[Counts], dict[int, int]]:
        """The method that has counted, the one that is to check it, and the counts by length."""
        plan = self._planner.plan(self._left)
        first = plan.choices[0] if plan.choices else _best_that_fits(self._planner, plan.unknown())
        while first:
            second = self._choose_check(first)
            self._verification.announce(str(first), str(second))
            announce_both(self._planner, first, second, self._notice)
            found = self._count(first, lambda known, depth: self._resources.tell({}, depth))
            if found is not None:
                return first, second, found
            first = _best_that_fits(self._planner, self._left)
        raise refusal(count_request(self._planner, every_length=self._every_length), plan)

    def _confirms(
        self, second: Offer[Counts], first: Offer[Counts], expected: dict[int, int]
    ) -> bool:
        """False if the second method runs out of memory. A count that differs is an error."""
        names = str(first), str(second)

        def tell_if_agreed(known: Mapping[int, int], depth: int) -> None:
            wanted = {length: known[length] for length in expected if length in known}
            check_agreement(expected, wanted, *names)
            self._resources.tell(wanted, depth)

        if (found := self._count(second, tell_if_agreed)) is None:
            return False
        check_agreement(expected, found, *names)
        return True

    def _count(
        self, offer: Offer[Counts], tell: Callable[[Mapping[int, int], int], object]
    ) -> dict[int, int] | None:
        """By that one method, in a folder of its own. It is None if the method does not fit."""
        folder = self._verification.folder_for(str(offer))
        own = self._gather(self._resources._replace(tell=tell, folder=folder))
        request = Request(self._planner, lambda _: [o for o in own if o.identity == offer.identity])
        if built := build_announced(request, request.plan(), self._notice):
            n = self._planner.problem.n
            return dict(zip(range(0 if self._every_length else n, n + 1), built[1], strict=True))
        self._left = [other for other in self._left if not shares_fate(other, offer)]
        return None

    def _gather(self, resources: Resources) -> list[Offer[Counts]]:
        """With a folder or an executor, a method that cannot use them must be quick."""

        def offers_with(given: Resources) -> list[Offer[Counts]]:
            changes = {"every_length": self._every_length, "resources": given}
            return list(self._planner.every_offer("counts", **changes))

        in_memory = offers_with(resources._replace(executor=None, folder=None))
        if not resources.is_spread or not self._planner.can_spread():
            return in_memory
        rivals = [offer for offer in in_memory if not offer.can_spread]
        for rival in rivals:
            rival.work_limit = min(rival.work_limit, MOST_RIVAL_WORK)
        return offers_with(resources) + rivals

    def _choose_check(self, first: Offer[Counts]) -> Offer[Counts]:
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
        raise LimitError(
            f"the count at length {self._planner.problem.n:,} cannot be verified: "
            f"it comes from the {first}, and {self._why_no_check(first)}"
        )

    def _why_no_check(self, first: Offer[Counts]) -> str:
        others = [offer for offer in self._offers if _shared(offer, first) < _SHARING_LEVELS]
        if not others:
            return "there is no other method"
        if all(map(_is_too_slow, others)):
            return "every other method would take too long"
        if self._resources.is_spread or not self._planner.can_spread():
            return "no other method fits in max_memory"
        return "no other method fits in max_memory; with checkpoint=FOLDER, one may"


def _is_too_slow(offer: Offer[Counts]) -> bool:
    cost = offer.cost()
    return cost.is_known and cost.work > min(offer.work_limit, MAX_COUNT_WORK)


def _shared(offer: Offer[Counts], other: Offer[Counts]) -> int:
    """How many of the first fields of their lineages are the same."""
    pairs = zip(offer.lineage, other.lineage, strict=True)
    return next((at for at, (own, others) in enumerate(pairs) if own != others), _SHARING_LEVELS)


def _best_that_fits(planner: Planner, offers: Sequence[Offer[Counts]]) -> Offer[Counts] | None:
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
