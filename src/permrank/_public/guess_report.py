"""What `guess` has found, as users see it. What it needs is slow to import."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import Any, Literal

from permrank._notation.series import spell_equation, spell_fraction, spell_recurrence, spell_surd
from permrank._pickles import reduced
from permrank._series.algebraic import Equation, as_surd
from permrank._series.fitting import Degrees
from permrank._series.growth import growth_rate
from permrank._series.guessing import Found, NotFound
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
        return "\n".join(lines)

    def __reduce__(self) -> tuple[Any, ...]:
        return reduced({"kind": "guess", "guess": asdict(self)})


def described(found: Found) -> Guess:
    law, terms, spare, is_proved = found
    with working("Guessing"):
        evidence = growth_rate(law, terms), len(terms), spare, is_proved
    if not isinstance(law, Equation):
        return Guess("recurrence", spell_recurrence(law.by_shift), None, *evidence)
    equation = spell_equation(law.by_power)
    if law.degree == 1:
        negated, denominator = law.by_power
        return Guess(
            "rational", equation, spell_fraction([-c for c in negated], denominator), *evidence
        )
    closed_form = spell_surd(*as_surd(law, terms)) if law.degree == 2 else None
    return Guess("algebraic", equation, closed_form, *evidence)


def spell_failure(failure: NotFound) -> str:
    if failure.ruled_out is None:
        return f"no: {failure.reason}"
    equations, recurrences = map(_spell_degrees, failure.ruled_out)
    return (
        f"no: nothing fits the {failure.terms} terms from length 0, with enough of them to spare\n"
        f"Equations ruled out, as (degree in F, degree in x): {equations}\n"
        f"Recurrences ruled out, as (order, degree in n): {recurrences}"
    )


def _spell_degrees(degrees: Degrees) -> str:
    """Each pair also rules out the lesser ones, which are therefore left out."""
    pairs = [pair for pair in degrees.items() if degrees.get(pair[0] + 1, -1) < pair[1]]
    return f"up to {', '.join(map(str, pairs))}" if pairs else "none"
