"""An estimate of growth from the terms alone, by Guttmann's differential approximants.

An approximant is an equation Q_K(x)·θᴷF + … + Q_0(x)·F = P(x), with θ = x·d/dx, that fits the last
terms. A zero of Q_K estimates 1/μ, and the indicial equation there gives the exponent g. Many have
stray zeros, so the estimate is from the narrowest range of rates that half of them fall in.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import product
from statistics import median
from typing import Any, NamedTuple

import flint
from flint import fmpz_mat, fmpz_poly

_MOST_TERMS, _MOST_BITS = 60, 1000
"""No later term is used, nor any that is longer. With these an approximant takes milliseconds."""

_LEAST_TERMS, _PRECISION = 11, 160

_GREATEST_EXPONENT = 4
"""The last ratio is about μ·(1 + g/n), so a rate that is much less is stray."""

_SURE_RISE = 0.75
"""Rising ratios are taken to gain at least this share of what Aitken's rule foretells. That rule is
right if they settle geometrically, and gives only half if they settle like 1/n."""

_MOST_APPROXIMANTS, _LEAST_APPROXIMANTS = 70, 6


class Agreement(NamedTuple):
    """What half of the approximants give."""

    rates: list[float]
    exponents: list[float]
    """Each list is in order."""

    @property
    def rate(self) -> float:
        return median(self.rates)

    @property
    def exponent(self) -> float:
        return median(self.exponents)


def usable(terms: Sequence[int]) -> list[int]:
    short = next((n for n, term in enumerate(terms) if term.bit_length() > _MOST_BITS), len(terms))
    return list(terms[: min(short, _MOST_TERMS)])


def agreement(terms: Sequence[int]) -> Agreement | None:
    """The last terms must be positive."""
    if len(terms) < _LEAST_TERMS or min(terms[-7:]) <= 0:
        return None
    least = _least_rate(terms)
    offers = [list(_approximant(terms, least, *shape)) for shape in _shapes(len(terms))]
    found, half = sorted(pair for own in offers for pair in own), (sum(map(bool, offers)) + 1) // 2
    if 2 * half < _LEAST_APPROXIMANTS:
        return None
    start = min(range(len(found) - half + 1), key=lambda at: found[at + half - 1][0] - found[at][0])
    rates, exponents = zip(*found[start : start + half], strict=True)
    return Agreement(sorted(rates), sorted(exponents))


def _least_rate(terms: Sequence[int]) -> float:
    """Any less is stray. Each ratio spans two lengths, in case of a wobble."""
    first, second, last = (
        (math.log(terms[at]) - math.log(terms[at - 2])) / 2 for at in (-5, -3, -1)
    )
    if terms[-1] * terms[-5] < terms[-3] ** 2:
        return math.exp(last) / (1 + _GREATEST_EXPONENT / len(terms))
    rise, earlier_rise = last - second, second - first
    to_come = min(rise / (earlier_rise - rise), len(terms) / 2) * rise if earlier_rise > rise else 0
    return math.exp(last + _SURE_RISE * to_come) / 1.001


def _shapes(terms: int) -> list[tuple[list[int], int]]:
    """The degrees of Q_0 … Q_K, which are nearly equal, and the length after the last that fits."""
    shapes = []
    for order, top, end in product((2, 3), range(2, terms), range(terms - 2, terms + 1)):
        for shifts in product((-1, 0, 1), repeat=order):
            degrees = [*(top + shift for shift in shifts), top]
            if terms - 6 <= sum(degrees) + order <= end:  # P takes up the first terms.
                shapes.append((degrees, end))
    return shapes[:: len(shapes) // _MOST_APPROXIMANTS + 1]


def _approximant(
    terms: Sequence[int], least: float, degrees: list[int], end: int
) -> Iterator[tuple[float, float]]:
    """Each rate and exponent that it offers, with a rate from `least` to twice that."""
    unknowns = [(k, j) for k, degree in enumerate(degrees) for j in range(degree + 1)]
    rows = [
        [(n - j) ** k * terms[n - j] if n >= j else 0 for k, j in unknowns]
        for n in range(end - len(unknowns) + 1, end)
    ]
    solutions, _ = fmpz_mat(rows).nullspace()
    known = {unknown: int(solutions[at, 0]) for at, unknown in enumerate(unknowns)}
    order = max(k for (k, _), value in known.items() if value)  # A simple law needs less than K.
    top, below = (
        fmpz_poly([known.get((k, j), 0) for j in range(degrees[k] + 1)]) for k in (order, order - 1)
    )
    if top.degree() < 1:
        return
    # The zeros come at FLINT's global precision, which a user may have changed.
    with flint.ctx.workprec(_PRECISION):
        zeros: Any = _shortened(top, least).complex_roots()
        for zero, times in zeros:
            if times == 1 and zero.imag.is_zero() and 0.5 < float(x := zero.real) * least < 1:
                exponent = float(below(x) / (x * top.derivative()(x))) - order
                if math.isfinite(exponent):
                    yield 1 / float(x), exponent


def _shortened(polynomial: fmpz_poly, ratio: float) -> fmpz_poly:
    """Without the low bits, which would only slow the search for its zeros."""
    spread = int(abs(math.log2(ratio)) * polynomial.degree())
    shift = max(polynomial.height_bits() - spread - _PRECISION, 0)
    return fmpz_poly([int(coefficient) >> shift for coefficient in polynomial.coeffs()])
