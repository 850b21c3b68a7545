"""Statistics, expressions and conditions, from what users write."""

from __future__ import annotations

import re
from functools import lru_cache

from permrank._notation.basis import read_pattern
from permrank._notation.expressions import Parser, checked_expression, checked_number, tidied
from permrank._notation.statistic_names import Known, plain_name, unknown_statistic
from permrank._statistics.catalogue import OF_DYCK_WORDS
from permrank._statistics.conditions import Condition, Conditions, bounded, never
from permrank._statistics.expressions import (
    Expression,
    Quantity,
    as_expression,
    as_quantity,
    sum_of,
)
from permrank._statistics.predicates import Predicate
from permrank._statistics.statistic import NAMES, NO_BOUND, Statistic
from permrank._support.arguments import as_integer
from permrank._support.messages import brief_text

_RECORDED = NAMES | {name: name for name in OF_DYCK_WORDS}

_RELATIONS = {
    "<=": (-NO_BOUND, 0),
    ">=": (0, NO_BOUND),
    "==": (0, 0),
    "!=": (0, 0),
    "=": (0, 0),
    "<": (-NO_BOUND, -1),
    ">": (1, NO_BOUND),
}
"""The bounds that each puts on the left side minus the right. The longer signs come first."""

_LAST_RELATION = re.compile(r"(?:<=|>=|==|!=|[=<>]) ?-?[0-9]+(?: ?\.\. ?-?[0-9]+)?\Z")
"""What ends a condition on occurrences:PATTERN, whose pattern may hold such signs too."""


def read_statistic(text: object, known: Known = NAMES) -> Quantity:
    """A name or an expression."""
    if not isinstance(text, str):
        raise TypeError(
            f"a statistic must be a name or an expression here, not {type(text).__name__}"
        )
    if statistic := _lone_pattern(text, known):
        return statistic
    if not text.strip():
        raise unknown_statistic(text, known)
    parser = Parser(tidied(text, "statistic"), known, "statistic")
    expression = parser.sum()
    parser.end("+, -, * or %")
    if not expression.terms:
        is_pattern = text.isdecimal() and "occurrences:PATTERN" in known
        hint = "; the occurrences of a pattern are written as occurrences:231" if is_pattern else ""
        raise ValueError(f"{brief_text(text)} is a constant, and depends on no statistic{hint}")
    return as_quantity(expression)


@lru_cache(maxsize=32)
def recorded_statistic(text: str) -> Quantity:
    """The one that is spelled so, be it of permutations or of Dyck words."""
    return read_statistic(text, _RECORDED)


def _lone_pattern(text: str, known: Known) -> Statistic | None:
    name, colon, pattern = text.partition(":")
    if not colon or not re.fullmatch(r"[\w\s]*", name):
        return None
    if plain_name(name) != "occurrences" or "occurrences:PATTERN" not in known:
        raise unknown_statistic(text, known)
    return Statistic("occurrences", read_pattern(pattern))


def read_condition(text: object) -> Conditions:
    """A function, or a text. A chain such as 2 <= descents <= 5 gives several."""
    if callable(text):
        return (Condition(Predicate(text), least=1, most=1),)
    if not isinstance(text, str):
        kind = type(text).__name__
        raise TypeError(f"a condition is a text such as 'descents<=3' or a function, not {kind}")
    plain = tidied(text, "condition")
    if not plain:
        raise unknown_statistic(plain, NAMES)
    if re.search(r"(?i)\bor\b|\|\||∨|[0-9)] ?\| ?[a-z(]", plain):
        raise ValueError(
            f"cannot read the condition {brief_text(plain)}: there is no 'or'; ask for each part "
            "on its own, or give where() a function"
        )
    relation = _LAST_RELATION.search(plain)
    if relation is None and re.match(r"(?i)occurrences ?:.*=", plain):
        raise ValueError(
            f"cannot read the condition {brief_text(plain)}: occurrences:PATTERN is compared only "
            "with a whole number; in an expression, write occurrences(PATTERN)"
        )
    if statistic := _lone_pattern(plain[: relation.start()] if relation else plain, NAMES):
        if relation is None:
            raise ValueError(
                f"cannot read the condition {brief_text(plain)}: write occurrences:PATTERN and "
                "then =k, =a..b, !=k, <=k, >=k, <k or >k, with whole numbers"
            )
        parser = Parser(relation[0], NAMES, "condition")
        return _comparisons(as_expression(statistic), parser, [statistic])
    parser = Parser(plain, NAMES, "condition")
    return _comparisons(parser.sum(), parser, parser.statistics)


def _comparisons(left: Expression, parser: Parser, named: list[Statistic]) -> Conditions:
    """What follows the first expression. `named` grows as the parser reads."""
    wanted: list[tuple[Expression, str]] = []
    while relation := parser.take(*_RELATIONS):
        right = parser.sum()
        if relation in ("=", "==") and parser.take(".."):
            wanted += [(_minus(left, right), ">="), (_minus(left, parser.sum()), "<=")]
            break
        wanted.append((_minus(left, right), relation))
        left = right
    if not wanted:
        lone = left.lone_term
        if not (isinstance(lone, Statistic) and lone.is_property):
            raise parser.fault("expected =, !=, <, <=, > or >=")
        wanted.append((left, ">"))
    parser.end("the end; give each condition on its own")
    if not named:
        raise parser.fault("expected a statistic", 0)
    return tuple(each for side, relation in wanted for each in _compared(side, relation, named[0]))


def _minus(left: Expression, right: Expression) -> Expression:
    return checked_expression(sum_of([(left, 1), (right, -1)]))


def _compared(difference: Expression, relation: str, named: Statistic) -> Conditions:
    (least, most), is_negated = _RELATIONS[relation], relation == "!="
    if difference.terms:
        return _bounded(difference, least, most, is_negated)
    holds = (least <= difference.constant <= most) != is_negated
    return () if holds else (never(named),)


def _bounded(expression: Expression, least: int, most: int, is_negated: bool = False) -> Conditions:
    """With bounds that can be read again."""
    conditions = bounded(expression, least, most, is_negated)
    for bound in (bound for each in conditions for bound in (each.least, each.most)):
        if abs(bound) != NO_BOUND:
            checked_number(bound, may_be_bound=True)
    return conditions


def keyword_condition(name: str, value: object) -> Conditions:
    expression = as_expression(read_statistic(name))
    if isinstance(value, range):
        return _in_range(expression, value)
    is_bool = type(value).__name__ in ("bool", "bool_")
    if (number := int(bool(value)) if is_bool else as_integer(value)) is None:
        raise TypeError(f"{name} takes an int, a bool or a range, not {type(value).__name__}")
    return _bounded(expression, checked_number(number), number)


def _in_range(expression: Expression, values: range) -> Conditions:
    if not values:
        return (never(expression),)
    least, most = sorted(map(checked_number, (values[0], values[-1])))
    within = _bounded(expression, least, most)
    if least == most or (step := checked_number(abs(values.step))) == 1:
        return within
    remainder = checked_expression(expression.modulo(step))
    on_step = _compared(
        _minus(remainder, Expression(constant=least % step)), "=", expression.statistics[0]
    )
    return within + on_step
