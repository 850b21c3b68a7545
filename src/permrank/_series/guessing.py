"""The law of some counts: proved if it can be, and else fitted to ever more of them."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from permrank._native import Overrun
from permrank._planning.planner import Account, Planner
from permrank._questions.terms import every_count, terms
from permrank._series.algebraic import Equation
from permrank._series.fitting import Fit, NoFit, fit
from permrank._series.idle import idle_bound, idle_period
from permrank._series.laws import proved_law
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
    """If it is proved, this is how many terms the user is told of."""
    is_proved: bool


class NotFound(NamedTuple):
    terms: list[int]
    ruled_out: NoFit | None = None
    reason: str = ""
    """Why nothing is ruled out, if it is not."""


def law_of_terms(counts: list[int], spare: int | None = None) -> Found | NotFound:
    check_bits(sum(count.bit_length() for count in counts))
    with working("Guessing"):
        if not isinstance(found := fit(counts, spare), Fit):
            return NotFound(counts, found)
    return Found(found.law, counts, len(counts) - found.needed, is_proved=False)


def check_bits(bits: int) -> None:
    if bits > MAX_GUESSED_BITS:
        raise LimitError(f"the terms of a guess may have at most {MAX_GUESSED_BITS:,} bits in all")


def law_of_class(
    planner: Planner, wanted: int | None, spare: int | None = None
) -> Found | NotFound:
    """The planner is for every length. `wanted` is the number of terms, if the user gives it."""
    return proved_of_class(planner, wanted) or guessed_of_class(planner, wanted, spare)


def proved_of_class(planner: Planner, wanted: int | None) -> Found | None:
    with suppress(LimitError):  # A finite class may be too large to count whole.
        if proved := proved_law(planner):
            return Found(*proved, spare=wanted or _TERMS[0], is_proved=True)
    return None


def guessed_of_class(
    planner: Planner, wanted: int | None, spare: int | None = None
) -> Found | NotFound:
    if wanted:
        return _law_of_counts(planner, every_count(planner.at_length(wanted - 1)), spare)
    found: Found | NotFound = NotFound([], reason="too few terms can be counted")
    for counts in longer_counts(planner):
        if isinstance(found := _law_of_counts(planner, counts, spare), Found):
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


def _law_of_counts(planner: Planner, counts: list[int], spare: int | None) -> Found | NotFound:
    if reason := _why_too_few(planner, counts, spare):
        return NotFound(counts, reason=reason)
    found = law_of_terms(counts, spare)
    # Unless the spare terms span a period, they do not test whether the formula knows of it.
    if isinstance(found, Found) and (idle := idle_period(planner, counts[: found.spare])):
        reason = (
            f"a number in {idle.spell()} changes none of the first {found.spare} terms, "
            f"so {len(counts)} are too few"
        )
        return NotFound(counts, reason=reason)
    return found


def _why_too_few(planner: Planner, counts: list[int], spare: int | None) -> str:
    """Counts that a pattern or a bound has not yet touched would give the law of a larger class."""
    if len(counts) <= (spare or MIN_SPARE_TERMS):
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
