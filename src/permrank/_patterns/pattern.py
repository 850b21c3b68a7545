"""One forbidden pattern: classical, vincular or mesh."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

Box = tuple[int, int]
"""A column and a row of a pattern's grid, from 0 at the bottom left."""


class Pattern(NamedTuple):
    """A permutation of 1…k, and the boxes in which an occurrence has no other entry."""

    entries: tuple[int, ...]
    shading: frozenset[Box] = frozenset()

    @staticmethod
    def vincular(entries: tuple[int, ...], bonds: Iterable[int]) -> Pattern:
        """The pattern whose entries i and i+1 must be adjacent, for each index i of `bonds`."""
        rows = range(len(entries) + 1)
        return Pattern(entries, frozenset((i + 1, row) for i in bonds for row in rows))

    @property
    def bonds(self) -> tuple[int, ...]:
        """The indices i at which the whole column between entries i and i+1 is shaded."""
        k = len(self.entries)
        columns = [column for column, _ in self.shading]
        return tuple(i for i in range(k - 1) if columns.count(i + 1) > k) if columns else ()

    @property
    def is_classical(self) -> bool:
        return not self.shading

    @property
    def is_vincular(self) -> bool:
        """Whether its shading is only whole inner columns, or nothing."""
        return len(self.shading) == len(self.bonds) * (len(self.entries) + 1)

    def reverse(self) -> Pattern:
        k = len(self.entries)
        return Pattern(self.entries[::-1], frozenset((k - x, y) for x, y in self.shading))

    def complement(self) -> Pattern:
        k = len(self.entries)
        entries = tuple(k + 1 - entry for entry in self.entries)
        return Pattern(entries, frozenset((x, k - y) for x, y in self.shading))

    def inverse(self) -> Pattern:
        """A pattern whose avoiders are the inverses of this one's.

        In 2-41-3 and its three relatives the 2 and the 3 can be taken to be adjacent values, and
        inverting exchanges the two adjacencies. So their inverses can stay vincular.
        """
        if self.shading and self.spell() in ("2-41-3", "3-14-2", "2-14-3", "3-41-2"):
            return self.transposed()._replace(shading=self.shading)
        return self.transposed()

    def transposed(self) -> Pattern:
        """The pattern that occurs in a permutation's inverse as often as this one does in it."""
        entries = tuple(self.entries.index(v) + 1 for v in sorted(self.entries))
        return Pattern(entries, frozenset((y, x) for x, y in self.shading))

    def sort_key(self) -> tuple[object, ...]:
        """By length, then in lex order, and then by the shading."""
        return len(self.entries), self.entries, len(self.shading), sorted(self.shading)

    def spell(self, *, dashes: bool = False) -> str:
        """The pattern as text. With `dashes`, a classical one is written as 1-2-3."""
        if not self.is_vincular:
            return self.spell_as_mesh()
        symbols = self._symbols()
        if self.bonds and len(self.bonds) == len(symbols) - 1:
            return "consecutive:" + "".join(symbols)
        if not self.bonds and not dashes:
            return "".join(symbols)
        joined = (s if i in self.bonds else s + "-" for i, s in enumerate(symbols))
        return "".join(joined).rstrip("-")

    def spell_as_mesh(self) -> str:
        boxes = (f"{x}{y}" if max(x, y) < 10 else f"({x})({y})" for x, y in sorted(self.shading))
        return f"mesh:{''.join(self._symbols())}:{'+'.join(boxes)}"

    def _symbols(self) -> list[str]:
        return [str(entry) if entry < 10 else f"({entry})" for entry in self.entries]


Basis = tuple[Pattern, ...]


def spell_basis(basis: Iterable[Pattern]) -> str:
    """The basis as text that reads back as the same basis."""
    patterns = list(basis)
    dashes = any(pattern.bonds and pattern.is_vincular for pattern in patterns)
    return ",".join(pattern.spell(dashes=dashes) for pattern in patterns)
