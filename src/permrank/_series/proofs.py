"""The ways to prove a rational generating function, as offers, and why none may serve."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache, partial

from permrank._classes.catalogue import is_rational_subclass
from permrank._classes.empty import sizes_up_to
from permrank._classes.few_simples import longest_member
from permrank._classes.subclasses.profiles import system_of
from permrank._native import OverBudget, Overrun
from permrank._planning.offers import Offer
from permrank._planning.plan import Plan
from permrank._planning.problem import Problem
from permrank._questions.fractions import Fractions
from permrank._series.rational import RationalFunction, polynomial, proved_fraction
from permrank._series.search import Search
from permrank._series.walks import Walks
from permrank._support.phrases import Phrase
from permrank._support.progress import report_share

AUTOMATON_NAME, EQUATIONS_NAME = "finite automaton", "linear equations"

_MOST_SOLVING_WORK = 5e9
"""Equations that take more than these few seconds seldom end at all."""

_USUAL_SOLVING_WORK, _USUAL_SEARCH_WORK = 1e7, 1e8
"""Neither can be foreseen. Equations are tried first, as they are the smaller as a rule."""


def fraction_offers(problem: Problem, question: Fractions) -> Iterator[Offer[RationalFunction]]:
    longest = longest_member(problem)
    if longest is not None:
        yield Offer("finite class", partial(_of_finite_class, problem, longest))
        return
    if is_linear(problem):
        yield Offer(EQUATIONS_NAME, partial(_solved, problem), _USUAL_SOLVING_WORK)
    if (search := Search(problem)).is_hopeful:
        yield Offer(AUTOMATON_NAME, partial(searched, search), _USUAL_SEARCH_WORK)


@lru_cache(maxsize=8)
def proved(problem: Problem) -> RationalFunction | None:
    """For counts at great lengths, of which a range asks for many."""
    built = Plan(list(fraction_offers(problem, Fractions())), problem.max_memory).build_best()
    return None if built is None else built[1]


def is_linear(problem: Problem) -> bool:
    """The equations of profiles are those of a whole class."""
    return not problem.conditions and is_rational_subclass(problem.basis)


def searched(search: Search) -> RationalFunction:
    if (walks := search.finish()) is None:
        raise OverBudget
    return proved_fraction(_reported(walks), walks.order)


def _reported(walks: Walks) -> Iterator[int]:
    """A proof takes up to twice as many counts as the order."""
    for length, count in enumerate(walks.counts()):
        report_share(length / (2 * walks.order))
        yield count


def _of_finite_class(problem: Problem, longest: int) -> RationalFunction:
    return RationalFunction(polynomial(sizes_up_to(problem, longest)), (1,))


def _solved(problem: Problem) -> RationalFunction:
    from permrank._classes.subclasses.equations import in_ratios

    try:
        system = system_of(problem.basis, _MOST_SOLVING_WORK, problem.max_memory)
        total = in_ratios(system, _MOST_SOLVING_WORK, problem.max_memory).total
    except Overrun:  # No more is allowed, so it must not be tried again.
        raise OverBudget from None
    above, below = (total.above + total.below).coeffs(), total.below.coeffs()  # With the empty one.
    return RationalFunction(tuple(map(int, above)), tuple(map(int, below)))


def no_proof(problem: Problem) -> str:
    search = Search(problem)
    if not search.is_certain and is_linear(problem):
        reason = "it is rational, but its equations are too large to solve"
    else:
        reason = search.obstacle()
    return Phrase(f"cannot prove a generating function for {problem.spell()}: ", reason)
