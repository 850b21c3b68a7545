"""The exponent g and the constant C in a(n) ~ C·μⁿ·nᵍ, for a sequence whose law is known.

The law gives thousands of terms, and μ to any precision. What is left is a series in a root of 1/n,
so its limit is extrapolated, once from each of two sets of lengths. It counts only if they agree.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import gmpy2
from gmpy2 import mpfr, mpq

from permrank._series.algebraic import Equation
from permrank._series.growth import far_terms, log_size
from permrank._series.recurrences import Recurrence

_PRECISION = 320

_ROOTS_OF_N = (1, 2, 3, 4, 6)
"""The series may be in 1/n, or in one of these roots of it."""

_POINTS, _TOLERANCE, _DIGITS = 12, 1e-8, 7

_LEAST_FACTORIAL_POWER = 0.05


class Asymptotics(NamedTuple):
    rate: float | None
    exponent: float | None = None
    constant: float | None = None


def asymptotics(
    law: Equation | Recurrence, terms: Sequence[int], rate: float | None, scale: int = 1
) -> Asymptotics:
    """Of the terms divided by `scale`. `rate` is what `growth_rate` gives."""
    if rate is None:
        return Asymptotics(_factorial_rate(law, terms))
    if not rate:
        return Asymptotics(rate)
    with gmpy2.context(precision=_PRECISION):
        if (radius := _radius(law, rate)) is not None:
            for far in far_terms(law, terms):
                if found := _exponent_and_constant(far, radius, scale):
                    return Asymptotics(rate, *found)
    return Asymptotics(rate)


def _factorial_rate(law: Equation | Recurrence, terms: Sequence[int]) -> float | None:
    """If the terms are like a power of n!, the logarithm of their nth root gains as n doubles."""
    if isinstance(law, Equation):
        return None
    sizes = list(map(log_size, next(far_terms(law, terms))))
    if len(sizes) < 400:
        return None
    half, whole = (max(sizes[end - 12 : end]) / end for end in (len(sizes) // 2, len(sizes)))
    power = (whole - half) / math.log(2)
    if power > _LEAST_FACTORIAL_POWER:
        return math.inf
    return 0.0 if power < -_LEAST_FACTORIAL_POWER else None


def _radius(law: Equation | Recurrence, rate: float) -> Any:
    """1/μ in full, by Newton's method. It is None unless that is a singularity itself."""
    singular = law.singular_polynomial()
    assert singular is not None
    simple = singular // singular.gcd(singular.derivative())
    coefficients, point = [int(c) for c in reversed(simple.coeffs())], 1 / mpfr(rate)
    for _ in range(10):
        value = slope = mpfr(0)
        for coefficient in coefficients:
            value, slope = value * point + coefficient, slope * point + value
        if not slope:
            return None
        point -= value / slope
    return point if abs(point * rate - 1) < 1e-4 else None


def _exponent_and_constant(
    terms: Sequence[Any], radius: Any, scale: int
) -> tuple[float, float] | None:
    def rest(n: int) -> Any:
        return mpq(int(terms[n].p), int(terms[n].q) * scale) * radius**n

    def local_exponent(n: int) -> Any:
        ratio = rest(n + 1) / rest(n) if terms[n] else 0
        return gmpy2.log(ratio) / gmpy2.log(mpfr(n + 1) / n) if ratio > 0 else gmpy2.nan()

    last = len(terms) - 2
    if last < 10 * _POINTS or (exponent := _limit(local_exponent, last, mpfr(1))) is None:
        return None
    simple = Fraction(float(exponent)).limit_denominator(60)
    if abs(float(exponent) - simple) < 100 * _TOLERANCE:
        exponent = mpfr(simple.numerator) / simple.denominator
    constant = _limit(lambda n: rest(n) / mpfr(n) ** exponent, last, mpfr(0))
    if constant is None or not 0 < abs(float(constant)) < math.inf:
        return None
    return float(exponent), float(f"{float(constant):.{_DIGITS + 3}g}")


def _limit(value_at: Callable[[int], Any], last: int, least_size: Any) -> Any:
    """The lengths have every remainder, so that a period cannot hide."""
    stride = last // (3 * _POINTS) // 6 * 6 + 1
    for root in _ROOTS_OF_N:
        first, second = (
            extrapolated(value_at, range(end, 0, -stride)[:_POINTS], root)
            for end in (last, last * 4 // 5 - 1)
        )
        if abs(first - second) <= _TOLERANCE * max(abs(first), least_size):
            return first
    return None


def extrapolated(value_at: Callable[[int], Any], lengths: Sequence[int], root: int) -> Any:
    """Neville's polynomial in n^(−1/root) through the values, at 0."""
    steps = [mpfr(n) ** (mpfr(-1) / root) for n in lengths]
    values = list(map(value_at, lengths))
    for width in range(1, len(values)):
        values = [
            (steps[at + width] * values[at] - steps[at] * values[at + 1])
            / (steps[at + width] - steps[at])
            for at in range(len(values) - 1)
        ]
    return values[0]
