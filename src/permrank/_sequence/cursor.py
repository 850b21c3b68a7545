"""Listing a span: one unrank for the start, and from there native steps."""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from typing import Any

from permrank._patterns.row import Row
from permrank._sequence.span import Span, range_size

_MOST_STRIDE = 32
"""With long ranks, stepping over this many members is still quicker than one unrank."""

_PART_ENTRIES = 1 << 20
"""A thread is worth starting for this many entries."""


class Cursor:
    """Writes the members of a span into buffers, one after another."""

    def __init__(self, span: Span, *, backward: bool = False) -> None:
        self._order = span.order
        self._ranks = span.ranks[::-1] if backward and span.ranks is not None else span.ranks
        self._step = self._ranks.step if self._ranks is not None else -1 if backward else 1
        self._done = 0
        self._last: Row | None = None
        self._ended = False

    def fill(self, out: Any, count: int, threads: int = 1) -> int:
        """Write up to `count` members to a contiguous buffer, and return how many there were."""
        order = self._order
        if self._ranks is None and (size := order.ranker.kernel.word_size):
            self._ranks = range(size)[:: self._step]
        ranks = None if self._ranks is None else self._ranks[self._done : self._done + count]
        if self._ended or not count or (ranks is not None and not ranks):
            return 0
        if ranks is not None:
            count = range_size(ranks)
        stride = abs(self._step)
        by_rank = stride > _MOST_STRIDE or (stride > 1 and order.fits_word())
        if ranks is not None and (by_rank or order.ranker.lists_by_rank):
            self._unrank_each(ranks, out, threads)
        else:
            starts = self._starts(ranks, count, threads)
            part = -(-count // max(len(starts), 1))
            listed = starts and order.view.list(starts, part, self._step > 0, stride, count, out)
            self._ended, count = listed != count, listed or 0
            self._last = starts[-1] if starts else None
        self._done += count
        return count

    def _starts(self, ranks: range | None, count: int, threads: int) -> list[Row]:
        """The first member of each thread's part."""
        order, forward = self._order, self._step > 0
        first = self._last
        if first is None:
            first = order.end(first=forward) if ranks is None else order.unrank(ranks[0])
        elif not all(order.view.step(first, forward) for _ in range(abs(self._step))):
            first = None
        if first is None:
            return []
        if ranks is None or not order.ranker.kernel.word_size:
            return [first]
        part = -(-count // max(min(threads, count * order.n // _PART_ENTRIES), 1))
        return [first, *map(order.unrank, ranks[part::part])]

    def _unrank_each(self, ranks: range, out: Any, threads: int) -> None:
        order = self._order
        if order.fits_word():
            order.view.unrank(array("Q", ranks), out, threads)
            return
        entries = memoryview(out).cast("B").cast(order.typecode)  # type: ignore[call-overload]
        for i, rank in enumerate(ranks):
            order.view.write(order.unrank(rank), entries[i * order.n : (i + 1) * order.n])


def chunks(span: Span, *, backward: bool) -> Iterator[tuple[Row, int]]:
    """Flat arrays of members, and how many each holds. They start small, for a quick first one."""
    cursor, n, count = Cursor(span, backward=backward), span.order.n, 1
    while listed := cursor.fill(entries := array(span.order.typecode, [0]) * (count * n), count):
        yield entries, listed
        count = min(2 * count, 16384 // (n + 1) + 1)
