"""How a method answers a question: with offers, each of which has a name and a cost.

Work is counted, never timed. Its unit is about a nanosecond of one core.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable
from typing import Any, Generic, NamedTuple, TypeVar

Product = TypeVar("Product", covariant=True)
Item = TypeVar("Item")

SLIGHT_WORK = 3e6
"""Too little to be worth choosing over: about what it takes to gather and weigh all the offers."""

GMPY2_WORK = FLINT_WORK = 4e7
"""That of importing each library, as measured."""


class Cost(NamedTuple):
    """What is expected of an offer."""

    work: float = 0
    """Of building it. This is infinite while it is not known."""
    per_call: float = 0
    """The work of one rank, unrank or sample, once it is built."""
    memory: float = 0
    least_memory: float = 0
    """The fewest bytes that are plausible."""

    @property
    def is_known(self) -> bool:
        return self.work < math.inf

    def total(self, calls: int) -> float:
        return self.work + calls * self.per_call


FREE = Cost()
UNKNOWN = Cost(math.inf)


class Identity(NamedTuple):
    """It picks out the same offer in every planner of one sequence."""

    method: int
    """Its place among the methods."""
    question: type
    order: str
    place: int
    """Its place among that method's offers."""


class Handicap(NamedTuple):
    """An offer is chosen as if it were so many times its work, and then so much more."""

    factor: float = 1
    work: float = 0


class Lineage(NamedTuple):
    """What an offer rests on. The sooner two offers differ in this, the less they share."""

    core: str
    engine: str
    direction: str


class Offer(Generic[Product]):
    """One way to make counts, a ranker or the like. A subclass may learn its cost by trials."""

    identity: Identity
    """The planner sets it."""
    direction = ""
    """For display, like the name. It tells the offer from others of its engine."""
    order = ""
    """That of a ranker. The planner sets it."""
    threads: int | None = None
    """And so many for its build, if the user has said."""

    is_formula = True
    """Whether its cost is known with no trial."""
    is_search = False
    """Whether its trials are a search that soon ends, so that a refusal should wait for it."""
    can_spread = False
    """Whether its engine can also work on disk or on a cluster."""
    outruns_levels = False
    """Whether it is exponential, but so much quicker than those that saved progress is no gain."""
    reorders = False
    """Whether it only sorts the members that another order gives."""
    may_have_few = False
    """For a sampler past the automata's length: whether there may be under 2⁶⁴ members."""
    handicap = Handicap()
    work_limit = math.inf
    """It does not fit if it would take more work than this."""

    def __init__(
        self,
        name: str,
        make: Callable[[], Product],
        work: float = 0,
        per_call: float = 0,
        memory: float = 0,
    ) -> None:
        self.name, self._make, self._cost = name, make, Cost(work, per_call, memory, memory)

    def __str__(self) -> str:
        return f"{self.name}, {self.direction}" if self.direction else self.name

    @property
    def engine(self) -> Hashable:
        """It is equal for offers that differ only in their direction."""
        return self

    @property
    def lineage(self) -> Lineage:
        return Lineage(self.name, self.name, self.direction)

    def build(self, most_work: float = math.inf) -> Product:
        """It raises `OverBudget` if the memory runs out, and `Overrun` if it gives up."""
        return self._make()

    def stream(self: Offer[Iterable[Item]], most_work: float) -> Iterable[Item]:
        """Like `build`, but it may give each item as soon as that is known."""
        return self.build(most_work)

    def cost(self) -> Cost:
        return self._cost

    def cautious_memory(self) -> float:
        """What advice assumes that it needs, where a real build would be too dear a check."""
        return self.cost().memory

    def foreseen_lengths(self) -> range:
        """Those for which `cost_at` has an answer."""
        return range(0)

    def cost_at(self, length: int) -> Cost:
        """What the same offer would cost at another length. It never falls as that grows."""
        raise NotImplementedError

    def share_trials(self, estimator_for: Callable[[Any], Any]) -> None:
        """The planner calls this at once, with what gives its estimator for a builder."""

    def next_trial(self) -> float:
        """The expected work of a trial that would make the cost more exact, if there is one."""
        return math.inf

    def run_trial(self) -> float:
        """Run that trial, and give all the work that it took."""
        raise NotImplementedError

    def obstacle(self) -> Exception | None:
        """What a trial has found to rule it out, whatever the length and the budget."""
        return None
