"""An algebraic generating function that marks statistics: its equation, and its closed form."""

from __future__ import annotations

from typing import Any, NamedTuple

from flint import fmpz_mpoly_ctx, fmpz_poly

from permrank._series.algebraic import lowest_power
from permrank._series.marked import Terms, terms_of
from permrank._series.resultants import MARK_VALUES, TERMS, Eliminated


class MarkedSurd(NamedTuple):
    """(plain + factor · √radicand) / below. The root is positive at x = 0."""

    plain: Terms
    factor: Terms
    radicand: Terms
    below: Terms


def by_power(found: Eliminated) -> list[Terms]:
    """For each power of F from 0 up. The lowest term that goes with the highest is positive."""
    powers: list[Terms] = [{} for _ in range(max(found.terms)[0] + 1)]
    for (power, *others), coefficient in found.terms.items():
        powers[power][tuple(others)] = coefficient
    sign = _sign(powers[-1])
    return [{at: sign * c for at, c in terms.items()} for terms in powers]


def marked_surd(found: Eliminated) -> MarkedSurd | None:
    """Of a quadratic equation. It is None if no one branch of a square root would give it."""
    context = fmpz_mpoly_ctx.get(("v", len(max(found.terms)) - 1))
    c, b, a = map(context.from_dict, by_power(found))
    discriminant = b * b - 4 * a * c
    content, parts = discriminant.factor_squarefree()
    factor = context.constant(abs(content).isqrt() if abs(content).is_square() else 1)
    for part, power in parts:
        factor *= part ** (power // 2)
    radicand = discriminant / (factor * factor)
    if not radicand.subs({0: 0}).is_constant() or radicand.subs({0: 0}).is_zero():
        return None
    root, scale = 2 * _at_values(a) * fmpz_poly(found.series) + _at_values(b), _at_values(factor)
    if (lowest := lowest_power(scale)) is None or lowest >= TERMS:
        return None
    if (root[lowest] > 0) != (scale[lowest] > 0):
        factor = -factor
    common = (2 * a).gcd(b).gcd(factor)
    common *= _sign(terms_of(common))
    return MarkedSurd(*map(terms_of, (-b / common, factor / common, radicand, 2 * a / common)))


def _sign(terms: Terms) -> int:
    return 1 if terms[min(terms)] > 0 else -1


def _at_values(polynomial: Any) -> fmpz_poly:
    """In x alone, with the values for the marks that the series has."""
    marks = polynomial.context().nvars() - 1
    x = fmpz_poly([0, 1])
    in_x = polynomial.subs(dict(enumerate(MARK_VALUES[:marks], 1)))
    return sum((c * x ** int(powers[0]) for powers, c in in_x.terms()), fmpz_poly())
