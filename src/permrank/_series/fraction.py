"""A rational power series from its first terms, given a bound on the order of its recurrence."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, repeat
from operator import mul
from typing import NamedTuple

_MERSENNE_EXPONENTS = (61, 127, 521, 1279, 4423, 19937)


class Fraction(NamedTuple):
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


def proved_fraction(series: Iterator[int], order: int) -> Fraction | None:
    """The sum of a series of integers that has some recurrence of at most this order.

    A recurrence of order L is guessed modulo a prime, and checked exactly on order + L terms. The
    two sums then differ by a fraction whose numerator has fewer coefficients than that, all zero.
    No recurrence over the integers is shorter than the shortest modulo a prime, so the fraction is
    in lowest terms. It is None if the coefficients are too long for every prime.
    """
    terms: list[int] = []
    for exponent in _MERSENNE_EXPONENTS:
        prime = 2**exponent - 1
        residues, length = _shortest_recurrence(terms, series, order, prime)
        denominator = polynomial(r - prime if 2 * r > prime else r for r in residues)
        product = (_convolved(denominator, terms, at) for at in range(order + length))
        numerator = polynomial(islice(product, length))
        if not any(product):
            return Fraction(numerator, denominator)
    return None


def _shortest_recurrence(
    terms: list[int], more: Iterator[int], order: int, prime: int
) -> tuple[list[int], int]:
    """Berlekamp and Massey's denominator and its order L. It extends `terms` to order + L."""
    current, length = [1], 0
    earlier, earlier_inverse, earlier_at = [1], 1, -1  # As they were when the order last grew.
    residues: list[int] = []
    while (at := len(residues)) < order + length:
        if at == len(terms):
            terms.append(next(more))
        residues.append(terms[at] % prime)
        error = _convolved(current, residues, at) % prime
        if not error:
            continue
        scale, shift = error * earlier_inverse % prime, at - earlier_at
        mended = current + [0] * (len(earlier) + shift - len(current))
        for i, coefficient in enumerate(earlier, shift):
            mended[i] = (mended[i] - scale * coefficient) % prime
        if 2 * length <= at:
            earlier, earlier_inverse, earlier_at = current, pow(error, -1, prime), at
            length = at + 1 - length
        current = mended
    return current, length


def _convolved(factor: Sequence[int], terms: Sequence[int], at: int) -> int:
    """The coefficient of x^at in the product."""
    return sum(map(mul, factor, reversed(terms[max(at + 1 - len(factor), 0) : at + 1])))
