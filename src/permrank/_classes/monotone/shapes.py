"""The envelope under which native/structures/partitions.hpp draws the shape of a tableau.

A shape λ of d rows has the levels l[i] = λ[i] + d − 1 − i, and tableaux in proportion to
∏ (l[i] − l[j]) / ∏ l[i]!. The envelope touches those differences at a *centre*, whose levels need
not be whole. Any centre with differences over ½ is valid, and the likeliest wastes fewest attempts.
"""

from __future__ import annotations

from itertools import pairwise
from math import prod

from permrank._native import Partitions

_GRID = 64
"""A centre is given in these parts of a level."""


def shapes(n: int, rows: int) -> Partitions:
    """The sampler for shapes of n cells in at most so many rows."""
    from fractions import Fraction

    centre = _centre(n, rows)
    factors = [prod(Fraction(*slope) for slope in _slopes(centre, level)) for level in centre]
    # The levels have a fixed sum, so a common factor is free. A rate θ has a mean level near θ − ¼.
    common = (Fraction(sum(centre), _GRID) + Fraction(rows, 4)) / sum(factors)
    rates = [(common * factor).as_integer_ratio() for factor in factors]
    return Partitions(centre, _GRID, [(_dump(above), _dump(below)) for above, below in rates])


def _slopes(centre: list[int], level: int) -> list[tuple[int, int]]:
    """What one more cell multiplies the tangent to each of a level's differences by."""
    gaps = (level - other for other in centre if other != level)
    return [(2 * gap + _GRID, 2 * gap - _GRID) for gap in gaps]


def _centre(n: int, rows: int) -> list[int]:
    """From the most even shape, shift weight from the level that gains least to the one that gains
    most. Floats are only multiplied and divided, which every machine does alike.
    """
    centre = [_GRID * ((n + rows - 1 - i) // rows + rows - 1 - i) for i in range(rows)]
    step = _GRID
    while step:
        gains = [_gain(centre, row) for row in range(rows)]
        source = min((row for row in range(rows) if centre[row]), key=gains.__getitem__)
        target = max(range(rows), key=gains.__getitem__)
        moved = centre.copy()
        moved[source] -= step
        moved[target] += step
        if _is_valid(moved) and _gain(moved, target) > _gain(moved, source) * (1 + 1e-12):
            centre, step = moved, 2 * step
        else:
            step //= 2
    return centre


def _gain(centre: list[int], row: int) -> float:
    factor = prod(above / below for above, below in _slopes(centre, centre[row]))
    return factor / (4 * centre[row] + _GRID)


def _is_valid(centre: list[int]) -> bool:
    return centre[-1] >= 0 and all(2 * (high - low) > _GRID for high, low in pairwise(centre))


def _dump(number: int) -> bytes:
    return number.to_bytes(number.bit_length() // 8 + 1, "little")
