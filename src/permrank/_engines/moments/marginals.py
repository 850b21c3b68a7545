"""How many members have each value at each position. `native/moments/marginals.hpp` says how."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

from permrank._engines.automata.declaration import Automaton
from permrank._engines.automata.images import Direction
from permrank._engines.builders import AutomatonBuilder
from permrank._native import build_graph, count_marginals
from permrank._patterns.symmetry import Symmetry
from permrank._planning.builder import Allowance, Size
from permrank._planning.estimated import EstimatedOffer
from permrank._planning.offers import Offer
from permrank._planning.problem import Problem
from permrank._questions.moments import Marginals, Matrix

_CELL_WORK = 150
"""What Python takes for each count of the matrix."""


class _Counted(NamedTuple):
    size: Size
    counts: list[int]


class _MarginalBuilder(AutomatonBuilder[_Counted]):
    def build(self, lengths: range, max_memory: int, allowance: Allowance) -> _Counted:
        n = lengths[-1]
        graph = build_graph(self.recipe(n), n, False, 0, max_memory, allowance)
        work, counts = count_marginals(graph, allowance.after(graph.work))
        return _Counted(Size(graph.work + work + _CELL_WORK * n * n, graph.peak_memory), counts)

    def measure(self, length: int, built: _Counted, allowance: Allowance) -> Size:
        return built.size


class _MarginalOffer(EstimatedOffer[_Counted, Matrix]):
    def __init__(self, builder: _MarginalBuilder, way: Symmetry) -> None:
        super().__init__(f"marks on the {builder.automaton.name}", builder, str(Direction(way)))
        self._way = way

    def build(self, most_work: float = math.inf) -> Matrix:
        n = self.estimator.n
        counts = self.estimator.build(range(n, n + 1), self.allowance(most_work)).counts
        rows = [counts[start : start + n] for start in range(0, n * n, n or 1)]
        if self._way.reverse:
            rows.reverse()
        return [list(column) for column in zip(*rows, strict=True)] if self._way.inverse else rows


def marginal_offers(
    automaton: Automaton, problem: Problem, question: Marginals
) -> Iterator[Offer[Matrix]]:
    ways = () if automaton.kind else automaton.directions
    for builder, way in _MarginalBuilder.for_images(automaton, problem, ways):
        yield _MarginalOffer(builder, way)
