"""Completions for any conditions on the numbers of fixed points and of cycles.

Let W(f, c) be 1 if the conditions allow f fixed points and c cycles, and let s(m, c) count the ways
to close m paths into c cycles. A prefix has made f fixed points and c cycles, and has m paths, of
which t are bare. Marking j of those as fixed points, and then undoing the marks, shows that it has

    Σⱼ binom(t, j) · Σₖ s(m − j, k) · ΔʲW(f, c + j + k)

completions, where Δ is the forward difference in f.
"""

from __future__ import annotations

from itertools import pairwise
from operator import add, mul
from typing import Any

import numpy as np
from gmpy2 import comb, mpz

from permrank._classes.cycle_types.lex import Completions, Move
from permrank._classes.cycle_types.shapes import allows
from permrank._statistics.conditions import Conditions

_Rows = list[list[Any]]


class _General(Completions):
    def __init__(
        self, stirling: _Rows, differences: _Rows, paths: int, bare: int, cycles: int
    ) -> None:
        """`differences[j][c]` is ΔʲW at the prefix's fixed points. Rows past the last are 0."""
        self._stirling, self._differences = stirling, differences
        self._paths, self._bare, self._cycles = paths, bare, cycles
        self.count = mpz(0)
        for j, row in enumerate(differences[: bare + 1]):
            self.count += comb(bare, j) * sum(map(mul, stirling[paths - j], row[cycles + j :]))

    def after(self, move: Move) -> Completions:
        rows = self._differences
        if move.is_fixed_point:  # ΔʲW(f + 1) = ΔʲW(f) + Δʲ⁺¹W(f).
            rows = [list(map(add, *pair)) for pair in pairwise(rows)] + rows[-1:]
        paths, bare = self._paths - 1, self._bare - move.bare
        return _General(self._stirling, rows, paths, bare, self._cycles + move.closes)


def general_completions(conditions: Conditions, n: int, most_cycles: int) -> Completions:
    """Those of the empty prefix. The conditions allow no more than `most_cycles`."""
    stirling = [[mpz(1)]]
    for paths in range(n):
        row = stirling[-1]
        following = (paths * same + fewer for same, fewer in zip([*row, 0], [0, *row], strict=True))
        stirling.append(list(following)[: most_cycles + 1])
    # A member has no more fixed points than cycles, so the rest of W cannot matter.
    numbers = np.arange(most_cycles + 1)
    weights = allows(conditions, n, numbers[:, None], numbers[None, :]).astype(int).astype(object)
    differences = []
    while weights.any():
        differences.append(weights[0].tolist())
        weights = np.diff(weights, axis=0)
    return _General(stirling, differences, n, n, 0)
