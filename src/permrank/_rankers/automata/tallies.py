"""Distributions of statistics from a graph, with polynomials in place of counts."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator

from permrank._native import Graph, Readable, distribute_paths
from permrank._patterns.symmetry import SYMMETRIES, Symmetry
from permrank._rankers.automata.insertion import DIRECTIONS, InsertionAutomaton
from permrank._rankers.automata.prefix import PrefixAutomaton
from permrank._rankers.automata.tables import TableOffer, automaton_of
from permrank._rankers.automata.trials import Report
from permrank._rankers.offers import Offer, Request, Tally
from permrank._support.limits import MAX_AUTOMATON_LENGTH

_NEED_POSITIONS = frozenset({"inversions", "major_index"})
"""The insertion automaton knows no distances, so it cannot give these."""


class _TallyOffer(TableOffer[Tally]):
    automaton: PrefixAutomaton | InsertionAutomaton

    def __init__(
        self,
        automaton: PrefixAutomaton | InsertionAutomaton,
        symmetry: Symmetry,
        names: tuple[str, ...],
    ) -> None:
        super().__init__(automaton, Counter)
        self._symmetry, self._statistics = symmetry, [Readable[name] for name in names]
        # About how many values each statistic takes on the paths to one state.
        n, distinct = automaton.n, set(names)
        spreads = sorted(
            1 + (n * n / 12 if name in _NEED_POSITIONS else n / 4) for name in distinct
        )
        remembers = isinstance(automaton, PrefixAutomaton) and distinct != {"inversions"}
        self._cells_per_state = math.prod(s**0.7 for s in spreads[:-1]) * (1 + remembers * n / 8)
        self._words_per_cell = spreads[-1] * (1.5 + n * math.log2(n) / 500)

    def _from_graph(self, graph: Graph, report: Report) -> Tally:
        tally: Counter[tuple[int, ...]] = Counter()
        for values, count in distribute_paths(
            graph,
            self._statistics,
            isinstance(self.automaton, InsertionAutomaton),
            self._symmetry.reverse,
            self._symmetry.complement,
            report,
        ):
            tally[tuple(values)] += count
        return dict(+tally)

    def work(self) -> float:
        edges = self.automaton.additions.at(self.automaton.n) * self._cells_per_state
        return self.automaton.graph_work() + edges * (100 + self._words_per_cell)

    def memory(self, *, at_least: bool = False) -> float:
        n = self.automaton.n
        # Two levels are held, and the widest may have a good part of all the cells.
        cells = (
            self.automaton.cells.at(n, at_least=at_least) * self._cells_per_state * min(6 / n, 1)
        )
        return super().memory(at_least=at_least) + cells * (150 + 8 * self._words_per_cell)


def by_prefixes(request: Request) -> Iterator[Offer[Tally]]:
    for symmetry in SYMMETRIES if _can_read(request) else ():
        if not symmetry.inverse or set(request.statistics) == {"inversions"}:
            automaton = automaton_of(PrefixAutomaton, symmetry.of_basis(request.basis), request)
            yield _TallyOffer(automaton, symmetry, request.statistics)


def by_insertions(request: Request) -> Iterator[Offer[Tally]]:
    if _can_read(request) and _NEED_POSITIONS.isdisjoint(request.statistics):
        for symmetry in (DIRECTIONS["insertion-up"], DIRECTIONS["insertion-down"]):
            automaton = automaton_of(InsertionAutomaton, symmetry.of_basis(request.basis), request)
            yield _TallyOffer(automaton, symmetry, request.statistics)


def _can_read(request: Request) -> bool:
    readable = set(request.statistics) <= Readable.__members__.keys()
    return readable and 0 < request.n <= MAX_AUTOMATON_LENGTH
