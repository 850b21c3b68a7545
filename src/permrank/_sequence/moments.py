"""Totals, means, variances and marginals of a sequence: from a table, or else from a sweep."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from numbers import Integral, Rational
from typing import Any

from permrank._questions.moments import PowerSums


def sums_of_values(counts: Mapping[Any, int]) -> PowerSums:
    """From a distribution, which may be of a user's function."""
    return PowerSums.of_counts((_exact(value), count) for value, count in counts.items())


def mean_of(sums: PowerSums) -> Fraction:
    if not sums.size:
        raise ValueError("an empty sequence has no mean")
    return _ratio(sums.total, sums.size)


def variance_of(sums: PowerSums) -> Fraction:
    if not sums.size:
        raise ValueError("an empty sequence has no variance")
    return _ratio(sums.squares * sums.size - sums.total**2, sums.size**2)


def _ratio(above: int, below: int) -> Fraction:
    """Python's own gcd takes quadratic time, and cannot be stopped."""
    if below.bit_length() < 10_000 or not isinstance(above, int):
        return Fraction(above, below)
    from gmpy2 import mpq

    reduced = mpq(above, below)
    return Fraction(int(reduced.numerator), int(reduced.denominator))


def _exact(value: Any) -> Any:
    """An int, or a Fraction that equals the value."""
    if isinstance(value, Integral) or type(value).__name__ in ("bool", "bool_"):
        return int(value)
    if isinstance(value, Rational):
        return Fraction(value)
    if not hasattr(value, "as_integer_ratio"):
        raise TypeError(f"the statistic must give numbers, not {type(value).__name__}")
    try:
        return Fraction(*value.as_integer_ratio())
    except (OverflowError, ValueError):
        raise ValueError(f"the statistic gave {value}, which has no sum") from None
