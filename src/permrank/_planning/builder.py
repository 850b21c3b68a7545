"""The contract between an engine and the estimator: build at any length, and measure the result."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable
from typing import Generic, NamedTuple, TypeVar

from permrank._support.limits import MAX_AUTOMATON_LENGTH

Built = TypeVar("Built")


class Allowance(NamedTuple):
    """What a native build may use. It raises `Overrun` once its counted work is too much."""

    threads: int
    most_work: float = math.inf
    report: Callable[[int], object] = lambda work: None
    """It is told of the work so far."""

    def after(self, done: int) -> Allowance:
        """For the next stage of a build that has done so much work."""
        return Allowance(self.threads, self.most_work - done, lambda work: self.report(done + work))


class Size(NamedTuple):
    """The measures of a build. Each grows with the length in its own way."""

    work: float
    memory: float
    cells: float = 0
    """How many numbers a table over the graph holds."""
    additions: float = 0
    products: float = 0
    members: float = 0
    side_work: float = 0
    """What a trial takes beside `work`, such as finding these measures. It grows in its own way."""


class Schedule(NamedTuple):
    """The lengths at which trials make sense."""

    origin: int = 0
    """About the length at which the patterns begin to matter. Growth is measured from there."""
    stride: int = 1
    """Trials keep to multiples of this, if lengths between would spoil the fit."""
    tiny_up_to: int = -1
    """Up to this length most builds are tiny, so the first trial is of the whole."""
    longest: int = MAX_AUTOMATON_LENGTH


class Builder(ABC, Generic[Built]):
    """It holds no estimate, and changes with no build."""

    def schedule(self) -> Schedule:
        return Schedule()

    @property
    @abstractmethod
    def identity(self) -> Hashable:
        """It is equal for builders that build the same, at whatever length they are for."""

    @property
    def engine(self) -> Hashable:
        """It is equal for builders that differ only in their image of the class."""
        return type(self)

    @property
    def core_and_engine(self) -> tuple[str, str] | None:
        """For its offers' `Lineage`, if other builders share those."""
        return None

    @abstractmethod
    def build(self, lengths: range, max_memory: int, allowance: Allowance) -> Built:
        """Something that serves these lengths. It may raise `OverBudget` or `Overrun`."""

    @abstractmethod
    def measure(self, length: int, built: Built, allowance: Allowance) -> Size:
        """It may raise the same."""

    def variant(self) -> Builder[Built] | None:
        """Another way to build the same thing, which is taken if one trial finds it quicker."""
        return None
