"""How fast some terms seem to grow, where no formula is known. Nothing here is proved."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from permrank._series.approximants import Agreement, agreement, usable

_DRIFT, _LONG_DRIFT, _VAST_DRIFT = 0.3, 0.8, 2
"""An exponent drifts if the last fifth of the terms lower it by the first of these, and the last
third by the second. A vast drift over the last third is enough alone. On classes with a known
formula, it was seen to move by a sixth or less."""

_SETTLED, _CLOSE = 0.15, 0.02
"""How far an exponent may move and still be given, and by what share a constant may."""

_LEAST_POWER, _STEADY = 0.4, 0.95
"""Ratios that grow like this power of n, and nearly as at half the length, have no limit."""

_DRIFTS = (
    "No power law fits: the exponent keeps falling as terms are added, as it does where there is a "
    "stretched exponential factor. The rate is then probably higher."
)


class Estimate(NamedTuple):
    rate: float | None
    spread: tuple[float, float] | None = None
    exponent: float | None = None
    constant: float | None = None
    remark: str = ""
    """A sentence on whatever is missing."""
    terms: int = 0
    """How many it rests on."""


def estimate(terms: Sequence[int], *, is_exponential: bool = False, scale: int = 1) -> Estimate:
    """Of the terms divided by `scale`. A class with a classical pattern `is_exponential`."""
    step, first = _period(terms)
    own = usable(terms[first::step])
    if len(own) < 4:
        return Estimate(None, remark="Too few of the terms are short enough, and not 0.")
    if min(own[len(own) // 2 :]) <= 0:
        return Estimate(None, remark="Some of the later terms are not positive.")
    if not is_exponential and _is_factorial(own):
        remark = "The ratios of the terms grow like a power of n, so the growth looks factorial."
        return Estimate(math.inf, remark=remark, terms=len(own))
    if (found := agreement(own)) is None:
        return Estimate(None, remark="Too few approximants offer a rate.", terms=len(own))
    spread = found.rates[0] ** (1 / step), found.rates[-1] ** (1 / step)
    rough = Estimate(found.rate ** (1 / step), spread, terms=len(own))
    fewer, fewest = (agreement(own[: len(own) * above // 15]) for above in (12, 10))
    if fewer and fewest and _drifts(found, fewer, fewest):
        return rough._replace(remark=_DRIFTS)
    if step > 1 or _wobbles(own, found):
        return rough._replace(remark="The terms have a period, so no one power law fits.")
    if not fewer or abs(found.exponent - fewer.exponent) > _SETTLED:
        return rough._replace(remark="The exponent does not settle.")
    return rough._replace(exponent=found.exponent, constant=_constant(own, found, scale))


def _period(terms: Sequence[int]) -> tuple[int, int]:
    """The later terms that are not 0 lie at some of the lengths first, first + step, and so on."""
    lengths = [n for n in range(len(terms) // 2, len(terms)) if terms[n]]
    step = math.gcd(*(n - lengths[0] for n in lengths)) or 1
    return step, lengths[0] % step if lengths else 0


def _is_factorial(terms: Sequence[int]) -> bool:
    def power(n: int) -> float:
        """From half that length on. Each ratio spans two lengths, in case of a wobble."""
        early, late = (math.log(terms[at]) - math.log(terms[at - 2]) for at in (n // 2, n))
        return (late - early) / 2 / math.log((n - 1) / (n // 2 - 1))

    last = len(terms) - 1
    if last < 12 or min(terms[last // 4 - 2 :]) <= 0:
        return False
    return power(last) > max(_LEAST_POWER, _STEADY * power(last // 2))


def _drifts(found: Agreement, fewer: Agreement, fewest: Agreement) -> bool:
    falls = found.exponent < min(fewer.exponent - _DRIFT, fewest.exponent - _LONG_DRIFT)
    return (falls or found.exponent < fewest.exponent - _VAST_DRIFT) and found.rate > fewest.rate


def _log_rests(terms: Sequence[int], rate: float, exponent: float) -> list[float]:
    """The logarithms of a(n) / (μⁿ·nᵍ) at the last six lengths."""
    lengths = range(len(terms) - 6, len(terms))
    return [math.log(terms[n]) - n * math.log(rate) - exponent * math.log(n) for n in lengths]


def _wobbles(terms: Sequence[int], found: Agreement) -> bool:
    *_, a, b, c, d = _log_rests(terms, found.rate, found.exponent)
    return abs(a - 3 * b + 3 * c - d) / 8 > _CLOSE / 2


def _constant(terms: Sequence[int], found: Agreement, scale: int) -> float | None:
    """By extrapolation in 1/n. It must hardly depend on the lengths, or on the approximant."""
    import numpy as np

    steps = 1 / np.arange(len(terms) - 6, len(terms))
    limits = [
        np.polynomial.Polynomial.fit(steps[points], _log_rests(terms, rate, exponent)[points], 3)(0)
        for rate, exponent in (
            (found.rates[0], found.exponents[-1]),
            (found.rates[-1], found.exponents[0]),
        )
        for points in (slice(4), slice(2, 6))
    ]
    size = float(np.mean(limits[1::2])) - math.log(scale)
    return math.exp(size) if np.ptp(limits) < _CLOSE and abs(size) < 700 else None
