"""The root of a quadratic equation in closed form, with or without marks for statistics."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from flint import fmpq_poly, fmpz_mpoly_ctx, fmpz_poly

from permrank._series.algebraic import lowest_power
from permrank._series.marked import Terms, terms_of
from permrank._series.resultants import MARK_VALUES


class Surd(NamedTuple):
    """(plain + factor · √radicand) / below. The root is positive at x = 0."""

    plain: Terms
    factor: Terms
    radicand: Terms
    below: Terms


def as_surd(by_power: Sequence[Terms], series: Sequence[Any]) -> Surd | None:
    """The root that starts with this series, where any marks have their `MARK_VALUES`.

    It is in lowest terms, and None if no one branch of a square root would give it.
    """
    context = fmpz_mpoly_ctx.get(("v", len(max(by_power[-1]))))
    c, b, a = map(context.from_dict, by_power)
    discriminant = b * b - 4 * a * c
    content, parts = discriminant.factor_squarefree()
    factor = context.constant(abs(content).isqrt() if abs(content).is_square() else 1)
    for part, power in parts:
        factor *= part ** (power // 2)
    radicand = discriminant / (factor * factor)
    if not radicand.subs({0: 0}).is_constant() or radicand.subs({0: 0}).is_zero():
        return None
    root, scale = 2 * _at_values(a) * fmpq_poly(list(series)) + _at_values(b), _at_values(factor)
    if (lowest := lowest_power(scale)) is None or lowest >= len(series):
        return None
    if (root[lowest] > 0) != (scale[lowest] > 0):
        factor = -factor
    common = (2 * a).gcd(b).gcd(factor)
    if (terms := terms_of(common))[min(terms)] < 0:
        common = -common
    return Surd(*map(terms_of, (-b / common, factor / common, radicand, 2 * a / common)))


def _at_values(polynomial: Any) -> fmpz_poly:
    """In x alone."""
    marks = polynomial.context().nvars() - 1
    x = fmpz_poly([0, 1])
    in_x = polynomial.subs(dict(enumerate(MARK_VALUES[:marks], 1)))
    return sum((c * x ** int(powers[0]) for powers, c in in_x.terms()), fmpz_poly())
