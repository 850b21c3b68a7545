"""Expressions as an automaton follows them: in the gains of its readers.

A reader of a property gains 1 at a fault. So in the expressions here, a property stands for its
faults, which is 1 minus its value.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from permrank._native import Recipe
from permrank._statistics.conditions import Condition
from permrank._statistics.expressions import (
    Expression,
    Quantity,
    Remainder,
    Term,
    as_expression,
    as_quantity,
    sum_of,
)
from permrank._statistics.statistic import NO_BOUND, Statistic

_IS_EVEN = Statistic("is_even")

_GREATEST_SUMMED = 16
"""A polynomial in a sum has a coefficient for each value, so terms with greater factors than this
are tallied apart."""

SMALL_BOUND = 8
"""In a trial, a bound up to this is meant as it is, and not in proportion to the length."""

Multiples = list[tuple[int, int]]


def in_gains(quantity: Quantity) -> Expression:
    expression = as_expression(quantity)
    multiples = ((_term_in_gains(term), times) for term, times in expression.terms)
    return sum_of(multiples, expression.constant)


def _term_in_gains(term: Term) -> Expression:
    if isinstance(term, Remainder):
        return in_gains(term.dividend).modulo(term.modulus)
    if term == _IS_EVEN:
        return sum_of([(as_expression(Statistic("inversions")).modulo(2), -1)], 1)
    return sum_of([(term, -1)], 1) if term.is_property else as_expression(term)


def needs_sum(condition: Condition) -> bool:
    """Whether it is more than bounds on the total of one reader."""
    is_plain = isinstance(condition.quantity, Statistic) and condition.quantity != _IS_EVEN
    return condition.is_negated or not is_plain


def rising_forms(expression: Expression) -> list[tuple[Quantity, int]]:
    """Sums that no move lowers, each with a factor. With the constant, they add up to it."""
    forms: list[tuple[Quantity, int]] = []
    for sign in (1, -1):
        terms = [(term, sign * times) for term, times in expression.terms if sign * times > 0]
        divisor = math.gcd(*(times for _, times in terms))
        if terms and max(times for _, times in terms) <= _GREATEST_SUMMED * divisor:
            form = sum_of((term, times // divisor) for term, times in terms)
            forms.append((as_quantity(form), sign * divisor))
        else:
            forms += [(as_quantity(sum_of([(term, 1)])), sign * times) for term, times in terms]
    return forms


def scaled_bound(bound: int, greatest_there: int, greatest_here: int) -> int:
    """For a trial: a large bound becomes the same power of the greatest value."""
    if abs(bound) <= SMALL_BOUND or abs(bound) == NO_BOUND:
        return bound
    size: int = round(greatest_there ** (math.log(abs(bound)) / math.log(max(greatest_here, 2))))
    return min(size, bound) if bound > 0 else max(-size, bound)


class SumWriter:
    """Adds sums to a recipe whose tracks are of these statistics, with each remainder before its
    use."""

    def __init__(self, recipe: Recipe, statistics: Sequence[Statistic]) -> None:
        self._recipe, self._statistics = recipe, statistics
        self._remainders: dict[Remainder, int] = {}
        self._count = 0

    def add_tally(self, form: Quantity) -> None:
        self._recipe.add_tally(*self._multiples(as_expression(form)))
        self._count += 1

    def add_condition(self, expression: Expression, condition: Condition) -> None:
        tracks, remainders = self._multiples(expression)
        bounds = condition.least, condition.most, condition.is_negated
        self._recipe.add_condition(tracks, remainders, expression.constant, *bounds)
        self._count += 1

    def _multiples(self, expression: Expression) -> tuple[Multiples, Multiples]:
        tracks, remainders = [], []
        for term, times in expression.terms:
            if isinstance(term, Remainder):
                remainders.append((self._place_of(term), times))
            else:
                tracks.append((self._statistics.index(term), times))
        return tracks, remainders

    def _place_of(self, remainder: Remainder) -> int:
        if remainder not in self._remainders:
            tracks, remainders = self._multiples(remainder.dividend)
            constant = remainder.dividend.constant
            self._recipe.add_remainder(tracks, remainders, constant, remainder.modulus)
            self._remainders[remainder] = self._count
            self._count += 1
        return self._remainders[remainder]
