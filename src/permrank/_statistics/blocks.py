"""How a statistic of a sum α ⊕ β or a skew sum α ⊖ β follows from those of its two blocks."""

from __future__ import annotations

from collections.abc import Callable
from math import comb
from typing import NamedTuple


class Join(NamedTuple):
    """The value is that of α, plus that of β, plus an extra that depends on their lengths."""

    has_first: bool = True
    has_second: bool = True
    constant: int = 0
    for_each_pair: int = 0
    """What is added for each entry of α and each entry of β."""

    def extra(self, first: int, second: int) -> int:
        return self.constant + self.for_each_pair * first * second


class BlockRule(NamedTuple):
    single: Callable[[int], int]
    """Its value on one entry that lies so far above the diagonal."""
    direct: Join = Join()
    skew: Join = Join()
    most: Callable[[int], int] = lambda length: length
    """No block of a length has more, wherever it lies. The same holds for what a join can add."""
    needs_offset: bool = False
    """Whether `single` looks at its argument."""

    @property
    def is_algebraic(self) -> bool:
        """Whether it needs no length, so that finitely many series follow it."""
        return not (self.needs_offset or self.direct.for_each_pair or self.skew.for_each_pair)


_PLUS_ONE = Join(constant=1)
_FIRST_ONLY, _SECOND_ONLY = Join(has_second=False), Join(has_first=False)

DESCENTS = BlockRule(lambda offset: 0, skew=_PLUS_ONE, most=lambda length: length - 1)
ASCENTS = DESCENTS._replace(direct=_PLUS_ONE, skew=Join())
INVERSIONS = BlockRule(
    lambda offset: 0,
    skew=Join(for_each_pair=1),
    most=lambda length: comb(length, 2),
)
COMPONENTS = BlockRule(lambda offset: 1, skew=_PLUS_ONE._replace(has_first=False, has_second=False))
LEFT_TO_RIGHT_MAXIMA = BlockRule(lambda offset: 1, skew=_FIRST_ONLY)
RIGHT_TO_LEFT_MAXIMA = BlockRule(lambda offset: 1, direct=_SECOND_ONLY)
LEFT_TO_RIGHT_MINIMA = BlockRule(lambda offset: 1, direct=_FIRST_ONLY)
RIGHT_TO_LEFT_MINIMA = BlockRule(lambda offset: 1, skew=_SECOND_ONLY)
FIXED_POINTS = BlockRule(lambda offset: int(offset == 0), needs_offset=True)
EXCEDANCES = BlockRule(lambda offset: int(offset > 0), needs_offset=True)
