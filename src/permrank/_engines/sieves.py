"""What a filter should list, and what it should test on each member."""

from __future__ import annotations

from permrank._engines.automata.declaration import DIRECTIONS
from permrank._engines.automata.mirrors import SYMMETRIC_KINDS, SymmetricKind
from permrank._engines.automata.sums import in_gains
from permrank._patterns.pattern import Basis
from permrank._patterns.symmetry import IDENTITY
from permrank._planning.description import Description
from permrank._planning.problem import Problem
from permrank._statistics.conditions import Condition
from permrank._statistics.predicates import Predicate
from permrank._statistics.statistic import Statistic


def swept_and_tested(problem: Problem, order: str) -> tuple[Description, list[Condition]]:
    """A larger sequence, and the conditions that cut the problem's members out of it.

    It tests the first of these that the problem has: functions; whatever the automata of symmetric
    members cannot follow; conditions with no reader; all conditions.
    """

    def split(basis: Basis, tested: list[Condition]) -> tuple[Description, list[Condition]]:
        others = tuple(each for each in problem.conditions if each not in tested)
        return Description(basis, problem.n, order, others), tested

    if functions := [each for each in problem.conditions if each.is_function]:
        return split(problem.basis, functions)
    for kind in SYMMETRIC_KINDS:
        if kind.condition in problem.conditions and (tested := _beyond(kind, problem)):
            return split(tuple(filter(kind.takes_pattern, problem.basis)), tested)
    unread = [each for each in problem.conditions if not _has_readers(each)]
    return split(problem.basis, unread or list(problem.conditions))


def _beyond(kind: SymmetricKind, problem: Problem) -> list[Condition]:
    """The conditions and the patterns that the automata of this kind cannot follow."""
    unread = [
        condition
        for condition in problem.conditions
        if condition != kind.condition
        and not all(kind.reader(each, IDENTITY, single_slots=True) for each in _to_read(condition))
    ]
    patterns = [pattern for pattern in problem.basis if not kind.takes_pattern(pattern)]
    return unread + [Condition(Statistic("occurrences", pattern), most=0) for pattern in patterns]


def _has_readers(condition: Condition) -> bool:
    """Whether the prefix automaton can follow all of its statistics in one direction."""
    statistics, ways = _to_read(condition), DIRECTIONS.values()
    return any(all(each.reader(way, single_slots=True) for each in statistics) for way in ways)


def _to_read(condition: Condition) -> tuple[Statistic, ...]:
    assert not isinstance(condition.quantity, Predicate)
    return in_gains(condition.quantity).statistics
