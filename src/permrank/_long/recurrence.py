"""A far term of a recurrence of order two, by binary splitting.

A far term comes from a product tree of the steps' 2 × 2 matrices. The steps go in sixteen
stretches, with an exact division after each, which keeps the numbers about as long as the answer.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from gmpy2 import divexact, mpz

from permrank._long.bigint import interruptibly
from permrank._support.progress import report_share

Coefficients = Callable[[int], tuple[int, int, int]]
_Pair = tuple[mpz, mpz]

_LEAF_STEPS = 32
_STRETCHES = 16
"""A stretch's matrix is then about as long as the terms, and not log n times as long."""


class _Steps(NamedTuple):
    """Where some steps take the pairs of terms (1, 0) and (0, 1), times a divisor."""

    first: _Pair
    second: _Pair
    divisor: mpz

    def apply(self, pair: _Pair) -> _Pair:
        (a, b), (c, d), (x, y) = self.first, self.second, pair
        return a * x + c * y, b * x + d * y

    def advance(self, pair: _Pair) -> _Pair:
        before, last = self.apply(pair)
        return divexact(before, self.divisor), divexact(last, self.divisor)

    def then(self, later: _Steps) -> _Steps:
        return _Steps(
            later.apply(self.first), later.apply(self.second), self.divisor * later.divisor
        )


def last_term(coefficients: Coefficients, indices: range, before: int, last: int) -> int:
    """Go on from two integer terms by d·a(n) = p·a(n−1) + q·a(n−2), for each n of `indices`."""
    return int(last_terms(coefficients, indices, before, last)[1])


def last_terms(coefficients: Coefficients, indices: range, before: int, last: int) -> _Pair:
    """The same, with the term before it."""
    pair, stretch = (mpz(before), mpz(last)), len(indices) // _STRETCHES + 1
    for start in range(0, len(indices), stretch):
        pair = _advance(pair, _product(coefficients, indices[start : start + stretch]))
        report_share((start + stretch) / len(indices))
    return pair


def _advance(pair: _Pair, steps: _Steps) -> _Pair:
    bits = 6 * (pair[1].bit_length() + steps.divisor.bit_length())
    return interruptibly(bits, lambda: steps.advance(pair))


def _product(coefficients: Coefficients, indices: range) -> _Steps:
    starts = range(0, len(indices), _LEAF_STEPS)
    level = [_leaf(coefficients, indices[start : start + _LEAF_STEPS]) for start in starts]
    while len(level) > 1:
        joined = list(map(_join, level[::2], level[1::2]))
        level = joined + level[2 * len(joined) :]
    return level[0]


def _join(earlier: _Steps, later: _Steps) -> _Steps:
    return interruptibly(18 * earlier.divisor.bit_length(), lambda: earlier.then(later))


def _leaf(coefficients: Coefficients, indices: range) -> _Steps:
    a, b, c, e, divisor = 1, 0, 0, 1, 1
    for d, p, q in map(coefficients, indices):
        a, b, c, e, divisor = d * b, p * b + q * a, d * e, p * e + q * c, d * divisor
    return _Steps((mpz(a), mpz(b)), (mpz(c), mpz(e)), mpz(divisor))
