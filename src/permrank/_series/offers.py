"""Rational generating functions as a method: the fraction, and counts from its recurrence."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from itertools import islice

from permrank._engines.automata.insertion import AUTOMATON as INSERTION
from permrank._planning.description import EVERY_LENGTH
from permrank._planning.methods import Method
from permrank._planning.offers import FLINT_WORK, UNKNOWN, Cost, Lineage, Offer
from permrank._planning.problem import Problem
from permrank._questions.counts import Counts, Terms
from permrank._questions.fractions import Fractions
from permrank._series.proofs import (
    AUTOMATON_NAME,
    EQUATIONS_NAME,
    fraction_offers,
    is_linear,
    no_proof,
    proved,
    searched,
)
from permrank._series.rational import RationalFunction
from permrank._series.search import Search
from permrank._support.limits import MAX_AUTOMATON_LENGTH, MAX_RANKED_LENGTH, LimitError
from permrank._support.phrases import Phrase

_SHORTEST = 41
"""Below this length a table needs too little of the automaton to pay for all of it."""

_FAR_TERM_WORK = 10
"""Times n^1.25, about the work of one far term of a recurrence of order ten. The order is not known
before the proof, so a longer recurrence gives notice by its pace."""

_MOST_STEPS = 3000
"""Up to here, going term by term is quicker than importing gmpy2."""


class _RivalOfTables(Offer[Iterable[int]]):
    """Its trials are those of the search, and its cost is unknown until that ends well."""

    name = AUTOMATON_NAME
    is_formula, is_search = False, True

    def __init__(self, search: Search, problem: Problem, question: Counts) -> None:
        self._search, self._problem, self._question = search, problem, question

    @property
    def lineage(self) -> Lineage:
        return Lineage(INSERTION.core, INSERTION.name, self.direction)

    def build(self, most_work: float = math.inf) -> Iterable[int]:
        return _terms(searched(self._search), self._problem, self._question)

    def cost(self) -> Cost:
        walks = self._search.walks
        if walks is None:
            return UNKNOWN
        return Cost(FLINT_WORK + walks.work() + 100 * self._problem.n * walks.order)

    def next_trial(self) -> float:
        return self._search.next_trial()

    def run_trial(self) -> float:
        return self._search.run_trial()


def _counts(problem: Problem, question: Counts) -> Iterator[Offer[Iterable[int]]]:
    n = problem.n
    if problem.longest is not None:
        return
    search = Search(problem)
    if n <= MAX_AUTOMATON_LENGTH:
        if search.is_hopeful:
            yield _RivalOfTables(search, problem, question)
        return
    # A search in doubt is a short one, and is made now.
    if is_linear(problem) or search.is_certain or (search.is_hopeful and _proved(problem)):
        name = EQUATIONS_NAME if is_linear(problem) else AUTOMATON_NAME
        yield Offer(
            name, lambda: _terms(_needed(problem), problem, question), _FAR_TERM_WORK * n**1.25
        )


def _proved(problem: Problem) -> RationalFunction | None:
    return proved(problem._replace(n=EVERY_LENGTH))


def _needed(problem: Problem) -> RationalFunction:
    if fraction := _proved(problem):
        return fraction
    limit = f"counts are limited to length {MAX_AUTOMATON_LENGTH:,}"
    raise LimitError(Phrase(no_proof(problem), f", so {limit}"))


def _terms(fraction: RationalFunction, problem: Problem, question: Counts) -> Iterable[int]:
    if isinstance(question, Terms):
        return islice(fraction.terms(), problem.n + 1)
    return [_term(fraction, problem.n, problem.max_memory)]


def _term(fraction: RationalFunction, n: int, max_memory: int) -> int:
    # The recurrence holds once the numerator has ended.
    order = len(fraction.denominator) - 1
    skipped = max(len(fraction.numerator) - order, 0)
    if n <= _MOST_STEPS + skipped:
        return next(islice(fraction.terms(), n, None))
    from permrank._long.linear import far_term

    first = list(islice(fraction.terms(), skipped, skipped + 2 * order))
    return far_term(fraction.denominator, first, n - skipped, max_memory) if order else 0


METHOD = Method(
    {Counts: _counts, Fractions: fraction_offers},
    shortest=_SHORTEST,
    longest=MAX_RANKED_LENGTH,
    takes_shading=True,
    takes_conditions=True,
)
