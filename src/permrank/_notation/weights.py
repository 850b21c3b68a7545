"""The weights of a sample, from what users pass."""

from __future__ import annotations

import re
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real

from permrank._notation.statistic_names import Known
from permrank._notation.statistics import read_statistic
from permrank._statistics.weights import Weight, Weights
from permrank._support.limits import MAX_WEIGHT_BITS, LimitError
from permrank._support.messages import brief_text

_RATIONAL = re.compile(
    r"\+?[0-9]{1,400}/[0-9]{1,400}|\+?(?=\.?[0-9])[0-9]{0,400}\.?[0-9]{0,400}([eE][-+]?[0-9]{1,4})?"
)


def read_weights(weights: object, known: Known, n: int) -> Weights:
    """For members of length n. A weight of 1 is left out."""
    if not isinstance(weights, Mapping):
        kind = type(weights).__name__
        raise TypeError(f"weights must be a dict such as {{'inversions': 0.9}}, not {kind}")
    ratios = [(read_statistic(text, known), _ratio(text, value)) for text, value in weights.items()]
    found = tuple(Weight(each, *ratio.as_integer_ratio()) for each, ratio in ratios if ratio != 1)
    if sum(weight.bits(n) for weight in found) > MAX_WEIGHT_BITS:
        raise LimitError(
            f"at length {n:,}, a member's weight could pass the limit of {MAX_WEIGHT_BITS:,} bits; "
            "take a shorter length, or weights with fewer digits"
        )
    return found


def _ratio(name: str, value: object) -> Fraction:
    """A float means the decimal that it prints as."""
    if isinstance(value, bool) or not isinstance(value, Real | Decimal | str):
        raise TypeError(
            f"the weight of {brief_text(name)} must be a number, not {type(value).__name__}"
        )
    if isinstance(value, Rational):
        ratio = Fraction(int(value.numerator), int(value.denominator))
    else:
        text = str(value).strip()
        is_readable = _RATIONAL.fullmatch(text) and not re.search("/0+$", text)
        ratio = Fraction(text) if is_readable else Fraction(0)
    if ratio <= 0:
        shown = (
            "a number that is not positive"
            if isinstance(value, Rational)
            else brief_text(str(value))
        )
        raise ValueError(
            f"the weight of {brief_text(name)} must be a positive rational, "
            f"such as 0.9 or 9/10, not {shown}"
        )
    return ratio
