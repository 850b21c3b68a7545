"""Statistics and expressions on a batch of rows. Imported on use, since NumPy loads slowly."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from permrank._native import measure_batch
from permrank._patterns.row import checked_row
from permrank._statistics.expressions import Quantity

Array = NDArray[Any]


def measured(quantities: Sequence[Quantity], rows: Array, threads: int) -> list[Array]:
    """An array for each quantity: of int64, or of Python's ints if those may not fit.

    The rows must be contiguous. One that is no permutation raises ValueError.
    """
    count, n = rows.shape
    statistics = list(
        dict.fromkeys(each for quantity in quantities for each in quantity.statistics)
    )
    in_words = [statistic for statistic in statistics if not statistic.greatest(n) >> 63]
    words = np.empty((len(in_words), count), np.int64)
    done = measure_batch([statistic.measure(n) for statistic in in_words], rows, words, threads)
    if done < count:
        raise fault_in(rows, done)
    values: dict[Any, Array] = dict(zip(in_words, words, strict=True))
    for statistic in statistics:
        if statistic not in values:
            values[statistic] = np.array([statistic.of(checked_row(row)) for row in rows], object)
    return [_value(quantity, values, n) for quantity in quantities]


def fault_in(rows: Any, index: int) -> ValueError:
    try:
        checked_row(rows[index])
    except ValueError as error:
        return ValueError(f"row {index}: {error}")
    return ValueError(f"row {index} changed while it was read")


def _value(quantity: Quantity, values: dict[Any, Array], n: int) -> Array:
    if quantity.magnitude(n) >> 63:
        values = {each: values[each].astype(object) for each in quantity.statistics}
    found: Array = quantity.value(values)
    fits = not max(map(abs, quantity.limits(n))) >> 63
    return found.astype(np.int64, copy=False) if fits else found
