"""Sums of statistics with whole coefficients, and remainders of those."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

from permrank._patterns.row import Row
from permrank._statistics.statistic import NO_BOUND, Statistic


class Remainder(NamedTuple):
    """As in Python, it is from 0 up to the modulus, whatever the sign of the dividend."""

    dividend: Expression
    modulus: int

    def spell(self) -> str:
        text = self.dividend.spell()
        is_alone = isinstance(self.dividend.lone_term, Statistic)
        return f"{text}%{self.modulus}" if is_alone else f"({text})%{self.modulus}"

    @property
    def statistics(self) -> tuple[Statistic, ...]:
        return self.dividend.statistics

    def value(self, values: Mapping[Statistic, Any]) -> Any:
        return self.dividend.value(values) % self.modulus

    def limits(self, n: int | None = None) -> tuple[int, int]:
        low, high = self.dividend.limits(n)
        return 0, min(high, self.modulus - 1) if low >= 0 else self.modulus - 1

    def magnitude(self, n: int) -> int:
        return max(self.dividend.magnitude(n), self.modulus)


Term: TypeAlias = Statistic | Remainder


class Expression(NamedTuple):
    """Make one with `sum_of`, which keeps each term once, with no zero, in the order of their
    texts."""

    terms: tuple[tuple[Term, int], ...] = ()
    """Each with its coefficient."""
    constant: int = 0

    def spell(self) -> str:
        """The one text for all its spellings, which pickles and checkpoints record."""
        pieces = [_spell_multiple(term, times) for term, times in self.terms]
        if self.constant or not pieces:
            pieces.append(f"{self.constant:+}")
        return "".join(pieces).removeprefix("+")

    @property
    def lone_term(self) -> Term | None:
        """The term that it equals, if there is one."""
        is_lone = len(self.terms) == 1 and self.terms[0][1] == 1 and not self.constant
        return self.terms[0][0] if is_lone else None

    @property
    def statistics(self) -> tuple[Statistic, ...]:
        """Those that its value depends on."""
        return tuple(dict.fromkeys(each for term, _ in self.terms for each in term.statistics))

    @property
    def depth(self) -> int:
        """How deeply its remainders nest."""
        inner = (term.dividend.depth + 1 for term, _ in self.terms if isinstance(term, Remainder))
        return max(inner, default=0)

    @property
    def is_property(self) -> bool:
        return False

    @property
    def needs_search(self) -> bool:
        return any(statistic.needs_search for statistic in self.statistics)

    def value(self, values: Mapping[Statistic, Any]) -> Any:
        """From its statistics' values, which may be ints or arrays of them."""
        return sum((times * term.value(values) for term, times in self.terms), self.constant)

    def of(self, row: Row) -> int:
        return int(self.value({statistic: statistic.of(row) for statistic in self.statistics}))

    def limits(self, n: int | None = None) -> tuple[int, int]:
        """Bounds on its value up to a length. With none, they hold at any length, or are
        ±NO_BOUND."""
        low: float = self.constant
        high: float = self.constant
        for term, times in self.terms:
            most: float = term.limits(n)[1]
            far = times * (float("inf") if n is None and most >= NO_BOUND else most)
            low, high = low + min(far, 0), high + max(far, 0)
        if n is None:
            return int(max(low, -NO_BOUND)), int(min(high, NO_BOUND))
        return int(low), int(high)

    def magnitude(self, n: int) -> int:
        """No number on the way to its value is further from 0, up to this length."""
        total = sum(abs(times) * max(term.magnitude(n), 1) for term, times in self.terms)
        return total + abs(self.constant)

    def work(self, n: int) -> float:
        return sum(statistic.work(n) for statistic in self.statistics)

    def times(self, factor: int) -> Expression:
        return sum_of([(self, factor)])

    def modulo(self, modulus: int) -> Expression:
        def reduced(number: int) -> int:
            return number % modulus if number > 0 else -(-number % modulus)

        multiples = [(term, reduced(times)) for term, times in self.terms]
        dividend = sum_of(multiples, self.constant % modulus)
        return sum_of([(Remainder(dividend, modulus), 1)]) if dividend.terms else dividend


Quantity: TypeAlias = Statistic | Expression
"""What a distribution is of, or a condition is on. A statistic that stands alone is never
wrapped."""


def sum_of(multiples: Iterable[tuple[Term | Expression, int]], constant: int = 0) -> Expression:
    totals: Counter[Term] = Counter()
    for summand, factor in multiples:
        if isinstance(summand, Expression):
            constant += factor * summand.constant
            for term, times in summand.terms:
                totals[term] += factor * times
        else:
            totals[summand] += factor
    terms = [(term, times) for term, times in totals.items() if times]
    return Expression(tuple(sorted(terms, key=lambda each: each[0].spell())), constant)


def as_expression(quantity: Quantity) -> Expression:
    return sum_of([(quantity, 1)])


def as_quantity(expression: Expression) -> Quantity:
    lone = expression.lone_term
    return lone if isinstance(lone, Statistic) else expression


def _spell_multiple(term: Term, times: int) -> str:
    """With its sign."""
    if isinstance(term, Statistic):
        text = f"occurrences({term.pattern.spell()})" if term.pattern else term.name
    else:  # A sign or a factor would bind before the remainder.
        text = term.spell() if times == 1 else f"({term.spell()})"
    if abs(times) == 1:
        return f"+{text}" if times > 0 else f"-{text}"
    return f"{times:+}*{text}"
