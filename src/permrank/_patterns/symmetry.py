"""The eight symmetries of the square, on bases and on rows."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import product
from typing import NamedTuple

from permrank._native import read_image, write_preimage
from permrank._patterns.pattern import Basis, Pattern
from permrank._patterns.row import Row, blank_row


class Symmetry(NamedTuple):
    """An image is the inverse, then the reverse, then the complement, as far as these say."""

    inverse: bool = False
    reverse: bool = False
    complement: bool = False

    def of_basis(self, basis: Basis) -> Basis:
        moves = (Pattern.inverse, Pattern.reverse, Pattern.complement)
        for wanted, move in zip(self, moves, strict=True):
            basis = tuple(map(move, basis)) if wanted else basis
        return basis

    def of_pattern(self, pattern: Pattern) -> Pattern:
        """It keeps the number of occurrences, where `of_basis` keeps only the avoiders."""
        pattern = pattern.transposed() if self.inverse else pattern
        return self._replace(inverse=False).of_basis((pattern,))[0]

    def image(self, row: Row) -> Row:
        if not any(self):
            return row
        image = blank_row(len(row))
        read_image(row, *self, image)
        return image

    def preimage(self, image: Row) -> Row:
        if not any(self):
            return image
        row = blank_row(len(image))
        write_preimage(image, *self, 0, row, 0)
        return row


IDENTITY = Symmetry()
HALF_TURN = Symmetry(reverse=True, complement=True)
SYMMETRIES = [Symmetry(*choice) for choice in product((False, True), repeat=3)]


def images(basis: Basis, symmetries: Iterable[Symmetry] = SYMMETRIES) -> dict[Basis, Symmetry]:
    """The distinct images of a basis, each with the first symmetry that gives it."""
    found: dict[frozenset[Pattern], tuple[Basis, Symmetry]] = {}
    for symmetry in symmetries:
        image = symmetry.of_basis(basis)
        found.setdefault(frozenset(image), (image, symmetry))
    return dict(found.values())
