"""A user's function as a condition."""

from __future__ import annotations

from collections.abc import Callable

from permrank._native import to_tuple
from permrank._patterns.row import Row

_CALL_WORK = 1500
"""What a small Python function takes, with making its argument. A slow one shows in the pace."""


class Predicate:
    """It acts as a property that no automaton can read. The function gets entries from 1."""

    is_property, needs_search, statistics = True, False, ()

    def __init__(self, function: Callable[[tuple[int, ...]], object]) -> None:
        self.function = function

    def spell(self) -> str:
        name = getattr(self.function, "__name__", type(self.function).__name__)
        return f"<function {str(name).strip('<>')}>"

    def limits(self, n: int | None = None) -> tuple[int, int]:
        return 0, 1

    def of(self, row: Row) -> int:
        return 1 if self.function(to_tuple(row, 1)) else 0

    def work(self, n: int) -> float:
        return _CALL_WORK + 20 * n

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Predicate):
            return NotImplemented
        return self.function is other.function or bool(self.function == other.function)

    def __hash__(self) -> int:
        return hash(type(self.function))  # The function itself may have no hash.
