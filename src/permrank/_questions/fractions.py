"""A rational generating function, with its proof."""

from __future__ import annotations

from permrank._planning.planner import Planner, Question
from permrank._planning.request import Request
from permrank._support.notices import Notice

Coefficients = tuple[tuple[int, ...], tuple[int, ...]]
"""Those of a numerator and a denominator."""


class Fractions(Question[Coefficients]):
    has_length = False


def proved_coefficients(planner: Planner) -> Coefficients | None:
    """No offer can foresee its cost, so only the pace gives notice."""
    with Notice().watching():
        built = Request(planner, Fractions()).plan().build_best()
    return None if built is None else built[1]
