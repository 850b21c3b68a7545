"""Generating functions that are proved, as users ask for them."""

from __future__ import annotations

from collections.abc import Sequence

from permrank._notation.series import spell_fraction, spell_marked_fraction, variable_for
from permrank._notation.statistics import read_statistic
from permrank._notation.typography import plain_text
from permrank._planning.planner import Planner
from permrank._questions.fractions import proved_coefficients
from permrank._series.named import named
from permrank._series.proofs import no_proof
from permrank._series.rational import RationalFunction
from permrank._statistics.expressions import Quantity
from permrank._support.limits import LimitError, refused
from permrank._support.phrases import message_of
from permrank._support.progress import working


def rational_function(planner: Planner) -> RationalFunction:
    """The planner is for every length, here and below."""
    if named(planner.problem):
        spelt = planner.problem.spell()
        raise refused(f"the generating function of {spelt} is not rational", "gf() gives it")
    if (coefficients := proved_coefficients(planner)) is None:
        raise refused(no_proof(planner.problem), "guess can look for one, with no proof")
    return RationalFunction(*coefficients)


def generating_function(planner: Planner, statistics: Sequence[object]) -> str:
    if statistics:
        return _marked(planner, statistics)
    if known := named(planner.problem):
        return known.closed_form
    return spell_fraction(*rational_function(planner))


def _marked(planner: Planner, statistics: Sequence[object]) -> str:
    from permrank._series.marked import marked_function  # FLINT is slow to import.

    if any(map(callable, statistics)):
        raise TypeError(
            "a generating function can mark a statistic that has a name, not a function"
        )
    texts: dict[Quantity, str] = {}
    for text in statistics:
        texts.setdefault(read_statistic(text), plain_text(str(text)))
    quantities, variables = list(texts), list(map(variable_for, texts.values()))
    if twice := next((name for name in variables if variables.count(name) > 1), None):
        raise ValueError(f"two of these statistics would have the same variable, {twice}")
    try:
        with working("Solving"):
            above, below = marked_function(planner, quantities)
    except LimitError as error:
        raise refused(message_of(error), "guess can look for one of the counts alone") from None
    return spell_marked_fraction(above, below, ["x", *variables])
