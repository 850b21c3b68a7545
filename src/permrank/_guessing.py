"""Guessed formulas for counts, as users ask for them and see them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from contextlib import suppress
from dataclasses import asdict, dataclass
from itertools import islice
from typing import Any, Literal, NamedTuple

from permrank._notation.series import spell_equation, spell_fraction, spell_recurrence, spell_surd
from permrank._pickles import reduced
from permrank._planning.counts import counts as counts_of
from permrank._planning.planner import Planner
from permrank._series.algebraic import Equation, as_surd, equation_of
from permrank._series.fitting import Degrees, Fit, NoFit, fit
from permrank._series.growth import growth_rate
from permrank._series.idle import idle_bound, idle_period
from permrank._series.ladder import longer_counts
from permrank._series.named import named
from permrank._series.proofs import proved_by
from permrank._series.recurrences import Recurrence
from permrank._support.arguments import integer
from permrank._support.limits import (
    MAX_GUESSED_BITS,
    MAX_GUESSED_TERMS,
    MIN_SPARE_TERMS,
    LimitError,
)
from permrank._support.progress import working

_TERMS_TO_SHOW = 40
"""The `terms` of a proved formula. It is found from none, so they are all spare."""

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


class NoGuess(NamedTuple):
    """What can be said when nothing fits."""

    terms: int
    ruled_out: NoFit | None = None
    reason: str = ""
    """Why no search was made, if none was."""

    def __str__(self) -> str:
        if self.ruled_out is None:
            return f"no: {self.reason}"
        equations, recurrences = map(_spell_degrees, self.ruled_out)
        return (
            f"no: nothing fits the {self.terms} terms from length 0, with enough of them to spare\n"
            f"Equations ruled out, as (degree in F, degree in x): {equations}\n"
            f"Recurrences ruled out, as (order, degree in n): {recurrences}"
        )


def _spell_degrees(degrees: Degrees) -> str:
    """Each pair also rules out the lesser ones, which are therefore left out."""
    pairs = [pair for pair in degrees.items() if degrees.get(pair[0] + 1, -1) < pair[1]]
    return f"up to {', '.join(map(str, pairs))}" if pairs else "none"


def guess_for_counts(counts: object) -> Guess | None:
    if isinstance(counts, str | bytes | Mapping | Set) or not isinstance(counts, Iterable):
        raise TypeError(
            f"guess takes a list of counts, not {type(counts).__name__}; "
            "for a class, call its method guess()"
        )
    terms = [integer(count, "a count") for count in islice(counts, MAX_GUESSED_TERMS + 1)]
    _check_number_of_terms(len(terms))
    found = _from_terms(terms)
    return found if isinstance(found, Guess) else None


def guess_for_class(planner: Planner, terms: object) -> Guess | NoGuess:
    """The planner's length must be so great that each pattern and bound matters."""
    wanted = None if terms is None else _check_number_of_terms(integer(terms, "terms"))
    if proved := _proved(planner, wanted or _TERMS_TO_SHOW):
        return proved
    lists: Iterator[list[int]] = (
        iter([counts_of(planner.at_length(wanted - 1), every_length=True)])
        if wanted
        else longer_counts(planner)
    )
    found: Guess | NoGuess = NoGuess(0, reason="too few terms can be counted")
    for counts in lists:
        if isinstance(found := _from_counts(planner, counts), Guess):
            break
    return found


def _from_counts(planner: Planner, counts: list[int]) -> Guess | NoGuess:
    if reason := _why_too_few(planner, counts):
        return NoGuess(len(counts), reason=reason)
    found = _from_terms(counts)
    # Unless the spare terms span a period, they do not test whether the formula knows of it.
    if isinstance(found, Guess) and (idle := idle_period(planner, counts[: found.spare])):
        reason = (
            f"a number in {idle.spell()} changes none of the first {found.spare} terms, "
            f"so {len(counts)} are too few"
        )
        return NoGuess(len(counts), reason=reason)
    return found


def _check_number_of_terms(terms: int) -> int:
    if terms <= MIN_SPARE_TERMS:
        raise ValueError(
            f"a guess needs more than {MIN_SPARE_TERMS} terms, which are held back to test it"
        )
    if terms > MAX_GUESSED_TERMS:
        raise LimitError(f"a guess takes at most {MAX_GUESSED_TERMS:,} terms")
    return terms


def _why_too_few(planner: Planner, counts: list[int]) -> str:
    """Counts that a pattern or a bound has not yet touched would give the law of a larger class."""
    if len(counts) <= MIN_SPARE_TERMS:
        return f"only {len(counts)} terms can be counted, which is too few for a guess"
    if not any(counts[1:]):
        return f"there is no member with a length from 1 to {len(counts) - 1}"
    whole, early = planner.problem, planner.at_length(len(counts) * 3 // 4).problem
    if (early.basis, early.conditions) != (whole.basis, whole.conditions):
        return f"{len(counts)} terms are too few for every pattern and bound to matter"
    if idle := idle_bound(planner, counts[: early.n + 1]):
        return (
            f"a bound in {idle.spell()} changes none of the first {early.n + 1} terms, "
            f"so {len(counts)} are too few"
        )
    return ""


def _from_terms(terms: list[int]) -> Guess | NoGuess:
    if sum(term.bit_length() for term in terms) > MAX_GUESSED_BITS:
        raise LimitError(f"the terms of a guess may have at most {MAX_GUESSED_BITS:,} bits in all")
    with working("Guessing"):
        if not isinstance(found := fit(terms), Fit):
            return NoGuess(len(terms), found)
        return _described(found.law, terms, len(terms) - found.needed, is_proved=False)


def _proved(planner: Planner, terms: int) -> Guess | None:
    if known := named(planner.problem):
        counts = counts_of(planner.at_length(terms - 1), every_length=True)
        return _described(Equation(known.equation), counts, terms, is_proved=True)
    with suppress(LimitError):  # A finite class may be too large to count whole.
        if fraction := proved_by(planner):
            equation = equation_of([[-c for c in fraction.numerator], fraction.denominator])
            return _described(
                equation, list(islice(fraction.terms(), terms)), terms, is_proved=True
            )
    return None


def _described(
    law: Equation | Recurrence, terms: Sequence[int], spare: int, *, is_proved: bool
) -> Guess:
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
