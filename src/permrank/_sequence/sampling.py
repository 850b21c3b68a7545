"""Exactly uniform samples of a span.

A seed gives a 256-bit key, and the key and a draw's index give that draw its own random stream.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from permrank._native import LehmerKernel, View
from permrank._rankers.contract import Key, draw_ranks
from permrank._sequence.arrays import Array, blank_rows, unrank_rows
from permrank._sequence.span import Span
from permrank._support.arguments import at_least, check_batch
from permrank._support.messages import brief_number


def draw_key(seed: object) -> Key:
    if isinstance(seed, np.random.Generator):  # Some bit generators' raw words have only 32 bits.
        return list(map(int, seed.integers(2**64, size=4, dtype=np.uint64)))
    entropy = None if seed is None else at_least(0, seed, "a seed that is no numpy Generator")
    # NumPy promises PCG64's raw stream for good, but not what a Generator makes of it.
    return list(map(int, np.random.PCG64(entropy).random_raw(4)))


def sample_batches(
    span: Span, k: int, rows: int, seed: object, replace: bool, threads: int
) -> Iterator[Array]:
    """Check the request at once, and give its k members in batches of `rows`."""
    key = draw_key(seed)
    if not k:
        return iter(())
    starts = range(0, k, rows)
    _draw(span, key, 0, 0, threads)  # This meets any limit, or finds that there is no member.
    if replace:
        return (_draw(span, key, at, min(rows, k - at), threads) for at in starts)
    size = span.size_up_to(2**64)
    if size == 2**64:  # Or more.
        check_batch(k, span.row_bytes + 100, "distinct samples are kept in memory")
        return _distinct_rows(span, key, k, rows, threads)
    if k > size:
        raise ValueError(f"cannot draw {brief_number(k)} distinct members from {size:,}")
    check_batch(k, 40, "the ranks of distinct samples are kept in memory")
    ranks = _distinct_ranks(key, size, k)
    return (unrank_rows(span, ranks[at : at + rows], threads) for at in starts)


def _draw(span: Span, key: Key, first: int, k: int, threads: int) -> Array:
    draws = range(first, first + k)
    if span.ranks is not None:
        return unrank_rows(span, draw_ranks(key, draws, span.size), threads)
    rows = blank_rows(span, k)
    span.ranker.sample_into(rows, key, draws, span.base, threads)
    return rows


def _distinct_ranks(key: Key, size: int, k: int) -> Array:
    if 2 * k > size:  # The start of a random arrangement of all the ranks.
        everything = np.empty((1, size), np.uint32)
        View(LehmerKernel(size), False, False, False, False, 0).sample(key, 0, False, everything, 1)
        return everything[0, :k].astype(np.uint64)
    draws = k + k * k // size + 16
    while True:  # The first k different values of the stream.
        words = np.asarray(draw_ranks(key, range(draws), size))
        firsts = np.sort(np.unique(words, return_index=True)[1])
        if len(firsts) >= k:
            return words[firsts[:k]]
        draws *= 2


def _distinct_rows(span: Span, key: Key, k: int, rows: int, threads: int) -> Iterator[Array]:
    seen: set[bytes] = set()
    drawn = 0
    while len(seen) < k:
        batch = _draw(span, key, drawn, min(rows, k - len(seen)), threads)
        drawn += len(batch)
        fresh = np.zeros(len(batch), bool)
        for i, row in enumerate(batch):
            fresh[i] = row.tobytes() not in seen
            seen.add(row.tobytes())
        yield batch[fresh]
