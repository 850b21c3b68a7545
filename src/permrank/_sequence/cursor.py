"""A place in the listing of a span."""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from typing import Any

from permrank._patterns.row import Row
from permrank._sequence.span import Span


class Cursor:
    """Writes the members of a span into buffers, one after another."""

    def __init__(self, span: Span, *, backward: bool = False) -> None:
        self._span, self._backward = span, backward
        self._done = 0
        self._last: Row | None = None
        self._ended = False

    def fill(self, out: Any, count: int, threads: int = 1) -> int:
        """Write up to `count` members, and say how many. That is 0 only at the end.

        It stops short when the search for the next member is slow, so that callers can pass on
        the ones that they have.
        """
        span, indices = self._span, self._indices(count)
        if self._ended or not indices:
            return 0
        listed, self._last = span.ranker.list_into(out, indices, self._last, span.base, threads)
        self._done += listed
        self._ended = not listed
        return listed

    def _indices(self, count: int) -> range:
        ranks, start, stop = self._span.ranks, self._done, self._done + count
        if ranks is None:
            return range(~start, ~stop, -1) if self._backward else range(start, stop)
        return (ranks[::-1] if self._backward else ranks)[start:stop]


def chunks(span: Span, *, backward: bool) -> Iterator[tuple[Row, int]]:
    """Flat arrays of members, and how many each holds. They start small, for a quick first one."""
    cursor, n, count = Cursor(span, backward=backward), span.n, 1
    while listed := cursor.fill(entries := array(span.typecode, [0]) * (count * n), count):
        yield entries, listed
        count = min(2 * count, 16384 // (n + 1) + 1)
