"""What a whole sequence is, apart from any method: a class, a length and an order."""

from __future__ import annotations

from typing import Any, NamedTuple

from permrank._patterns.pattern import Basis, spell_basis
from permrank._statistics.conditions import Conditions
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


def spell_class(basis: Basis, conditions: Conditions) -> str:
    """The public call that makes it."""
    whole = f"Av({spell_basis(basis)!r})" if basis else "Av()"
    if not conditions:
        return whole
    texts = ", ".join(repr(condition.spell()) for condition in conditions)
    return f"{whole}.where({texts})"


def stored_class(basis: Basis, conditions: Conditions) -> dict[str, Any]:
    """Its part of a pickle or a checkpoint. A whole class has no field for conditions."""
    texts = [condition.spell() for condition in conditions]
    return {"basis": spell_basis(basis), **({"conditions": texts} if texts else {})}


class Description(NamedTuple):
    """Equal descriptions have the same member at every rank, whichever method serves them."""

    basis: Basis
    n: int
    order: str = "lex"
    conditions: Conditions = ()

    def spell(self, options: str = "") -> str:
        """The public call that makes the sequence."""
        order = "" if self.order == "lex" else f", order={self.order!r}"
        return f"{spell_class(self.basis, self.conditions)}.of_length({self.n}{order}{options})"

    def stored(self) -> dict[str, Any]:
        return {**stored_class(self.basis, self.conditions), "n": self.n, "order": self.order}
