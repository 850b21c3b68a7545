"""A plan: some offers from the best down, after as many trials as pay.

Trials at small lengths show which offer is cheapest and how fast it grows, so a hopeless request is
refused before any memory is filled. Unless it says otherwise, a constant here was tuned on
`benchmarks/regret.py`.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

from permrank._native import OverBudget, Overrun
from permrank._planning.offers import SLIGHT_WORK, Cost, Offer
from permrank._support.progress import working

Product = TypeVar("Product")

BRIEF_TRIALS = 2e9
"""The work of the trials after which a request is refused or says what it expects: the two seconds
that one will wait for a word."""

_TRIAL_SHARE = 30
"""A trial of an offer that looks as good as any may take one part in so many of the best total."""

_LEAST_EFFORT = 1 / 21
"""An offer that looks worse than the best gets smaller trials, down to this share of the best's."""

_EFFORT_FOR_UNKNOWN = 0.3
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
        self._wants_trials = self._race(offers, most_trials)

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
        self, before_long_work: Callable[[Plan[Product]], object] = lambda plan: None
    ) -> tuple[Offer[Product], Product] | None:
        """The best offer that can be built after all, and what it builds.

        The function is called before each build, and before any trials that are not brief.
        """
        offers, wants_trials = list(self.costs), self._wants_trials
        dropped: dict[Offer[Product], Cost] = {}
        while True:
            # A few more trials may settle it, and spare a notice.
            if wants_trials and self._race(offers, 1.5 * BRIEF_TRIALS):
                before_long_work(self)
                self._race(offers, math.inf)
            if not self.choices:
                self.costs.update(dropped)  # A refusal will want to see how far they reach.
                return None
            best = self.choices[0]
            before_long_work(self)
            try:
                with working("Counting", bool(self.costs[best].work)):
                    return best, best.build(self._patience())
            except Overrun:  # It now expects more work, and so more trials may pay.
                offers = [*self.choices[1:], best, *self.unknown()]
            except OverBudget:
                offers = self._after_overflow(best)
            dropped |= {offer: cost for offer, cost in self.costs.items() if offer not in offers}
            self.spent = 0
            wants_trials = self._race(offers, BRIEF_TRIALS)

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
        leader = offers[outlooks.index(best)]
        efforts = [_effort(outlook, best) for outlook in outlooks]
        for at, offer in enumerate(offers):
            # It would win but for its memory, whose first estimates are the least sure.
            if offer.cost().total(self.calls) < best < outlooks[at] and self._may_fit(offer):
                efforts[at] = max(efforts[at], _EFFORT_FOR_UNKNOWN)
        if len(offers) > 1 and leader.cost().memory < self.max_memory / 4:
            efforts[outlooks.index(best)] = sorted(efforts)[-2]  # No more than its rival needs.
        trials = [offer.next_trial() for offer in offers]
        at = min(range(len(offers)), key=lambda i: trials[i] / efforts[i])
        at_stake = self._at_stake(leader)
        is_worth_it = _TRIAL_SHARE * trials[at] / efforts[at] < at_stake
        if is_worth_it and self.spent + trials[at] <= self._most_trials(leader, at_stake):
            return offers[at]
        return None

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
        return min(offer.cost().total(self.calls), self._ceiling)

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
        cost = offer.cost()
        total = cost.total(self.calls) + 1
        fits = cost.memory <= self.max_memory and cost.work <= offer.work_limit
        return total if fits else _PENALTY * total


def shares_fate(offer: Offer[Product], failed: Offer[Product]) -> bool:
    """Whether an offer is likely to run out of memory, now that another has."""
    return offer.engine == failed.engine and offer.cost().memory >= failed.cost().memory / 2


def _effort(outlook: float, best: float) -> float:
    """An offer that looks worse gets less effort, but still some: early looks deceive."""
    if outlook == math.inf:
        return _EFFORT_FOR_UNKNOWN
    return max(1 / (1 + 4 * math.log2(outlook / best)), _LEAST_EFFORT)
