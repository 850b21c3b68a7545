"""The insertion automaton with a stack for locked slots, for classical patterns."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from functools import partial

from permrank._native import (
    PairGraph,
    PairKernel,
    PairSampler,
    PairTable,
    Rules,
    TransferKernel,
    count_runs,
    pair_graph,
)
from permrank._patterns.pattern import Basis, Pattern
from permrank._patterns.symmetry import SYMMETRIES, Symmetry, images
from permrank._rankers.automata.growth import Growth
from permrank._rankers.automata.insertion import DIRECTIONS
from permrank._rankers.automata.tables import TableOffer, automaton_of, size_offer, sizes_offer
from permrank._rankers.automata.trials import Automaton, Report
from permrank._rankers.contract import Ranker, Sampler
from permrank._rankers.formulas.empty import EmptyRanker
from permrank._rankers.kernel import KernelSampler, SlowKernelRanker
from permrank._rankers.offers import Offer, Request
from permrank._support.limits import MAX_AUTOMATON_LENGTH

_TRANSFER_SOURCE, _TRANSFER_TARGET = (Pattern((1, 3, 4, 2)),), (Pattern((2, 4, 1, 3)),)


class LockedAutomaton(Automaton[PairGraph, PairTable]):
    stride = 2
    """Only half the length, the most slots, decides the graph."""

    def __init__(self, basis: Basis, n: int, max_memory: int) -> None:
        super().__init__(basis, n, max_memory)
        self._bytes, self._cells, self._additions, self._products = (
            Growth(self.origin) for _ in range(4)
        )

    def make_graph(
        self, rules: Rules, length: int, every_length: bool, report: Report
    ) -> PairGraph:
        return pair_graph(rules, length, self.max_memory, report)

    def make_table(self, graph: PairGraph, for_ranks: bool, report: Report) -> PairTable:
        return count_runs(graph, self.threads, report)

    def learn(self, length: int, graph: PairGraph) -> None:
        self._bytes.add(length, graph.peak_memory + 100 * graph.pairs)
        self._cells.add(length, graph.cells)
        self._additions.add(length, graph.additions)
        self._products.add(length, graph.products)

    def memory(self, length: int, *, for_ranks: bool, at_least: bool = False) -> float:
        counts = self._cells.at(length, at_least=at_least) * (4 + 9 * _words(length))
        return self._bytes.at(length, at_least=at_least) + counts

    def table_work(self) -> float:
        n, words = self.n, _words(self.n)
        return (
            100 * self._cells.at(n)
            + 10 * words * self._additions.at(n)
            + (10 + words**2) * self._products.at(n)
        )

    def graph_work(self) -> float:
        """It is built on one thread, and may be vast at a length where the others are tiny."""
        return 2 * super().graph_work() if len(self.tried) >= 3 else math.inf


def _words(length: int) -> float:
    """The words in a typical count, at about three bits an entry."""
    return 1 + length / 80


def size(request: Request) -> Iterable[Offer[int]]:
    return (size_offer(automaton) for automaton, _ in _automata(request, DIRECTIONS.values()))


def sizes(request: Request) -> Iterable[Offer[Iterable[int]]]:
    return (sizes_offer(automaton) for automaton, _ in _automata(request, DIRECTIONS.values()))


def ranks(request: Request) -> Iterator[Offer[Ranker]]:
    n, wanted = request.n, [DIRECTIONS[request.order]] if request.order in DIRECTIONS else []
    for automaton, symmetry in _automata(request, wanted):
        per_call = n**3 * (10 + _words(n) ** 2) / 2
        yield TableOffer(automaton, partial(_ranker, symmetry), per_call=per_call)


def samples(request: Request) -> Iterator[Offer[Sampler]]:
    n = request.n
    for automaton, symmetry in _automata(request, DIRECTIONS.values()):
        yield TableOffer(automaton, partial(_sampler, symmetry), per_call=2000 * n)
    if len(request.basis) == 1 and (to_target := images(request.basis).get(_TRANSFER_TARGET)):
        for automaton, _ in _automata(request._replace(basis=_TRANSFER_SOURCE), SYMMETRIES[:1]):
            yield TableOffer(automaton, partial(_transferred, to_target), per_call=20_000 * n)


def _ranker(symmetry: Symmetry, table: PairTable) -> Ranker:
    return SlowKernelRanker(PairKernel(table), symmetry)


def _sampler(symmetry: Symmetry, table: PairTable) -> Sampler:
    kernel = PairSampler(table)
    return KernelSampler(kernel, symmetry) if PairKernel(table).size else EmptyRanker(kernel.n)


def _transferred(symmetry: Symmetry, table: PairTable) -> Sampler:
    return KernelSampler(TransferKernel(PairSampler(table)), symmetry)


def _automata(
    request: Request, symmetries: Iterable[Symmetry]
) -> Iterator[tuple[LockedAutomaton, Symmetry]]:
    if 0 < request.n <= MAX_AUTOMATON_LENGTH and all(
        pattern.is_classical for pattern in request.basis
    ):
        for basis, symmetry in images(request.basis, symmetries).items():
            yield automaton_of(LockedAutomaton, basis, request), symmetry
