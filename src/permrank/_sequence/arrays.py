"""The NumPy batch calls on a span. Imported on use, since NumPy loads slowly."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import islice, takewhile
from typing import Any

import numpy as np
from numpy.typing import NDArray

from permrank._patterns.row import native_integers
from permrank._rankers.contract import RankBatch
from permrank._sequence.cursor import Cursor
from permrank._sequence.span import Span
from permrank._support.arguments import by_row, check_batch, integer, most_rows
from permrank._support.limits import check_rank_length

Array = NDArray[Any]

IN_PARTS = "work in parts, or use batches()"


def blank_rows(span: Span, count: int) -> Array:
    check_batch(count, span.row_bytes, IN_PARTS)
    return np.empty((count, span.n), np.dtype(span.typecode))


def to_array(span: Span, size: int, threads: int) -> Array:
    return _filled(blank_rows(span, size), Cursor(span), threads)


def batches(span: Span, count: int, threads: int) -> Iterator[Array]:
    """Arrays of `count` members, but for the last."""
    cursor = Cursor(span)
    while len(rows := _filled(blank_rows(span, count), cursor, threads)):
        yield rows


def prompt_batches(span: Span, count: int, threads: int) -> Iterator[Array]:
    """Arrays of up to `count` members, none of which waits for a slow search."""
    cursor = Cursor(span)
    while listed := cursor.fill(rows := blank_rows(span, count), count, threads):
        yield rows[:listed]


def _filled(rows: Array, cursor: Cursor, threads: int) -> Array:
    done = 0
    while listed := cursor.fill(rows[done:], len(rows) - done, threads):
        done += listed
    return rows if done == len(rows) else rows[:done].copy()


def unrank_given(span: Span, ranks: Any, row_bytes: int, threads: int) -> Array:
    """A kernel checks a list far quicker than Python can, which is left to name the fault."""
    if type(ranks) is list and ranks and (kernel := span.shortcuts()):
        check_batch(len(ranks), row_bytes, IN_PARTS)
        with suppress(IndexError):
            kernel.unrank(ranks, rows := blank_rows(span, len(ranks)), threads)
            return rows
    return unrank_rows(span, checked_ranks(span, ranks, row_bytes), threads)


def checked_ranks(span: Span, ranks: Any, row_bytes: int) -> RankBatch:
    """The ranks as a flat array of uint64 or a list of int, all in range."""
    if isinstance(ranks, str | bytes) or not isinstance(ranks, Iterable):
        raise TypeError(f"ranks must be a sequence of integers, not {type(ranks).__name__}")
    if not isinstance(ranks, np.ndarray) and hasattr(ranks, "__array__"):
        ranks = np.asarray(ranks)
    if isinstance(ranks, np.ndarray):
        if ranks.ndim != 1:
            raise ValueError(f"ranks must have one dimension, not the shape {ranks.shape}")
        check_batch(len(ranks), row_bytes, IN_PARTS)
    is_array = is_integer_array(ranks)
    values: Any = np.asarray(ranks) if is_array else _integers(ranks, row_bytes)
    if len(values):
        least, greatest = (values.min(), values.max()) if is_array else (min(values), max(values))
        greatest = int(greatest)
        check_rank_length(greatest)
        size = span.size_up_to(max(greatest, 0) + 1)
        if least < 0 or greatest >= size:
            values = values if is_array else np.array(values, dtype=object)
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


def unrank_rows(span: Span, ranks: RankBatch, threads: int) -> Array:
    """The members at ranks that are known to be in range."""
    rows, part = blank_rows(span, len(ranks)), span.ranks
    if not len(ranks):
        return rows
    if part is not None and (isinstance(ranks, list) or max(part[0], part[-1]) >> 64):
        ranks = [part.start + part.step * int(rank) for rank in ranks]
    elif part is not None:  # Arithmetic modulo 2**64 also serves a negative step.
        ranks = np.asarray(ranks) * np.uint64(part.step % 2**64) + np.uint64(part.start)
    span.ranker.unrank_into(rows, ranks, span.base, threads)
    return rows


def rank_rows(span: Span, rows: Array, threads: int) -> RankBatch:
    """The ranks of as many leading rows of integers as are quickly seen to be in the span."""
    if not len(rows) or span.ranks == range(0):
        return []
    if not rows.flags.c_contiguous:  # It may be a view of much less memory than its copy.
        check_batch(len(rows), rows[0].nbytes, "work in parts")
    ranks, part = span.ranker.rank_batch(native_integers(rows), threads), span.ranks
    if part is None:
        return ranks
    if isinstance(ranks, list):
        return [part.index(rank) for rank in takewhile(part.__contains__, ranks)]
    distance = ranks - np.uint64(part.start) if part.step > 0 else np.uint64(part.start) - ranks
    ranks, gap = np.divmod(distance, np.uint64(min(abs(part.step), 2**64 - 1)))
    outside = (gap > 0) | (ranks >= np.uint64(span.size))
    return ranks[: np.argmax(outside)] if outside.any() else ranks


def rank_rest(
    span: Span, known: RankBatch, items: Iterable[Any], rank: Callable[[Any], int]
) -> Array:
    """The known ranks, and then those of more items, one by one. An error names its row."""
    ranks = list(by_row(rank, items, len(known)))
    found = [*known, *ranks] if ranks else known
    if span.size_up_to(2**64 + 1) > 2**64:
        return np.fromiter(found, object, len(found))
    return np.asarray(found, np.uint64)
