"""The permutations by their fixed points and cycles: counts, tallies and samples.

Let d(m, k) count the derangements of m entries that have k cycles. The greatest entry follows one
of the m − 1 others in its cycle, and that cycle has two entries or more than two. So

    d(m, k) = (m − 1) · (d(m − 2, k − 1) + d(m − 1, k)).
"""

from __future__ import annotations

from array import array
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np
from gmpy2 import comb, mpz

from permrank._classes.cycle_types.shapes import allows, value_of
from permrank._patterns.row import Row, write_row
from permrank._questions.tallies import Tally
from permrank._rankers.contract import Entropy, Sampler, draw_ranks
from permrank._statistics.conditions import Conditions
from permrank._statistics.expressions import Quantity
from permrank._support.progress import report_share


class _Cell(NamedTuple):
    """The members with so many fixed points and cycles."""

    fixed: int
    cycles: int
    size: mpz


def _derangements(n: int, most_cycles: int) -> Iterator[list[mpz]]:
    """The rows of d up to n."""
    before: list[mpz] = []
    row = [mpz(1)]
    for moved in range(n + 1):
        yield row
        pairs = zip_longest([mpz(0), *before], row, fillvalue=mpz(0))
        before, row = (
            row,
            [moved * (paired + longer) for paired, longer in pairs][: most_cycles + 1],
        )


def _cells(conditions: Conditions, n: int, rows: Iterable[list[mpz]]) -> Iterator[_Cell]:
    for moved, row in enumerate(rows):
        fixed = n - moved
        allowed = allows(conditions, n, np.array(fixed), fixed + np.arange(len(row)))
        choices = comb(n, fixed)
        for k in np.flatnonzero(allowed).tolist():
            if row[k]:
                yield _Cell(fixed, fixed + k, choices * row[k])
        report_share((moved / (n + 1)) ** 3)


def census_count(conditions: Conditions, n: int, most_cycles: int) -> int:
    return int(sum(cell.size for cell in _cells(conditions, n, _derangements(n, most_cycles))))


def census_tally(
    conditions: Conditions, n: int, most_cycles: int, quantities: tuple[Quantity, ...]
) -> Tally:
    tally: Counter[tuple[int, ...]] = Counter()
    for fixed, cycles, size in _cells(conditions, n, _derangements(n, most_cycles)):
        tally[tuple(value_of(each, n, fixed, cycles) for each in quantities)] += int(size)
    return dict(tally)


class CensusSampler(Sampler):
    """A draw is one uniform number, which chooses a cell, the fixed points, and then the cycles."""

    def __init__(self, conditions: Conditions, n: int, most_cycles: int) -> None:
        self._n, self._rows = n, list(_derangements(n, most_cycles))
        self._cells, self._starts = [], [mpz(0)]
        for fixed, cycles, size in _cells(conditions, n, self._rows):
            self._cells.append((fixed, cycles))
            self._starts.append(self._starts[-1] + size)

    def sample_into(
        self, out: Any, entropy: Entropy, draws: range, base: int, threads: int
    ) -> None:
        for index, number in enumerate(draw_ranks(entropy, draws, int(self._starts[-1]))):
            write_row(self.member(number), base, out, index)

    def member(self, number: int) -> Row:
        """Each number below the count gives another member."""
        cell = bisect_right(self._starts, number) - 1
        fixed, cycles = self._cells[cell]
        rest, choice = divmod(number - self._starts[cell], comb(self._n, fixed))
        perm = array("I", range(self._n))
        self._derange(perm, _subset(self._n, self._n - fixed, choice), cycles - fixed, rest)
        return perm

    def _derange(self, perm: Row, indices: list[int], cycles: int, number: mpz) -> None:
        """Take the indices out by the recurrence, and put them back in the other order."""
        insertions = []
        while indices:
            last = indices.pop()
            number, place = divmod(number, len(indices))
            insertions.append((last, indices[place]))
            row = self._rows[len(indices)]
            in_longer_cycles = row[cycles] if cycles < len(row) else 0
            if number >= in_longer_cycles:
                number, cycles = number - in_longer_cycles, cycles - 1
                del indices[place]
        for index, before in reversed(insertions):
            perm[index], perm[before] = perm[before], index


def _subset(n: int, size: int, number: mpz) -> list[int]:
    """The subset of range(n) with this number, of those that have this size."""
    chosen: list[int] = []
    ways = comb(n, size)
    for index in range(n):
        with_it = ways * (size - len(chosen)) // (n - index)
        if number < with_it:
            chosen.append(index)
            ways = with_it
        else:
            number, ways = number - with_it, ways - with_it
    return chosen
