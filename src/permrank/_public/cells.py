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
from permrank._support.arguments import at_least
from permrank._support.limits import LimitError
from permrank._support.phrases import APPROXIMATE, Option, Phrase
from permrank._support.progress import progress_bar, showing_work

USUAL_BINS, _MOST_BINS = 400, 4000

_BATCH_ENTRIES = 1 << 22


class Cells(NamedTuple):
    n: int
    density: Array
    """By position and then by value. It is 1 everywhere for unrestricted permutations."""
    check: str
    """If it is from Markov chains, what was checked."""


def cells_of(
    perms: object, k: int, bins: object, *, exact: bool, progress: bool, **sampling: Any
) -> Cells:
    """Of k samples of a sequence, of all its members if `exact`, or of the rows of an array."""
    if exact and sampling.get("approximate"):
        raise ValueError(Phrase("give only one of ", Option("exact", True), " and ", APPROXIMATE))
    if isinstance(perms, Permutations):
        n = perms.n
    elif isinstance(perms, np.ndarray) and perms.ndim == 2:
        k, n = perms.shape
    else:
        raise TypeError(
            "a heatmap is of a sequence of permutations, such as Av('231').of_length(100), "
            f"or of an array with one in each row; not {type(perms).__name__}"
        )
    is_whole = exact and isinstance(perms, Permutations)
    if n == 0 or (k == 0 and not is_whole):
        raise ValueError("a heatmap needs a length and a number of samples of at least 1")
    starts, rows = _starts(n, bins), max(1, _BATCH_ENTRIES // n)
    if not isinstance(perms, Permutations):
        return _tallied(Batches(_checked_batches(perms, rows), k), starts, progress)
    with showing_work(progress):
        if exact:
            return _from_marginals(perms.marginals(), starts)
        batches = perms._sample_batches(k, rows, is_dense=True, **sampling)
    return _tallied(batches, starts, progress)


def _starts(n: int, bins: object) -> Array:
    """The first position of each column of cells, and then n."""
    count = min(n, USUAL_BINS if bins is None else at_least(1, bins, "bins"))
    if count > _MOST_BINS:
        raise LimitError(f"a heatmap has at most {_MOST_BINS:,} bins")
    return -(-np.arange(count + 1) * n // count)


def _tallied(batches: Batches, starts: Array, progress: bool) -> Cells:
    grid, done = np.zeros((len(starts) - 1, len(starts) - 1), np.uint64), 0
    with progress_bar("Sampling", " members", enabled=progress) as report:
        for batch in batches:
            tally_cells(batch, int(batch[0].min()), grid)
            done += len(batch)
            report(done, batches.rows)
    return _cells(grid / done, starts, batches.check)


def _from_marginals(counts: Array, starts: Array) -> Cells:
    if not (size := sum(counts[0].tolist())):
        raise ValueError("an empty sequence has no heatmap")
    shares = (counts / (size if counts.dtype == object else float(size))).astype(float)
    columns = np.add.reduceat(shares, starts[:-1], axis=0)
    return _cells(np.add.reduceat(columns, starts[:-1], axis=1), starts, "")


def _cells(points: Array, starts: Array, check: str) -> Cells:
    """From the mean number of a member's points in each cell."""
    n, widths = int(starts[-1]), np.diff(starts)
    # Unless their number divides n, cells differ in size, and raw counts would show stripes.
    return Cells(n, points / np.outer(widths, widths) * n, check)


def _checked_batches(perms: Array, rows: int) -> Iterator[Array]:
    """With entries from 0."""
    measure("first_entry", perms)  # It names any row that is no permutation.
    for start in range(0, len(perms), rows):
        batch = np.array(perms[start : start + rows], np.uint32, order="C")
        yield batch - batch.min(axis=1, keepdims=True)
