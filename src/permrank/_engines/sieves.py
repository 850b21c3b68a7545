"""What a filter should list, and what it should test on each member."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from permrank._engines.automata.declaration import DIRECTIONS
from permrank._engines.automata.mirrors import SYMMETRIC_KINDS, SymmetricKind
from permrank._engines.automata.sums import in_gains
from permrank._native import to_tuples
from permrank._patterns.basis import Checker
from permrank._patterns.pattern import Basis
from permrank._patterns.row import checked_row
from permrank._patterns.symmetry import IDENTITY
from permrank._planning.description import Description
from permrank._planning.problem import Problem
from permrank._statistics.conditions import Condition, equivalent_patterns
from permrank._statistics.predicates import Predicate
from permrank._statistics.statistic import Statistic


class Sieve(NamedTuple):
    swept: Description
    """A larger sequence."""
    tested: list[Condition]
    """What cuts the problem's members out of it."""


def sieves(problem: Problem, order: str) -> list[Sieve]:
    """They test the first of these that the problem has: functions; whatever the automata of one
    kind of symmetric members cannot follow; conditions with no reader; all conditions.
    """

    def sieve(basis: Basis, tested: list[Condition]) -> Sieve:
        others = tuple(each for each in problem.conditions if each not in tested)
        return Sieve(Description(basis, problem.n, order, others), tested)

    if functions := [each for each in problem.conditions if each.is_function]:
        return [sieve(problem.basis, functions)]
    symmetric = [
        sieve(tuple(filter(kind.takes_pattern, problem.basis)), tested)
        for kind in SYMMETRIC_KINDS
        if kind.condition in problem.conditions and (tested := _beyond(kind, problem))
    ]
    unread = [each for each in problem.conditions if not _has_readers(each)]
    return symmetric or [sieve(problem.basis, unread or list(problem.conditions))]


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


def passing_rows(conditions: Sequence[Condition], rows: Any, threads: int) -> Any:
    """The indices of the rows, with entries from 1, that meet them all. Each condition sees only
    the rows that the earlier ones leave."""
    import numpy as np

    first, *others = conditions
    passing = np.flatnonzero(_passes(first, rows, threads))
    for condition in others:
        passing = passing[np.flatnonzero(_passes(condition, rows[passing], threads))]
    return passing


def testing_work(conditions: Sequence[Condition], n: int) -> float:
    """For one row."""
    return sum(
        _search_work(n) if _to_find(condition, n) else condition.quantity.work(n)
        for condition in conditions
    )


def _passes(condition: Condition, rows: Any, threads: int) -> Any:
    from permrank._statistics.batches import measured

    quantity = condition.quantity
    if isinstance(quantity, Predicate):
        return [bool(quantity.function(perm)) for perm in to_tuples(rows, *rows.shape)]
    if patterns := _to_find(condition, rows.shape[1]):
        checker = Checker(patterns)
        return [checker.find(checked_row(row)) is not None for row in rows]
    return condition.allows(measured([quantity], rows, threads)[0])


def _to_find(condition: Condition, n: int) -> Basis:
    """The patterns of which it asks for any occurrence, if to count them all would be slower."""
    if condition.is_function or condition != Condition(condition.quantity, least=1):
        return ()
    is_slow = condition.quantity.work(n) > _search_work(n)
    return equivalent_patterns(Condition(condition.quantity, most=0), n) if is_slow else ()


def _search_work(n: int) -> float:
    """What Python takes to have one row searched for a pattern."""
    return 4000 + 20 * n
