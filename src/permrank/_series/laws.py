"""The equation of a class's generating function, where it can be proved."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from permrank._native import OverBudget, Overrun
from permrank._planning.planner import Account, Planner
from permrank._planning.problem import Problem
from permrank._questions.fractions import proved_coefficients
from permrank._questions.terms import every_count
from permrank._series.algebraic import Equation, equation_of
from permrank._series.named import named
from permrank._series.rational import RationalFunction
from permrank._series.resultants import TERMS, Eliminated, eliminated
from permrank._series.systems import systems
from permrank._statistics.statistic import Statistic
from permrank._support.progress import working

_MOST_WORK = 4.5e9
"""Of all the eliminations for one class."""


class Proved(NamedTuple):
    equation: Equation
    terms: list[int]
    """The first counts, which are enough to single out its root."""


def proved_law(planner: Planner) -> Proved | None:
    """The planner is for every length. A finite class that is too large raises LimitError."""
    if known := named(planner.problem):
        return Proved(Equation(known.equation), every_count(planner.at_length(TERMS - 1)))
    if coefficients := proved_coefficients(planner):
        numerator, denominator = function = RationalFunction(*coefficients)
        equation = equation_of([[-c for c in numerator], denominator])
        return Proved(equation, list(islice(function.terms(), TERMS)))
    return algebraic_law(planner.problem)


def algebraic_law(problem: Problem) -> Proved | None:
    if (found := by_elimination(problem, ())) is None:
        return None
    in_f, in_x = map(max, zip(*found.terms, strict=True))
    rows = [[found.terms.get((i, j), 0) for j in range(in_x + 1)] for i in range(in_f + 1)]
    return Proved(equation_of(rows), found.series)


def by_elimination(problem: Problem, statistics: Sequence[Statistic]) -> Eliminated | None:
    account, tried = Account(_MOST_WORK), []
    with working("Solving"), suppress(Overrun):
        for system in systems(problem, statistics):
            if system not in tried:
                tried.append(system)
                with suppress(OverBudget):
                    return eliminated(system, len(statistics), account)
    return None
