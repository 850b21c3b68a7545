"""Classes of polynomial size, whose members are the identity with one window changed.

A member other than the identity is fixed by four measures that add up to n: the entries before the
changed window, its low values, its high values, and the entries after it. Each of 132, 312, 231 and
213 pins one measure. Lex order takes later windows first, then fewer low values, then fewer high
ones, so the rank counts compositions. With 321 the window is rotated, and with 231 and 312 it is
reversed.
"""

from __future__ import annotations

from collections.abc import Iterator

from permrank._native import WindowKernel
from permrank._patterns.symmetry import Symmetry
from permrank._rankers.lex import LexRanker


class WindowRanker(LexRanker):
    """For n ≥ 3 and the basis 21, or 321 or both 231 and 312 together with 132 or 213.

    With 321 the window is rotated, and otherwise it is reversed. Each other pattern fixes one of
    its measures: 132 puts it at the start, 213 at the end, 312 leaves it one low value, and 231
    one high value.
    """

    lists_by_rank = True

    def __init__(self, n: int, symmetry: Symmetry, patterns: frozenset[str]) -> None:
        self._only_identity = "21" in patterns
        self._reversed = "321" not in patterns
        before, low, high, after = (
            pattern not in patterns and not self._only_identity
            for pattern in ("132", "312", "231", "213")
        )
        self._varies = [before, low or (self._reversed and not self._only_identity), high, after]
        super().__init__(self._kernel(n), symmetry)

    def _kernel(self, n: int) -> WindowKernel:
        return WindowKernel(n, self._varies, self._reversed)

    def counts(self) -> Iterator[int]:
        yield from (1, 1, 1 if self._only_identity else 2)
        yield from (self._kernel(k).size or 0 for k in range(3, self.n + 1))
