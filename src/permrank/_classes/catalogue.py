"""The classes that we know by name, and how to recognise each from its minimal basis.

Family                                       Its mathematics and its offers
all permutations; patterns of length three   threes/
Av(2413, 3142), the separable permutations   separable/
any subclass of those                        subclasses/
Av(2-41-3, 3-14-2), the Baxter permutations  baxter.py
Av(1342) and Av(2413), in every symmetry     av1342/
Av(1324) and Av(4231)                        av1324.py
Av(12…k), and those with the same counts     monotone/offers.py
Av(12…k, l…21)                               monotone/box.py
finitely many simple members                 few_simples.py
Av() by fixed points, cycles and sign        cycle_types/
"""

from __future__ import annotations

from array import array
from typing import NamedTuple

from permrank._patterns.basis import Checker, monotone_bounds
from permrank._patterns.pattern import Basis, Pattern
from permrank._patterns.symmetry import IDENTITY, Symmetry, images

SEPARABLE = (Pattern((2, 4, 1, 3)), Pattern((3, 1, 4, 2)))

_BAXTER = (Pattern.vincular((2, 4, 1, 3), (1,)), Pattern.vincular((3, 1, 4, 2), (1,)))

_NOT_MONOTONE_THREES = (1, 3, 2), (2, 1, 3), (2, 3, 1), (3, 1, 2)


def has_short_patterns(basis: Basis) -> bool:
    """Whether each is classical, with at most three entries."""
    return all(pattern.is_classical and len(pattern.entries) <= 3 for pattern in basis)


def is_separable(basis: Basis) -> bool:
    """The class is its own image in every symmetry."""
    return set(basis) == set(SEPARABLE)


def is_baxter(basis: Basis) -> bool:
    """So is this one."""
    return set(basis) == set(_BAXTER)


def is_subclass(basis: Basis) -> bool:
    """Whether the class is classical, and has some of the separable permutations but not all."""
    if is_separable(basis) or not all(p.is_classical and len(p.entries) > 1 for p in basis):
        return False
    checker = Checker(tuple(pattern for pattern in basis if len(pattern.entries) <= 4))
    return not any(_avoids(pattern, checker) for pattern in SEPARABLE)


def is_rational_subclass(basis: Basis) -> bool:
    """Whether it is a subclass that lacks part of each of Av(132), Av(213), Av(231) and Av(312).

    Its equations are then linear.
    """
    if not is_subclass(basis):
        return False
    checkers = (Checker((Pattern(entries),)) for entries in _NOT_MONOTONE_THREES)
    return all(any(_avoids(pattern, checker) for pattern in basis) for checker in checkers)


def _avoids(pattern: Pattern, checker: Checker) -> bool:
    return checker.find(array("I", [entry - 1 for entry in pattern.entries])) is None


def _is_one_four(basis: Basis) -> bool:
    return len(basis) == 1 and basis[0].is_classical and len(basis[0].entries) == 4


class BonaForm(NamedTuple):
    """A basis whose image is 2413, or else 2431."""

    is_2413: bool
    symmetry: Symmetry


def bona_form(basis: Basis) -> BonaForm | None:
    if _is_one_four(basis):
        for (pattern,), symmetry in images(basis).items():
            if pattern.entries in ((2, 4, 1, 3), (2, 4, 3, 1)):
                return BonaForm(pattern.entries == (2, 4, 1, 3), symmetry)
    return None


def onto_1324(basis: Basis) -> Symmetry | None:
    return images(basis).get((Pattern((1, 3, 2, 4)),)) if _is_one_four(basis) else None


class MonotoneForm(NamedTuple):
    """A basis whose image is the pattern first…21 ⊕ 12…middle ⊕ last…21."""

    first: int
    middle: int
    last: int
    symmetry: Symmetry

    @property
    def k(self) -> int:
        return self.first + self.middle + self.last

    def pattern(self) -> Pattern:
        top = self.first + self.middle
        rising = range(self.first + 1, top + 1)
        return Pattern((*range(self.first, 0, -1), *rising, *range(self.k, top, -1)))


def monotone_form(basis: Basis) -> MonotoneForm | None:
    """Inverses and half turns keep such patterns among themselves. Formulas serve k < 4."""
    if len(basis) != 1 or len(basis[0].entries) < 4:
        return None
    for symmetry in (IDENTITY, Symmetry(reverse=True)):
        (image,) = symmetry.of_basis(basis)
        k = len(image.entries)
        first, last = image.entries[0], k + 1 - image.entries[-1]
        form = MonotoneForm(first, k - first - last, last, symmetry)
        if form.middle >= 0 and form.pattern() == image:
            return form
    return None


def box_of(basis: Basis) -> tuple[int, int] | None:
    """For Av(12…k, l…21), the lesser and the greater of k − 1 and l − 1."""
    bounds = monotone_bounds(basis) if len(basis) == 2 else None
    return None if bounds is None else (min(bounds), max(bounds))
