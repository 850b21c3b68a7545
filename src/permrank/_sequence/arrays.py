"""The NumPy batch calls on a span. Imported on use, since NumPy loads slowly."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from permrank._arguments import check_batch, integer, most_rows
from permrank._limits import check_rank_length
from permrank._sequence.cursor import Cursor
from permrank._sequence.order import Order
from permrank._sequence.span import Span

Array = NDArray[Any]

IN_PARTS = "work in parts, or use batches()"


def blank_rows(order: Order, count: int) -> Array:
    check_batch(count, order.row_bytes, IN_PARTS)
    return np.empty((count, order.n), np.dtype(order.typecode))


def to_array(span: Span, size: int, threads: int) -> Array:
    rows = blank_rows(span.order, size)
    Cursor(span).fill(rows, size, threads)
    return rows


def batches(span: Span, count: int, threads: int) -> Iterator[Array]:
    cursor = Cursor(span)
    while listed := cursor.fill(rows := blank_rows(span.order, count), count, threads):
        yield rows if listed == count else rows[:listed].copy()


def checked_ranks(span: Span, ranks: Any, row_bytes: int) -> Array:
    """The ranks as a flat array of uint64 or of int, all in range."""
    if isinstance(ranks, str | bytes) or not isinstance(ranks, Iterable):
        raise TypeError(f"ranks must be a sequence of integers, not {type(ranks).__name__}")
    if not isinstance(ranks, np.ndarray) and hasattr(ranks, "__array__"):
        ranks = np.asarray(ranks)
    if isinstance(ranks, np.ndarray):
        if ranks.ndim != 1:
            raise ValueError(f"ranks must have one dimension, not the shape {ranks.shape}")
        check_batch(len(ranks), row_bytes, IN_PARTS)
    if is_integer_array(ranks):
        values = np.asarray(ranks)
    else:
        values = np.array(_integers(ranks, row_bytes), dtype=object)
    if len(values):
        span.order.ranker.prepare()
        greatest = int(values.max())
        check_rank_length(greatest)
        size = span.size_up_to(max(greatest, 0) + 1)
        if values.min() < 0 or greatest >= size:
            row = int(np.argmax((values < 0) | (values > min(size - 1, greatest))))
            raise IndexError(f"row {row}: {span.out_of_range(int(values[row]))}")
        if greatest >> 64:
            return values
    return np.require(values, np.uint64, ["C", "A"])


def _integers(ranks: Any, row_bytes: int) -> list[int]:
    if isinstance(ranks, range):
        check_batch(len(ranks[: most_rows(row_bytes) + 1]), row_bytes, IN_PARTS)
    items = list(islice(ranks, most_rows(row_bytes) + 1))
    check_batch(len(items), row_bytes, IN_PARTS)
    if set(map(type, items)) <= {int}:
        return items
    return [integer(item, f"row {row}: a rank") for row, item in enumerate(items)]


def is_integer_array(value: object) -> bool:
    """Whether it is an ndarray of integers, with none of them masked."""
    if not isinstance(value, np.ndarray) or value.dtype.kind not in "iu":
        return False
    return not np.any(getattr(value, "mask", False))


def unrank_rows(span: Span, ranks: Array, threads: int) -> Array:
    """The members at ranks that are known to be in range."""
    order, rows = span.order, blank_rows(span.order, len(ranks))
    if len(ranks) and order.fits_word():
        if span.ranks is not None:  # Arithmetic modulo 2**64 also serves a negative step.
            ranks = ranks * np.uint64(span.ranks.step % 2**64) + np.uint64(span.ranks.start)
        order.view.unrank(ranks, rows, threads)
    else:
        for row, rank in zip(rows, ranks, strict=True):
            order.view.write(span.unrank(int(rank)), row)
    return rows


def rank_rows(span: Span, rows: Array, threads: int) -> tuple[Array, int]:
    """The ranks of rows of integers when they fit a word, and how many come before a bad row."""
    if not rows.flags.c_contiguous:  # It may be a view of much less memory than its copy.
        check_batch(len(rows), rows[0].nbytes, "work in parts")
    if rows.dtype.kind == "i" and np.iinfo(rows.dtype).max < span.order.n:
        rows = rows.astype(np.int64)  # The native code would read −1 as an entry.
    rows = np.require(rows, rows.dtype.newbyteorder("="), ["C", "A"])
    ranks = np.zeros(len(rows), np.uint64)
    good = span.order.view.rank(rows, ranks, threads)
    if span.ranks is not None:
        start, step = np.uint64(span.ranks.start % 2**64), span.ranks.step
        distance = ranks - start if step > 0 else start - ranks
        ranks, gap = np.divmod(distance, np.uint64(min(abs(step), 2**64 - 1)))
        outside = (gap > 0) | (ranks >= np.uint64(span.size))
        good = min(good, int(np.argmax(outside))) if outside.any() else good
    return ranks, good


def rank_each(
    span: Span, items: Iterable[Any], rank: Callable[[Any], int], first: int = 0
) -> Array:
    """Rank items one by one, and name the row in any error."""
    ranks = []
    for row, item in enumerate(items, first):
        try:
            ranks.append(rank(item))
        except (TypeError, ValueError) as error:
            kind = TypeError if isinstance(error, TypeError) else ValueError
            raise kind(f"row {row}: {error}") from None
    return np.array(ranks, object if span.size_up_to(2**64 + 1) > 2**64 else np.uint64)
