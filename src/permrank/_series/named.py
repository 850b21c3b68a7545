"""The published generating functions of the classes that we know by name."""

from __future__ import annotations

from typing import NamedTuple

from permrank._classes.catalogue import bona_form, has_short_patterns, is_separable
from permrank._patterns.pattern import Pattern
from permrank._patterns.symmetry import images
from permrank._planning.problem import Problem


class Named(NamedTuple):
    closed_form: str
    """It is empty past the degree two."""
    equation: tuple[tuple[int, ...], ...]
    """For each power of F from 0 up, a polynomial in x from the constant up."""


CATALAN = Named("(1 - sqrt(1 - 4*x))/(2*x)", ((1,), (-1,), (0, 1)))
"""MacMahon for 123, and Knuth for 231."""

SCHROEDER = Named("(3 - x - sqrt(1 - 6*x + x**2))/2", ((2,), (-3, 1), (1,)))
"""West, and Shapiro and Stephens."""

BONA = Named(
    "(1 + 20*x - 8*x**2 + (1 - 8*x)*sqrt(1 - 8*x))/(2 + 6*x + 6*x**2 + 2*x**3)",
    ((0, 16), (-1, -20, 8), (1, 3, 3, 1)),
)
"""Bóna's for 1342, with the root moved above the line. Stankova showed that 2413 has the same."""

INFLATED_GRID = Named("", ((0, 1), (-1, 1), (2, -5, 3), (-1, 2, -1), (0, 1, -2, 1)))
"""Albert, Atkinson and Vatter's for Av(3142, 4312), with the empty permutation added."""

_INFLATED_GRID_BASIS = frozenset({Pattern((3, 1, 4, 2)), Pattern((4, 3, 1, 2))})


def named(problem: Problem) -> Named | None:
    basis = problem.basis
    if problem.conditions:
        return None
    if len(basis) == 1 and len(basis[0].entries) == 3 and has_short_patterns(basis):
        return CATALAN
    if is_separable(basis):
        return SCHROEDER
    if len(basis) == 2 and _INFLATED_GRID_BASIS in map(frozenset, images(basis)):
        return INFLATED_GRID
    return BONA if bona_form(basis) else None
