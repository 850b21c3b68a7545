"""The method that any automaton gives: counts, ranks, samples, tallies and moments."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

from permrank._engines.automata.declaration import Automaton
from permrank._engines.automata.images import Direction
from permrank._engines.graphs import GraphBuilder, TableOffer
from permrank._engines.tallies import tally_offers
from permrank._native import Table, TableKernel
from permrank._patterns.symmetry import Symmetry
from permrank._planning.methods import Answer, Method
from permrank._planning.offers import Offer
from permrank._planning.problem import Problem
from permrank._questions.counts import Counts
from permrank._questions.moments import Marginals, Matrix, Moments, PowerSums
from permrank._questions.ranks import Ranks
from permrank._questions.samples import Samples
from permrank._questions.tallies import Tallies
from permrank._questions.weighted import WeightedSamples
from permrank._rankers.contract import Ranker, Sampler
from permrank._rankers.kernel import KernelRanker
from permrank._rankers.lex import LexRanker

LONGEST_FRONTIER = 64
"""Past this length, only a graph that works out each move once is worth a try in memory. Up to it,
frontiers try the bases with the same counts, so that graphs need not."""


def table_method(*automata: Automaton) -> Method:
    def of_each(offers: Callable[[Automaton, Problem, Any], Iterable[Offer[Any]]]) -> Answer:
        return lambda problem, question: (
            offer for automaton in automata for offer in offers(automaton, problem, question)
        )

    answers: dict[type, Answer] = {
        Counts: of_each(_counts),
        Ranks: of_each(_ranks),
        Tallies: of_each(tally_offers),
        Moments: of_each(_moments),
        Marginals: of_each(_marginals),
        Samples: of_each(_samples),
        WeightedSamples: of_each(_weighted),
    }
    return Method(answers, takes_shading=True, takes_conditions=True)


def _counts(
    automaton: Automaton, problem: Problem, question: Counts
) -> Iterator[Offer[Iterable[int]]]:
    lengths = question.lengths(problem.n)

    def sizes(table: Table) -> Iterable[int]:
        return map(table.size, lengths)

    is_long = problem.n > LONGEST_FRONTIER
    for builder, way in GraphBuilder.for_counts(automaton, problem, with_equivalents=is_long):
        yield TableOffer(automaton.name, builder, way, sizes, shortest=lengths.start)


def _ranks(automaton: Automaton, problem: Problem, question: Ranks) -> Iterator[Offer[Ranker]]:
    if (symmetry := automaton.orders.get(question.order)) is None:
        return
    kind = LexRanker if automaton.single_slots else KernelRanker

    def ranker(table: Table) -> Ranker:
        return kind(TableKernel(table), symmetry)

    for builder, _ in GraphBuilder.for_images(automaton, problem, [symmetry]):
        yield TableOffer(automaton.name, builder, Direction(symmetry), ranker, for_ranks=True)


def _samples(automaton: Automaton, problem: Problem, question: Samples) -> Iterator[Offer[Sampler]]:
    """From a table whose order has no name. Any other is offered for its ranks."""

    def sampler(symmetry: Symmetry, table: Table) -> Sampler:
        return KernelRanker(TableKernel(table), symmetry)

    ways = () if automaton.orders else automaton.directions
    for builder, way in GraphBuilder.for_images(automaton, problem, ways):
        use = partial(sampler, way)
        yield TableOffer(automaton.name, builder, Direction(way), use, for_ranks=True)


def _moments(
    automaton: Automaton, problem: Problem, question: Moments
) -> Iterator[Offer[list[PowerSums]]]:
    from permrank._engines.moments.totals import total_offers  # A count need not import it.

    return total_offers(automaton, problem, question)


def _marginals(
    automaton: Automaton, problem: Problem, question: Marginals
) -> Iterator[Offer[Matrix]]:
    from permrank._engines.moments.marginals import marginal_offers

    return marginal_offers(automaton, problem, question)


def _weighted(
    automaton: Automaton, problem: Problem, question: WeightedSamples
) -> Iterator[Offer[Sampler]]:
    from permrank._engines.weighted import weighted_offers  # Fractions are slow to import.

    return weighted_offers(automaton, problem, question)
