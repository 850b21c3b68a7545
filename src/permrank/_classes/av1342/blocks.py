"""The completions of a prefix in Av(1342). H and Q are as in maps.py.

After an entry x, the unused values between x and the least entry must precede those above x. So the
values above the least entry form a stack of blocks, of which the lowest is open. An entry there
cuts it in two, and a new minimum adds the values that it passes to it. Let C(s) count the ways to
use up a block of s values, with z for the fall of the minimum meanwhile. Then C(0) = 1, and

    C(s) = Σ C(i)·C(s − 1 − i) + z·Σ zᵈ·C(s + d),    over i < s and d ≥ 0.

That is the equation of Q again, so zˢ·C(s) is its coefficient q(s) of uˢ. With m values under the
least entry, the count is the coefficient of zᵐ in H·∏ C(s).
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from operator import add, sub
from typing import NamedTuple

from gmpy2 import mpz

from permrank._classes.av1342.maps import columns
from permrank._classes.completions.search import Choice, Prefix
from permrank._long.series import ZERO, Series, coefficient, product
from permrank._support.progress import report_share


class BlockTables:
    def __init__(self, counts: Sequence[int]) -> None:
        """It takes the number of members of each length from 0 to n."""
        self.counts = list(map(mpz, counts))
        self.n, self.size = len(counts) - 1, self.counts[-1]
        self.grown: list[Series] = []
        """For each s, the sum of zᵈ·C(s + d) over d ≥ 0."""
        for size, (_, ways) in enumerate(columns(self.n)):
            self.grown.append(ways[size:])
            report_share(1 - (1 - size / (self.n + 1)) ** 2)
        self.grown.append([])
        for size in reversed(range(self.n)):
            self.grown[size] = list(map(add, self.grown[size], [ZERO, *self.grown[size + 1]]))

    def ways(self, size: int, terms: int) -> Series:
        """The start of C(size)."""
        return list(map(sub, self.grown[size][:terms], [ZERO, *self.grown[size + 1]]))

    def empty_prefix(self) -> Prefix:
        return _Prefix(self)


class _Block(NamedTuple):
    values: list[int]
    after: Series
    """The ways to finish once it is used up."""


class _Prefix:
    def __init__(self, tables: BlockTables) -> None:
        self.tables, self.least = tables, tables.n
        self.blocks = [_Block([], tables.counts)]
        """The last is the lowest. Only the first is empty."""

    def choices(self, total: mpz) -> Iterator[tuple[Choice, mpz]]:
        values, after = self.blocks[-1]
        if self.least:
            share = coefficient(self.tables.grown[len(values)], after, self.least - 1)
            yield _NewMinimum(self), share
            total -= share
        yield _Split(self), total

    def open_block(self) -> _Block:
        """Take the lowest block off the stack."""
        return self.blocks.pop() if self.blocks[-1].values else self.blocks[-1]

    def push(self, values: list[int], after: Series) -> None:
        if values:
            self.blocks.append(_Block(values, after))


class _NewMinimum:
    """The values that it passes over join the lowest block."""

    def __init__(self, prefix: _Prefix) -> None:
        self._prefix, self.values = prefix, range(prefix.least)

    def count(self, index: int) -> mpz:
        prefix = self._prefix
        values, after = prefix.blocks[-1]
        size = len(values) + prefix.least - 1 - index
        return coefficient(prefix.tables.ways(size, index + 1), after, index)

    def take(self, index: int) -> None:
        values, after = self._prefix.open_block()
        self._prefix.push([*self.values[index + 1 :], *values], after)
        self._prefix.least = index


class _Split:
    """A value of the lowest block cuts it in two."""

    def __init__(self, prefix: _Prefix) -> None:
        self._prefix, self._terms = prefix, prefix.least + 1
        self.values, self._after = prefix.blocks[-1]

    def count(self, index: int) -> mpz:
        # The product is the same either way, and the lesser part is often empty.
        lesser, greater = sorted((index, len(self.values) - 1 - index))
        ways = self._prefix.tables.ways(greater, self._terms)
        return coefficient(ways, self._before(lesser), self._terms - 1)

    def take(self, index: int) -> None:
        lower, upper = self.values[:index], self.values[index + 1 :]
        self._prefix.open_block()
        self._prefix.push(upper, self._after)
        if lower:
            self._prefix.push(lower, self._before(len(upper)))

    def _before(self, size: int) -> Series:
        """The ways to finish with one more block of this size."""
        if not size:
            return self._after
        return product(self._prefix.tables.ways(size, self._terms), self._after, self._terms)
