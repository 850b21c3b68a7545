"""Gathers the methods' offers for one sequence, and says what they cannot do."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, TypeVar

from permrank._planning.offers import Cost, Method, Offer
from permrank._planning.plan import BRIEF_TRIALS, SLIGHT_WORK, Plan
from permrank._planning.problem import CONCRETE_ORDERS, Description, Means
from permrank._rankers.contract import Ranker, Sampler
from permrank._support.concurrency import cached_property
from permrank._support.limits import (
    DEFAULT_MAX_MEMORY,
    MAX_AUTOMATON_LENGTH,
    MAX_LENGTH,
    MAX_RANKED_LENGTH,
    LimitError,
)
from permrank._support.messages import brief_bytes

Product = TypeVar("Product")

_USUAL_CALLS = 1000
"""The order "any" is the quickest for this many calls."""

_MOST_SPREAD_TRIALS = 2e10
"""Trials are not saved, and run on one machine."""


class Planner:
    def __init__(
        self, description: Description, max_memory: int, methods: Callable[[], Iterable[Method]]
    ) -> None:
        self.description, self._methods = description, methods
        self.problem = description.problem(max_memory)

    def at_length(self, n: int) -> Planner:
        return Planner(self.description._replace(n=n), self.problem.max_memory, self._methods)

    def in_order(self, order: str) -> Planner:
        """It shares the trials."""
        other = self.at_length(self.problem.n)
        other.description = self.description._replace(order=order)
        other.problem = self.problem
        return other

    def offers(self, service: str, **changes: Any) -> list[Offer[Any]]:
        """A free offer is the only one, so the methods after it are not even imported."""
        offers = []
        for offer in self._each_offer(service, **changes):
            if offer.cost() == Cost():
                return [offer]
            offers.append(offer)
        return offers

    def _each_offer(self, service: str, **changes: Any) -> Iterator[Offer[Any]]:
        problem = self.problem._replace(**changes)
        for method in self._methods():
            for offer in getattr(method, service)(problem) if method.supports(problem) else ():
                offer.order = problem.order if service == "ranks" else ""
                yield offer

    def _count_offers(self, every_length: bool, means: Means) -> list[Offer[Any]]:
        """To gather them all can be more work than a small count, so a slight one ends that."""
        offers = []
        for offer in self._each_offer("counts", every_length=every_length, means=means):
            if not offer.next_trial():
                offer.run_trial()
            cost = offer.cost()
            if cost.work <= SLIGHT_WORK and cost.memory <= self.problem.max_memory:
                return [offer]
            offers.append(offer)
        return offers

    def rank_offers(self, *orders: str) -> list[Offer[Ranker]]:
        return [offer for order in orders for offer in self.offers("ranks", order=order)]

    def sample_offers(self) -> list[Offer[Sampler]]:
        return self.offers("samples") + self.rank_offers(*CONCRETE_ORDERS)

    def plan(
        self, offers: Sequence[Offer[Product]], calls: int = 0, ceiling: float = math.inf
    ) -> Plan[Product]:
        return Plan(offers, self.problem.max_memory, calls, ceiling)

    def free_ranks(self) -> Offer[Ranker] | None:
        offers = self.rank_offers(self.description.order.replace("any", "lex"))
        return offers[0] if offers and offers[0].cost() == Cost() else None

    @cached_property
    def order(self) -> str:
        """The concrete order. It may take trials to find."""
        if self.description.order != "any" or self.free_ranks():
            return self.description.order.replace("any", "lex")
        draw = self.seeded_draw
        best = draw if draw and draw.order else self._neutral_choice(samplers=False)
        return best.order if best else "lex"

    @cached_property
    def seeded_draw(self) -> Offer[Any] | None:
        """What draws seeded samples in the order "any"."""
        return self._neutral_choice(samplers=True) if self.description.order == "any" else None

    def counts(self, *, every_length: bool = False, means: Means | None = None) -> list[int]:
        """The size, or the size for each length up to n."""
        n, longest = self.problem.n, self.problem.longest
        if every_length and longest is not None and n > longest:
            shorter = self.at_length(longest) if longest >= 0 else None
            first = shorter.counts(every_length=True, means=means) if shorter else []
            return first + [0] * (n + 1 - len(first))
        given = means or Means()
        local = given._replace(executor=None, folder=None)
        offers = self._count_offers(every_length, local)
        if not offers:
            raise self.too_long(counting=True)
        if given.is_spread and (found := self._spread_counts(offers, every_length, given)):
            return found
        plan = self.plan(offers)
        if (built := plan.run()) is not None:
            return list(built[1])
        may_spread = means and self.offers("counts", means=Means(executor=means))
        advice = "; with checkpoint=FOLDER, the rest goes to disk" * bool(may_spread)
        raise LimitError(f"{self.refusal(plan)}{advice}")

    def _spread_counts(
        self, local: list[Offer[Any]], every_length: bool, means: Means
    ) -> list[int] | None:
        """A count that stays in memory is taken only if it is a formula, or far cheaper."""
        if any(offer.is_formula for offer in local):
            return None
        if not (offers := self.offers("counts", every_length=every_length, means=means)):
            return None
        budget, names = self.problem.max_memory, {offer.name for offer in offers}
        rivals = [offer for offer in local if offer.name not in names]
        for most_trials in (BRIEF_TRIALS / 20, _MOST_SPREAD_TRIALS):
            plan = Plan(offers, budget, most_trials=most_trials)
            ceiling = min(plan.price / 10, 5 * most_trials)
            if plan.price > BRIEF_TRIALS and (built := self.plan(rivals, 0, ceiling).run()):
                return list(built[1])
        if built := plan.run():
            return list(built[1])
        raise LimitError(
            f"counting this class at length {self.problem.n} would take years of one core; "
            f"lengths up to about {min(plan.reach(), self.problem.n - 1)} would not"
        )

    def longest_with(self, members: int) -> int:
        """The length, below n, before the first at which there are more than so many members."""

        def has_more(length: int) -> bool:
            return self.at_length(length).counts()[0] > members

        bound = 16
        while bound < self.problem.n and not has_more(bound):
            bound += bound // 2
        return bisect_left(range(min(bound, self.problem.n)), True, key=has_more) - 1

    def explanation(self) -> str:
        """It has trials of its own, so that asking changes no later choice."""
        fresh, order = self.at_length(self.problem.n), self.description.order
        ranks: Sequence[Offer[Any]]
        samples: Sequence[Offer[Any]]
        if free := fresh.free_ranks():
            ranks = samples = [free]
        else:
            ranks = fresh.rank_offers(*(CONCRETE_ORDERS if order == "any" else [order]))
            samples = fresh.sample_offers()
        jobs: list[tuple[str, Sequence[Offer[Any]], int]] = [
            ("Count", fresh.offers("counts"), 0),
            ("Ranks", ranks, _USUAL_CALLS if order == "any" else 1),
            ("Samples with no seed", samples, 1),
        ]
        budget = self.problem.max_memory
        lines = [f"{self.description.spell()}, within {brief_bytes(budget)}"]
        for title, offers, calls in jobs:
            plan = Plan(offers, budget, calls, most_trials=BRIEF_TRIALS / 2)
            for best in plan.choices[:1]:  # To choose takes fewer trials than to see far.
                while best.next_trial() < BRIEF_TRIALS / 10:
                    best.run_trial()
                plan = Plan(offers, budget, calls, most_trials=0)
            lines.append(f"{title}: {plan.explain(self.problem.n)}")
        return "\n".join(lines)

    def refusal(self, plan: Plan[Any]) -> LimitError:
        if not plan.costs:
            return self.too_long()
        fits, budget = min(plan.reach(), self.problem.n - 1), self.problem.max_memory
        message = (
            f"the table for this class at length {self.problem.n} needs more than max_memory, "
            f"{brief_bytes(budget)}; "
            + (
                f"lengths up to about {fits} fit"
                if fits > 0
                else "that is too little for any table"
            )
        )
        if orders := {offer.order for offer in plan.costs} - {""}:
            others = self.rank_offers(*(order for order in CONCRETE_ORDERS if order not in orders))
            second = Plan(others, budget, _USUAL_CALLS, most_trials=BRIEF_TRIALS)
            for offer in second.surely_fitting()[:1]:
                message += f"; order={offer.order!r} would reach this length"
        return LimitError(message)

    def too_long(self, *, counting: bool = False) -> LimitError:
        name = self.problem.spell()
        counted, sampled = min(self._longest("counts"), MAX_RANKED_LENGTH), self._longest("samples")
        if counted == sampled == MAX_AUTOMATON_LENGTH:
            return LimitError(
                f"{name} has no special method, so its length is "
                f"limited to {MAX_AUTOMATON_LENGTH:,}, and for counts and ranks by max_memory"
            )
        reach = f"in {name}, counts are limited to length {counted:,}"
        if counting:
            return LimitError(reach)
        if sampled > MAX_AUTOMATON_LENGTH:
            reach += f", samples with no seed or with order='any' to {sampled:,}"
        return LimitError(f"{reach}, and ranks to {MAX_AUTOMATON_LENGTH:,}")

    def _longest(self, service: str) -> int:
        """The greatest length with an offer, if that is past the automata's."""
        longer = range(MAX_AUTOMATON_LENGTH + 1, MAX_LENGTH + 1)
        refused = bisect_left(longer, True, key=lambda n: not self.offers(service, n=n, notes={}))
        return MAX_AUTOMATON_LENGTH + refused

    def _neutral_choice(self, *, samplers: bool) -> Offer[Any] | None:
        """Choices that users can see are made apart from the budget, and from earlier trials."""
        neutral = Planner(self.description, DEFAULT_MAX_MEMORY, self._methods)
        offers = neutral.sample_offers() if samplers else neutral.rank_offers(*CONCRETE_ORDERS)
        best = next(iter(neutral.plan(offers, _USUAL_CALLS).costs), None)
        if self.problem.max_memory == DEFAULT_MAX_MEMORY:
            self.problem.notes.update(neutral.problem.notes)
        return best
