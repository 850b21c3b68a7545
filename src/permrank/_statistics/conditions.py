"""Bounds on statistics, which cut a part out of a class."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from permrank._patterns.basis import Checker
from permrank._patterns.pattern import Basis, Pattern
from permrank._patterns.row import Row
from permrank._statistics.statistic import Statistic
from permrank._support.limits import MAX_PATTERN_LENGTH
from permrank._support.messages import brief_entries, brief_number
from permrank._support.progress import working

NO_BOUND = 2**62
"""Native code has the same."""


class Condition(NamedTuple):
    """Both bounds are allowed."""

    statistic: Statistic
    least: int = 0
    most: int = NO_BOUND

    @property
    def bounds(self) -> tuple[int, int]:
        return self.least, self.most

    @property
    def is_impossible(self) -> bool:
        return self.most < max(self.least, 0)

    def spell(self) -> str:
        name, least, most = self.statistic.spell(), self.least, self.most
        if most < least:
            return f"{name}<0"
        if least == most:
            return name if self.statistic.is_property and least else f"{name}={least}"
        if most == NO_BOUND:
            return f"{name}>={least}"
        return f"{name}={least}..{most}" if least else f"{name}<={most}"

    def allows(self, value: int) -> bool:
        return self.least <= min(value, NO_BOUND) <= self.most

    def meet(self, other: Condition) -> Condition:
        """Both this and another on the same statistic."""
        both = self._replace(least=max(self.least, other.least), most=min(self.most, other.most))
        return _never(self.statistic) if both.is_impossible else both


Conditions = tuple[Condition, ...]


def _always(statistic: Statistic) -> Condition:
    return Condition(statistic, most=1 if statistic.is_property else NO_BOUND)


def _never(statistic: Statistic) -> Condition:
    return Condition(statistic, most=-1)


def combined(conditions: Iterable[Condition]) -> Conditions:
    """One for each statistic that is bounded at all, in one form, and sorted by their texts."""
    merged: dict[Statistic, Condition] = {}
    for condition in conditions:
        statistic = condition.statistic
        merged[statistic] = merged.get(statistic, _always(statistic)).meet(condition)
    kept = (each for statistic, each in merged.items() if each != _always(statistic))
    return tuple(sorted(kept, key=Condition.spell))


def as_patterns(basis: Basis, conditions: Conditions, n: int) -> tuple[Basis, Conditions]:
    """The same members up to length n, with more patterns and fewer bounds where that can be."""
    kept = []
    for condition in conditions:
        greatest = condition.statistic.greatest(n)
        if condition.least > greatest or condition.is_impossible:
            return basis, (_never(condition.statistic),)
        if pattern := _forbidden_pattern(condition):
            basis = (*basis, pattern)
        is_unbounded = pattern is not None or condition.most >= greatest
        kept.append(condition._replace(most=NO_BOUND) if is_unbounded else condition)
    if Condition(Statistic("is_involution"), least=1, most=1) in conditions:
        basis += tuple(pattern.inverse() for pattern in basis if pattern.is_classical)
    return basis, combined(kept)


def _forbidden_pattern(condition: Condition) -> Pattern | None:
    """The pattern whose avoiders are those within the condition's upper bound, if there is one."""
    statistic, most = condition.statistic, condition.most
    if statistic.pattern and most == 0:
        return statistic.pattern
    if statistic.name == "longest_increasing_subsequence" and most < MAX_PATTERN_LENGTH:
        return Pattern(tuple(range(1, most + 2)))
    return None


class PartChecker(Checker):
    """It also tests some conditions."""

    def __init__(self, basis: Basis, conditions: Conditions) -> None:
        super().__init__(basis)
        self._conditions = conditions

    def holds(self, row: Row) -> bool:
        return self._failure(row) is None and self.find(row) is None

    def explain(self, row: Row, base: int = 1) -> str | None:
        fault = super().explain(row, base)
        if fault or not (failure := self._failure(row)):
            return fault
        condition, value = failure
        return (
            f"{brief_entries(row, base)} fails {condition.spell()}: "
            f"it has {condition.statistic.spell()}={brief_number(value)}"
        )

    def _failure(self, row: Row) -> tuple[Condition, int] | None:
        for condition in self._conditions:
            with working("Checking", condition.statistic.needs_search and len(row) > 50):
                if not condition.allows(value := condition.statistic.of(row)):
                    return condition, value
        return None
