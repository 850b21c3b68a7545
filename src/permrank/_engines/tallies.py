"""Distributions of statistics from an automaton, with polynomials in place of counts."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterator

from permrank._engines.automata.declaration import Automaton
from permrank._engines.automata.images import Direction
from permrank._engines.automata.sums import in_gains, rising_forms
from permrank._engines.builders import AutomatonBuilder
from permrank._native import Distribution, distribute
from permrank._patterns.row import blank_row
from permrank._planning.builder import Allowance, Size
from permrank._planning.estimated import EstimatedOffer
from permrank._planning.offers import Offer
from permrank._planning.problem import Problem
from permrank._questions.tallies import Tallies, Tally
from permrank._statistics.expressions import Quantity

Quantities = tuple[Quantity, ...]


class DistributionBuilder(AutomatonBuilder[Distribution]):
    """It needs no graph."""

    def build(self, lengths: range, max_memory: int, allowance: Allowance) -> Distribution:
        n, tallied = lengths[-1], len(self.image.tallied)
        return distribute(self.recipe(n), tallied, n, max_memory, allowance)

    def measure(self, length: int, built: Distribution, allowance: Allowance) -> Size:
        return Size(built.work, built.peak_memory)


class TallyOffer(EstimatedOffer[Distribution, Tally]):
    def __init__(
        self,
        name: str,
        builder: DistributionBuilder,
        direction: Direction,
        tallied: Quantities,
        wanted: Quantities,
    ) -> None:
        """`tallied` has the rising forms that the wanted quantities are made of."""
        super().__init__(name, builder, str(direction))
        self._tallied, self._wanted = tallied, wanted

    def build(self, most_work: float = math.inf) -> Tally:
        n = self.estimator.n
        distribution = self.estimator.build(range(n, n + 1), self.allowance(most_work))
        values_of = self._values_from_totals()
        tally: Counter[tuple[int, ...]] = Counter()
        for totals, count in distribution.counts():
            if count:
                tally[values_of(totals)] += count
        return dict(tally)

    def _values_from_totals(self) -> Callable[[list[int]], tuple[int, ...]]:
        if not self.estimator.n:  # With no move, no remainder has been reported.
            return lambda totals: tuple(quantity.of(blank_row(0)) for quantity in self._wanted)
        sums = [
            (
                each.constant,
                [(self._tallied.index(form), times) for form, times in rising_forms(each)],
            )
            for each in map(in_gains, self._wanted)
        ]
        return lambda totals: tuple(
            [
                constant + sum([times * totals[at] for at, times in places])
                for constant, places in sums
            ]
        )


def tally_offers(
    automaton: Automaton, problem: Problem, question: Tallies
) -> Iterator[Offer[Tally]]:
    forms = dict.fromkeys(
        form for each in question.statistics for form, _ in rising_forms(in_gains(each))
    )
    # The polynomials are best spent on the form with the most values.
    tallied = tuple(sorted(forms, key=lambda form: -form.limits(problem.n)[1]))
    ways = automaton.directions if tallied else ()
    for builder, way in DistributionBuilder.for_images(automaton, problem, ways, tallied):
        yield TallyOffer(automaton.name, builder, Direction(way), tallied, question.statistics)
