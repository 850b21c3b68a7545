"""One polynomial equation for the first unknown of a system, by eliminating the others.

Every polynomial that is kept vanishes at the system's solution. A resultant of two such does too,
and so must one of its factors. The solution's first terms rule out all the others. So the result is
proved.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import prod, sqrt
from typing import Any, NamedTuple

from flint import fmpz_mpoly_ctx, fmpz_poly, nmod_poly

from permrank._native import OverBudget
from permrank._planning.planner import Account
from permrank._series.partition import coarsest
from permrank._series.residues import PRIME
from permrank._series.systems import PolynomialSystem

Polynomial = Any
"""One of FLINT's, in the unknowns and then in the variables, of which x is the last."""

TERMS = 64

MARK_VALUES = (1009, 2003, 3001, 4001, 5003, 6007, 7001, 8009)
"""The series are worked out with these numbers for the marks. Any would do, but a factor that
happens to vanish at them cannot be ruled out."""

_MOST_UNKNOWNS = 400

_MOST_SIZE, _MOST_DEGREE = 8000, 150
"""Of a polynomial. A call of FLINT cannot be stopped, and within these it takes about a second."""

_MOST_RESULTANT_WORK = 1e9


class Eliminated(NamedTuple):
    terms: dict[tuple[int, ...], int]
    """Of an irreducible polynomial, by the powers of the unknown, of x, and of each mark."""
    series: list[int]
    """The first terms of its root, at the `MARK_VALUES`."""

    def by_power(self) -> list[dict[tuple[int, ...], int]]:
        """Of the unknown, from 0 up. The lowest term that goes with the highest is positive."""
        powers: list[dict[tuple[int, ...], int]] = [{} for _ in range(max(self.terms)[0] + 1)]
        for (power, *others), coefficient in self.terms.items():
            powers[power][tuple(others)] = coefficient
        sign = 1 if powers[-1][min(powers[-1])] > 0 else -1
        return [{at: sign * c for at, c in terms.items()} for terms in powers]


def eliminated(system: PolynomialSystem, marks: int, account: Account) -> Eliminated:
    """It raises `OverBudget` if this system is too large, and `Overrun` if the work runs out."""
    system = _merged(system, account)
    if len(system) > _MOST_UNKNOWNS or marks > len(MARK_VALUES):
        raise OverBudget
    series = _solution(system, marks, account)
    ring = fmpz_mpoly_ctx.get(("v", len(series)))
    names, one = ring.gens(), ring.constant(1)
    known = [
        sum((prod((names[factor] for factor in term), start=one) for term in terms), -names[at])
        for at, terms in enumerate(system)
    ]
    try:
        found = _Elimination(series, len(system), account, _greatest_degree).run(known)
    except OverBudget:  # Neither rule is the better for every system.
        found = _Elimination(series, len(system), account, _new_terms).run(known)
    terms = {
        tuple(map(int, (powers[0], *powers[: -marks - 2 : -1]))): int(coefficient)
        for powers, coefficient in found.terms()
    }
    return Eliminated(terms, [int(series[0][n]) for n in range(TERMS)])


def _merged(system: PolynomialSystem, account: Account) -> PolynomialSystem:
    """Unknowns that no equation tells apart are equal, since there is only one solution."""
    size = sum(map(len, system))

    def equations(block: Sequence[int]) -> list[tuple[tuple[int, ...], ...]]:
        account.charge(1500 * size)
        return [
            tuple(sorted(tuple(sorted(f if f < 0 else block[f] for f in term)) for term in terms))
            for terms in system
        ]

    return [list(terms) for terms in coarsest(len(system), equations)[1]]


def _solution(system: PolynomialSystem, marks: int, account: Account) -> list[fmpz_poly]:
    """Of each unknown and then of each variable. Every sweep settles more terms."""
    variables = [
        *(fmpz_poly([value]) for value in reversed(MARK_VALUES[:marks])),
        fmpz_poly([0, 1]),
    ]
    series, one = [fmpz_poly() for _ in system] + variables, fmpz_poly([1])
    before: list[fmpz_poly] = []
    while series != before:
        before = list(series)
        account.charge(15_000 * (1 + 2 * marks) * sum(map(len, system)))
        for at in reversed(range(len(system))):
            total = fmpz_poly()
            for term in system[at]:
                product = one
                for factor in term:
                    product = product.mul_low(series[factor], TERMS)
                total += product
            series[at] = total
    return series


class _Known(NamedTuple):
    polynomial: Polynomial
    degrees: dict[int, int]
    """In each unknown and variable that it has."""

    @staticmethod
    def of(polynomial: Polynomial) -> _Known:
        degrees = enumerate(map(int, polynomial.degrees()))
        return _Known(polynomial, {at: degree for at, degree in degrees if degree > 0})


_Harm = Callable[[int, _Known, list[_Known]], tuple[int, int]]
"""Of eliminating an unknown, by a pivot, from the other equations that have it."""


def _greatest_degree(unknown: int, pivot: _Known, others: list[_Known]) -> tuple[int, int]:
    own, power = sum(pivot.degrees.values()), pivot.degrees[unknown]
    degrees = (own * each.degrees[unknown] + sum(each.degrees.values()) * power for each in others)
    return max(degrees, default=0), len(others)


def _new_terms(unknown: int, pivot: _Known, others: list[_Known]) -> tuple[int, int]:
    own, power = len(pivot.polynomial), pivot.degrees[unknown]
    sizes = ((len(each.polynomial), min(each.degrees[unknown], 8)) for each in others)
    return sum(size**power * own**degree - size for size, degree in sizes), 0


class _Elimination:
    def __init__(
        self, series: list[fmpz_poly], unknowns: int, account: Account, harm: _Harm
    ) -> None:
        self._harm = harm
        self._residues = [nmod_poly(each.coeffs(), PRIME) for each in series]
        self._others, self._account = range(1, unknowns), account

    def run(self, polynomials: list[Polynomial]) -> Polynomial:
        known = list(map(_Known.of, polynomials))
        while True:
            for each in known:
                if not any(at in self._others for at in each.degrees):
                    return self._vanishing_factor(each.polynomial)
            if not known:  # Two equations turned out to be one.
                raise OverBudget
            index, unknown = self._pivot(known)
            pivot = known.pop(index)
            reduced = (self._without(unknown, each, pivot) for each in known)
            known = list(filter(None, reduced))

    def _pivot(self, known: list[_Known]) -> tuple[int, int]:
        """An equation and an unknown: of the least degree, and then doing the least harm."""
        uses: dict[int, list[_Known]] = {}
        for each in known:
            for at in each.degrees:
                uses.setdefault(at, []).append(each)
        choices = [
            (degree, index, at)
            for index, each in enumerate(known)
            for at, degree in each.degrees.items()
            if at in self._others
        ]
        self._account.charge(1000 * sum(len(uses[at]) for *_, at in choices))
        least = min(choices)[0]
        _, index, unknown = min(
            (
                self._harm(at, known[index], [o for o in uses[at] if o is not known[index]]),
                index,
                at,
            )
            for degree, index, at in choices
            if degree == least
        )
        return index, unknown

    def _without(self, unknown: int, known: _Known, pivot: _Known) -> _Known | None:
        if unknown not in known.degrees:
            return known
        if (work := _resultant_work(unknown, known, pivot)) > _MOST_RESULTANT_WORK:
            raise OverBudget
        self._account.charge(work + 300 * len(self._residues))
        resultant = known.polynomial.resultant(pivot.polynomial, unknown)
        return None if resultant.is_zero() else _Known.of(self._vanishing_factor(resultant))

    def _vanishing_factor(self, polynomial: Polynomial) -> Polynomial:
        if len(polynomial) > _MOST_SIZE or polynomial.total_degree() > _MOST_DEGREE:
            raise OverBudget
        self._account.charge(100_000 + (30_000 + 1000 * len(self._residues)) * len(polynomial))
        factors = [factor for factor, _ in polynomial.factor()[1]]
        if len(factors) > 1:
            factors = list(filter(self._may_vanish, factors))
        if len(factors) != 1:
            raise OverBudget
        return factors[0]

    def _may_vanish(self, polynomial: Polynomial) -> bool:
        self._account.charge(len(polynomial) * (20_000 + 200 * len(self._residues)))
        total = nmod_poly([], PRIME)
        for powers, coefficient in polynomial.terms():
            term = nmod_poly([int(coefficient)], PRIME)
            for residue, power in zip(self._residues, powers, strict=True):
                if power:
                    term = term.mul_low(residue.pow_trunc(int(power), TERMS), TERMS)
            total += term
        return total.is_zero()


def _resultant_work(unknown: int, first: _Known, second: _Known) -> float:
    """From a bound on its terms: by its degrees, or by the products that make it."""
    own, other = first.degrees[unknown], second.degrees[unknown]
    by_degrees = prod(
        1.0 + other * first.degrees.get(at, 0) + own * second.degrees.get(at, 0)
        for at in (first.degrees.keys() | second.degrees.keys()) - {unknown}
    )
    sizes = float(len(first.polynomial)), float(len(second.polynomial))
    if own + other > 30:
        return float("inf")
    terms = min(by_degrees, sizes[0] ** other * sizes[1] ** own)
    return 50 * terms * sqrt(min(sizes) if min(own, other) == 1 else terms * own * other)
