"""The public function that gives a statistic of some permutations."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Any

from permrank._native import to_tuple
from permrank._notation.permutation import read_permutation, without_labels
from permrank._notation.statistics import read_statistic
from permrank._patterns.row import native_integers, whole_floats
from permrank._public.permutations import Permutations
from permrank._statistics.expressions import Quantity
from permrank._support.arguments import by_row, check_batch, usable_cores
from permrank._support.progress import working

if TYPE_CHECKING:
    from permrank._sequence.arrays import Array

_BATCH_ENTRIES = 1 << 22


def measure(statistic: str | Callable[[tuple[int, ...]], Any], permutations: object) -> Any:
    """A statistic of one permutation, as an int, or of each in a batch, as an array.

    A batch is an array with a row for each permutation, a list of them, or a sequence from
    `of_length`. Its values are int64, or Python's ints if they may not fit.

    The statistics are inversions, descents, ascents, major_index, excedances, fixed_points, peaks,
    valleys, inverse_descents, left_to_right_maxima, right_to_left_maxima, left_to_right_minima,
    right_to_left_minima, cycles, longest_increasing_subsequence, longest_decreasing_subsequence,
    first_entry, last_entry, position_of_max, position_of_min, displacement, crossings, nestings,
    components, is_simple, is_involution, is_up_down, is_down_up, is_even, is_centrosymmetric,
    occurrences(BASIS) and the length, n. An expression joins them with +, -, brackets, and * or %
    by a whole number.

    >>> measure("descents", "2153746")
    3
    >>> measure("crossings + 2*nestings", Av().of_length(3)).tolist()
    [0, 0, 0, 1, 0, 2]
    """
    if getattr(permutations, "ndim", 1) == 0:
        raise TypeError("measure takes a permutation or a batch of them, not one number")
    if isinstance(permutations, Iterator):
        permutations = list(permutations)
    batch = without_labels(permutations)
    if callable(statistic):
        return _of_function(statistic, batch)
    quantity = read_statistic(statistic)
    with working("Measuring", quantity.needs_search):
        if not _is_batch(batch):
            return quantity.of(read_permutation(batch))
        return _of_batch(quantity, batch)


def _is_batch(value: Any) -> bool:
    """One permutation has numbers for its items, or is a text."""
    if isinstance(value, Permutations) or getattr(value, "ndim", 1) > 1:
        return True
    if isinstance(value, str | bytes) or not isinstance(value, Iterable):
        return False
    return isinstance(next(iter(value), None), Iterable)


def _of_function(function: Callable[[tuple[int, ...]], Any], batch: Any) -> Any:
    if not _is_batch(batch):
        return function(to_tuple(read_permutation(batch), 1))
    return _as_array([function(to_tuple(row, 1)) for row in by_row(read_permutation, batch)])


def _of_batch(quantity: Quantity, batch: Any) -> Array:
    import numpy as np

    from permrank._sequence.arrays import is_integer_array
    from permrank._statistics.batches import measured

    if isinstance(batch, Permutations):
        check_batch(batch._span.size_up_to(2**64), 8, "take a slice, or use distribution()")
        pieces = batch.batches(_BATCH_ENTRIES // (batch.n + 1) + 1)
        values = [measured([quantity], rows, usable_cores())[0] for rows in pieces]
        return np.concatenate(values) if values else np.empty(0, np.int64)
    if isinstance(batch, np.ndarray) and batch.ndim == 2:
        if not batch.flags.c_contiguous:  # It may be a view of much less memory than its copy.
            check_batch(len(batch), 8 * batch.shape[1], "work in parts")
        check_batch(len(batch), 8, "work in parts")
        rows = whole_floats(batch) if batch.dtype.kind == "f" else batch
        if is_integer_array(rows):
            return measured([quantity], native_integers(np.asarray(rows)), usable_cores())[0]
    return _as_array([quantity.of(row) for row in by_row(read_permutation, batch)])


def _as_array(values: list[Any]) -> Array:
    import numpy as np

    fits = all(isinstance(value, int | np.integer) and abs(int(value)) < 2**63 for value in values)
    found: Array = np.fromiter(values, np.int64 if fits else object, len(values))
    return found
