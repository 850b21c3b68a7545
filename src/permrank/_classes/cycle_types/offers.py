"""The offers for cycle types."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from permrank._classes.cycle_types import costs
from permrank._classes.cycle_types.shapes import (
    is_of_cycle_type,
    most_cycles,
    plain_shape,
)
from permrank._classes.cycle_types.shuffles import shuffle_offer
from permrank._patterns.symmetry import HALF_TURN, IDENTITY
from permrank._planning.methods import Method
from permrank._planning.offers import GMPY2_WORK, Cost, Offer, Product
from permrank._planning.problem import Problem
from permrank._questions.counts import Counts
from permrank._questions.ranks import Ranks
from permrank._questions.samples import Samples
from permrank._questions.tallies import Tallies, Tally
from permrank._rankers.contract import Ranker, Sampler
from permrank._statistics.expressions import Quantity
from permrank._support.limits import MAX_AUTOMATON_LENGTH, MAX_LENGTH, MAX_RANKED_LENGTH
from permrank._support.progress import piece_of_work

_NAME = "formula for cycle types"

_MOST_WORK = 2e12
"""About half an hour's, for one count or one rank. Past that there is no offer."""

_IMPORT_WORK = GMPY2_WORK / 8
"""What is charged for importing gmpy2. That happens only once, so a tiny table alone should win."""


def _serves(problem: Problem, statistics: Iterable[Quantity] = ()) -> bool:
    quantities = [each.quantity for each in problem.conditions] + list(statistics)
    return not problem.basis and bool(quantities) and all(map(is_of_cycle_type, quantities))


def _offer(make: Callable[[], Product], cost: Cost) -> Offer[Product]:
    return Offer(_NAME, make, _IMPORT_WORK + cost.work, cost.per_call, cost.memory)


def _counts(problem: Problem, question: Counts) -> Iterator[Offer[Iterable[int]]]:
    n, conditions, lengths = problem.n, problem.conditions, question.lengths(problem.n)
    if n > MAX_RANKED_LENGTH or not _serves(problem):
        return
    shape = plain_shape(conditions, n)

    def count(length: int) -> int:
        from permrank._classes.cycle_types.plain import plain_completions

        if shape:
            return int(plain_completions(shape._replace(n=length)).count)
        from permrank._classes.cycle_types.census import census_count  # It needs NumPy.

        return census_count(conditions, length, most_cycles(problem))

    def every_count() -> list[int]:
        found = []
        for index, length in enumerate(lengths):
            with piece_of_work(index, len(lengths)):
                found.append(count(length))
        return found

    work = (costs.of_plain(shape) if shape else costs.of_census(problem)).work
    work *= 1 + (len(lengths) - 1) / 2.5
    if work <= _MOST_WORK:
        yield _offer(every_count, Cost(work))


def _ranks(problem: Problem, question: Ranks) -> Iterator[Offer[Ranker]]:
    n, symmetry = problem.n, {"lex": IDENTITY, "colex": HALF_TURN}.get(question.order)
    if n > MAX_RANKED_LENGTH or symmetry is None or not _serves(problem):
        return
    shape = plain_shape(problem.conditions, n)

    def ranker() -> Ranker:
        from permrank._classes.cycle_types.general import general_completions
        from permrank._classes.cycle_types.lex import CycleTypeRanker
        from permrank._classes.cycle_types.plain import plain_completions

        if shape:
            return CycleTypeRanker(n, plain_completions(shape), symmetry)
        members = general_completions(problem.conditions, n, most_cycles(problem))
        return CycleTypeRanker(n, members, symmetry)

    cost = costs.of_plain(shape) if shape else costs.of_general_ranks(problem)
    if cost.total(1) <= _MOST_WORK:
        yield _offer(ranker, cost)


def _samples(problem: Problem, question: Samples) -> Iterator[Offer[Sampler]]:
    n = problem.n
    if not _serves(problem):
        return

    def from_census() -> Sampler:
        from permrank._classes.cycle_types.census import CensusSampler

        return CensusSampler(problem.conditions, n, most_cycles(problem))

    if (shape := plain_shape(problem.conditions, n)) and (offer := shuffle_offer(shape)):
        yield offer
    elif n <= MAX_AUTOMATON_LENGTH:
        yield _offer(from_census, costs.of_census(problem))


def _tallies(problem: Problem, question: Tallies) -> Iterator[Offer[Tally]]:
    def tally() -> Tally:
        from permrank._classes.cycle_types.census import census_tally

        return census_tally(
            problem.conditions, problem.n, most_cycles(problem), question.statistics
        )

    if problem.n <= MAX_AUTOMATON_LENGTH and _serves(problem, question.statistics):
        yield _offer(tally, costs.of_tally(problem, question.statistics))


METHOD = Method(
    {Counts: _counts, Ranks: _ranks, Tallies: _tallies, Samples: _samples},
    longest=MAX_LENGTH,
    takes_conditions=True,
)
