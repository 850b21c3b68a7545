"""What a whole sequence is: a basis, a length and the name of an order."""

from __future__ import annotations

from typing import Any, NamedTuple

from permrank._patterns.pattern import Basis, spell_basis
from permrank._support.messages import brief_text

CONCRETE_ORDERS = (
    "lex",
    "colex",
    "insertion-up",
    "insertion-down",
    "insertion-right",
    "insertion-left",
)
ORDERS = (*CONCRETE_ORDERS, "any")


def checked_order(order: object) -> str:
    if not isinstance(order, str) or order not in ORDERS:
        names = ", ".join(map(repr, ORDERS[:-1]))
        raise ValueError(f"order must be {names} or 'any', not {brief_text(str(order))}")
    return str(order)


class Description(NamedTuple):
    """Equal descriptions have the same member at every rank, whichever method serves them."""

    basis: Basis
    n: int
    order: str = "lex"

    def spell(self, options: str = "") -> str:
        """The public call that makes the sequence."""
        basis = repr(spell_basis(self.basis)) if self.basis else ""
        order = "" if self.order == "lex" else f", order={self.order!r}"
        return f"Av({basis}).of_length({self.n}{order}{options})"

    def stored(self) -> dict[str, Any]:
        """Its part of a pickle or a checkpoint."""
        return {"basis": spell_basis(self.basis), "n": self.n, "order": self.order}
