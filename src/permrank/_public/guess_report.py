"""What `guess` has found, as users see it. What it needs is slow to import."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any, Literal

from flint import fmpq

from permrank._notation.series import spell_equation, spell_fraction, spell_recurrence, spell_surd
from permrank._pickles import reduced
from permrank._series.algebraic import Equation
from permrank._series.fitting import Degrees, terms_lacking, usual_spare
from permrank._series.growth import growth_rate
from permrank._series.guessing import Found, NotFound
from permrank._series.marked import Terms
from permrank._series.surds import as_surd
from permrank._support.progress import working

_KINDS_IN_WORDS = {
    "rational": "a rational generating function F(x)",
    "algebraic": "an algebraic generating function F(x)",
    "recurrence": "a recurrence for the counts a(n)",
}


@dataclass(frozen=True, repr=False)
class Guess:
    """What `guess` has found. `help(permrank.guess)` describes the attributes."""

    kind: Literal["rational", "algebraic", "recurrence"]
    equation: str
    closed_form: str | None
    growth_rate: float | None
    terms: int
    spare: int
    is_proved: bool

    def __repr__(self) -> str:
        what = _KINDS_IN_WORDS[self.kind]
        lines = [f"Proved: {what}" if self.is_proved else f"Guessed, not proved: {what}"]
        if self.closed_form:
            lines.append(f"F = {self.closed_form}")
        if self.kind != "rational":
            lines.append(f"0 = {self.equation}")
        if self.growth_rate is not None:
            lines.append(f"Growth rate: {self.growth_rate:.10g}")
        if not self.is_proved:
            lines.append(
                f"It fits {self.terms} terms, of which {self.spare} were not needed to find it."
            )
            if self.spare < usual_spare(self.terms):
                lines.append("That is fewer than usual, so this guess is tentative.")
        return "\n".join(lines)

    def __reduce__(self) -> tuple[Any, ...]:
        return reduced({"kind": "guess", "guess": asdict(self)})


def described(found: Found, scale: int = 1) -> Guess:
    """The terms that were found a law are so many times those that the user gave."""
    law, terms, spare, is_proved = found
    with working("Guessing"):
        evidence = growth_rate(law, terms), spare if is_proved else len(terms), spare, is_proved
    if not isinstance(law, Equation):
        return Guess("recurrence", spell_recurrence(law.by_shift), None, *evidence)
    own = law.divided(scale)
    solved = closed_form(own, [fmpq(term, scale) for term in terms])
    kind: Any = "rational" if law.degree == 1 else "algebraic"
    return Guess(kind, spell_equation(own.by_power), solved, *evidence)


def closed_form(equation: Equation, terms: Sequence[Any]) -> str | None:
    """Of the root that starts with these terms, which FLINT's rationals may be."""
    if equation.degree == 1:
        negated, denominator = equation.by_power
        return spell_fraction([-c for c in negated], denominator)
    if equation.degree > 2:
        return None
    by_power: list[Terms] = [{(j,): c for j, c in enumerate(each)} for each in equation.by_power]
    return spell_surd(surd) if (surd := as_surd(by_power, terms)) else None


def spell_failure(failure: NotFound, spare: int | None) -> str:
    if failure.ruled_out is None:
        return f"no: {failure.reason}"
    equations, recurrences = map(_spell_degrees, failure.ruled_out)
    terms = len(failure.terms)
    lines = [
        f"no: nothing fits the {terms} terms from length 0, with enough of them to spare",
        f"Equations ruled out, as (degree in F, degree in x): {equations}",
        f"Recurrences ruled out, as (order, degree in n): {recurrences}",
    ]
    with working("Guessing"):
        lacking = terms_lacking(failure.terms, spare)
    if lacking:
        lines.append(
            f"A formula does fit them all, but too few are left to test it: it needs "
            f"{lacking} more {'terms' if lacking > 1 else 'term'}, or a lower --spare."
        )
    return "\n".join(lines)


def _spell_degrees(degrees: Degrees) -> str:
    """Each pair also rules out the lesser ones, which are therefore left out."""
    pairs = [pair for pair in degrees.items() if degrees.get(pair[0] + 1, -1) < pair[1]]
    return f"up to {', '.join(map(str, pairs))}" if pairs else "none"
