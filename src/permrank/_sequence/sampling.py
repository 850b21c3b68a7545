"""Exact samples of a span.

A seed gives 256 bits of entropy. Those and a draw's index give that draw its own random stream.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.random import PCG64, Generator

from permrank._native import LehmerKernel
from permrank._rankers.contract import Entropy, draw_ranks
from permrank._rankers.kernel import KernelSampler
from permrank._sequence.arrays import Array, blank_rows, unrank_rows
from permrank._sequence.span import Span
from permrank._support.arguments import at_least, check_batch
from permrank._support.limits import LimitError
from permrank._support.messages import brief_number

if TYPE_CHECKING:
    from permrank._sequence.weighted import WeightedSource


_PIECE_SECONDS = 0.2
_FEW = 1000

Draw = Callable[[int, int], Array]
"""Gives some consecutive draws, from the index of the first and their number."""


class Wanted(NamedTuple):
    """The arguments of `sample`."""

    k: int
    rows: int | None
    """The most in a batch."""
    threads: int
    seed: object = None
    replace: bool = True
    weights: object = None
    approximate: bool = False
    is_dense: bool = False
    """Whether chains should also give members from between the samples, to add to an average."""


class Batches:
    """Arrays of samples, which can be read once."""

    def __init__(self, arrays: Iterator[Array], rows: int, check: str = "") -> None:
        """There are so many rows in all. If they are approximate, `check` says what was checked."""
        self._arrays, self.rows, self.check = arrays, rows, check

    def __iter__(self) -> Iterator[Array]:
        return self._arrays


def entropy_of(seed: object) -> Entropy:
    if isinstance(seed, Generator):  # Some bit generators' raw words have only 32 bits.
        return list(map(int, seed.integers(2**64, size=4, dtype=np.uint64)))
    number = None if seed is None else at_least(0, seed, "a seed that is no numpy Generator")
    # NumPy promises PCG64's raw stream for good, but not what a Generator makes of it.
    return list(map(int, PCG64(number).random_raw(4)))


def pieces(k: int, rows: int | None) -> Iterator[range]:
    """Cut k draws into pieces of up to `rows`. Slow draws go in short pieces, so that they show."""
    done, size, rows = 0, 1 if rows else k, rows or k
    while done < k:
        began = time.monotonic()
        yield range(done, min(done + size, k))
        done += size
        if time.monotonic() - began < _PIECE_SECONDS:
            size = min(4 * size, rows)


def sample_batches(
    span: Span, k: int, rows: int | None, seed: object, replace: bool, threads: int
) -> Iterator[Array]:
    """Check the request at once, and give k members in one batch or in some of up to `rows`."""
    entropy = entropy_of(seed)
    if not k:
        return iter(())
    if replace:
        draw = _drawing(span, entropy, k, seed is not None, threads)
        return (draw(piece.start, len(piece)) for piece in pieces(k, rows))
    try:
        is_vast = span.has_at_least(2**64)
    except LimitError as no_count:
        return _distinct_by_luck(span, k, entropy, seed is not None, threads, no_count)
    if is_vast:
        check_distinct(k, span)
    elif not (size := span.size_up_to(2**64)):
        raise IndexError("cannot draw from an empty sequence")
    elif k > size // 4 or not _may_skip_ranks(span, k, seed):
        return _by_distinct_ranks(span, size, k, rows, entropy, threads)
    return distinct_rows(_drawing(span, entropy, k, seed is not None, threads), k, rows or k)


def check_distinct(k: int, span: Span) -> None:
    check_batch(k, span.row_bytes + 100, "distinct samples are kept in memory")


def _distinct_by_luck(
    span: Span, k: int, entropy: Entropy, seeded: bool, threads: int, no_count: LimitError
) -> Iterator[Array]:
    """Some parts can be sampled but not counted. There may then be under k members, so it gives up
    at the first repeat, which is all but impossible unless they are few."""
    check_distinct(k, span)
    if seeded and not span.ranker.has_own_draw():
        raise no_count
    rows = _drawing(span, entropy, k, seeded, threads)(0, k)
    if len({row.tobytes() for row in rows}) < k:
        raise no_count
    return iter([rows])


def _by_distinct_ranks(
    span: Span, size: int, k: int, rows: int | None, entropy: Entropy, threads: int
) -> Iterator[Array]:
    if k > size:
        raise ValueError(f"cannot draw {brief_number(k)} distinct members from {size:,}")
    check_batch(k, 40, "the ranks of distinct samples are kept in memory")
    ranks = _distinct_ranks(entropy, size, k)
    return (
        unrank_rows(span, ranks[piece.start : piece.stop], threads) for piece in pieces(k, rows)
    )


def _may_skip_ranks(span: Span, k: int, seed: object) -> bool:
    """Distinct members can also be found by drawing again, which needs no table for this order."""
    if span.ranks is not None:
        return False
    return (seed is None and k <= _FEW) or span.ranker.has_own_draw()


def weighted_batches(
    source: WeightedSource, k: int, rows: int | None, entropy: Entropy, threads: int
) -> Iterator[Array]:
    """Like `sample_batches`. Each draw is a long number for a while, so few are made at once."""
    source.draw(entropy, range(0), threads)  # This finds out if there is no member.
    return (source.draw(entropy, piece, threads) for piece in pieces(k, min(rows or k, _FEW)))


def _drawing(span: Span, entropy: Entropy, k: int, seeded: bool, threads: int) -> Draw:
    sampler = span.ranker.sampler(k, seeded=seeded) if span.ranks is None else None

    def draw(first: int, count: int) -> Array:
        draws = range(first, first + count)
        if sampler is None:
            return unrank_rows(span, draw_ranks(entropy, draws, span.size), threads)
        rows = blank_rows(span, count)
        sampler.sample_into(rows, entropy, draws, span.base, threads)
        return rows

    draw(0, 0)  # This finds out if there is no member.
    return draw


def _distinct_ranks(entropy: Entropy, size: int, k: int) -> Array:
    if 2 * k > size:  # The start of a random arrangement of all the ranks.
        everything = np.empty((1, size), np.uint32)
        KernelSampler(LehmerKernel(size)).sample_into(everything, entropy, range(1), 0, threads=1)
        return everything[0, :k].astype(np.uint64)
    draws = k + k * k // size + 16
    while True:  # The first k different values of the stream.
        words = np.asarray(draw_ranks(entropy, range(draws), size))
        firsts = np.sort(np.unique(words, return_index=True)[1])
        if len(firsts) >= k:
            return words[firsts[:k]]
        draws *= 2


def distinct_rows(draw: Draw, k: int, rows: int) -> Iterator[Array]:
    seen: set[bytes] = set()
    drawn = 0
    while len(seen) < k:
        batch = draw(drawn, min(rows, k - len(seen)))
        drawn += len(batch)
        fresh = np.zeros(len(batch), bool)
        for i, row in enumerate(batch):
            fresh[i] = row.tobytes() not in seen
            seen.add(row.tobytes())
        yield batch[fresh]
