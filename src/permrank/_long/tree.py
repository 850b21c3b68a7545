"""Av(231): each heavy path of a member's tree is one walk, and each light subtree one digit.

An entry lies in at most log₂ n light subtrees, so a deep tree is no harder than a random one.
"""

from __future__ import annotations

from functools import lru_cache

from gmpy2 import mpz

import permrank._native as _native
from permrank._long import coder
from permrank._long.bigint import binomial, divide, load_product, multiply
from permrank._long.coder import MARGIN, Coder
from permrank._long.runs import Run
from permrank._patterns.row import Row, blank_row

_ONE = mpz(1)


def rank_tree(row: Row, count: int) -> int:
    n = len(row)
    return int(_Path(_native.Primes(2 * n + 1), row, 0, 0, n).rank(mpz(count)))


def unrank_tree(n: int, rank: int, count: int) -> Row:
    primes, row = _native.Primes(2 * n + 1), blank_row(n)
    pending = [(0, 0, n, mpz(rank), mpz(count))]
    while pending:
        at, base, size, rest, weight = pending.pop()
        path = _Path(primes, row, at, base, size)
        path.unrank(rest, weight)
        pending += path.light_subtrees
    return row


def _catalan(n: int) -> mpz:
    return binomial(2 * n, n) // (n + 1)


class _Path(Coder):
    """Takes the steps whose light side is too long for the native walk."""

    def __init__(self, primes: _native.Primes, row: Row, at: int, base: int, size: int) -> None:
        cancelling = primes if size >= coder.CANCEL_FROM else None
        self._tree = _native.TreeWalk(cancelling, row, at, base, size)
        super().__init__(self._tree)
        self._primes, self._row = primes, row
        self._last_split: tuple[tuple[int, int], Run] | None = None
        self._catalan = lru_cache(2)(_catalan)  # A light side needs it for its split and its digit.
        self.light_subtrees: list[tuple[int, int, int, mpz, mpz]] = []

    def read_step(self) -> Run:
        at, base, size, whole = self._tree.next()
        if whole:  # At most half of its parent, so this recursion stays shallow.
            self._tree.skip()
            count = self._catalan(size)
            return Run(_ONE, count, _Path(self._primes, self._row, at, base, size).rank(count))
        lower = self._row[at] - base
        self._tree.split(lower)
        return self._split_run(size, lower)

    def decide_step(self, rest: mpz, weight: mpz, floor: int) -> bool:
        at, base, size, whole = self._tree.next()
        if whole:
            if weight.bit_length() < 2 * size - 2 * size.bit_length():  # Fewer bits than a digit.
                return False
            if super().decide_step(rest, weight, floor):
                return True
            count = self._catalan(size)
            if (digit := _digit(count, rest, weight)) is None:
                return False
            run = Run(_ONE, count, digit)
            self.light_subtrees.append((at, base, size, run.offset, count))
            self._tree.skip()
        else:
            if noise := max(0, weight.bit_length() - 128):
                fraction = int(rest >> noise) / int(weight >> noise)
            else:
                fraction = int(rest) / int(weight)
            lower = _native.TreeWalk.likely_split(size, fraction)
            while place := _locate(run := self._split_run(size, lower), rest, weight):
                lower += place
            if place is None:
                return False
            self._tree.split(lower)
        self._stack.push(run, floor)
        return True

    def _split_run(self, s: int, k: int) -> Run:
        """The step to a root with k values below it and h above, in a tree of s.

        Its share is c(k)·c(h)/c(s), and the shares before it add up to
        1/2 − share·(s−2k)(k+1)(2h+1) / (s(s+1)).
        """
        if self._last_split is None or self._last_split[0] != (s, k):
            h = s - 1 - k
            above, below = map(load_product, self._primes.catalan_ratio(max(k, h), s))
            twos = _twos(max(k, h)) - _twos(s)
            share = self._catalan(min(k, h)) * above << max(twos, 0)
            half = below * (s * (s + 1)) << max(-twos, 0)
            offset = half - share * (2 * (s - 2 * k) * (k + 1) * (2 * h + 1))
            self._last_split = (s, k), Run(share * (2 * s * (s + 1)), 2 * half, offset)
        return self._last_split[1]


def _twos(n: int) -> int:
    """The exponent of 2 in c(n), by Kummer's theorem."""
    return (n + 1).bit_count() - 1


def _digit(count: mpz, rest: mpz, weight: mpz) -> mpz | None:
    """The first digit of rest/weight in base `count`, or None if the margin leaves it open."""
    digit, inside = divide(multiply(rest, count), weight)
    slack = count * MARGIN
    if digit >= count:
        return count - 1 if weight > slack else None
    if (digit > 0 and inside < slack) or (digit < count - 1 and inside + slack >= weight):
        return None
    return digit


def _locate(run: Run, rest: mpz, weight: mpz) -> int | None:
    """Whether rest/weight is below (−1), in (0) or above (1) a run's interval. None if unsure."""
    start, width = run.apply(weight)
    if run.offset and rest < start + MARGIN:
        return -1 if rest < start - MARGIN else None
    if run.offset + run.factor < run.divisor and rest > start + width - MARGIN:
        return 1 if rest > start + width + MARGIN else None
    return 0
