"""Offers of a count or a ranker from the table of any automaton."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from permrank._native import OverBudget
from permrank._patterns.pattern import Basis
from permrank._rankers.automata.trials import Automaton, Report
from permrank._rankers.offers import Offer, Request
from permrank._support.progress import report_share

Product = TypeVar("Product")
Kind = TypeVar("Kind", bound=Automaton[Any, Any])

_FIXED_BYTES = 32 << 10
"""What even the least sets of states take. The budget is not charged for it."""


def automaton_of(kind: type[Kind], basis: Basis, request: Request) -> Kind:
    """The offers for one sequence share each automaton, and so its trials."""
    key = kind, frozenset(basis)
    if key not in request.notes:
        request.notes[key] = kind(basis, request.n, request.max_memory + _FIXED_BYTES)
    automaton: Kind = request.notes[key]
    return automaton


class TableOffer(Offer[Product]):
    def __init__(
        self,
        automaton: Automaton[Any, Any],
        use: Callable[[Any], Product],
        *,
        for_ranks: bool = False,
        every_length: bool = False,
        per_call: float | None = None,
    ) -> None:
        self.automaton, self._use = automaton, use
        self._per_call = 50.0 * automaton.n if per_call is None else per_call
        self._for_ranks, self._every_length = for_ranks, every_length

    @property
    def method(self) -> type:
        return type(self.automaton)

    def build(self) -> Product:
        try:
            return self._build()
        except OverBudget:
            self.automaton.has_overrun = True
            raise

    def is_proven(self) -> bool:
        return self.automaton.is_understood()

    def _build(self) -> Product:
        automaton = self.automaton
        first, total = min(automaton.graph_work(), 1e18), min(self.work(), 1e18)
        graph = automaton.build_graph(
            self._every_length, lambda work: report_share(min(work, first) / total)
        )
        return self._from_graph(graph, lambda work: report_share((first + work) / total))

    def _from_graph(self, graph: Any, report: Report) -> Product:
        return self._use(self.automaton.make_table(graph, self._for_ranks, report))

    def work(self) -> float:
        return self.automaton.graph_work() + self.automaton.table_work()

    def memory(self, *, at_least: bool = False) -> float:
        automaton = self.automaton
        expected = automaton.memory(automaton.n, for_ranks=self._for_ranks, at_least=at_least)
        return max(expected - _FIXED_BYTES, 0)

    def next_trial(self) -> float:
        return self.automaton.next_trial()

    def run_trial(self) -> float:
        return self.automaton.run_trial()

    def reach(self) -> int:
        automaton = self.automaton
        if len(automaton.tried) < 2:
            return automaton.tried[0][0] if automaton.tried else 0
        tried = automaton.tried[-1][0]
        return tried + bisect_right(
            range(tried + 1, automaton.n),
            float(automaton.max_memory),
            key=lambda length: automaton.memory(length, for_ranks=self._for_ranks),
        )


def size_offer(automaton: Automaton[Any, Any]) -> Offer[int]:
    return TableOffer(automaton, lambda table: table.size(automaton.n))


def sizes_offer(automaton: Automaton[Any, Any]) -> Offer[Iterable[int]]:
    lengths = range(automaton.n + 1)
    return TableOffer(automaton, lambda table: map(table.size, lengths), every_length=True)
