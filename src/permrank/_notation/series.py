"""Generating functions, equations and recurrences as text, in Python's syntax."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence

from permrank._long.digits import to_decimal
from permrank._statistics.statistic import NAMES

Terms = Mapping[tuple[int, ...], int]
"""The coefficient for each choice of powers of some variables."""

_SIGNS_IN_WORDS = {"+": "plus", "-": "minus", "*": "times", "%": "mod"}

_LONGEST_SUM, _GROUP = 300, 100


def spell_fraction(numerator: Sequence[int], denominator: Sequence[int]) -> str:
    """One expression in x. The coefficients are from the constant up.

    >>> spell_fraction((1, -1), (1, -2, 0, 1))
    '(1 - x)/(1 - 2*x + x**3)'
    """
    return _quotient(_in_one("x", numerator), _in_one("x", denominator))


def spell_marked_fraction(above: Terms, below: Terms, variables: Sequence[str]) -> str:
    """The first variable is the one that the terms are sorted by."""
    return _quotient(_in_several(variables, above), _in_several(variables, below))


def spell_surd(
    plain: Sequence[int], factor: Sequence[int], radicand: Sequence[int], below: Sequence[int]
) -> str:
    """
    >>> spell_surd((1,), (-1,), (1, -4), (0, 2))
    '(1 - sqrt(1 - 4*x))/(2*x)'
    """
    root = f"sqrt({_in_one('x', radicand)})"
    return _quotient(_combination([(plain, ""), (factor, root)], "x"), _in_one("x", below))


def spell_equation(by_power: Sequence[Sequence[int]]) -> str:
    """
    >>> spell_equation([(1,), (-1,), (0, 1)])
    'x*F**2 - F + 1'
    """
    multiples = [(each, _power("F", power)) for power, each in enumerate(by_power)]
    return _combination(reversed(multiples), "x")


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


def _combination(multiples: Iterable[tuple[Sequence[int], str]], variable: str) -> str:
    """A sum of polynomials, each times a name or else alone."""
    pieces = []
    for coefficients, name in multiples:
        terms = [(c, _power(variable, power)) for power, c in enumerate(coefficients) if c]
        if len(terms) > 1 and name:
            sign = -1 if terms[0][0] < 0 else 1
            inside = _in_one(variable, [sign * c for c in coefficients])
            pieces.append(_term(sign, f"({inside})", name))
        else:
            pieces += [_term(c, power, name) for c, power in terms]
    return _sum(pieces)


def _in_one(variable: str, coefficients: Sequence[int]) -> str:
    return _combination([(coefficients, "")], variable)


def _in_several(variables: Sequence[str], terms: Terms) -> str:
    return _sum(_term(terms[at], *map(_power, variables, at)) for at in sorted(terms))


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
