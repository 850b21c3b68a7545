"""Rankers that hand what they can to a native kernel, through a symmetry."""

from __future__ import annotations

from array import array
from typing import Any

from permrank._native import Kernel, View
from permrank._patterns.row import Row, blank_row
from permrank._patterns.symmetry import IDENTITY, Symmetry
from permrank._rankers.contract import (
    Entropy,
    RankBatch,
    Ranker,
    Sampler,
    Shortcuts,
    Stepper,
    ranks_in_range,
)
from permrank._support.limits import check_ranked_length
from permrank._support.progress import working

_MOST_STRIDE = 32
"""With long ranks, stepping over this many members is still quicker than one unrank."""

_PART_ENTRIES = 1 << 20
"""A thread is worth starting for this many entries."""

_SLOW_LENGTH = 10**5
"""From here on, one rank may take long enough to show that it is under way."""


class KernelSampler(Sampler):
    """The kernel is for the image of the class."""

    SET_UP_WORK = 20_000

    def __init__(self, kernel: Kernel, symmetry: Symmetry = IDENTITY) -> None:
        self._views = [View(kernel, *symmetry, False, base) for base in (0, 1)]

    def sample_into(
        self, out: Any, entropy: Entropy, draws: range, base: int, threads: int
    ) -> None:
        self._views[base].sample(entropy, draws.start, False, out, threads)


class KernelStepper(Stepper):
    """The kernel is for the image of the class. If `turned`, its order runs the other way."""

    def __init__(self, kernel: Kernel, symmetry: Symmetry = IDENTITY, turned: bool = False) -> None:
        self.n, self._symmetry, self._turned = kernel.n, symmetry, turned
        self._views = [View(kernel, *symmetry, turned, base) for base in (0, 1)]

    def end(self, *, first: bool) -> Row | None:
        row = blank_row(self.n)
        return row if self._views[0].start(row, first) else None

    def step(self, member: Row, *, forward: bool) -> Row | None:
        return member if self._views[0].step(member, forward) else None

    def list_from(
        self, out: Any, member: Row, count: int, forward: bool, base: int
    ) -> tuple[int, Row]:
        return self._views[base].list([member], count, forward, 1, count, out, member), member


class KernelRanker(KernelStepper, Ranker):
    """A kernel that has no ranks at this length has at least 2⁶⁴ members. A subclass then gives
    `count`, `rank_image` and `unrank_image`, in the kernel's own class and order.
    """

    steps_by_rank = False
    lists_by_rank = False
    """Whether unranking in batches is quicker than stepping."""
    wide_stride = 1
    """Stepping over this many members is quicker than a native unrank of several words."""

    def __init__(self, kernel: Kernel, symmetry: Symmetry = IDENTITY, turned: bool = False) -> None:
        super().__init__(kernel, symmetry, turned)
        self._has_sampler = kernel.has_sampler
        self._native_size = kernel.size
        self._size = None

    def count(self) -> int:
        assert self._native_size is not None
        return self._native_size

    def rank_image(self, image: Row) -> int:
        raise NotImplementedError

    def unrank_image(self, rank: int) -> Row:
        raise NotImplementedError

    @property
    def size(self) -> int:
        if self._native_size is None:
            return super().size
        check_ranked_length(self.n)
        return self._native_size

    def size_up_to(self, bound: int) -> int:
        if self._native_size is not None:
            return min(self._native_size, bound)
        return bound if bound <= 2**64 else min(self.size, bound)

    def rank(self, member: Row) -> int:
        check_ranked_length(self.n)
        if self._native_size is not None:
            return self._views[0].rank(member, 1, 1)[0]
        with working("Ranking", self.n >= _SLOW_LENGTH):
            return self._turn(self.rank_image(self._symmetry.image(member)))

    def unrank(self, rank: int) -> Row:
        if self._native_size is not None:
            row = blank_row(self.n)
            self._views[0].unrank([rank], row, 1)
            return row
        check_ranked_length(self.n)
        with working("Unranking", self.n >= _SLOW_LENGTH):
            return self._symmetry.preimage(self.unrank_image(self._turn(rank)))

    def unrank_into(self, out: Any, ranks: RankBatch, base: int, threads: int) -> None:
        if self._native_size is None:
            super().unrank_into(out, ranks, base, threads)
        elif isinstance(ranks, list):
            self._views[base].unrank(ranks, out, threads)
        elif self._native_size >> 64:
            self._views[base].unrank(ranks.tolist(), out, threads)
        else:
            self._views[base].unrank_words(ranks, out, threads)

    def rank_batch(self, rows: Any, threads: int) -> RankBatch:
        if self._native_size is None:
            return []
        if self._native_size >> 64:
            return self._views[0].rank(rows, len(rows), threads)
        import numpy as np

        words = np.empty(len(rows), np.uint64)
        return words[: self._views[0].rank_words(rows, words, threads)]

    def list_into(
        self, out: Any, indices: range, previous: Row | None, base: int, threads: int
    ) -> tuple[int, Row | None]:
        stride, forward = abs(indices.step), indices.step > 0
        if self._native_size is not None:
            indices = ranks_in_range(indices, self._native_size)
            is_wide = self._native_size >> 64
            if stride > (self.wide_stride if is_wide else 1) or self.lists_by_rank or not indices:
                ranks = list(indices) if is_wide else array("Q", indices)
                self.unrank_into(out, ranks, base, threads)
                return len(indices), None
        elif stride > _MOST_STRIDE:
            return super().list_into(out, indices, previous, base, threads)
        first = self.member_at(indices[0]) if previous is None else previous
        for _ in range(0 if previous is None else stride):
            first = None if first is None else self.step(first, forward=forward)
        if first is None:
            return 0, None
        # Each thread starts its part from an unranked member.
        count = len(indices)
        parts = 1 if self._native_size is None else min(threads, count * self.n // _PART_ENTRIES)
        part = -(-count // max(parts, 1))
        starts = [first, *map(self.unrank, indices[part::part])]
        return self._views[base].list(starts, part, forward, stride, count, out, first), first

    def sample_into(
        self, out: Any, entropy: Entropy, draws: range, base: int, threads: int
    ) -> None:
        by_rank = not self._has_sampler or self.size_up_to(2**64) < 2**64
        self._views[base].sample(entropy, draws.start, by_rank, out, threads)

    def shortcuts(self, base: int) -> Shortcuts | None:
        return None if self._native_size is None else self._views[base]

    def _turn(self, rank: int) -> int:
        return self.size - 1 - rank if self._turned else rank


class SlowKernelRanker(KernelRanker):
    """For a kernel that does not step, and whose every call may be slow enough to show."""

    steps_by_rank = lists_by_rank = True
    end, step, list_from = Ranker.end, Ranker.step, Ranker.list_from

    def rank(self, member: Row) -> int:
        with working("Ranking"):
            return super().rank(member)

    def unrank(self, rank: int) -> Row:
        with working("Unranking"):
            return super().unrank(rank)

    def sample_into(
        self, out: Any, entropy: Entropy, draws: range, base: int, threads: int
    ) -> None:
        with working("Sampling"):
            super().sample_into(out, entropy, draws, base, threads)

    def shortcuts(self, base: int) -> None:
        """Calls must be counted, so that many of them lead to a quicker method."""
