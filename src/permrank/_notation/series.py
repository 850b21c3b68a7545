"""Generating functions, equations and recurrences as text, in Python's syntax."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence

from permrank._long.digits import to_decimal
from permrank._statistics.statistic import NAMES

Polynomial = Sequence[int] | Mapping[tuple[int, ...], int]
"""The coefficients from the constant up, or that of each choice of powers of some variables. Its
terms are written in the order of those powers."""

_SIGNS_IN_WORDS = {"+": "plus", "-": "minus", "*": "times", "%": "mod"}

_LONGEST_SUM, _GROUP = 300, 100


def spell_fraction(above: Polynomial, below: Polynomial, variables: Sequence[str] = "x") -> str:
    """
    >>> spell_fraction((1, -1), (1, -2, 0, 1))
    '(1 - x)/(1 - 2*x + x**3)'
    """
    return _quotient(_alone(above, variables), _alone(below, variables))


def spell_surd(surd: Sequence[Polynomial], variables: Sequence[str] = "x") -> str:
    """
    >>> spell_surd([(1,), (-1,), (1, -4), (0, 2)])
    '(1 - sqrt(1 - 4*x))/(2*x)'
    """
    plain, factor, radicand, below = surd
    root = f"sqrt({_alone(radicand, variables)})"
    above = _combination([(plain, ""), (factor, root)], variables)
    return _quotient(above, _alone(below, variables))


def spell_equation(by_power: Sequence[Polynomial], variables: Sequence[str] = "x") -> str:
    """
    >>> spell_equation([(1,), (-1,), (0, 1)])
    'x*F**2 - F + 1'
    """
    multiples = [(each, _power("F", power)) for power, each in enumerate(by_power)]
    return _combination(reversed(multiples), variables)


def spell_recurrence(by_shift: Sequence[Sequence[int]]) -> str:
    """
    >>> spell_recurrence([(1, 1), (2, -4)])
    '(1 + n)*a(n) + (2 - 4*n)*a(n - 1)'
    """
    names = (f"a(n - {shift})" if shift else "a(n)" for shift in range(len(by_shift)))
    return _combination(zip(by_shift, names, strict=True), "n")


def variable_for(statistic: str) -> str:
    """A name that Python reads. That of a plain statistic stays as it is.

    >>> variable_for("descents"), variable_for("occurrences(1-32)"), variable_for("2*peaks-valleys")
    ('descents', 'occurrences_1_32', '_2_times_peaks_minus_valleys')
    """
    in_patterns = r"occurrences(:.*|\([^)]*\))"
    text = re.sub(in_patterns, lambda found: re.sub(r"\W", " ", found[0]), statistic)
    for name in sorted(NAMES, key=len, reverse=True):  # A dash within a name is no minus sign.
        spellings = rf"(?i)\b{name.replace('_', '[-_ ]')}\b"
        text = re.sub(spellings, lambda found: found[0].replace("-", "_"), text)
    words = [_SIGNS_IN_WORDS.get(word, word) for word in re.findall(r"\w+|[-+*%]", text)]
    return "_".join(["", *words] if words[0][0].isdigit() else words)


def _quotient(above: str, below: str) -> str:
    if below == "1":
        return above
    return f"{f'({above})' if ' ' in above else above}/{below if below.isalnum() else f'({below})'}"


def _combination(multiples: Iterable[tuple[Polynomial, str]], variables: Sequence[str]) -> str:
    """A sum of polynomials, each times a name or else alone."""
    pieces = []
    for polynomial, name in multiples:
        terms = [(c, list(map(_power, variables, at))) for at, c in _in_order(polynomial) if c]
        if len(terms) > 1 and name:
            sign = -1 if terms[0][0] < 0 else 1
            inside = _sum(_term(sign * c, *powers) for c, powers in terms)
            pieces.append(_term(sign, f"({inside})", name))
        else:
            pieces += [_term(c, *powers, name) for c, powers in terms]
    return _sum(pieces)


def _alone(polynomial: Polynomial, variables: Sequence[str]) -> str:
    return _combination([(polynomial, "")], variables)


def _in_order(polynomial: Polynomial) -> list[tuple[tuple[int, ...], int]]:
    if isinstance(polynomial, Mapping):
        return sorted(polynomial.items())
    return [((power,), coefficient) for power, coefficient in enumerate(polynomial)]


def _power(variable: str, power: int) -> str:
    return "" if not power else variable if power == 1 else f"{variable}**{power}"


def _term(coefficient: int, *factors: str) -> str:
    """It starts with its sign."""
    size = to_decimal(abs(coefficient)) if abs(coefficient) != 1 or not any(factors) else ""
    return ("- " if coefficient < 0 else "+ ") + "*".join(filter(None, (size, *factors)))


def _sum(terms: Iterable[str]) -> str:
    """A long one is in bracketed groups, as Python's compiler recurses once for each term."""
    listed = list(terms)
    while len(listed) > _LONGEST_SUM:
        starts = range(0, len(listed), _GROUP)
        listed = [f"+ ({_flat_sum(listed[at : at + _GROUP])})" for at in starts]
    return _flat_sum(listed)


def _flat_sum(terms: Sequence[str]) -> str:
    text = " ".join(terms) or "0"
    return "-" + text[2:] if text.startswith("- ") else text.removeprefix("+ ")
