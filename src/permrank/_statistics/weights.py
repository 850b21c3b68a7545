"""The weight of a member: a product of powers of positive rationals."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

from permrank._statistics.expressions import Quantity


class Weight(NamedTuple):
    """The ratio `above` / `below`, to the power of the quantity."""

    quantity: Quantity
    above: int
    below: int

    def bits(self, n: int) -> int:
        """About the most that it adds to a member's weight, once fractions are cleared."""
        low, high = self.quantity.limits(n)
        return (high - low) * max(self.above, self.below).bit_length()


Weights = tuple[Weight, ...]


def whole_weights(
    powers: Collection[tuple[int, ...]], ratios: Sequence[tuple[int, int]]
) -> list[int]:
    """Whole numbers in proportion to the products of the ratios, raised to each tuple of powers."""
    spans = [(min(column), max(column)) for column in zip(*powers, strict=True)]
    return [
        math.prod(
            above ** (power - least) * below ** (most - power)
            for power, (above, below), (least, most) in zip(each, ratios, spans, strict=True)
        )
        for each in powers
    ]
