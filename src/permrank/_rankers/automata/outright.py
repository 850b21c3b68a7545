"""Counts at a short length, where most classes cost less to count than to choose a method for."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import TypeVar

from permrank._native import Graph, Table, count_paths, insertion_graph
from permrank._patterns.symmetry import images
from permrank._rankers.automata.insertion import DIRECTIONS, InsertionAutomaton
from permrank._rankers.automata.tables import automaton_of
from permrank._rankers.automata.trials import WORK_PER_BYTE, within
from permrank._rankers.offers import Offer, Request

Product = TypeVar("Product")

_LONGEST = 24
_BYTES = 1 << 16


class _OutrightOffer(Offer[Product]):
    """Its one trial builds the whole insertion graph, in the first direction where that is tiny."""

    def __init__(self, request: Request, use: Callable[[Table], Product]) -> None:
        self._request, self._use, self._per_call = request, use, 0
        self._graph: Graph | None = None
        self._is_tried = False

    def build(self) -> Product:
        assert self._graph is not None
        return self._use(count_paths(self._graph, False, 1, lambda work: None))

    def work(self) -> float:
        return math.inf if self._graph is None else self._graph.additions + 1

    def memory(self, *, at_least: bool = False) -> float:
        return math.inf if self._graph is None else self._graph.peak_memory

    def next_trial(self) -> float:
        """Nothing, so that it comes before the trials that it may spare."""
        return math.inf if self._is_tried else 0

    def run_trial(self) -> float:
        self._is_tried = True
        request, spent = self._request, 0
        most_bytes = min(_BYTES, request.max_memory)
        for basis in images(request.basis, DIRECTIONS.values()):
            rules = automaton_of(InsertionAutomaton, basis, request).rules
            build = partial(insertion_graph, rules, request.n, most_bytes, 1)
            if found := within(4 * WORK_PER_BYTE * most_bytes, build):
                self._graph, work = found
                return spent + work
            spent += WORK_PER_BYTE * most_bytes
        return spent


def size(request: Request) -> Iterator[Offer[int]]:
    if request.n <= _LONGEST:
        yield _OutrightOffer(request, lambda table: table.size(request.n))


def sizes(request: Request) -> Iterator[Offer[Iterable[int]]]:
    if request.n <= _LONGEST:
        yield _OutrightOffer(request, lambda table: map(table.size, range(request.n + 1)))
