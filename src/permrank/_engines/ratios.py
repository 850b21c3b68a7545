"""The weight of each term of the weighted expressions."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

from permrank._statistics.expressions import Expression, Quantity, Term
from permrank._statistics.weights import Weights
from permrank._support.limits import MAX_WEIGHT_BITS


def term_ratios(
    weights: Weights, written: Callable[[Quantity], Expression]
) -> dict[Term, Fraction]:
    """With each quantity as it is `written`. It is empty if a power would be too long to make."""
    ratios: dict[Term, Fraction] = {}
    for quantity, above, below in weights:
        for term, times in written(quantity).terms:
            if abs(times) * max(above, below).bit_length() > MAX_WEIGHT_BITS:
                return {}
            ratios[term] = ratios.get(term, 1) * Fraction(above, below) ** times
    return ratios
