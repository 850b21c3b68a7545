"""A plan: some offers from the best down, after as many trials as pay.

Trials at small lengths show which offer is cheapest and how fast it grows, so a hopeless request is
refused before any memory is filled. Unless it says otherwise, a constant here was tuned on
`benchmarks/regret.py`.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import Generic, TypeVar

from permrank._native import OverBudget, Overrun
from permrank._planning.offers import SLIGHT_WORK, Cost, Item, Offer
from permrank._support.progress import working

Product = TypeVar("Product")

Hook = Callable[["Plan[Product]"], object]

BRIEF_TRIALS = 2e9
"""The work of the trials after which a request is refused or says what it expects: the two seconds
that one will wait for a word."""

_TRIAL_SHARE = 30
"""A trial of an offer that looks as good as any may take one part in so many of the best total."""

_LEAST_SHARE = 1 / 21
"""An offer that looks worse than the best gets smaller trials, down to this share of the best's."""

_SHARE_FOR_UNKNOWN = 0.3
"""The share for an offer whose cost is unknown."""

_HOPELESS = 2
"""An offer that is expected to need this many times the budget is not tried. Estimates of memory
are seldom further off."""

_SURE_SHARE = 0.7
"""An offer that is expected to need no more than this share of the budget is taken to fit."""

_PENALTY = 1e4
"""An offer that may not fit comes after those that are up to this many times as much work."""


class Plan(Generic[Product]):
    """Making a plan runs brief trials. More may follow in `build_best`.

    An offer is left out if building it and making `calls` calls is more work than `ceiling`.
    """

    def __init__(
        self,
        offers: Sequence[Offer[Product]],
        max_memory: int,
        calls: int = 0,
        ceiling: float = math.inf,
        most_trials: float = BRIEF_TRIALS,
    ) -> None:
        self.max_memory, self.calls, self._ceiling = max_memory, calls, ceiling
        self.room: float = max_memory
        """The budget, or the least estimate of memory that a build has proved to be too hopeful."""
        self.spent = 0.0
        """On trials."""
        self.costs: dict[Offer[Product], Cost] = {}
        """Of every offer, from the best down."""
        self.choices: list[Offer[Product]] = []
        """The offers that may fit, and are within the ceiling. An unknown cost does not fit."""
        self.wasted = 0.0
        """The work of the latest build, if it was dropped for taking too much."""
        self._dropped: dict[Offer[Product], Cost] = {}
        self.wants_trials = self._race(offers, most_trials)
        """Whether `most_trials` has kept it from more."""
        self._offers = list(self.costs)

    @property
    def total(self) -> float:
        """The work of the best choice and its calls, or infinity if there is no choice."""
        return self.costs[self.choices[0]].total(self.calls) if self.choices else math.inf

    def surely_fitting(self) -> list[Offer[Product]]:
        room = _SURE_SHARE * self.max_memory
        return [offer for offer in self.choices if self.costs[offer].memory <= room]

    def unknown(self) -> list[Offer[Product]]:
        """The offers whose trials have not yet given a cost."""
        return [offer for offer, cost in self.costs.items() if not cost.is_known]

    def is_in_doubt(self, offer: Offer[Product]) -> bool:
        """Whether it fits only if it grows far more slowly than its trials suggest."""
        return offer.cost().memory > _HOPELESS * self.max_memory

    def build_best(
        self, before_long_work: Hook[Product] = lambda plan: None
    ) -> tuple[Offer[Product], Product] | None:
        """The best offer that can be built after all, and what it builds.

        The function is called before each build, and before any trials that are not brief.
        """
        while best := self._next_to_build(before_long_work):
            with self._building(best) as patience:
                return best, best.build(patience)
        return None

    def stream_best(
        self: Plan[Iterable[Item]], before_long_work: Hook[Iterable[Item]]
    ) -> Generator[Item, None, bool]:
        """The same for a product of items, each as soon as it is known. It returns whether some
        offer got to the end."""
        given = 0
        while best := self._next_to_build(before_long_work):
            with self._building(best) as patience:
                for item in islice(best.stream(patience), given, None):
                    given += 1
                    yield item
                return True
        return False

    def _next_to_build(self, before_long_work: Hook[Product]) -> Offer[Product] | None:
        # A few more trials may settle it, and spare a notice.
        if self.wants_trials and self._race(self._offers, 1.5 * BRIEF_TRIALS):
            before_long_work(self)
            self._race(self._offers, math.inf)
        if not self.choices:
            self.costs.update(self._dropped)  # A refusal will want to see how far they reach.
            return None
        before_long_work(self)
        return self.choices[0]

    @contextmanager
    def _building(self, best: Offer[Product]) -> Iterator[float]:
        """It gives the work that the build may take. If that fails, the plan is made again."""
        patience = self._patience()
        try:
            with working("Counting", bool(self.costs[best].work)):
                yield patience
            return
        except Overrun:  # It now expects more work, and so more trials may pay.
            self._offers = [*self.choices[1:], best, *self.unknown()]
            self.wasted = patience
        except OverBudget:
            self._offers = self._after_overflow(best)
            self.wasted = 0
        self._dropped |= {o: cost for o, cost in self.costs.items() if o not in self._offers}
        self.spent = 0
        self.wants_trials = self._race(self._offers, BRIEF_TRIALS)

    def _after_overflow(self, failed: Offer[Product]) -> list[Offer[Product]]:
        """The offers that are still worth a try, once one has run out of memory."""
        self.room = min(self.room, self.costs[failed].memory)
        hopeful = [offer for offer in self.surely_fitting() if not shares_fate(offer, failed)]
        return hopeful + [offer for offer in self.unknown() if offer.engine != failed.engine]

    def _patience(self) -> float:
        """The work after which the best choice is dropped: twice its estimate, plus the runner-up's
        total. With no runner-up it is still dropped at last, since more trials may show it
        hopeless.
        """
        best, *others = self.choices
        work = self.costs[best].work
        runner_up = self.costs[others[0]].total(self.calls) if others else self._ceiling
        return 2 * work + min(runner_up, _TRIAL_SHARE * (work + SLIGHT_WORK)) + SLIGHT_WORK

    def _race(self, offers: Sequence[Offer[Product]], most_trials: float) -> bool:
        """Run trials and sort the offers. It says whether `most_trials` kept it from more."""
        with working("Counting", any(offer.cost().work for offer in offers)):
            while offer := self._next_to_try(offers):
                if self.spent + offer.next_trial() > most_trials:
                    break
                self.spent += offer.run_trial()
        self.costs = {offer: offer.cost() for offer in sorted(offers, key=self._outlook)}
        self.choices = [
            offer
            for offer, cost in self.costs.items()
            if self._may_fit(offer) and cost.total(self.calls) <= self._ceiling
        ]
        return offer is not None

    def _next_to_try(self, offers: Sequence[Offer[Product]]) -> Offer[Product] | None:
        """The offer that gets the next trial, or None if no trial is worth its work."""
        candidates = filter(None, (self._best_buy(offers), *self._unsettled(offers)))
        return min(candidates, key=lambda offer: offer.next_trial(), default=None)

    def _best_buy(self, offers: Sequence[Offer[Product]]) -> Offer[Product] | None:
        """The offer whose next trial is least work for its promise, if that trial is worth it."""
        outlooks = list(map(self._outlook, offers))
        if not offers or (best := min(outlooks)) <= SLIGHT_WORK:
            return None
        leader = offers[first := outlooks.index(best)]
        shares = [self._trial_share(offer, best) for offer in offers]
        if len(offers) > 1 and leader.cost().memory < self.max_memory / 4:
            # The leader needs no more trials than its rival, but enough to show that it fits.
            runner_up_share = sorted(shares)[-2]
            shares[first] = max(runner_up_share, _SHARE_FOR_UNKNOWN)
        prices = [offer.next_trial() / share for offer, share in zip(offers, shares, strict=True)]
        cheapest = offers[prices.index(min(prices))]
        at_stake = self._at_stake(leader)
        is_worth_it = _TRIAL_SHARE * min(prices) < at_stake
        is_allowed = self.spent + cheapest.next_trial() <= self._most_trials(leader, at_stake)
        return cheapest if is_worth_it and is_allowed else None

    def _trial_share(self, offer: Offer[Product], best: float) -> float:
        """An offer that looks worse gets smaller trials, but still some: early looks deceive."""
        if (outlook := self._outlook(offer)) == math.inf:
            return _SHARE_FOR_UNKNOWN
        share = max(1 / (1 + 4 * math.log2(outlook / best)), _LEAST_SHARE)
        if self._weighed(offer) < best < outlook and self._may_fit(offer):
            # It would win but for its memory, whose first estimates are the least sure.
            return max(share, _SHARE_FOR_UNKNOWN)
        return share

    def _unsettled(self, offers: Sequence[Offer[Product]]) -> list[Offer[Product]]:
        """If nothing is likely to fit, the offers in doubt and the searches that have not ended."""
        fitting = list(filter(self._may_fit, offers))
        if not all(map(self.is_in_doubt, fitting)):
            return []
        doubtful = [o for o in fitting if _TRIAL_SHARE * o.next_trial() < self._at_stake(o)]
        if self._ceiling < math.inf:  # The caller has another way.
            return doubtful
        return doubtful + [o for o in offers if o.is_search and o.next_trial() < math.inf]

    def _at_stake(self, offer: Offer[Product]) -> float:
        return min(self._weighed(offer), self._ceiling)

    def _weighed(self, offer: Offer[Product]) -> float:
        return offer.handicap.factor * offer.cost().total(self.calls) + offer.handicap.work

    def _most_trials(self, leader: Offer[Product], at_stake: float) -> float:
        cost = leader.cost()
        if cost.is_known and not self._may_fit(leader):
            return BRIEF_TRIALS
        if cost.is_known and leader.is_formula:  # Its cost is no guess.
            return min(at_stake / _TRIAL_SHARE, BRIEF_TRIALS)
        return math.inf

    def _may_fit(self, offer: Offer[Product]) -> bool:
        cost, budget = offer.cost(), self.max_memory
        has_room = cost.memory <= _HOPELESS * budget or cost.least_memory <= budget / _HOPELESS
        return has_room and cost.is_known and cost.work <= offer.work_limit

    def _outlook(self, offer: Offer[Product]) -> float:
        """What offers are sorted by."""
        cost, total = offer.cost(), self._weighed(offer) + 1
        fits = cost.memory <= self.max_memory and cost.work <= offer.work_limit
        return total if fits else _PENALTY * total


def shares_fate(offer: Offer[Product], failed: Offer[Product]) -> bool:
    """Whether an offer is likely to run out of memory, now that another has."""
    return offer.engine == failed.engine and offer.cost().memory >= failed.cost().memory / 2
