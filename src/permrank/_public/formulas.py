"""Generating functions that are proved, as users ask for them. FLINT is imported on use."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from permrank._notation.series import spell_equation, spell_fraction, spell_surd, variable_for
from permrank._notation.statistics import read_statistic
from permrank._notation.typography import plain_text
from permrank._planning.planner import Planner
from permrank._questions.fractions import proved_coefficients
from permrank._series.named import named
from permrank._series.proofs import no_proof
from permrank._series.rational import RationalFunction
from permrank._statistics.expressions import Quantity
from permrank._statistics.statistic import Statistic
from permrank._support.limits import LimitError, refused
from permrank._support.phrases import Option, Phrase, message_of
from permrank._support.progress import working

if TYPE_CHECKING:
    from permrank._series.laws import Proved


def rational_function(planner: Planner) -> RationalFunction:
    """The planner is for every length, here and below."""
    if not named(planner.problem):
        if coefficients := proved_coefficients(planner):
            return RationalFunction(*coefficients)
        if (equation := _algebraic(planner).equation).degree == 1:
            negated, denominator = equation.by_power
            return RationalFunction(tuple(-c for c in negated), denominator)
    spelt = planner.problem.spell()
    raise refused(f"the generating function of {spelt} is not rational", "gf() gives it")


def generating_function(planner: Planner, statistics: Sequence[object], as_equation: bool) -> str:
    if statistics:
        return _marked(planner, statistics, as_equation)
    if known := named(planner.problem):
        if not as_equation and not known.closed_form:
            raise _no_closed_form(planner, len(known.equation) - 1)
        return spell_equation(known.equation) if as_equation else known.closed_form
    if coefficients := proved_coefficients(planner):
        above, below = coefficients
        by_power = [-c for c in above], below
        return spell_equation(by_power) if as_equation else spell_fraction(above, below)
    from permrank._public.guess_report import closed_form

    equation, terms = _algebraic(planner)
    if as_equation:
        return spell_equation(equation.by_power)
    if text := closed_form(equation, terms):
        return text
    raise _no_closed_form(planner, equation.degree)


def _algebraic(planner: Planner) -> Proved:
    from permrank._series.laws import algebraic_law

    if proved := algebraic_law(planner.problem):
        return proved
    raise refused(
        _no_system(planner, no_proof(planner.problem)), "guess can look for one, with no proof"
    )


def _no_system(planner: Planner, cause: str) -> str:
    problem = planner.problem
    is_sought = problem.basis and not problem.conditions and not problem.has_shading
    return Phrase(cause, ", and no small system of equations was found") if is_sought else cause


def _no_closed_form(planner: Planner, degree: int) -> LimitError:
    return refused(
        f"the generating function of {planner.problem.spell()} has an equation of degree {degree}, "
        "but no closed form here",
        Phrase(Option("equation", True), " gives that"),
    )


def _marked(planner: Planner, statistics: Sequence[object], as_equation: bool) -> str:
    from permrank._series.marked import marked_function

    if any(map(callable, statistics)):
        raise TypeError(
            "a generating function can mark a statistic that has a name, not a function"
        )
    texts: dict[Quantity, str] = {}
    for text in statistics:
        texts.setdefault(read_statistic(text), plain_text(str(text)))
    quantities, variables = list(texts), ["x", *map(variable_for, texts.values())]
    if twice := next((name for name in variables if variables.count(name) > 1), None):
        raise ValueError(f"two of these statistics would have the same variable, {twice}")
    try:
        with working("Solving"):
            above, below = marked_function(planner, quantities)
    except LimitError as error:
        cause, named_ones = message_of(error), [q for q in quantities if isinstance(q, Statistic)]
        if named_ones == quantities:
            if algebraic := _marked_root(planner, named_ones, variables, as_equation):
                return algebraic
            cause = _no_system(planner, cause)
        raise refused(cause, "guess can look for one of the counts alone") from None
    if as_equation:
        return spell_equation([{at: -c for at, c in above.items()}, below], variables)
    return spell_fraction(above, below, variables)


def _marked_root(
    planner: Planner, statistics: list[Statistic], variables: list[str], as_equation: bool
) -> str | None:
    """None if no equation is proved."""
    from permrank._series.laws import by_elimination
    from permrank._series.surds import as_surd

    if not (found := by_elimination(planner.problem, statistics)):
        return None
    powers = found.by_power()
    if as_equation:
        return spell_equation(powers, variables)
    if len(powers) == 2:
        return spell_fraction({at: -c for at, c in powers[0].items()}, powers[1], variables)
    if len(powers) == 3 and (surd := as_surd(powers, found.series)):
        return spell_surd(surd, variables)
    raise _no_closed_form(planner, len(powers) - 1)
