"""The generating function of a class, and counts from its recurrence."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import islice, zip_longest

from permrank._methods.rational.fraction import Fraction, polynomial, proved_fraction
from permrank._methods.rational.search import MOST_BYTES, Search
from permrank._methods.subclasses.profiles import is_rational_subclass, system_of
from permrank._native import OverBudget, Overrun
from permrank._patterns.pattern import Basis
from permrank._planning.offers import Cost, Method, Offer
from permrank._planning.planner import Planner
from permrank._planning.problem import Problem
from permrank._statistics.conditions import Conditions
from permrank._support.limits import MAX_AUTOMATON_LENGTH, MAX_RANKED_LENGTH, LimitError
from permrank._support.messages import brief_bytes
from permrank._support.progress import working

_NAME = "finite automaton"

_SHORTEST = 41
"""Below this length a table needs too little of the automaton to pay for all of it."""

_MOST_STEPS = 3000
"""Up to here, going term by term is quicker than importing gmpy2."""

_MOST_SOLVING_WORK = 5e9


def generating_function(planner: Planner) -> Fraction:
    """Of every length, if the planner's is so great that each pattern and bound matters."""
    if (longest := planner.problem.longest) is not None:
        counts = planner.at_length(max(longest, 0)).counts(every_length=True)
        return Fraction(polynomial(counts), (1,))
    with working("Counting"):
        return _certain(planner.problem)


def _certain(problem: Problem) -> Fraction:
    """It raises LimitError unless a finite automaton or linear equations prove it."""
    max_memory = problem.max_memory
    if fraction := _proved(problem.basis, problem.conditions, max_memory):
        return fraction
    search = Search(problem)
    if not search.is_certain and _is_linear(problem):
        reason = "it is rational, but its equations are too large to solve"
    elif not search.is_hopeful and problem.conditions:
        reason = "no insertion automaton can follow those conditions"
    elif not search.is_hopeful:
        reason = "its insertion automaton is infinite in every direction"
    elif not search.is_certain:
        reason = "no finite insertion automaton was found"
    elif max_memory < MOST_BYTES:
        reason = (
            "its insertion automaton is finite, but too large for max_memory, "
            f"{brief_bytes(max_memory)}"
        )
    else:
        reason = "its insertion automaton is finite, but has too many states"
    raise LimitError(f"cannot prove a generating function for {problem.spell()}: {reason}")


class _RivalOfTables(Offer[Iterable[int]]):
    """Its trials are those of the search, and it has no price until that ends well."""

    is_formula = False

    def __init__(self, search: Search, problem: Problem) -> None:
        self.name, self._search, self._problem = _NAME, search, problem

    def build(self, most_work: float = math.inf) -> Iterable[int]:
        if fraction := _fraction_from(self._search):
            return _terms(fraction, self._problem)
        raise OverBudget

    def cost(self) -> Cost:
        walks, n = self._search.walks, self._problem.n
        return Cost(math.inf if walks is None else walks.work() + 100 * n * walks.order)

    def next_trial(self) -> float:
        return self._search.next_trial()

    def run_trial(self) -> float:
        return self._search.run_trial()


def _counts(problem: Problem) -> Iterator[Offer[Iterable[int]]]:
    search, n = Search(problem), problem.n
    if problem.longest is not None:
        return
    if n <= MAX_AUTOMATON_LENGTH:
        if search.is_hopeful:
            yield _RivalOfTables(search, problem)
        return
    is_linear, key = _is_linear(problem), (problem.basis, problem.conditions, problem.max_memory)
    # A search in doubt is a short one.
    if is_linear or search.is_certain or (search.is_hopeful and _proved(*key)):
        name = "linear equations" if is_linear else _NAME
        yield Offer(name, lambda: _terms(_needed(problem), problem), 1000 * n**1.25)


def _is_linear(problem: Problem) -> bool:
    """The equations of profiles are those of a whole class."""
    return not problem.conditions and is_rational_subclass(problem.basis)


def _terms(fraction: Fraction, problem: Problem) -> Iterable[int]:
    if problem.every_length:
        return islice(fraction.terms(), problem.n + 1)
    return [_term(fraction, problem.n, problem.max_memory)]


def _needed(problem: Problem) -> Fraction:
    try:
        return _certain(problem)
    except LimitError as error:
        limit = f"counts are limited to length {MAX_AUTOMATON_LENGTH:,}"
        raise LimitError(f"{error}, so {limit}") from None


@lru_cache(maxsize=8)
def _proved(basis: Basis, conditions: Conditions, max_memory: int) -> Fraction | None:
    problem = Problem(basis, 0, "any", max_memory, {}, conditions)
    if _is_linear(problem):
        with suppress(OverBudget, Overrun):
            return _solved(basis, max_memory)
    return _fraction_from(Search(problem))


def _solved(basis: Basis, max_memory: int) -> Fraction:
    from permrank._methods.subclasses.equations import in_ratios

    system = system_of(basis, _MOST_SOLVING_WORK, max_memory)
    total = in_ratios(system, _MOST_SOLVING_WORK, max_memory).total
    with_empty = (int(a + b) for a, b in zip_longest(total.above, total.below, fillvalue=0))
    return Fraction(polynomial(with_empty), tuple(map(int, total.below)))


def _fraction_from(search: Search) -> Fraction | None:
    walks = search.finish()
    return None if walks is None else proved_fraction(walks.counts(), walks.order)


def _term(fraction: Fraction, n: int, max_memory: int) -> int:
    # The recurrence holds once the numerator has ended.
    order = len(fraction.denominator) - 1
    skipped = max(len(fraction.numerator) - order, 0)
    if n <= _MOST_STEPS + skipped:
        return next(islice(fraction.terms(), n, None))
    from permrank._long.linear import far_term

    first = list(islice(fraction.terms(), skipped, skipped + 2 * order))
    return far_term(fraction.denominator, first, n - skipped, max_memory) if order else 0


METHOD = Method(
    _counts, shortest=_SHORTEST, longest=MAX_RANKED_LENGTH, features=("shading", "conditions")
)
