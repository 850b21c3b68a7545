"""Expressions in statistics, from their text. It is parsed, and never evaluated as code.

sum      product (("+" | "-") product)*
product  signed (("*" | "%") signed)*
signed   ("+" | "-")* (number | name | "occurrences(" basis ")" | "(" sum ")")
"""

from __future__ import annotations

import re

from permrank._notation.basis import read_basis
from permrank._notation.statistic_names import Known, plain_name, unknown_statistic
from permrank._statistics.expressions import Expression, Remainder, sum_of
from permrank._statistics.statistic import Statistic
from permrank._support.limits import (
    MAX_BOUND,
    MAX_BRACKETS,
    MAX_EXPRESSION_TEXT,
    MAX_REMAINDERS,
    MAX_TERMS,
    LimitError,
)
from permrank._support.messages import brief_text

_SIGNS = str.maketrans({"≤": "<=", "≥": ">=", "≠": "!=", "−": "-", "×": "*", "·": "*"})

_NUMBER = re.compile(r"[0-9]+")
_FRACTION = re.compile(r"\.[0-9]|/")
_OCCURRENCES = re.compile(r"(?i)occurrences ?([(:])")
_WORD = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
_NEXT_WORD = re.compile(r"[- ][A-Za-z][A-Za-z0-9_]*")

_MOST_WORDS = 4
"""In a name, as in left to right maxima."""


def tidied(text: str, kind: str) -> str:
    """With plain signs and single spaces. `kind` names the text in an error."""
    if len(text) > MAX_EXPRESSION_TEXT:
        raise LimitError(f"a {kind} has at most {MAX_EXPRESSION_TEXT:,} characters")
    return " ".join(text.translate(_SIGNS).split())


def checked_number(number: int, *, may_be_bound: bool = False) -> int:
    """A bound may be one further, since that is how a strict one at the limit is spelled."""
    if abs(number) > (MAX_BOUND + 1 if may_be_bound else MAX_BOUND):
        raise LimitError(
            "a number in a condition or an expression is at most 10¹⁸; for no bound, write >=k"
        )
    return number


def checked_expression(expression: Expression) -> Expression:
    """Within the limits, so that its own spelling can be read again."""
    checked_number(expression.constant, may_be_bound=True)
    for term, times in expression.terms:
        checked_number(times)
        if isinstance(term, Remainder) and expression.depth > MAX_REMAINDERS:
            raise LimitError(f"remainders nest at most {MAX_REMAINDERS} deep")
    if len(expression.statistics) > MAX_TERMS:
        raise LimitError(f"an expression has at most {MAX_TERMS} statistics")
    if len(expression.spell()) > MAX_EXPRESSION_TEXT - 50:  # That leaves room for its bounds.
        raise LimitError(
            f"written out, an expression has at most {MAX_EXPRESSION_TEXT:,} characters"
        )
    return expression


class Parser:
    """It reads a tidied text from left to right. Its recursion is as deep as the brackets."""

    def __init__(self, text: str, known: Known, kind: str) -> None:
        self._text, self._known, self._kind = text, known, kind
        self._at = self._depth = 0
        self.statistics: list[Statistic] = []
        """All that have been named, even if they cancel."""

    def take(self, *signs: str) -> str | None:
        """The first of these signs that comes next, if one does."""
        self._skip_space()
        for sign in signs:
            if self._text.startswith(sign, self._at):
                self._at += len(sign)
                return sign
        return None

    def end(self, otherwise: str) -> None:
        self._skip_space()
        if self._at < len(self._text):
            raise self.fault(f"expected {otherwise}")

    def fault(self, reason: str, at: int | None = None) -> ValueError:
        rest = self._text[self._at if at is None else at :].lstrip()
        place = f"at {brief_text(rest)}" if rest else "at its end"
        return ValueError(
            f"cannot read the {self._kind} {brief_text(self._text)}: {place}, {reason}"
        )

    def sum(self) -> Expression:
        multiples = [(self._product(), 1)]
        while sign := self.take("+", "-"):
            multiples.append((self._product(), 1 if sign == "+" else -1))
        return checked_expression(sum_of(multiples))

    def _product(self) -> Expression:
        value = self._signed()
        while sign := self.take("*", "%"):
            at, other = self._at, self._signed()
            if sign == "%":
                if other.terms or other.constant < 1:
                    raise self.fault("a modulus must be a whole number from 1 up", at)
                value = value.modulo(other.constant)
            elif value.terms and other.terms:
                raise self.fault("a statistic may be multiplied only by a whole number", at)
            else:
                value = other.times(value.constant) if other.terms else value.times(other.constant)
            checked_expression(value)
        if self._text.startswith("/", self._at):
            raise self.fault("there is no division; multiply through, as in 2*descents = n")
        return value

    def _signed(self) -> Expression:
        factor = 1
        while sign := self.take("+", "-"):
            factor = factor if sign == "+" else -factor
        return self._atom().times(factor)

    def _atom(self) -> Expression:
        if self.take("("):
            return self._bracketed()
        if number := self._match(_NUMBER):
            if _FRACTION.match(self._text, self._at):
                raise self.fault("numbers must be whole", number.start())
            if self._is_at_a_factor():
                raise self.fault("a product needs its *, as in 2*n", number.start())
            return checked_expression(Expression(constant=int(number[0].lstrip("0")[:30] or "0")))
        if "occurrences:PATTERN" in self._known and (opening := self._match(_OCCURRENCES)):
            if opening[1] == ":":
                reason = "occurrences:PATTERN stands only alone; write occurrences(PATTERN)"
                raise self.fault(reason, opening.start())
            return self._occurrences()
        return self._named()

    def _bracketed(self) -> Expression:
        self._depth += 1
        if self._depth > MAX_BRACKETS:
            raise LimitError(f"brackets nest at most {MAX_BRACKETS} deep")
        value = self.sum()
        if not self.take(")"):
            raise self.fault("expected a closing bracket")
        self._depth -= 1
        return value

    def _occurrences(self) -> Expression:
        """The total over a basis as it is written, which may have brackets of its own."""
        start, depth = self._at, 1
        while depth:
            if self._at == len(self._text):
                raise self.fault("expected a closing bracket")
            depth += {"(": 1, ")": -1}.get(self._text[self._at], 0)
            self._at += 1
        try:
            patterns = read_basis(self._text[start : self._at - 1])
        except ValueError as error:
            raise self.fault(str(error), start) from None
        if not patterns:
            raise self.fault("expected a pattern", start)
        statistics = [Statistic("occurrences", pattern) for pattern in patterns]
        self.statistics += statistics
        return checked_expression(sum_of((statistic, 1) for statistic in statistics))

    def _named(self) -> Expression:
        """A name may have dashes or spaces for its underscores, so the longest one is taken."""
        start, ends = self._at, list[int]()
        word = self._match(_WORD)
        if word is None:
            raise self.fault("expected a statistic, a number or a bracket")
        while word and len(ends) < _MOST_WORDS:
            ends.append(word.end())
            word = _NEXT_WORD.match(self._text, word.end())
        for end in reversed(ends):
            if native := self._known.get(plain_name(self._text[start:end])):
                self._at = end
                self.statistics.append(Statistic(native))
                return sum_of([(Statistic(native), 1)])
        has_minus = "-" in self._text[start : ends[-1]] and self._is_name(ends[0] + 1, ends[-1])
        raise unknown_statistic(self._text[start : ends[0] if has_minus else ends[-1]], self._known)

    def _is_at_a_factor(self) -> bool:
        self._skip_space()
        if word := _WORD.match(self._text, self._at):
            return self._is_name(*word.span())
        return self._text.startswith("(", self._at)

    def _is_name(self, start: int, end: int) -> bool:
        return plain_name(self._text[start:end]) in self._known

    def _match(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := pattern.match(self._text, self._at):
            self._at = found.end()
        return found

    def _skip_space(self) -> None:
        if self._text.startswith(" ", self._at):
            self._at += 1
