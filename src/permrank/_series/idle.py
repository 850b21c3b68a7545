"""Whether a large number in a condition has yet to act on some counts.

If it has not, they follow the law of another part: `descents%40=0` looks like `descents=0` up to
length 40. A number has acted if a change to it changes a count.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress

from permrank._native import Overrun
from permrank._planning.planner import Account, Planner
from permrank._questions.terms import every_count
from permrank._statistics.conditions import Condition, Conditions
from permrank._statistics.expressions import Expression, Remainder, as_quantity, sum_of
from permrank._statistics.statistic import NO_BOUND
from permrank._support.limits import LimitError

_SMALL = 3
"""A number up to this that has changed no count in a guess is taken never to change one."""

_MOST_WORK = 1e9


def idle_bound(planner: Planner, counts: list[int]) -> Condition | None:
    """A condition with a large bound that changes none of these counts, if that is quickly seen."""
    return _idle(planner, counts, _without_a_bound)


def idle_period(planner: Planner, counts: list[int]) -> Condition | None:
    """The same for a large modulus or factor, which acts again and again."""
    return _idle(planner, counts, _with_a_longer_period)


def _idle(
    planner: Planner, counts: list[int], changes: Callable[[Condition], Iterator[Conditions]]
) -> Condition | None:
    description = planner.description._replace(n=len(counts) - 1)
    for condition in description.conditions:
        others = tuple(each for each in description.conditions if each != condition)
        for changed in changes(condition):
            other = description._replace(conditions=others + changed)
            with suppress(LimitError, Overrun):
                if every_count(planner.about(other, Account(_MOST_WORK))) == counts:
                    return condition
    return None


def _without_a_bound(condition: Condition) -> Iterator[Conditions]:
    """What is left of it, for each bound that short members may all be within."""
    if condition.is_negated:
        if abs(condition.least) > _SMALL:
            yield ()
        return
    if _SMALL < condition.most < NO_BOUND:
        yield (condition._replace(most=NO_BOUND),)
    if -NO_BOUND < condition.least < -_SMALL:
        yield (condition._replace(least=-NO_BOUND),)


def _with_a_longer_period(condition: Condition) -> Iterator[Conditions]:
    if not isinstance(expression := condition.quantity, Expression):
        return
    lone = expression.lone_term
    if isinstance(lone, Remainder):  # A bound near the modulus stands for a negative number.
        least, most = (
            bound + 1 if lone.modulus < 2 * bound < 2 * lone.modulus else bound
            for bound in (condition.least, condition.most)
        )
        if lone.modulus > _SMALL:
            longer = sum_of([(_with_next_modulus(lone), 1)])
            yield (Condition(longer, least, most, condition.is_negated),)
        changes = _within(lone)
    else:
        changes = _changed(expression)
    for changed in changes:
        yield (condition._replace(quantity=as_quantity(changed)),)


def _changed(expression: Expression) -> Iterator[Expression]:
    """With one modulus made 1 greater, or one factor that another term can make up for."""
    has_both_signs = len({times > 0 for _, times in expression.terms}) == 2
    for term, times in expression.terms:
        if abs(times) > _SMALL and has_both_signs:
            yield sum_of([(expression, 1), (term, 1 if times > 0 else -1)])
        if isinstance(term, Remainder):
            longer = [_with_next_modulus(term)] if term.modulus > _SMALL else []
            for changed in (*longer, *_within(term)):
                yield sum_of([(expression, 1), (term, -times), (changed, times)])


def _within(remainder: Remainder) -> Iterator[Expression]:
    return (dividend.modulo(remainder.modulus) for dividend in _changed(remainder.dividend))


def _with_next_modulus(remainder: Remainder) -> Expression:
    """A constant near the modulus stands for a negative number."""
    dividend, modulus = remainder
    if 2 * dividend.constant > modulus:
        dividend = dividend._replace(constant=dividend.constant - modulus)
    return dividend.modulo(modulus + 1)
