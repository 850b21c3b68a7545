"""The size of a class at one length, or at each length up to one; and where a count may run."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from permrank._planning.offers import SLIGHT_WORK, Handicap, Offer
from permrank._planning.plan import BRIEF_TRIALS
from permrank._planning.planner import Planner, Question
from permrank._planning.problem import Problem
from permrank._support.limits import MAX_COUNT_WORK

CountOffer = Offer[Iterable[int]]

_MOST_RIVAL_WORK = 1e11
"""A count that cannot spread saves no progress, and so may take only a couple of minutes."""

_RIVAL_HANDICAP = Handicap(factor=10, work=BRIEF_TRIALS)
"""And it is taken in place of a long one that can only if it is so many times as quick."""


class Resources(NamedTuple):
    """What a count may use beside this process's memory, and whom it tells as it goes."""

    workers: int | None = None
    """How many tasks its executor should run at once."""
    executor: Any = None
    folder: Any = None
    is_verified: bool = False
    """If so, methods should also make the offers that could never be the quickest."""
    tell_level: Callable[[int], object] = lambda depth: None
    tell_methods: Callable[[str, str], object] = lambda first, second: None
    """Takes the names of the two methods of a verified count, again whenever one is replaced."""

    @property
    def is_spread(self) -> bool:
        return self.executor is not None or self.folder is not None


IN_MEMORY = Resources()


class Counts(Question[Iterable[int]]):
    """The sizes at `lengths`, in order. Most methods answer this, and so both of its kinds."""

    def __init__(self, resources: Resources = IN_MEMORY) -> None:
        self.resources = resources

    def lengths(self, n: int) -> range:
        raise NotImplementedError

    def offers(self, planner: Planner) -> list[CountOffer]:
        """The one place that decides between memory and a folder or an executor."""
        is_verified = self.resources.is_verified
        in_memory = list(planner.every_offer(self)) if is_verified else super().offers(planner)
        has_formula = any(offer.is_formula and not offer.outruns_levels for offer in in_memory)
        if not self.resources.is_spread or (has_formula and not is_verified):
            return in_memory
        if not (spread := list(planner.every_offer(Spread(self)))):
            return in_memory
        rivals = [offer for offer in in_memory if not offer.can_spread]
        for rival in rivals:
            most = MAX_COUNT_WORK if rival.outruns_levels else _MOST_RIVAL_WORK
            rival.work_limit = min(rival.work_limit, most)
            rival.handicap = Handicap() if is_verified else _RIVAL_HANDICAP
        return spread + rivals

    def is_good_enough(self, offer: CountOffer, problem: Problem) -> bool:
        """To gather all the offers can be more work than a small count."""
        if not offer.next_trial():
            offer.run_trial()
        cost = offer.cost()
        return cost.work <= SLIGHT_WORK and cost.memory <= problem.max_memory

    def for_advice(self) -> Counts:
        return type(self)()


class Count(Counts):
    def lengths(self, n: int) -> range:
        return range(n, n + 1)


class Terms(Counts):
    """Only `terms.py` asks it, since conditions on the length must be taken out first."""

    def lengths(self, n: int) -> range:
        return range(n + 1)


class Spread(Question[Iterable[int]]):
    """The same counts, made in the folder or on the executor of their resources."""

    def __init__(self, counts: Counts) -> None:
        self.counts = counts


def can_spread(planner: Planner) -> bool:
    return any(planner.every_offer(Spread(Count())))
