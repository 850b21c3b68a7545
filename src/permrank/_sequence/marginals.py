"""How many members of a sequence of permutations have each value at each position."""

from __future__ import annotations

from functools import partial
from operator import add
from typing import Any

import numpy as np

from permrank._native import tally_cells
from permrank._questions.moments import marginals_by_table
from permrank._questions.tallies import check_slice
from permrank._sequence.arrays import Array
from permrank._sequence.sweeps import SweepableSequence
from permrank._support.arguments import check_batch


def marginals(perms: SweepableSequence[Any]) -> Array:
    n, planner = perms.n, perms._planner
    check_batch(n, 8 * n, "the marginals have a row for each position")
    if not n:
        return np.zeros((0, 0), np.uint64)
    if perms._span.ranks is not None:
        check_slice(planner, perms.size)
    elif matrix := marginals_by_table(planner, lambda: perms.size):
        return np.array(matrix, object if sum(matrix[0]) >> 64 else np.uint64)
    swept: Array = perms._in_quickest_order().map_reduce(
        partial(_of_batch, perms._span.base), add, workers=1
    )
    return swept


def _of_batch(base: int, rows: Array) -> Array:
    n = rows.shape[1]
    cells = np.zeros((n, n), np.uint64)
    tally_cells(rows, base, cells)
    return cells
