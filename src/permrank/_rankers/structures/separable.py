"""Separable permutations, which the large Schröder numbers count."""

from __future__ import annotations

from permrank._patterns.pattern import Basis, Pattern
from permrank._rankers.structures.recurrence import Recurrence

SCHRODER = Recurrence(lambda n: (n, 6 * n - 9, 3 - n))


def is_separable(basis: Basis) -> bool:
    """The class is its own image in every symmetry."""
    return set(basis) == {Pattern((2, 4, 1, 3)), Pattern((3, 1, 4, 2))}
