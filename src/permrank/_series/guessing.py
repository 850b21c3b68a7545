"""The law of some counts: proved if it can be, and else fitted to ever more of them."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from permrank._native import Overrun
from permrank._planning.planner import Account, Planner
from permrank._questions.fractions import proved_coefficients
from permrank._questions.terms import every_count, terms
from permrank._series.algebraic import Equation, equation_of
from permrank._series.fitting import Fit, NoFit, fit
from permrank._series.idle import idle_bound, idle_period
from permrank._series.named import named
from permrank._series.rational import RationalFunction
from permrank._series.recurrences import Recurrence
from permrank._support.limits import MAX_GUESSED_BITS, MIN_SPARE_TERMS, LimitError
from permrank._support.progress import working

_TERMS = (40, 64, 100, 160, 240, 400)
"""Most classes that have an equation show it within the second of these. A proved formula shows the
first as its terms, which are all spare."""

_FEW_TERMS, _QUICK_WORK = 24, 1e9
"""If even the first of those is more than this much work, so few terms come before it."""

_MOST_WORK = 3e10
"""Of all the counts and their trials."""

_LEAST_GAIN = 1.1
"""No fit is tried again with fewer than so many times the terms."""


class Found(NamedTuple):
    law: Equation | Recurrence
    terms: list[int]
    spare: int
    is_proved: bool


class NotFound(NamedTuple):
    terms: int
    ruled_out: NoFit | None = None
    reason: str = ""
    """Why nothing is ruled out, if it is not."""


def law_of_terms(counts: list[int]) -> Found | NotFound:
    if sum(count.bit_length() for count in counts) > MAX_GUESSED_BITS:
        raise LimitError(f"the terms of a guess may have at most {MAX_GUESSED_BITS:,} bits in all")
    with working("Guessing"):
        if not isinstance(found := fit(counts), Fit):
            return NotFound(len(counts), found)
    return Found(found.law, counts, len(counts) - found.needed, is_proved=False)


def law_of_class(planner: Planner, wanted: int | None) -> Found | NotFound:
    """The planner is for every length. `wanted` is the number of terms, if the user gives it."""
    if proved := _proved(planner, wanted or _TERMS[0]):
        return proved
    if wanted:
        return _law_of_counts(planner, every_count(planner.at_length(wanted - 1)))
    found: Found | NotFound = NotFound(0, reason="too few terms can be counted")
    for counts in longer_counts(planner):
        if isinstance(found := _law_of_counts(planner, counts), Found):
            break
    return found


def longer_counts(planner: Planner) -> Iterator[list[int]]:
    """Each is of the lengths from 0. The last is as long as the work and the memory allow."""
    description, known = planner.description, list[int]()
    with suppress(LimitError, Overrun):
        quick = planner.about(description._replace(n=_TERMS[0] - 1), Account(_QUICK_WORK))
        known = every_count(quick)
    if known:
        yield known[:]
    patient = planner.about(description, Account(_MOST_WORK))
    for wanted in (size for size in (_FEW_TERMS, *_TERMS) if size > len(known)):
        before = len(known)
        with suppress(LimitError, Overrun):
            known.extend(terms(patient, before, wanted - 1))  # It keeps those before an error.
        if len(known) > _LEAST_GAIN * before:
            yield known[:]
        if len(known) < wanted:
            return


def _proved(planner: Planner, shown: int) -> Found | None:
    if known := named(planner.problem):
        counts = every_count(planner.at_length(shown - 1))
        return Found(Equation(known.equation), counts, shown, is_proved=True)
    with suppress(LimitError):  # A finite class may be too large to count whole.
        if coefficients := proved_coefficients(planner):
            numerator, denominator = function = RationalFunction(*coefficients)
            equation = equation_of([[-c for c in numerator], denominator])
            return Found(equation, list(islice(function.terms(), shown)), shown, is_proved=True)
    return None


def _law_of_counts(planner: Planner, counts: list[int]) -> Found | NotFound:
    if reason := _why_too_few(planner, counts):
        return NotFound(len(counts), reason=reason)
    found = law_of_terms(counts)
    # Unless the spare terms span a period, they do not test whether the formula knows of it.
    if isinstance(found, Found) and (idle := idle_period(planner, counts[: found.spare])):
        reason = (
            f"a number in {idle.spell()} changes none of the first {found.spare} terms, "
            f"so {len(counts)} are too few"
        )
        return NotFound(len(counts), reason=reason)
    return found


def _why_too_few(planner: Planner, counts: list[int]) -> str:
    """Counts that a pattern or a bound has not yet touched would give the law of a larger class."""
    if len(counts) <= MIN_SPARE_TERMS:
        return f"only {len(counts)} terms can be counted, which is too few for a guess"
    if not any(counts[1:]):
        return f"there is no member with a length from 1 to {len(counts) - 1}"
    plain = planner.about(planner.description.at_all_lengths())
    whole, early = plain.problem, plain.at_length(len(counts) * 3 // 4).problem
    if (early.basis, early.conditions) != (whole.basis, whole.conditions):
        return f"{len(counts)} terms are too few for every pattern and bound to matter"
    if idle := idle_bound(planner, counts[: early.n + 1]):
        return (
            f"a bound in {idle.spell()} changes none of the first {early.n + 1} terms, "
            f"so {len(counts)} are too few"
        )
    return ""
