"""Bounds on statistics and expressions, which cut a part out of a class."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from permrank._patterns.basis import Checker
from permrank._patterns.pattern import Basis, Pattern
from permrank._patterns.row import Row
from permrank._statistics.expressions import Expression, Quantity, as_quantity
from permrank._statistics.predicates import Predicate
from permrank._statistics.statistic import LENGTH, NO_BOUND, Statistic
from permrank._support.limits import MAX_PATTERN_LENGTH
from permrank._support.messages import brief_entries, brief_number
from permrank._support.progress import working


class Condition(NamedTuple):
    """A value must be from `least` to `most`. A bound of ±NO_BOUND is none."""

    quantity: Quantity | Predicate
    least: int = 0
    most: int = NO_BOUND
    is_negated: bool = False
    """If so, the two bounds are equal, and every other value is allowed."""

    @property
    def is_impossible(self) -> bool:
        return self.most < self.least

    @property
    def is_function(self) -> bool:
        return isinstance(self.quantity, Predicate)

    @property
    def is_on_length(self) -> bool:
        """Whether it depends on nothing but n."""
        return self.quantity.statistics == (LENGTH,)

    def spell(self) -> str:
        name, least, most = self.quantity.spell(), self.least, self.most
        if self.is_negated:
            return f"{name}!={least}"
        if self.is_impossible:
            return f"{name}<0"
        if least == most:
            return name if self.quantity.is_property and least else f"{name}={least}"
        low, high = self.quantity.limits()
        if most == high:
            return f"{name}>={least}"
        return f"{name}<={most}" if least == low else f"{name}={least}..{most}"

    def allows(self, value: Any) -> Any:
        """For an int, or for each of an array of them."""
        is_inside = (self.least <= value) | (self.least == -NO_BOUND)
        is_inside &= (value <= self.most) | (self.most == NO_BOUND)
        return is_inside != self.is_negated

    def holds_for(self, values: Mapping[Statistic, int]) -> bool:
        """From the values of its statistics. It must not be a function."""
        assert not isinstance(self.quantity, Predicate)
        return bool(self.allows(self.quantity.value(values)))


Conditions = tuple[Condition, ...]


def bounded(expression: Expression, least: int, most: int, is_negated: bool = False) -> Conditions:
    """What says the same in lowest terms, with no constant and a positive first coefficient."""
    divisor = math.gcd(*(times for _, times in expression.terms))
    if least > -NO_BOUND:
        least = -((expression.constant - least) // divisor)
    if most < NO_BOUND:
        most = (most - expression.constant) // divisor
    if expression.terms[0][1] < 0:
        divisor, least, most = -divisor, -most, -least
    if is_negated and least > most:  # No value could be the forbidden one.
        return ()
    lowest = Expression(tuple((term, times // divisor) for term, times in expression.terms))
    return (Condition(as_quantity(lowest), least, most, is_negated),)


def never(quantity: Quantity) -> Condition:
    return Condition(quantity.statistics[0], most=-1)


def combined(conditions: Iterable[Condition]) -> Conditions:
    """In one form, with one interval for each quantity, and sorted by their texts.

    Functions come last, in the order in which they were given.
    """
    functions: dict[Condition, None] = {}
    by_quantity: dict[Quantity, list[Condition]] = {}
    for condition in conditions:
        if isinstance(condition.quantity, Predicate):
            functions[condition] = None
        else:
            by_quantity.setdefault(condition.quantity, []).append(condition)
    merged = [each for quantity, on_it in by_quantity.items() for each in _merged(quantity, on_it)]
    impossible = {condition.quantity for condition in merged if condition.is_impossible}
    kept = {each for each in merged if each.is_impossible or each.quantity not in impossible}
    return (*sorted(kept, key=Condition.spell), *functions)


def _merged(quantity: Quantity, conditions: list[Condition]) -> list[Condition]:
    low, high = quantity.limits()
    least = max([low, *(each.least for each in conditions if not each.is_negated)])
    most = min([high, *(each.most for each in conditions if not each.is_negated)])
    forbidden = {each.least for each in conditions if each.is_negated}
    while least in forbidden:
        least += 1
    while most in forbidden:
        most -= 1
    if most < least:
        return [never(quantity)]
    holes = [Condition(quantity, value, value, True) for value in forbidden if least < value < most]
    return holes if (least, most) == (low, high) else [Condition(quantity, least, most), *holes]


def equivalent_patterns(bound: Condition, n: int) -> Basis:
    """Those to avoid in place of an upper bound, up to length n, or none if that cannot be."""
    patterns, others = as_patterns((), (bound,), n)
    return () if others or bound.quantity.limits()[0] else patterns


def as_patterns(basis: Basis, conditions: Conditions, n: int) -> tuple[Basis, Conditions]:
    """The same members up to length n, with more patterns and fewer bounds where that can be."""
    kept = []
    for condition in (implied for each in conditions for implied in _split_at_zero(each)):
        quantity = condition.quantity
        if isinstance(quantity, Predicate):
            kept.append(condition)
            continue
        low, high = quantity.limits(n)
        is_outside = condition.least > high or condition.most < low
        if condition.is_negated:
            kept += [] if is_outside else [condition]
            continue
        if is_outside or condition.is_impossible:
            return basis, (never(quantity),)
        if pattern := _forbidden_pattern(condition):
            basis = (*basis, pattern)
        least = -NO_BOUND if condition.least <= low else condition.least
        most = NO_BOUND if pattern or condition.most >= high else condition.most
        kept.append(Condition(quantity, least, most))
    if has_property(conditions, "is_involution"):
        basis += tuple(pattern.inverse() for pattern in basis if pattern.is_classical)
    if has_property(conditions, "is_centrosymmetric"):
        basis += tuple(pattern.reverse().complement() for pattern in basis if pattern.is_classical)
    return basis, combined(kept)


def has_property(conditions: Conditions, name: str) -> bool:
    return Condition(Statistic(name), least=1, most=1) in conditions


def _split_at_zero(condition: Condition) -> Conditions:
    """A sum with no negative coefficient is 0 only if each of its terms is."""
    quantity = condition.quantity
    if not isinstance(quantity, Expression) or condition != Condition(quantity, 0, 0):
        return (condition,)
    if any(times < 0 for _, times in quantity.terms):
        return (condition,)
    return tuple(
        Condition(as_quantity(Expression(((term, 1),))), 0, 0) for term, _ in quantity.terms
    )


def _forbidden_pattern(condition: Condition) -> Pattern | None:
    """The pattern whose avoiders are those within the condition's upper bound, if there is one."""
    statistic, most = condition.quantity, condition.most
    if not isinstance(statistic, Statistic) or most >= MAX_PATTERN_LENGTH:
        return None
    if statistic.name == "longest_increasing_subsequence":
        return Pattern(tuple(range(1, most + 2)))
    if statistic.name == "longest_decreasing_subsequence":
        return Pattern(tuple(range(most + 1, 0, -1)))
    return statistic.pattern if most == 0 else None


class PartChecker(Checker):
    """It also tests some conditions."""

    def __init__(self, basis: Basis, conditions: Conditions) -> None:
        super().__init__(basis)
        self._named = [condition for condition in conditions if not condition.is_function]
        self._functions = [condition for condition in conditions if condition.is_function]

    def holds(self, row: Row) -> bool:
        """A function is called only on what passes all the rest."""
        if _failure(self._named, row) or self.find(row):
            return False
        return not _failure(self._functions, row)

    def explain(self, row: Row, base: int = 1) -> str | None:
        fault = super().explain(row, base)
        if fault or not (failure := _failure(self._named + self._functions, row)):
            return fault
        condition, value = failure
        fault = f"{brief_entries(row, base)} fails {condition.spell()}"
        if condition.is_function:
            return fault
        return f"{fault}: it has {condition.quantity.spell()}={brief_number(value)}"


def _failure(conditions: list[Condition], row: Row) -> tuple[Condition, int] | None:
    for condition in conditions:
        with working("Checking", condition.quantity.needs_search and len(row) > 50):
            if not condition.allows(value := condition.quantity.of(row)):
                return condition, value
    return None
