"""How a method answers a problem: with offers, each of which has a name and a cost.

Work is counted, never timed. Its unit is about a nanosecond of one core.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable
from typing import Any, Generic, Literal, NamedTuple, TypeVar

from permrank._planning.problem import Problem
from permrank._rankers.contract import Ranker, Sampler, Stepper
from permrank._support.limits import MAX_AUTOMATON_LENGTH

Product = TypeVar("Product", covariant=True)

Service = Literal["counts", "ranks", "steps", "tallies", "samples", "weighted", "fractions"]
"""What a method can be asked for. `Method` has a field for each."""

Tally = dict[tuple[int, ...], int]
"""How many members have each combination of values of some statistics."""

Coefficients = tuple[tuple[int, ...], tuple[int, ...]]
"""Those of a numerator and a denominator."""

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
    service: Service
    order: str
    place: int
    """Its place among that method's offers."""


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

    is_formula = True
    """Whether its cost is known with no trial."""
    is_search = False
    """Whether its trials are a search that soon ends, so that a refusal should wait for it."""
    can_spread = False
    """Whether its engine can also work on disk or on a cluster."""
    reorders = False
    """Whether it only sorts the members that another order gives."""
    may_have_few = False
    """For a sampler past the automata's length: whether there may be under 2⁶⁴ members."""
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

    def next_trial(self) -> float:
        """The expected work of a trial that would make the cost more exact, if there is one."""
        return math.inf

    def run_trial(self) -> float:
        """Run that trial, and give all the work that it took."""
        raise NotImplementedError

    def obstacle(self) -> Exception | None:
        """What a trial has found to rule it out, whatever the length and the budget."""
        return None


def _nothing(problem: Problem) -> Iterable[Any]:
    return ()


def _never(problem: Problem) -> bool:
    return False


class Method(NamedTuple):
    """A method's offers for each service. It is asked only about problems that it supports."""

    counts: Callable[[Problem], Iterable[Offer[Iterable[int]]]] = _nothing
    """For the problem's lengths."""
    ranks: Callable[[Problem], Iterable[Offer[Ranker]]] = _nothing
    """In the problem's order."""
    steps: Callable[[Problem], Iterable[Offer[Stepper]]] = _nothing
    """In that order too, and with nothing to build first."""
    tallies: Callable[[Problem], Iterable[Offer[Tally]]] = _nothing
    """By the problem's statistics."""
    samples: Callable[[Problem], Iterable[Offer[Sampler]]] = _nothing
    """Samplers that need no ranks."""
    weighted: Callable[[Problem], Iterable[Offer[Sampler]]] = _nothing
    """Samplers that follow the problem's weights."""
    fractions: Callable[[Problem], Iterable[Offer[Coefficients]]] = _nothing
    """Rational generating functions, which are of every length."""

    shortest: int = 0
    longest: int = MAX_AUTOMATON_LENGTH
    takes_shading: bool = False
    takes_conditions: bool = False
    can_spread: Callable[[Problem], bool] = _never
    """Whether it can count this on disk or on a cluster."""

    def supports(self, problem: Problem) -> bool:
        return (
            self.shortest <= problem.n <= self.longest
            and (self.takes_conditions or not problem.conditions)
            and (self.takes_shading or not problem.has_shading)
            and (not problem.resources.is_spread or self.can_spread(problem))
        )
