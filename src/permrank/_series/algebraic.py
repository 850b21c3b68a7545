"""Equations P(x, F) = 0 for a power series F, where P is a polynomial."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from flint import fmpq_poly, fmpz_mpoly_ctx, fmpz_poly, nmod_poly

from permrank._series.relations import PRIME, Columns, least_degree, only_relation

Coefficients = tuple[int, ...]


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

    def singular_polynomial(self) -> fmpz_poly:
        """Every singularity of a root is among its zeros."""
        discriminant = self._polynomial().discriminant("F")
        in_x = {int(powers[1]): c for powers, c in discriminant.terms()}
        dense = [in_x.get(power, 0) for power in range(max(in_x) + 1)]
        return fmpz_poly(dense) * fmpz_poly(list(self.by_power[-1]))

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
        powers = self._powers(nmod_poly([t % PRIME for t in self._terms], PRIME), power)
        return least_degree(lambda degree: self._columns(powers, degree), most)

    def solve(self, power: int, degree: int) -> tuple[Equation, int] | None:
        """An equation that gives every term, and how many of them it takes to find it."""
        powers = self._powers(fmpz_poly(list(self._terms)), power)
        if not (relation := only_relation(self._columns(powers, degree))):
            return None
        found, width = relation.coefficients, degree + 1
        whole = Equation(tuple(tuple(found[at : at + width]) for at in range(0, len(found), width)))
        for equation in whole.factors():
            if choosing := equation.terms_to_choose_root(self._terms):
                return equation, max(relation.rows, choosing)
        return None

    def _powers(self, series: Any, highest: int) -> list[list[int]]:
        powers = [series**0]
        for _ in range(highest):
            powers.append(powers[-1].mul_low(series, self._rows))
        return [[int(power[n]) for n in range(self._rows)] for power in powers]

    def _columns(self, powers: list[list[int]], degree: int) -> Columns:
        return [([0] * j + power)[: self._rows] for power in powers for j in range(degree + 1)]


class Surd(NamedTuple):
    """(plain + factor · √radicand) / below, with polynomials in x."""

    plain: Coefficients
    factor: Coefficients
    radicand: Coefficients
    below: Coefficients


def as_surd(equation: Equation, terms: Sequence[int]) -> Surd:
    """The root of a quadratic equation that starts with these terms, in lowest terms."""
    c, b, a = (fmpz_poly(list(each)) for each in equation.by_power)
    discriminant = b * b - 4 * a * c
    content, parts = discriminant.factor_squarefree()
    whole = abs(content).isqrt() if content.is_square() or (-content).is_square() else 1
    factor = fmpz_poly([whole])
    for part, power in parts:
        factor *= part ** (power // 2)
    radicand = discriminant // (factor * factor)
    # The series of the square root starts with a positive number, which gives the sign.
    root, lowest = 2 * a * fmpz_poly(list(terms)) + b, lowest_power(factor) or 0
    if (root[lowest] > 0) != (factor[lowest] > 0):
        factor = -factor
    common = (2 * a).gcd(b).gcd(factor)
    if common[lowest_power(common) or 0] < 0:
        common = -common
    parts_of_surd = -b // common, factor // common, radicand, 2 * a // common
    return Surd(*map(coefficients_of, parts_of_surd))
