"""Recurrences Σ pᵢ(n) · a(n − i) = 0 whose coefficients pᵢ are polynomials."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

from flint import fmpq, fmpz_poly

from permrank._series.algebraic import Coefficients, coefficients_of
from permrank._series.relations import Columns, least_degree, only_relation
from permrank._series.residues import PRIME


class Recurrence(NamedTuple):
    """It holds for every n from its order on. The highest coefficient of p₀ is positive."""

    by_shift: tuple[Coefficients, ...]
    """For each i, the polynomial pᵢ from the constant up."""

    @property
    def order(self) -> int:
        return len(self.by_shift) - 1

    def terms_to_start(self, terms: Sequence[int]) -> int | None:
        """How many of the first terms it takes to give all the others, if it holds on them."""
        polynomials, needed = self._polynomials(), self.order
        for n in range(self.order, len(terms)):
            if sum(p(n) * terms[n - i] for i, p in enumerate(polynomials)):
                return None
            if not polynomials[0](n):
                needed = n + 1
        return needed

    def continued(self, terms: Sequence[int], length: int) -> list[Any]:
        """As rational numbers. They end early at a term that it leaves open."""
        first, *others = self._polynomials()
        found = [fmpq(term) for term in terms]
        while (n := len(found)) < length and first(n):
            found.append(
                -sum((p(n) * found[-i] for i, p in enumerate(others, 1)), fmpq()) / first(n)
            )
        return found

    def singular_polynomial(self) -> fmpz_poly | None:
        """The terms grow like a power μⁿ, where 1/μ is the size of one of its zeros.

        It is None if the recurrence allows factorial growth, which may hide behind any first terms.
        """
        width = max(map(len, self.by_shift))
        if len(self.by_shift[0]) < width:
            return None
        return fmpz_poly([each[-1] if len(each) == width else 0 for each in self.by_shift])

    def _polynomials(self) -> list[fmpz_poly]:
        return [fmpz_poly(list(each)) for each in self.by_shift]


class RecurrenceSearch:
    """Its unknowns are the coefficients of nʲ·a(n − i), and it has a row for each n."""

    def __init__(self, terms: Sequence[int], rows: int) -> None:
        self._terms, self._rows = terms, rows

    @staticmethod
    def most_degree(order: int, usable: int) -> int:
        """For so many terms to settle a recurrence of that order."""
        return (usable - order + 1) // (order + 1) - 1

    def least_degree(self, order: int, most: int) -> int | None:
        return least_degree(lambda degree: self._columns(order, degree, PRIME), most)

    def solve(self, order: int, degree: int) -> tuple[Recurrence, int] | None:
        """A recurrence that gives every term, and how many of them it takes to find it."""
        bits = (
            max(map(int.bit_length, self._terms[: self._rows])) + degree * self._rows.bit_length()
        )
        if not (relation := only_relation(partial(self._columns, order, degree), bits)):
            return None
        found, width = relation.coefficients, degree + 1
        polynomials = [fmpz_poly(found[at : at + width]) for at in range(0, len(found), width)]
        sign = 1 if polynomials[0].leading_coefficient() > 0 else -1
        recurrence = Recurrence(tuple(coefficients_of(sign * p) for p in polynomials))
        starting = recurrence.terms_to_start(self._terms)
        return None if starting is None else (recurrence, max(order + relation.rows, starting))

    def _columns(self, order: int, degree: int, prime: int | None) -> Columns:
        columns = []
        for shift in range(order + 1):
            column = list(self._terms[order - shift : self._rows - shift])
            for _ in range(degree + 1):
                if prime:
                    column = [entry % prime for entry in column]
                columns.append(column)
                column = [n * entry for n, entry in enumerate(column, order)]
        return columns
