"""Words counted by binomials: Dyck words, and the shuffles of Av(132, 312)."""

from __future__ import annotations

import math
from bisect import bisect_right

from gmpy2 import mpz

import permrank._native as _native
from permrank._long import coder
from permrank._long.bigint import binomial, is_worth_sharing
from permrank._long.coder import Coder, ReadAhead, RunSource


def rank_dyck(code: bytearray) -> int:
    n = len(code) // 2
    reader = _run_source(_walk(code, n, dyck=True), len(code))
    return int(reader.rank(binomial(2 * n, n)))


def unrank_dyck(n: int, rank: int, size: int) -> bytearray:
    code = bytearray(2 * n)
    Coder(_walk(code, n, dyck=True)).unrank(mpz(rank), mpz(size) * (n + 1))
    return code


def rank_shuffle(code: bytearray) -> int:
    """The rank among all words of this length, by number of 0s and then in lex order."""
    zeros = code.count(0)
    words = binomial(len(code), zeros)
    within = _run_source(_walk(code, zeros, dyck=False), len(code)).rank(words)
    return int(_fewer_zeros(len(code), zeros, words) + within)


def unrank_shuffle(length: int, rank: int) -> bytearray:
    zeros = _likely_zeros(length, rank)
    words = binomial(length, zeros)
    rest = rank - _fewer_zeros(length, zeros, words)
    while rest < 0:
        words, zeros = words * zeros // (length - zeros + 1), zeros - 1
        rest += words
    while rest >= words:
        rest -= words
        words, zeros = words * (length - zeros) // (zeros + 1), zeros + 1
    code = bytearray(length)
    Coder(_walk(code, zeros, dyck=False)).unrank(rest, words)
    return code


def _primes(limit: int) -> _native.Primes | None:
    return _native.Primes(limit) if limit >= coder.CANCEL_FROM else None


def _walk(code: bytearray, zeros: int, *, dyck: bool) -> _native.Walk:
    return _native.LatticeWalk(_primes(len(code)), code, zeros, len(code) - zeros, dyck)


def _run_source(walk: _native.Walk, steps: int) -> RunSource:
    return ReadAhead(walk) if is_worth_sharing(steps) else Coder(walk)


def _fewer_zeros(length: int, zeros: int, words: mpz) -> mpz:
    """The sum of binom(length, i) over i below `zeros`, given words = binom(length, zeros)."""
    fewer = min(zeros, length - zeros)
    tail = _run_source(_native.BinomialSum(_primes(length), length, fewer), fewer).rank(words)
    return tail if fewer == zeros else (mpz(1) << length) - words - tail


def _likely_zeros(length: int, rank: int) -> int:
    """A guess in floating point, from the nearer end."""

    def log_tail(zeros: int) -> float:
        total = term = 1.0
        for i in range(zeros, 0, -1):
            term *= i / (length - i + 1)
            total += term
            if term < 1e-6:
                break
        ways = math.lgamma(length + 1) - math.lgamma(zeros + 1) - math.lgamma(length - zeros + 1)
        return ways + math.log(total)

    nearer = min(rank, (1 << length) - 1 - rank)
    zeros = bisect_right(range(length // 2), math.log(2 * nearer + 1) - math.log(2), key=log_tail)
    return zeros if nearer == rank else length - zeros
