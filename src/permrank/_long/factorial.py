"""All permutations: a Lehmer code is a rank in mixed radix, converted by divide and conquer."""

from __future__ import annotations

import math

from gmpy2 import fac, mpz

import permrank._native as _native
from permrank._long.bigint import divide, dump, load, multiply, product
from permrank._patterns.row import Row, blank_row

LEAF_DIGITS = 96

_ONE_CALL = 10**6
"""GMP's own factorial cannot be interrupted, and takes a fraction of a second up to here."""


def factorial(n: int) -> int:
    blocks = range(_ONE_CALL + 1, n + 1, 64)
    rest = [mpz(math.prod(range(start, min(start + 64, n + 1)))) for start in blocks]
    return int(multiply(fac(min(n, _ONE_CALL)), product(rest)))


def rank_permutation(row: Row) -> int:
    digits = blank_row(len(row))
    _native.to_lehmer(row, digits)
    values, spans = _leaves(digits)
    while len(values) > 1:
        joined = map(multiply, values[::2], spans[1::2])
        values = [a + b for a, b in zip(joined, values[1::2], strict=True)] + _odd_one(values)
        spans = _pair_up(spans)
    return int(values[0])


def unrank_permutation(n: int, rank: int) -> Row:
    digits = blank_row(n)
    levels = [_leaves(digits)[1]]
    while len(levels[-1]) > 2:
        levels.append(_pair_up(levels[-1]))
        levels[-2][::2] = [mpz(1)] * len(levels[-2][::2])  # Only right-hand spans divide.
    values = [mpz(rank)]
    while levels:
        spans = levels.pop()
        halves = [part for pair in map(divide, values, spans[1::2]) for part in pair]
        values = halves + values[len(spans) // 2 :]
    for start, value in zip(range(0, n, LEAF_DIGITS), values, strict=True):
        _native.lehmer_digits(dump(value), digits, start, min(start + LEAF_DIGITS, n))
    _native.from_lehmer(digits)
    return digits


def _leaves(digits: Row) -> tuple[list[mpz], list[mpz]]:
    """For each stretch of digits, its value and the product of its radices."""
    values, spans = [], []
    for start in range(0, len(digits), LEAF_DIGITS):
        value, span = _native.lehmer_value(digits, start, min(start + LEAF_DIGITS, len(digits)))
        values.append(load(value))
        spans.append(load(span))
    return values, spans


def _pair_up(spans: list[mpz]) -> list[mpz]:
    """The next level of the product tree. Nothing uses its first span, which stays 1."""
    return [mpz(1), *map(multiply, spans[2::2], spans[3::2]), *_odd_one(spans)]


def _odd_one(level: list[mpz]) -> list[mpz]:
    return level[len(level) // 2 * 2 :]
