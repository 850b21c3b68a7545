"""A statistic: what it can be, how it is measured, and how an automaton reads it."""

from __future__ import annotations

from collections.abc import Mapping
from math import comb
from typing import Any, NamedTuple

import permrank._native as _native
from permrank._patterns.basis import to_native
from permrank._patterns.pattern import Pattern
from permrank._patterns.row import Row
from permrank._patterns.symmetry import Symmetry
from permrank._statistics.blocks import BlockRule
from permrank._statistics.catalogue import KINDS, OF_PERMUTATIONS, Reader
from permrank._support.limits import LimitError

NO_BOUND = 2**62
"""It stands for no bound at all. Native code has the same."""

NAMES = {name: name for name in (*OF_PERMUTATIONS, "occurrences:PATTERN")}
"""Those that users may ask of a permutation."""


class Statistic(NamedTuple):
    name: str
    pattern: Pattern | None = None
    """That of `occurrences`."""

    def spell(self) -> str:
        """The one name for all its spellings, which checkpoints record."""
        return f"{self.name}:{self.pattern.spell()}" if self.pattern else self.name

    @property
    def is_property(self) -> bool:
        return self.name.startswith("is_")

    @property
    def needs_search(self) -> bool:
        """Whether a single member may take very long."""
        return bool(self.pattern and (self.pattern.shading or len(self.pattern.entries) > 3))

    @property
    def statistics(self) -> tuple[Statistic, ...]:
        """Those that its value depends on, as for an expression."""
        return (self,)

    def value(self, values: Mapping[Statistic, Any]) -> Any:
        return values[self]

    def limits(self, n: int | None = None) -> tuple[int, int]:
        """Its least and greatest value up to a length, or at any length."""
        if n is None:
            return 0, 1 if self.is_property else NO_BOUND
        return 0, self.greatest(n)

    def magnitude(self, n: int) -> int:
        return self.greatest(n)

    def greatest(self, n: int) -> int:
        """No permutation of length n or less has a greater value."""
        if self.pattern:
            free = len(self.pattern.entries) - len(self.pattern.bonds)
            return comb(max(n - len(self.pattern.bonds), 0), free)
        return KINDS[self.name].greatest(n)

    def reader(
        self, symmetry: Symmetry, *, single_slots: bool, avoids_321: bool = False
    ) -> Reader | None:
        """What reads it from the letters of a permutation's image, if anything does."""
        if self.pattern:
            image = symmetry.of_pattern(self.pattern)
            return Reader(image) if image.is_vincular else None
        kind = KINDS[self.name]
        if kind.needs_values and not single_slots:
            if not (avoids_321 and kind.without_321):
                return None
            kind = kind.without_321
        if symmetry.inverse:
            reader = kind.downwards if symmetry.reverse else kind.upwards
        else:
            reader = kind.leftwards if symmetry.reverse else kind.rightwards
        return reader.on_complement() if reader and symmetry.complement else reader

    @property
    def block_rule(self) -> BlockRule | None:
        return None if self.pattern else KINDS[self.name].in_blocks

    def of(self, row: Row) -> int:
        if self.pattern is None:
            return _native.Statistic(self.name).measure(row)
        high, low = _native.Counter(to_native(self.pattern)).count(row)
        return high << 64 | low

    def measure(self, n: int) -> _native.Statistic | _native.Counter:
        """What measures it on a batch of rows."""
        if self.pattern is None:
            return _native.Statistic(self.name)
        if not self.needs_search and self.greatest(n) >> 64:
            raise LimitError(
                f"{self.spell()} could pass 2⁶⁴ at length {n:,}; "
                "give a function that calls occurrences()"
            )
        return _native.Counter(to_native(self.pattern))

    def work(self, n: int) -> float:
        """Of measuring one row."""
        if self.pattern and self.pattern.is_classical and len(self.pattern.entries) == 4:
            return 100 + 3 * n * n
        return 100 + 3 * self.greatest(n) if self.needs_search else 10 + 2 * n


LENGTH = Statistic("n")
