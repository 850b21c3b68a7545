"""Equations P(x, F) = 0 for a power series F, where P is a polynomial."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from flint import fmpq_poly, fmpz_mpoly_ctx, fmpz_poly, nmod_poly

from permrank._series.relations import Columns, least_degree, only_relation
from permrank._series.residues import PRIME
from permrank._support.limits import LimitError

Coefficients = tuple[int, ...]

_MOST_PRODUCT_BITS = 10**9
"""A product of so many takes about five seconds."""

_MOST_DISCRIMINANT_BITS = 3 * 10**6
"""A discriminant of so many takes as long, at the greatest degree."""


class Equation(NamedTuple):
    """It is irreducible, and the lowest coefficient that goes with the highest power is
    positive."""

    by_power: tuple[Coefficients, ...]
    """For each power of F from 0 up, a polynomial in x from the constant up."""

    @property
    def degree(self) -> int:
        return len(self.by_power) - 1

    def value(self, series: Any, terms: int) -> Any:
        """P(x, series), to so many terms. The series is one of FLINT's polynomials."""
        total = type(series)()
        for coefficients in reversed(self.by_power):
            _check_product(total, series, terms)
            total = total.mul_low(series, terms) + type(series)(list(coefficients[:terms]))
        return total

    def slope(self, series: Any, terms: int) -> Any:
        """The same for the derivative of P by F."""
        scaled = (tuple(power * c for c in each) for power, each in enumerate(self.by_power))
        return Equation(tuple(scaled)[1:]).value(series, terms)

    def terms_to_choose_root(self, terms: Sequence[int]) -> int | None:
        """How many of the first terms single out one root, if that root has all of these terms.

        Let the slope vanish to the order v. By Hensel's lemma, a polynomial with n > v terms at
        which P vanishes to the order n + v is the start of one root.
        """
        series = fmpz_poly(list(terms))
        order = lowest_power(self.slope(series, len(terms)))
        return None if order is None or self.value(series, len(terms) + order) else order + 1

    def continued(self, terms: Sequence[int], length: int) -> list[Any]:
        """The rational coefficients of the root that starts with these terms, by Newton's
        method."""
        series, known = fmpq_poly(list(terms)), len(terms)
        order = lowest_power(self.slope(series, known)) or 0
        while known < length:
            gain = min(known - order, length - known)
            error = self.value(series, known + order + gain).right_shift(known + order)
            slope = self.slope(series, order + gain).right_shift(order)
            series -= error.mul_low(_reciprocal(slope, gain), gain).left_shift(known)
            known += gain
        return [series[n] for n in range(known)]

    def singular_polynomial(self) -> fmpz_poly | None:
        """Every singularity of a root is among its zeros. It is None if it would be too long."""
        if self.degree == 1:
            return fmpz_poly(list(self.by_power[1]))
        bits = max(height(fmpz_poly(list(each))) for each in self.by_power)
        width = max(map(len, self.by_power))
        if (2 * self.degree) ** 2 * width * bits > _MOST_DISCRIMINANT_BITS:
            return None
        discriminant = self._polynomial().discriminant("F")
        in_x = {int(powers[1]): c for powers, c in discriminant.terms()}
        dense = [in_x.get(power, 0) for power in range(max(in_x) + 1)]
        return fmpz_poly(dense) * fmpz_poly(list(self.by_power[-1]))

    def divided(self, scale: int) -> Equation:
        """That of F / scale."""
        rows = [[c * scale**power for c in each] for power, each in enumerate(self.by_power)]
        common = math.gcd(*(c for row in rows for c in row))
        return equation_of([[c // common for c in row] for row in rows])

    def factors(self) -> list[Equation]:
        """Those in which F occurs."""
        found = []
        for factor, _ in self._polynomial().factor()[1]:
            terms, (in_f, in_x) = factor.to_dict(), map(int, factor.degrees())
            rows = [[terms.get((i, j), 0) for j in range(in_x + 1)] for i in range(in_f + 1)]
            found += [equation_of(rows)] if in_f else []
        return found

    def _polynomial(self) -> Any:
        terms: dict[Any, int] = {
            (i, j): c for i, each in enumerate(self.by_power) for j, c in enumerate(each) if c
        }
        return fmpz_mpoly_ctx.get(("F", "x")).from_dict(terms)


def _check_product(first: Any, second: Any, terms: int) -> None:
    """FLINT gives every coefficient the room of the longest, and aborts if memory runs out."""
    length = min(first.length() + second.length(), 2 * terms)
    if first.length() > 1 and length * (height(first) + height(second)) > _MOST_PRODUCT_BITS:
        raise LimitError("these terms are too long, or too unequal in length, to test a formula on")


def height(polynomial: fmpz_poly | fmpq_poly) -> int:
    """The bits of its longest coefficient, over a common denominator."""
    whole = polynomial.numer() if isinstance(polynomial, fmpq_poly) else polynomial
    return int(whole.height_bits())


def equation_of(by_power: Sequence[Sequence[Any]]) -> Equation:
    """With the right sign, and no zeros at the ends."""
    sign = 1 if next(filter(None, by_power[-1])) > 0 else -1
    return Equation(tuple(coefficients_of(sign * fmpz_poly(list(each))) for each in by_power))


def coefficients_of(polynomial: fmpz_poly) -> Coefficients:
    return tuple(map(int, polynomial.coeffs()))


def lowest_power(polynomial: Any) -> int | None:
    return next((power for power, c in enumerate(polynomial.coeffs()) if c), None)


def _reciprocal(series: fmpq_poly, terms: int) -> fmpq_poly:
    """FLINT's own series take their precision from a global setting."""
    reciprocal, known = fmpq_poly([1 / series[0]]), 1
    while known < terms:
        known = min(2 * known, terms)
        reciprocal = reciprocal.mul_low(2 - series.mul_low(reciprocal, known), known)
    return reciprocal


class EquationSearch:
    """Its unknowns are the coefficients of xʲ·Fⁱ, and it has a row for each power of x."""

    def __init__(self, terms: Sequence[int], rows: int) -> None:
        self._terms, self._rows = terms, rows

    @staticmethod
    def most_degree(power: int, usable: int) -> int:
        """In x, for so many terms to settle an equation with that degree in F."""
        return (usable + 1) // (power + 1) - 1

    def least_degree(self, power: int, most: int) -> int | None:
        powers = self._powers(power, PRIME)
        return least_degree(lambda degree: self._columns(powers, degree), most)

    def solve(self, power: int, degree: int) -> tuple[Equation, int] | None:
        """An equation that gives every term, and how many of them it takes to find it."""
        bits = power * max(map(int.bit_length, self._terms[: self._rows])) + self._rows
        relation = only_relation(lambda p: self._columns(self._powers(power, p), degree), bits)
        if not relation:
            return None
        found, width = relation.coefficients, degree + 1
        whole = Equation(tuple(tuple(found[at : at + width]) for at in range(0, len(found), width)))
        for equation in whole.factors():
            if choosing := equation.terms_to_choose_root(self._terms):
                return equation, max(relation.rows, choosing)
        return None

    def _powers(self, highest: int, prime: int | None) -> list[list[int]]:
        terms = list(self._terms[: self._rows])
        series: Any = nmod_poly([t % prime for t in terms], prime) if prime else fmpz_poly(terms)
        powers = [series**0]
        for _ in range(highest):
            if not prime:
                _check_product(powers[-1], series, self._rows)
            powers.append(powers[-1].mul_low(series, self._rows))
        return [[int(power[n]) for n in range(self._rows)] for power in powers]

    def _columns(self, powers: list[list[int]], degree: int) -> Columns:
        return [([0] * j + power)[: self._rows] for power in powers for j in range(degree + 1)]
