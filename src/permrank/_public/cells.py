"""What a heatmap shows: how often members have a point in each cell of a grid."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from permrank._native import tally_cells
from permrank._public.measuring import measure
from permrank._public.permutations import Permutations
from permrank._sequence.arrays import Array
from permrank._sequence.sampling import Batches
from permrank._support.progress import progress_bar, showing_work

MAX_BINS = 400

_BATCH_ENTRIES = 1 << 22


class Cells(NamedTuple):
    n: int
    density: Array
    """By position and then by value. It is 1 everywhere for unrestricted permutations."""
    check: str
    """If it is from Markov chains, what was checked."""


def sampled_cells(perms: object, k: int, *, progress: bool, **sampling: Any) -> Cells:
    """Of k samples of a sequence, or of the rows of an array."""
    if isinstance(perms, Permutations):
        n = perms.n
    elif isinstance(perms, np.ndarray) and perms.ndim == 2:
        k, n = perms.shape
    else:
        raise TypeError(
            "a heatmap is of a sequence of permutations, such as Av('231').of_length(100), "
            f"or of an array with one in each row; not {type(perms).__name__}"
        )
    if n == 0 or k == 0:
        raise ValueError("a heatmap needs a length and a number of samples of at least 1")
    rows = max(1, _BATCH_ENTRIES // n)
    if isinstance(perms, Permutations):
        with showing_work(progress):
            batches = perms._sample_batches(k, rows, is_dense=True, **sampling)
    else:
        batches = Batches(_checked_batches(perms, rows), k)
    bins = min(n, MAX_BINS)
    grid = np.zeros((bins, bins), np.uint64)
    with progress_bar("Sampling", " members", enabled=progress) as report:
        done = 0
        for batch in batches:
            tally_cells(batch, int(batch[0].min()), grid)
            done += len(batch)
            report(done, batches.rows)
    # Unless their number divides n, cells differ in size, and raw counts would show stripes.
    widths = np.diff(-(-np.arange(bins + 1) * n // bins))
    return Cells(n, grid / np.outer(widths, widths) * (n / done), batches.check)


def _checked_batches(perms: Array, rows: int) -> Iterator[Array]:
    """With entries from 0."""
    measure("first_entry", perms)  # It names any row that is no permutation.
    for start in range(0, len(perms), rows):
        batch = np.array(perms[start : start + rows], np.uint32, order="C")
        yield batch - batch.min(axis=1, keepdims=True)
