"""A generating function as text."""

from __future__ import annotations

from collections.abc import Sequence

from permrank._long.digits import to_decimal


def spell_fraction(numerator: Sequence[int], denominator: Sequence[int]) -> str:
    """One expression in x, in Python's syntax.

    >>> spell_fraction((1, -1), (1, -2, 0, 1))
    '(1 - x)/(1 - 2*x + x**3)'
    """
    above = _spell_polynomial(numerator)
    if len(denominator) == 1:
        return above
    return f"{f'({above})' if ' ' in above else above}/({_spell_polynomial(denominator)})"


def _spell_polynomial(coefficients: Sequence[int]) -> str:
    terms = []
    for power, coefficient in enumerate(coefficients):
        factors = [to_decimal(abs(coefficient))] if abs(coefficient) != 1 or not power else []
        if power:
            factors.append("x" if power == 1 else f"x**{power}")
        if coefficient:
            terms.append(("- " if coefficient < 0 else "+ ") + "*".join(factors))
    return " ".join(terms).removeprefix("+ ")
