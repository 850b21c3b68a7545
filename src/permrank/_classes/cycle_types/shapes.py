"""Which numbers of fixed points and of cycles some conditions allow.

Those two numbers settle the sign, which is that of n − cycles. They also settle whether a
permutation is an involution, for that is when 2 · cycles = n + fixed points.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from typing import Any, Literal, NamedTuple

from permrank._planning.problem import Problem
from permrank._statistics.conditions import Condition, Conditions, has_property
from permrank._statistics.expressions import Quantity
from permrank._statistics.predicates import Predicate
from permrank._statistics.statistic import LENGTH, Statistic

FIXED_POINTS, CYCLES = Statistic("fixed_points"), Statistic("cycles")
IS_EVEN, IS_INVOLUTION = Statistic("is_even"), Statistic("is_involution")

Numbers = list[Any]
"""Some numbers, in pieces. Each piece is a list, a range or an array."""

_PIECE = 1 << 16


def how_many(numbers: Numbers) -> int:
    return sum(map(len, numbers))


def is_of_cycle_type(quantity: Quantity | Predicate) -> bool:
    return not isinstance(quantity, Predicate) and (
        set(quantity.statistics) <= {LENGTH, FIXED_POINTS, CYCLES, IS_EVEN, IS_INVOLUTION}
    )


def most_cycles(problem: Problem) -> int:
    bounds = (c.most for c in problem.conditions if c.quantity == CYCLES and not c.is_negated)
    return max(min([problem.n, *bounds]), 0)


def value_of(quantity: Quantity | Predicate, n: int, fixed: Any, cycles: Any) -> Any:
    """For ints, or for NumPy arrays of them."""
    assert not isinstance(quantity, Predicate)
    values: dict[Statistic, Any] = {
        FIXED_POINTS: fixed,
        CYCLES: cycles,
        IS_EVEN: (n - cycles + 1) % 2,
        IS_INVOLUTION: (2 * cycles == n + fixed) * 1,
    }
    if quantity.magnitude(n) >> 63 and not isinstance(fixed, int):
        values = {statistic: array.astype(object) for statistic, array in values.items()}
    return quantity.value({LENGTH: n, **values})


def allows(conditions: Conditions, n: int, fixed: Any, cycles: Any) -> Any:
    """An array of bools, for two arrays of ints."""
    import numpy as np

    allowed = np.ones(np.broadcast(fixed, cycles).shape, bool)
    for condition in conditions:
        value = value_of(condition.quantity, n, fixed, cycles)
        allowed &= np.asarray(condition.allows(value), bool)
    return allowed


class PlainShape(NamedTuple):
    """A part in which the number of cycles need not be followed."""

    n: int
    kind: Literal["permutation", "involution", "cycle"]
    conditions: Conditions
    """Those that choose the numbers of fixed points. For a cycle, they allow all or nothing."""
    is_even: bool | None = None
    """What the conditions leave to ask of the sign."""

    def fixed_points(self) -> tuple[Numbers, Numbers]:
        """The numbers that are allowed and the others, of those that the kind can have."""
        allowed, forbidden = zip(*self._in_pieces(), strict=True)
        return list(filter(len, allowed)), list(filter(len, forbidden))

    def families(self) -> int:
        """How many terms a count has: one for each allowed number, or for all and each other."""
        sizes = [(len(allowed), len(forbidden)) for allowed, forbidden in self._in_pieces()]
        allowed, forbidden = map(sum, zip(*sizes, strict=True))
        return max(min(allowed, forbidden + 1), 1)

    def _in_pieces(self) -> Iterator[tuple[Any, Any]]:
        n = self.n
        possible = range(n % 2, n + 1, 2) if self.kind == "involution" else range(n + 1)
        if self.kind == "cycle":
            fixed, cycles = int(n == 1), min(n, 1)
            holds = all(c.allows(value_of(c.quantity, n, fixed, cycles)) for c in self.conditions)
            yield ([fixed], []) if holds else ([], [fixed])
        elif bounds := self.bounds():
            start, stop = bisect_left(possible, bounds[0]), bisect_right(possible, bounds[1])
            yield possible[start:stop], possible[:start]
            yield [], possible[max(start, stop) :]
        else:
            import numpy as np

            for at in range(0, len(possible), _PIECE):
                piece = possible[at : at + _PIECE]
                numbers = np.arange(piece.start, piece.stop, piece.step)
                # Only an involution's conditions look at the cycles.
                allowed = allows(self.conditions, n, numbers, (n + numbers) // 2)
                yield numbers[allowed], numbers[~allowed]

    def bounds(self) -> tuple[int, int] | None:
        """The least and the most fixed points, if the conditions ask nothing else."""
        least, most = 0, self.n
        for condition in self.conditions:
            if condition.quantity != FIXED_POINTS or condition.is_negated:
                return None
            least, most = max(least, condition.least), min(most, condition.most)
        return least, most


def plain_shape(conditions: Conditions, n: int) -> PlainShape | None:
    if has_property(conditions, IS_INVOLUTION.name):
        others = tuple(each for each in conditions if each.quantity != IS_INVOLUTION)
        return PlainShape(n, "involution", others)
    if any(
        each.quantity == CYCLES and each.most <= 1 and not each.is_negated for each in conditions
    ):
        return PlainShape(n, "cycle", conditions)
    signs = [each for each in conditions if each.quantity == IS_EVEN]
    others = tuple(each for each in conditions if each not in signs)
    if all(map(_is_on_fixed_points, others)) and not any(each.is_impossible for each in signs):
        return PlainShape(n, "permutation", others, bool(signs[0].least) if signs else None)
    return None


def _is_on_fixed_points(condition: Condition) -> bool:
    """Whether, at a given length, it depends on nothing else."""
    quantity = condition.quantity
    if isinstance(quantity, Predicate):
        return False
    return set(quantity.statistics) <= {LENGTH, FIXED_POINTS}
