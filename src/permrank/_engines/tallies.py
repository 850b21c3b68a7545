"""Distributions of statistics from an automaton, with polynomials in place of counts."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator

from permrank._engines.automata.declaration import Automaton
from permrank._engines.automata.images import DIRECTIONS, direction_name
from permrank._engines.builders import AutomatonBuilder
from permrank._native import Distribution, distribute
from permrank._planning.builder import Allowance, Size
from permrank._planning.estimated import EstimatedOffer
from permrank._planning.estimator import Estimator
from permrank._planning.offers import Cost, Offer, Tally
from permrank._planning.problem import Problem
from permrank._statistics.statistic import Statistic

Statistics = tuple[Statistic, ...]


class DistributionBuilder(AutomatonBuilder[Distribution]):
    """It needs no graph."""

    def build(self, lengths: range, max_memory: int, allowance: Allowance) -> Distribution:
        n, tallied = lengths[-1], sum(track.is_tallied for track in self.image.tracks)
        return distribute(self.recipe(n), tallied, n, max_memory, allowance)

    def measure(self, length: int, built: Distribution, allowance: Allowance) -> Size:
        return Size(built.work, built.peak_memory)


class TallyOffer(EstimatedOffer[Distribution, Tally]):
    def __init__(
        self,
        name: str,
        estimator: Estimator[Distribution],
        direction: str,
        tallied: Statistics,
        wanted: Statistics,
    ) -> None:
        """`tallied` has each statistic that is wanted once, in the order of the tracks."""
        super().__init__(name, estimator, direction)
        self._places = [(tallied.index(statistic), statistic.is_property) for statistic in wanted]

    def cost_of(self, length: int, size: Size) -> Cost:
        return Cost(size.work, memory=size.memory)

    def build(self, most_work: float = math.inf) -> Tally:
        n = self.estimator.n
        distribution = self.estimator.build(range(n, n + 1), self.allowance(most_work))
        tally: Counter[tuple[int, ...]] = Counter()
        for totals, count in distribution.counts():
            # The total of a property is its faults.
            values = (
                1 - totals[at] if is_property else totals[at] for at, is_property in self._places
            )
            tally[tuple(values)] += count
        return dict(+tally)


def tally_offers(automaton: Automaton, problem: Problem) -> Iterator[Offer[Tally]]:
    # The polynomials are best spent on the statistic with the most values.
    distinct = dict.fromkeys(problem.statistics)
    tallied = tuple(sorted(distinct, key=lambda statistic: -statistic.greatest(problem.n)))
    simplified = problem._replace(statistics=tallied)
    for estimator, way in DistributionBuilder.estimators(
        automaton, simplified, DIRECTIONS.values()
    ):
        yield TallyOffer(
            automaton.name, estimator, direction_name(way), tallied, problem.statistics
        )
