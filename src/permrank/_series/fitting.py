"""The simplest equation or recurrence that fits some terms, with enough of them held back."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

from permrank._series.algebraic import Equation, EquationSearch
from permrank._series.recurrences import Recurrence, RecurrenceSearch
from permrank._support.limits import MIN_SPARE_TERMS

_MOST_POWER = 12
"""The greatest degree in F, and the greatest order of a recurrence."""

_MOST_ROWS = 600
"""Terms past these only test what was found. A search takes the cube of this."""

Degrees = dict[int, int]
"""For each degree in F, or each order, a degree of the coefficients."""


class Fit(NamedTuple):
    law: Equation | Recurrence
    needed: int
    """It was found from so many of the first terms, and gives all the others."""


class NoFit(NamedTuple):
    """It is proved that no equation and no recurrence within these degrees fits."""

    equations: Degrees
    recurrences: Degrees


def usual_spare(terms: int) -> int:
    """A quarter of those that are searched, and at least ten."""
    return max(-(-min(terms, _MOST_ROWS) // 4), MIN_SPARE_TERMS)


def terms_lacking(terms: Sequence[int], spare: int | None) -> int:
    """How many more it would take to test a formula that fits them all. It is 0 if none does."""
    count = len(terms)
    if count > _MOST_ROWS or not isinstance(fit(terms, spare=1), Fit):
        return 0
    needed = bisect_left(
        range(count - 1), True, key=lambda n: isinstance(fit(terms, count - n), Fit)
    )
    enough = (total for total in range(count, _MOST_ROWS + 1) if _usable(total, spare) >= needed)
    return next(enough, count) - count


def _usable(terms: int, spare: int | None) -> int:
    rows = min(terms, _MOST_ROWS)
    return rows - usual_spare(terms) if spare is None else min(terms - spare, rows - 1)


def fit(terms: Sequence[int], spare: int | None = None) -> Fit | NoFit:
    """At least so many of the terms, or else the usual number, are not needed to find it."""
    rows, usable = min(len(terms), _MOST_ROWS), _usable(len(terms), spare)
    ruled_out = NoFit({}, {})
    searches: list[EquationSearch | RecurrenceSearch] = [
        EquationSearch(terms, rows),
        RecurrenceSearch(terms, rows),
    ]
    for search, excluded in zip(searches, ruled_out, strict=True):
        for power in range(1, _MOST_POWER + 1):
            if (most := search.most_degree(power, usable)) < 0:
                break
            degree = search.least_degree(power, most)
            if degree is not None and (found := search.solve(power, degree)) and found[1] <= usable:
                return Fit(*found)
            if degree != 0:
                excluded[power] = most if degree is None else degree - 1
    return ruled_out
