"""A finite class, past its longest member."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import chain, islice, repeat

from permrank import _native
from permrank._rankers.base import Ranker


class EmptyRanker(Ranker):
    def __init__(self, n: int, shorter: Callable[[], Ranker]) -> None:
        """`shorter` makes the ranker for the last length that can have members."""
        super().__init__(n, _native.EmptyKernel(n))
        self._shorter = shorter
        self._size = 0

    def count(self) -> int:
        return 0

    def counts(self) -> Iterator[int]:
        return islice(chain(self._shorter().counts(), repeat(0)), self.n + 1)

    def size_up_to(self, bound: int) -> int:
        return 0
