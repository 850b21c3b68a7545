"""A question, and the planner that gathers the methods' offers for it."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from copy import copy
from functools import wraps
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from permrank._native import Overrun
from permrank._planning.description import Description
from permrank._planning.methods import Method
from permrank._planning.offers import FREE, Identity, Offer
from permrank._planning.plan import BRIEF_TRIALS, Plan
from permrank._planning.problem import Problem, problem_of
from permrank._support.arguments import thread_count

if TYPE_CHECKING:
    from permrank._planning.builder import Builder
    from permrank._planning.estimator import Estimator

Product = TypeVar("Product")


class Question(Generic[Product]):
    """Something that methods can be asked for. A subclass holds just its own arguments."""

    has_length = True
    """If not, it is about all lengths at once, and a method's limits on the length do not apply."""
    order = ""
    """That of its product, if it has one."""

    def offers(self, planner: Planner) -> list[Offer[Product]]:
        """Every offer, or the first that is good enough: then no later method is even imported."""
        offers = []
        for offer in planner.every_offer(self):
            if self.is_good_enough(offer, planner.problem):
                return [offer]
            offers.append(offer)
        return offers

    def is_good_enough(self, offer: Offer[Product], problem: Problem) -> bool:
        return offer.cost() == FREE

    def for_advice(self) -> Question[Product]:
        """What to ask at another length. It must not touch a user's folder or callback."""
        return self

    def in_other_orders(self, planner: Planner) -> Question[Any] | None:
        """What the user would be asking, had they named another order."""
        return None


class Account:
    """The work that some inner planners may spend, in all."""

    def __init__(self, most_work: float) -> None:
        self.most_work, self.work = most_work, 0.0

    def charge(self, work: float) -> None:
        self.work += work
        if self.work > self.most_work:
            raise Overrun


class Planner:
    """For one class at one length. All its offers that rest on one builder share its trials."""

    def __init__(
        self,
        description: Description,
        max_memory: int,
        methods: Callable[[], Iterable[Method]],
        *,
        threads: int | None = None,
        account: Account | None = None,
        settles_length: bool = True,
    ) -> None:
        """An inner planner serves another method or a search, and has an account.

        Unless it `settles_length`, its methods must follow any condition on the length themselves.
        """
        self.description, self.methods = description, methods
        self.threads, self._account = threads, account
        self._settles_length = settles_length
        self.problem = problem_of(description, max_memory, settles_length)
        self.estimators: dict[Hashable, Estimator[Any]] = {}
        self._shorter_estimators: dict[Hashable, Estimator[Any]] = {}
        self._settled: dict[object, Any] = {}

    @property
    def is_inner(self) -> bool:
        """If so, it gives no notice and no advice."""
        return self._account is not None

    @property
    def work_left(self) -> float:
        return self._account.most_work - self._account.work if self._account else math.inf

    def charge(self, work: float) -> None:
        """For work that is done or about to be. It may raise `Overrun`."""
        if self._account:
            self._account.charge(work)

    def about(self, description: Description, account: Account | None = None) -> Planner:
        """One with the same means, and trials of its own."""
        return Planner(
            description,
            self.problem.max_memory,
            self.methods,
            threads=self.threads,
            account=account or self._account,
            settles_length=self._settles_length,
        )

    def following_length(self) -> Planner:
        """One whose methods know which lengths are left out. They are slower for that, but a
        user's function is not called at those lengths, and a folder has 0 for them."""
        other = copy(self)
        other._settles_length = False
        return other.about(self.description)

    def at_length(self, n: int) -> Planner:
        return self.about(self.description._replace(n=n))

    def going_on_to(self, n: int) -> Planner:
        """One for a greater length, which starts from what this one's trials and builds show."""
        longer = self.at_length(n)
        longer._shorter_estimators = self.estimators
        return longer

    def in_order(self, order: str) -> Planner:
        """One that shares the trials."""
        other = copy(self)
        other.description, other._settled = self.description._replace(order=order), {}
        return other

    def every_offer(self, question: Question[Product]) -> Iterator[Offer[Product]]:
        for number, method in enumerate(self.methods()):
            for place, offer in enumerate(method.offers(self.problem, question)):
                offer.order, offer.threads = question.order, self.threads
                offer.identity = Identity(number, type(question), question.order, place)
                offer.share_trials(self._estimator_for)
                yield offer

    def plan(
        self,
        offers: Sequence[Offer[Product]],
        calls: int = 0,
        ceiling: float = math.inf,
        most_trials: float = BRIEF_TRIALS,
    ) -> Plan[Product]:
        return Plan(offers, self.problem.max_memory, calls, ceiling, most_trials)

    def _estimator_for(self, builder: Builder[Any]) -> Estimator[Any]:
        from permrank._planning.estimator import Estimator  # A formula needs none.

        if (identity := builder.identity) not in self.estimators:
            problem = self.problem
            made = Estimator(builder, problem.n, problem.max_memory, thread_count(self.threads))
            if shorter := self._shorter_estimators.get(identity):
                made.learn_from(shorter)
            self.estimators[identity] = made
        return self.estimators[identity]


def once_per_planner(settle: Callable[[Planner], Product]) -> Callable[[Planner], Product]:
    @wraps(settle)
    def settled(planner: Planner) -> Product:
        if settle not in planner._settled:
            planner._settled.setdefault(settle, settle(planner))
        found: Product = planner._settled[settle]
        return found

    return settled
