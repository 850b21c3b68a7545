"""The exact solution of a square system of linear equations, in calls of FLINT that are all short.

Such a call cannot be stopped, and aborts the interpreter if memory runs out.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from itertools import islice

from flint import fmpq_mat, nmod_mat
from gmpy2 import isqrt, mpz

from permrank._series.residues import joined, word_primes
from permrank._support.limits import LimitError

Matrix = Sequence[Sequence[int]]

System = Callable[[int | None], tuple[Matrix, Matrix]]
"""Gives an invertible matrix and a column: modulo a prime, or with None as they are."""

_MOST_AT_ONCE = 3 * 10**8
"""The size cubed times the bits of an entry, up to which one call takes a few seconds at most."""

_MOST_WORK, _ENTRY_WORK, _MOST_PRIMES = 3e10, 1000, 4000
"""Half a minute's work in all, and numbers of up to 120,000 bits in the solution."""


def solution(system: System, size: int, bits: int) -> list[int]:
    """The numerators, and then their least common denominator. The caller must check them."""
    if not size:
        return [1]
    if size**3 * bits > _MOST_AT_ONCE:
        return _by_primes(system, size, bits)
    square, wanted = system(None)
    numerators, denominator = fmpq_mat(square).solve(fmpq_mat(wanted)).numer_denom()
    return [*map(int, numerators.entries()), int(denominator)]


def _by_primes(system: System, size: int, bits: int) -> list[int]:
    """Residues are joined until they give fractions that hold modulo one more prime. So the work
    follows the length of the solution, which may be far less than that of the entries.
    """
    most = min(int(_MOST_WORK / (size * (size * _ENTRY_WORK + bits / 3))), _MOST_PRIMES)
    residues, modulus, next_try = [0] * size, 1, 1
    for done, prime in enumerate(islice(word_primes(), most)):
        square, wanted = system(prime)
        try:
            solved = nmod_mat(square, prime).solve(nmod_mat(wanted, prime))
        except ZeroDivisionError:  # The prime divides the determinant.
            continue
        values = list(map(int, solved.entries()))
        if done >= next_try:
            next_try += done // 4 + 1
            *numerators, denominator = found = _fractions(residues, mpz(modulus))
            pairs = zip(numerators, values, strict=True)
            if not any((numerator - denominator * value) % prime for numerator, value in pairs):
                return found
        residues, modulus = joined(residues, modulus, values, prime), modulus * prime
    raise LimitError("a formula seems to fit these terms, but its numbers are too long to find")


def _fractions(residues: Sequence[int], modulus: mpz) -> list[int]:
    """The small fractions that have these residues, if the modulus is great enough to tell them."""
    denominator, small, half = mpz(1), isqrt(modulus // 2), modulus // 2
    for residue in residues:
        denominator *= _denominator(residue * denominator % modulus, modulus, small)
        if denominator > small:
            break
    numbers = [int((residue * denominator + half) % modulus - half) for residue in residues]
    divisor = math.gcd(int(denominator), *numbers)
    return [number // divisor for number in (*numbers, int(denominator))]


def _denominator(residue: mpz, modulus: mpz, small: mpz) -> mpz:
    """Of the fraction with a small numerator that has this residue: Euclid's method, stopped
    halfway."""
    earlier, latest, earlier_factor, factor = modulus, residue, mpz(0), mpz(1)
    while latest > small:
        quotient, remainder = divmod(earlier, latest)
        earlier, latest = latest, remainder
        earlier_factor, factor = factor, earlier_factor - quotient * factor
    return abs(factor)
