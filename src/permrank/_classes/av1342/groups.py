"""The completions of a prefix in Av(2314). H, M = Q(1) and q are as in maps.py.

After an entry x, the unused values above x must precede the slots beneath x's own. Read the slots
downwards, and let the lower part of x's slot end a group, even if it is empty, for as long as a
value above it is unused. Only the first group is open. Take a way to fill the first few slots. The
next may be used at those moments when their used values are their greatest. Call these the cuts,
leaving out the end. The last slot of a group keeps only the cuts at which all the slots above it
are used up.

To the next slot, a filling with k cuts is the same as k decreasing entries. By symmetry, it has as
many fillings as there are members of Av(1342) that start with k decreasing entries. With z for its
size, those are H·a(k), where

    a(k) = Σ binom(s + k − 1, s)·q(s).

The factor H is for what follows the first cut that lies in the slot itself: any number of skew
summands, each with a cut before it. So the last slot of a group turns uᵏ into a(k)/(1 − u·z·M). Any
other also keeps the cuts up to the one at which it starts, and turns uᵏ into

    (uᵏ + Σ uⁱ·(a(k − i + 1) − a(k − i))) / (1 − u·z·M),    over i from 1 to k.

The count is the value at u = 1 after the lowest slot. The tables hold these two matrices for each
size.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate, zip_longest
from operator import add
from typing import NamedTuple

from gmpy2 import mpz

from permrank._classes.av1342.maps import columns, map_counts
from permrank._classes.completions.search import Choice, Prefix
from permrank._long.series import ONE, ZERO, Series, dot, product
from permrank._support.progress import report_share

Matrix = list[Series]
"""What becomes of each power of u."""


class GroupTables:
    def __init__(self, counts: Sequence[int]) -> None:
        """It takes the number of members of each length from 0 to n."""
        self.n = n = len(counts) - 1
        self.size, maps = mpz(counts[n]), map_counts(n)
        self.inner: list[Matrix] = [[] for _ in counts]
        self.last: list[Matrix] = [[] for _ in counts]
        """For each size. The last slot of a group drops the cuts of those above it."""
        for cuts, difference in enumerate(_differences(n)):
            by_summands = [difference]  # Times each power of M.
            for terms in range(n - cuts, 0, -1):
                by_summands.append(product(by_summands[-1], maps, terms))
            for size in range(n - cuts + 1):
                inner = last = new = [by_summands[c][size - c] for c in range(size + 1)]
                if cuts:  # Each row is the one before, plus the term of the new difference.
                    before = self.inner[size][-1]
                    inner = [ZERO, *map(add, before, new), *before[size + 1 :]]
                    last = list(map(add, self.last[size][-1], new))
                self.inner[size].append(inner)
                self.last[size].append(last)
            report_share(1 - (1 - cuts / (n + 1)) ** 4)

    def empty_prefix(self) -> Prefix:
        return _Prefix(self)


def _differences(n: int) -> Iterator[Series]:
    """a(k) − a(k−1) up to z^(n−k), for each k, where a(k) = Σ binom(s + k − 1, s)·q(s)."""
    yield [ONE] + [ZERO] * n
    q = [column for _, column in columns(n)]
    sums = [[q[s][size] for s in range(size, 0, -1)] for size in range(1, n)]
    for cuts in range(1, n + 1):
        sums = [list(accumulate(row)) for row in sums[: n - cuts]]
        yield [ZERO, *(row[-1] for row in sums)]


def _applied(matrix: Matrix, polynomial: Series) -> Series:
    rows = zip_longest(*matrix[: len(polynomial)], fillvalue=ZERO)
    return [dot(row, polynomial) for row in rows]


class _Slot(NamedTuple):
    values: range
    is_last: bool
    """If so, it may be empty. The highest slot has no group to end."""


class _Prefix:
    def __init__(self, tables: GroupTables) -> None:
        self.tables = tables
        self.slots = [_Slot(range(tables.n), False)]  # From the lowest.
        self.beneath = [[ONE] * (tables.n + 1)]
        """For the first few i, the ways to fill `slots[:i]` if the others give 0, 1, 2, … cuts."""

    def choices(self, total: mpz) -> Iterator[tuple[Choice, mpz]]:
        at, fillings = len(self.slots) - 1, [[ONE]]  # Of the slots above each open one.
        while at and not (self.slots[at].is_last and len(fillings) > 1):
            fillings.append(_applied(self.tables.inner[len(self.slots[at].values)], fillings[-1]))
            at -= 1
        for index, above in enumerate(reversed(fillings), at):
            higher = dot(above[1:], self.ways_beneath(index + 1))  # The first cut goes unused.
            if total > higher:
                yield _Choice(self, index, above), total - higher
            total = higher

    def ways_beneath(self, index: int) -> Series:
        while (at := len(self.beneath) - 1) < index:
            values, is_last = self.slots[at]
            matrix = (self.tables.last if is_last else self.tables.inner)[len(values)]
            most_cuts = sum(len(slot.values) for slot in self.slots[at + 1 :])
            self.beneath.append([dot(row, self.beneath[at]) for row in matrix[: most_cuts + 1]])
        return self.beneath[index]


class _Choice:
    """The lower part of the slot ends a group."""

    def __init__(self, prefix: _Prefix, at: int, above: Series) -> None:
        self._prefix, self._at, self._above = prefix, at, above
        self.values = prefix.slots[at].values

    def count(self, index: int) -> mpz:
        tables, beneath = self._prefix.tables, self._prefix.ways_beneath(self._at)
        above = _applied(tables.inner[len(self.values) - 1 - index], self._above)
        return dot(above, (dot(row, beneath) for row in tables.last[index]))

    def take(self, index: int) -> None:
        slots, lower, upper = self._prefix.slots, self.values[:index], self.values[index + 1 :]
        slots[self._at] = _Slot(lower, True)
        if upper:
            slots.insert(self._at + 1, _Slot(upper, False))
        while slots and not slots[-1].values:
            slots.pop()
        del self._prefix.beneath[min(self._at + 1, len(slots)) :]
