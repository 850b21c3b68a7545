"""A rational power series from its first terms, given a bound on the order of its recurrence."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator
from itertools import chain, islice, repeat
from operator import mul
from typing import NamedTuple

from permrank._series.residues import joined, word_primes

_SPARE_BITS = 16
"""Numbers that are so much shorter than their modulus are likely to be whole, and are checked."""


class RationalFunction(NamedTuple):
    """Coefficients from x⁰ up, in lowest terms. The denominator starts with 1."""

    numerator: tuple[int, ...]
    denominator: tuple[int, ...]

    def terms(self) -> Iterator[int]:
        """The series, without end."""
        weights = self.denominator[1:]
        latest: deque[int] = deque(maxlen=len(weights))
        for coefficient in chain(self.numerator, repeat(0)):
            term = coefficient - sum(map(mul, weights, latest))
            latest.appendleft(term)
            yield term


def polynomial(coefficients: Iterable[int]) -> tuple[int, ...]:
    """The coefficients without the zeros at the end."""
    kept = list(coefficients)
    while kept and not kept[-1]:
        kept.pop()
    return tuple(kept)


def proved_fraction(series: Iterator[int], order: int) -> RationalFunction:
    """The sum of a series of integers that has some recurrence of at most this order.

    A recurrence of order L is guessed modulo some primes, and checked exactly on order + L terms.
    The two sums then differ by a fraction whose numerator has fewer coefficients than that, all
    zero. No recurrence over the integers is shorter than the shortest modulo a prime, so the
    fraction is in lowest terms.
    """
    from flint import fmpz_poly

    terms = list(islice(series, order))
    denominator, modulus, primes = list[int](), 1, word_primes()
    while True:
        residues = _shortest_recurrence(terms, series, order, prime := next(primes))
        if len(residues) < len(denominator):  # This prime hides a part of the series.
            continue
        if len(residues) > len(denominator):  # The earlier ones did.
            denominator, modulus = [0] * len(residues), 1
        denominator, modulus = joined(denominator, modulus, residues, prime), modulus * prime
        if max(map(abs, denominator)) << _SPARE_BITS < modulus:
            length = len(denominator) - 1
            product = fmpz_poly(denominator).mul_low(fmpz_poly(terms), order + length)
            if product.degree() < length:
                return RationalFunction(tuple(map(int, product.coeffs())), polynomial(denominator))


def _shortest_recurrence(
    terms: list[int], more: Iterator[int], order: int, prime: int
) -> list[int]:
    """Its L + 1 coefficients, of which the first is 1. It extends `terms` to order + L."""
    from flint import fmpz_mod_poly_ctx

    while True:
        found = fmpz_mod_poly_ctx(prime).minpoly([term % prime for term in terms])
        if (missing := order + found.degree() - len(terms)) <= 0:
            return [int(coefficient) for coefficient in reversed(found.coeffs())]
        # Too few terms of a long recurrence show one of half their number.
        is_cut_short = 2 * found.degree() >= len(terms)
        terms += islice(more, 2 * order - len(terms) if is_cut_short else missing)
