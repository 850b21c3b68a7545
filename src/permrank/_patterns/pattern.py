"""One forbidden pattern, classical or vincular."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple


class Pattern(NamedTuple):
    """A permutation of 1…k, and the indices i at which entries i and i+1 must be adjacent."""

    entries: tuple[int, ...]
    bonds: tuple[int, ...] = ()

    @property
    def is_classical(self) -> bool:
        return not self.bonds

    def reverse(self) -> Pattern:
        last = len(self.entries) - 2
        return Pattern(self.entries[::-1], tuple(last - i for i in reversed(self.bonds)))

    def complement(self) -> Pattern:
        top = len(self.entries) + 1
        return Pattern(tuple(top - entry for entry in self.entries), self.bonds)

    def has_inverse(self) -> bool:
        """Whether the inverses of its avoiders are the avoiders of such a pattern.

        In 2-41-3 and its three relatives, the 2 and the 3 can be taken to be adjacent values, and
        inverting exchanges the two adjacencies.
        """
        return not self.bonds or (
            self.bonds == (1,) and {*self.entries[1:3]} == {1, 4} and len(self.entries) == 4
        )

    def inverse(self) -> Pattern:
        return Pattern(tuple(self.entries.index(v) + 1 for v in sorted(self.entries)), self.bonds)

    def spell(self, *, dashes: bool = False) -> str:
        """The pattern as text. With `dashes`, a classical one is written as 1-2-3."""
        symbols = [str(entry) if entry < 10 else f"({entry})" for entry in self.entries]
        if self.bonds and len(self.bonds) == len(symbols) - 1:
            return "consecutive:" + "".join(symbols)
        if not self.bonds and not dashes:
            return "".join(symbols)
        joined = (s if i in self.bonds else s + "-" for i, s in enumerate(symbols))
        return "".join(joined).rstrip("-")


Basis = tuple[Pattern, ...]


def spell_basis(basis: Iterable[Pattern]) -> str:
    """The basis as text that reads back as the same basis."""
    patterns = list(basis)
    dashes = any(pattern.bonds for pattern in patterns)
    return ",".join(pattern.spell(dashes=dashes) for pattern in patterns)
