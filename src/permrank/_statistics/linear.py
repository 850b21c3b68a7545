"""A quantity as a sum of things whose totals are cheap: occurrences, or what each entry adds."""

from __future__ import annotations

from collections.abc import Callable

from permrank._patterns.pattern import Pattern
from permrank._statistics.catalogue import KINDS, EntryRule
from permrank._statistics.expressions import Quantity, Term, as_expression, as_quantity, sum_of
from permrank._statistics.statistic import Statistic

EMPTY_PATTERN = Pattern(())
"""Every permutation holds it once."""


def as_occurrences(quantity: Quantity) -> dict[Pattern, int] | None:
    """How much each pattern adds, from the empty one on. It is None if that is not all."""
    expression = as_expression(quantity)
    factors = {EMPTY_PATTERN: expression.constant}
    for term, times in expression.terms:
        if not (patterns := _patterns(term)):
            return None
        for pattern in patterns:
            factors[pattern] = factors.get(pattern, 0) + times
    return factors


def as_entry_rule(quantity: Quantity) -> EntryRule | None:
    """It is None unless the quantity is a sum over the entries, with no constant."""
    expression = as_expression(quantity)
    rules = [(rule, times) for term, times in expression.terms if (rule := _entry_rule(term))]
    if len(rules) < len(expression.terms) or expression.constant:
        return None
    return lambda position, value, n: sum(times * rule(position, value, n) for rule, times in rules)


def summands(quantity: Quantity) -> list[Quantity]:
    """Its occurrences with its constant, its sums over the entries, and each other term alone."""
    expression = as_expression(quantity)

    def having(rule: Callable[[Term], object]) -> list[tuple[Term, int]]:
        return [(term, times) for term, times in expression.terms if rule(term)]

    others = having(lambda term: not _patterns(term) and not _entry_rule(term))
    sums = [
        sum_of(having(_patterns), expression.constant),
        sum_of(having(_entry_rule)),
        *(sum_of([other]) for other in others),
    ]
    return [as_quantity(each) for each in sums if each.terms or each.constant]


def _patterns(term: Term) -> tuple[Pattern, ...]:
    if not isinstance(term, Statistic):
        return ()
    return (term.pattern,) if term.pattern else KINDS[term.name].patterns


def _entry_rule(term: Term) -> EntryRule | None:
    return KINDS[term.name].of_entry if isinstance(term, Statistic) and not term.pattern else None
