"""What a whole sequence is, apart from any method: a class, a length and an order."""

from __future__ import annotations

from typing import Any, NamedTuple

from permrank._patterns.pattern import Basis, spell_basis
from permrank._statistics.conditions import Conditions
from permrank._statistics.predicates import Predicate
from permrank._statistics.statistic import LENGTH, NO_BOUND, Statistic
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

EVERY_LENGTH = NO_BOUND
"""The `n` of a class that is taken whole. It is so great that each pattern and bound matters."""

_FIRST_STATISTICS = frozenset(
    {
        "inversions",
        "descents",
        "ascents",
        "major_index",
        "excedances",
        "fixed_points",
        "peaks",
        "valleys",
        "inverse_descents",
        "left_to_right_maxima",
        "right_to_left_maxima",
        "left_to_right_minima",
        "right_to_left_minima",
        "cycles",
        "longest_increasing_subsequence",
        "components",
        "is_simple",
        "is_involution",
        "is_up_down",
        "is_down_up",
        "occurrences",
    }
)
"""Those whose bounds release a1d01cc can read."""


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
    texts = (each.spell() if each.is_function else repr(each.spell()) for each in conditions)
    return f"{whole}.where({', '.join(texts)})"


def stored_class(basis: Basis, conditions: Conditions) -> dict[str, Any]:
    """Its share of a pickle or a checkpoint.

    Each kind of condition has a field that is there only if it is needed. So a release that does
    not know the kind refuses the whole.
    """
    fields: dict[str, Any] = {"basis": spell_basis(basis)}
    for condition in conditions:
        quantity = condition.quantity
        if isinstance(quantity, Predicate):
            fields.setdefault("functions", []).append(quantity.function)
        else:
            is_early = isinstance(quantity, Statistic) and quantity.name in _FIRST_STATISTICS
            field = "conditions" if is_early and not condition.is_negated else "expressions"
            fields.setdefault(field, []).append(condition.spell())
    return fields


class Description(NamedTuple):
    """Equal descriptions have the same member at every rank, whichever method serves them."""

    basis: Basis
    n: int
    order: str = "lex"
    conditions: Conditions = ()

    @property
    def has_functions(self) -> bool:
        return any(condition.is_function for condition in self.conditions)

    def allows_length(self, n: int) -> bool:
        return all(each.holds_for({LENGTH: n}) for each in self.conditions if each.is_on_length)

    def at_all_lengths(self) -> Description:
        """Without the conditions that only choose lengths."""
        return self._replace(conditions=tuple(c for c in self.conditions if not c.is_on_length))

    def spell(self, options: str = "") -> str:
        """The public call that makes the sequence."""
        order = "" if self.order == "lex" else f", order={self.order!r}"
        return f"{spell_class(self.basis, self.conditions)}.of_length({self.n}{order}{options})"

    def stored(self) -> dict[str, Any]:
        return {**stored_class(self.basis, self.conditions), "n": self.n, "order": self.order}
