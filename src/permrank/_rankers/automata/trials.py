"""An automaton for one basis, and what building it at small lengths has shown of its cost."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property
from typing import Generic, TypeVar

from permrank._native import Graph, OverBudget, Rules, Table, count_paths
from permrank._patterns.basis import to_native
from permrank._patterns.pattern import Basis
from permrank._rankers.automata.growth import Growth
from permrank._support.arguments import usable_cores
from permrank._support.limits import LimitError

Report = Callable[[int], None]
Moves = TypeVar("Moves")
Counts = TypeVar("Counts")

_FIXED_WORK = 50_000
"""What a trial costs beside its moves."""

WORK_PER_BYTE = 50
"""About what it takes to fill a byte of an insertion graph."""


class _TooMuchWork(Exception):
    pass


def within(allowed: float, build: Callable[[Report], Moves]) -> tuple[Moves, int] | None:
    """What is built and its work, or None if that is too much or the memory runs out.

    The last report has all the work, so the outcome does not depend on when others come.
    """
    done = 0

    def note(work: int) -> None:
        nonlocal done
        done = work
        if work > allowed:
            raise _TooMuchWork

    try:
        return build(note), done
    except (OverBudget, _TooMuchWork):
        return None


def rules_of(basis: Basis, *, foresight: bool) -> Rules:
    try:
        return Rules([to_native(pattern) for pattern in basis], foresight)
    except ValueError:
        raise LimitError(
            "the basis is too large: its patterns may have at most 2,048 different suffixes"
        ) from None


class Automaton(ABC, Generic[Moves, Counts]):
    stride = 1
    """Trials keep to multiples of this, if lengths between would spoil the fit."""

    def __init__(self, basis: Basis, n: int, max_memory: int) -> None:
        self.basis, self.n, self.max_memory = basis, n, max_memory
        self.origin = min((len(pattern.entries) for pattern in basis), default=2) - 2
        self.tried: list[tuple[int, int]] = []  # Each trial's length and work.
        self._work = Growth(self.origin)
        self.has_overrun = False
        self._failed_work = 0.0  # Set once a trial has been given up.

    @abstractmethod
    def make_graph(
        self, rules: Rules, length: int, every_length: bool, report: Report
    ) -> Moves: ...

    @abstractmethod
    def make_table(self, graph: Moves, for_ranks: bool, report: Report) -> Counts: ...

    @abstractmethod
    def learn(self, length: int, graph: Moves) -> None:
        """Note what a trial shows of the memory and of the table."""

    @abstractmethod
    def memory(self, length: int, *, for_ranks: bool, at_least: bool = False) -> float:
        """The expected bytes of the graph and its table."""

    @abstractmethod
    def table_work(self) -> float:
        """The expected work of counting the paths."""

    @cached_property
    def rules(self) -> Rules:
        return rules_of(self.basis, foresight=True)

    @property
    def threads(self) -> int:
        return usable_cores()

    def graph_work(self) -> float:
        """The expected work at length n, which is not known before three trials."""
        if len(self.tried) < 3 and self.next_trial() < math.inf:
            return math.inf
        return max(self._work.at(self.n), self._failed_work) + _FIXED_WORK

    def is_understood(self) -> bool:
        """Whether its estimates rest on enough trials, and nothing has belied them."""
        return len(self.tried) >= 3 and not (self._failed_work or self.has_overrun)

    def next_trial(self) -> float:
        length = self._next_length()
        if self._failed_work or length >= self.n:
            return math.inf
        return max(self._work.at(length), 2 * self.tried[-1][1] if self.tried else 0) + _FIXED_WORK

    def run_trial(self) -> float:
        length, allowed = self._next_length(), 8 * self.next_trial() + 1e8
        if length >= self.n:  # Another thread has just run the last one.
            return 0
        try:
            found = self._try(self.rules, length, allowed)
        except LimitError:  # Another image of the basis may have fewer suffixes.
            self._failed_work = math.inf
            return 0
        if found is None:
            self._failed_work = allowed
            self._work.add(length, allowed)
            return allowed
        graph, work = found
        self.tried.append((length, work))
        self._work.add(length, work)
        self.learn(length, graph)
        return work + _FIXED_WORK

    def build_graph(self, every_length: bool, report: Report) -> Moves:
        """Foresight slows every move, so it stays only if a trial without it is more work."""
        rules = self.rules
        if len(self.tried) > 3:
            plain = rules_of(self.basis, foresight=False)
            length, work = self.tried[-2]
            rules = plain if self._try(plain, length, work) else rules
        return self.make_graph(rules, self.n, every_length, report)

    def _next_length(self) -> int:
        """Each trial is about twice the work of the one before."""
        if not self.tried:
            return self.origin + 4 + self.origin % self.stride
        last, work = self.tried[-1]
        length = last + (2 if work < 10 * _FIXED_WORK else 1)
        while length < 1.5 * last and len(self.tried) > 2 and self._work.at(length) < 1.8 * work:
            length += 1 + last // 30
        return length + length % self.stride

    def _try(self, rules: Rules, length: int, allowed: float) -> tuple[Moves, int] | None:
        return within(allowed, lambda report: self.make_graph(rules, length, False, report))


class PathAutomaton(Automaton[Graph, Table]):
    """One whose members are the paths in a graph."""

    def make_table(self, graph: Graph, for_ranks: bool, report: Report) -> Table:
        return count_paths(graph, for_ranks, self.threads, report)
