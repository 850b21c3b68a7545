"""A count that goes forwards a level at a time, and the simplest place to keep a level: memory."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from typing import NamedTuple

from permrank._methods.automata.images import Image, rules_of
from permrank._methods.automata.trials import Terms
from permrank._native import Frontier, Portable

_PART_BYTES, _MOST_PARTS = 1 << 12, 256

_SLOT_BYTES = 14
"""What the hash table of a level takes for each state."""


class Course(NamedTuple):
    """An automaton and a length: all that another process needs to make a level."""

    image: Image
    n: int
    single_slots: bool
    planes: bool

    def automaton(self) -> Portable:
        rules = rules_of(self.image.basis, foresight=True)
        options = {"single_slots": self.single_slots, "planes": self.planes}
        return Portable.of(self.image.recipe(rules, self.n, **options), self.n)

    def width(self, depth: int) -> int:
        """Bytes that hold the number of all prefixes with so many entries."""
        runs = math.factorial(depth) << depth + 1 if depth else 1  # Each gap may have a slot.
        most = math.perm(self.n, depth) if self.single_slots else runs
        return (most.bit_length() + 7) // 8


class Levels(ABC):
    """It holds the level of some depth, and the totals of the work that led there."""

    def __init__(self, course: Course, max_memory: int, terms: Terms) -> None:
        self.course, self.max_memory, self._terms = course, max_memory, terms
        self.depth = self.work = 0
        self.states = 1

    @abstractmethod
    def advance(self) -> int:
        """Go on by one entry, and give the number of members that end there."""

    def close(self) -> None:  # noqa: B027
        """Let go of the level."""

    @property
    def has_count(self) -> bool:
        """Whether all the members of this length end here. With single values, only the last do."""
        return not self.course.single_slots or self.depth == self.course.n

    def terms(self) -> Terms:
        threads, most_work, report = self._terms
        return Terms(threads, most_work - self.work, lambda work: report(self.work + work))


def parts_for(source_bytes: int) -> int:
    """Enough that threads seldom meet in one, and can share the next level."""
    return min(source_bytes // _PART_BYTES + 1, _MOST_PARTS)


class InMemory(Levels):
    def __init__(self, course: Course, max_memory: int, terms: Terms) -> None:
        super().__init__(course, max_memory, terms)
        self._automaton = course.automaton()
        self._chunks = [self._automaton.start(course.n)]
        self.peak_memory = 0.0
        """Without the fixed costs, which would hide how it grows."""

    def advance(self) -> int:
        course, depth, held = self.course, self.depth, sum(map(len, self._chunks))
        parts = parts_for(held)
        level = Frontier(course.width(depth + 1), parts, max(self.max_memory - held, 0), False)
        width, left = course.width(depth), course.n - depth
        level.expand(self._automaton, self._chunks, width, left, self.terms())
        self.depth, self.states, self.work = depth + 1, level.states, self.work + level.work
        self._chunks.clear()
        self._chunks += map(level.take, range(parts))
        made = 1.2 * sum(map(len, self._chunks)) + _SLOT_BYTES * self.states
        self.peak_memory = max(self.peak_memory, held + made)
        return level.members

    def close(self) -> None:
        self._chunks.clear()
