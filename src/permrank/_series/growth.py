"""The growth rate of the terms of an equation or a recurrence: the limit superior of |a(n)|^(1/n).

The law leaves a few candidates, which are known to full precision. It also gives many more terms,
and their sizes suggest which candidate it is. That choice is no proof: a greater rate may hide
behind a tiny factor.
"""

from __future__ import annotations

import math
import sys
from collections.abc import Iterator, Sequence
from typing import Any

import flint
from flint import fmpz_poly

from permrank._series.algebraic import Equation, height
from permrank._series.recurrences import Recurrence

_LENGTHS = (1200, 4800)
"""The first of these tells apart two rates that differ by one part in a few hundred."""

_MOST_DIGITS, _LEAST_DIGITS = 14, 4
"""Rounding takes away the error of a logarithm, so that a rate of 4 is 4.0. If several candidates
remain, it gives only the digits in which they agree."""

_NEAR = 0.2
"""A greater candidate within this share of the rate may yet take over, so more terms are needed."""

_MOST_BEND = 0.25
"""A candidate whose `_bend` is more than this is ruled out. Even the right one has a small bend,
from terms in 1/n, so a smaller one is no sign of a better candidate."""

_MOST_BITS = 10**8
"""Of all the terms that are worked out."""

_PRECISION = 53

_MOST_ROOT_WORK = 4e9
"""To find the zeros is one call of FLINT. This allows the degree 2,000, or about twenty seconds."""


def growth_rate(law: Equation | Recurrence, terms: Sequence[int]) -> float | None:
    """None if the law does not settle it, or it is too great for a float or too dear to find."""
    singular = law.singular_polynomial()
    if singular is None or (candidates := _log_rates(singular)) is None:
        return None
    if isinstance(law, Equation) and law.degree == 1:
        return _rounded([max(candidates)]) if candidates else 0.0
    plausible = []
    for far in far_terms(law, terms):
        sizes = list(map(log_size, far))
        plausible = [rate for rate in candidates if _bend(sizes, rate) <= _MOST_BEND]
        if plausible and not any(1e-12 < rate - min(plausible) < _NEAR for rate in candidates):
            break
    return _rounded(plausible) if plausible else None


def far_terms(law: Equation | Recurrence, terms: Sequence[int]) -> Iterator[list[Any]]:
    """Many of its terms from length 0, as FLINT's rationals; and then more."""
    bits = max(abs(term).bit_length() for term in terms) + 1
    for length in _LENGTHS:
        yield law.continued(terms, min(length, math.isqrt(_MOST_BITS * len(terms) // bits)))


def _log_rates(polynomial: fmpz_poly) -> list[float] | None:
    """The logarithm of 1/|z| for each zero z but 0."""
    factors = [factor for factor, _ in polynomial.factor_squarefree()[1]]
    if sum(each.degree() ** 2 * (height(each) + 1000) for each in factors) > _MOST_ROOT_WORK:
        return None
    # The zeros come at FLINT's global precision, which a user may have lowered.
    with flint.ctx.workprec(_PRECISION):
        zeros: Any = [pair for each in factors for pair in each.complex_roots()]
        return [-float(abs(zero).log()) for zero, _ in zeros if not zero.is_zero()]


def _rounded(log_rates: list[float]) -> float | None:
    if max(log_rates) > math.log(sys.float_info.max):
        return None
    for digits in range(_MOST_DIGITS, _LEAST_DIGITS - 1, -1):
        if len(texts := {f"{math.exp(rate):.{digits}g}" for rate in log_rates}) == 1:
            return float(texts.pop())
    return None


def log_size(term: Any) -> float:
    return math.log(abs(int(term.p))) - math.log(int(term.q)) if term else -math.inf


def _bend(sizes: list[float], log_rate: float) -> float:
    """With the right rate μ, log(|a(n)| / μⁿ) is about c + α·log n, whose second difference over
    n/4, n/2 and n is 0. With another rate, that difference grows in proportion to n.
    """

    def excess(end: int) -> float:
        """The greatest in a stretch, since some terms may be 0 or small."""
        return max(sizes[n] - n * log_rate for n in range(end - end // 10 - 1, end))

    quarter = len(sizes) // 4
    bend = abs(excess(4 * quarter) - 2 * excess(2 * quarter) + excess(quarter))
    return math.inf if math.isnan(bend) else bend
