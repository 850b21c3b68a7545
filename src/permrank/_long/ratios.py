"""Rational functions of x in lowest terms, on FLINT's polynomials."""

from __future__ import annotations

from collections.abc import Callable
from itertools import chain, islice, repeat

from flint import fmpz_poly
from gmpy2 import mpz

from permrank._long.series import ZERO, Series, dot

Spend = Callable[[int], None]
"""It is told the bits of each pair of polynomials whose divisor is sought, and may raise."""


class Ratio:
    """The denominator starts with 1."""

    def __init__(self, above: fmpz_poly, below: fmpz_poly, spend: Spend) -> None:
        self.above, self.below, self._spend = above, below, spend

    @classmethod
    def polynomial(cls, coefficients: list[int], spend: Spend) -> Ratio:
        return cls(fmpz_poly(coefficients), fmpz_poly([1]), spend)

    def coefficients(self, terms: int) -> Series:
        above, below = ([mpz(int(c)) for c in each.coeffs()] for each in (self.above, self.below))
        found: Series = []
        for coefficient in islice(chain(above, repeat(ZERO)), terms):
            found.append(coefficient - dot(below[1:], reversed(found)))
        return found

    def __add__(self, other: Ratio) -> Ratio:
        if not self.above or not other.above:
            return self if self.above else other
        own, others = self._cancelled(self.below, other.below)
        above = self.above * others + other.above * own
        return Ratio(*self._cancelled(above, self.below * others), self._spend)

    def __mul__(self, other: Ratio) -> Ratio:
        above, other_below = self._cancelled(self.above, other.below)
        other_above, below = self._cancelled(other.above, self.below)
        return Ratio(above * other_above, below * other_below, self._spend)

    def repeating(self, step: Ratio) -> Ratio:
        return self * Ratio(step.below, step.below - step.above, self._spend)

    def _cancelled(self, above: fmpz_poly, below: fmpz_poly) -> tuple[fmpz_poly, fmpz_poly]:
        """Both over their greatest common divisor. The second starts with 1."""
        if above:
            width = max(above.height_bits(), below.height_bits()) + 16
            self._spend(width * max(above.length(), below.length()))
        common = above.gcd(below)
        common *= common[0]  # That is 1 or −1.
        return above // common, below // common
