"""Counts that follow a recurrence of order two."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple


class Recurrence(NamedTuple):
    """d·a(n) = p·a(n−1) + q·a(n−2) from n = 3 on, after the counts 1, 1, 2."""

    coefficients: Callable[[int], tuple[int, int, int]]
    """Gives d, p and q for each n."""

    def terms(self, n: int) -> Iterator[int]:
        """The counts for the lengths 0 to n."""
        yield from (1, 1, 2)[: n + 1]
        before, last = 1, 2
        for d, p, q in map(self.coefficients, range(3, n + 1)):
            before, last = last, (p * last + q * before) // d
            yield last
