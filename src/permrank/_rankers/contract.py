"""What a ranker must give, and the defaults that follow from that.

A single member is a row, with entries from 0. A batch is written to `out`, a contiguous buffer of
unsigned integers, with entries from `base`.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from array import array
from collections.abc import Sequence
from typing import Any, Protocol

from permrank._native import random_ints, random_words
from permrank._patterns.row import Row, write_row
from permrank._support.limits import check_ranked_length

Entropy = Sequence[int]
"""Four random words. The entropy and a draw's index give that draw its own random stream."""

RankBatch = Any
"""A list of int, or a buffer of 64-bit words."""


class Shortcuts(Protocol):
    """Calls on users' own values. The single ones give None for any input that needs more care."""

    def quick_unrank(self, rank: object, /) -> tuple[int, ...] | None: ...
    def quick_rank(self, member: object, /) -> int | None: ...
    def unrank(self, ranks: list[Any], out: Any, threads: int, /) -> None:
        """It raises IndexError unless each is a plain int in range."""


class Sampler(ABC):
    """Draws members with exactly their chances. If there is none, even no draws raise
    IndexError."""

    @abstractmethod
    def sample_into(
        self, out: Any, entropy: Entropy, draws: range, base: int, threads: int
    ) -> None: ...


class Stepper(ABC):
    """Goes from member to member. A search may raise `Stalled`, and goes on when called again."""

    @abstractmethod
    def end(self, *, first: bool) -> Row | None:
        """The first or the last member, or None if there is none."""

    @abstractmethod
    def step(self, member: Row, *, forward: bool) -> Row | None:
        """The next or the previous member, or None at the end. It may change `member`."""

    @abstractmethod
    def precedes(self, member: Row, other: Row) -> bool: ...

    def set_patience(self, work: float) -> None:  # noqa: B027
        """Let a search waste this much work before it stalls."""

    def list_from(
        self, out: Any, member: Row, count: int, forward: bool, base: int
    ) -> tuple[int, Row]:
        """Write a member and up to `count` − 1 more. Gives how many it wrote, and the last."""
        write_row(member, base, out, 0)
        return 1, member


class Ranker(Stepper, Sampler):
    """One order on one class at length n. It gets only members, and only ranks in range."""

    steps_by_rank = True
    """Whether a step costs a rank and an unrank."""

    def __init__(self, n: int) -> None:
        self.n = n
        self._size: int | None = None

    @abstractmethod
    def count(self) -> int:
        """The number of members."""

    @abstractmethod
    def rank(self, member: Row) -> int: ...

    @abstractmethod
    def unrank(self, rank: int) -> Row: ...

    # The rest may be overridden for speed.

    @property
    def size(self) -> int:
        if self._size is None:
            check_ranked_length(self.n)
            self._size = self.count()
        return self._size

    def size_up_to(self, bound: int) -> int:
        """The lesser of the size and `bound`, which may be much cheaper than the size."""
        return min(self.size, bound)

    def member_at(self, index: int) -> Row | None:
        """The member at an index, negative to count from the end, or None if it is out of range."""
        if index in (0, -1):
            return self.end(first=index == 0)
        rank = index + self.size if index < 0 else index
        return self.unrank(rank) if 0 <= rank < self.size_up_to(max(rank, 0) + 1) else None

    def end(self, *, first: bool) -> Row | None:
        return self.unrank(0 if first else self.size - 1) if self.size else None

    def step(self, member: Row, *, forward: bool) -> Row | None:
        rank = self.rank(member) + (1 if forward else -1)
        return self.unrank(rank) if 0 <= rank < self.size else None

    def precedes(self, member: Row, other: Row) -> bool:
        return self.rank(member) < self.rank(other)

    def unrank_into(self, out: Any, ranks: RankBatch, base: int, threads: int) -> None:
        for index, rank in enumerate(ranks):
            write_row(self.unrank(int(rank)), base, out, index)

    def rank_batch(self, rows: Any, threads: int) -> RankBatch:
        """The ranks of as many leading rows of an unchecked ndarray as it knows to be members."""
        return []

    def list_into(
        self, out: Any, indices: range, previous: Row | None, base: int, threads: int
    ) -> tuple[int, Row | None]:
        """Write the members at the first of these indices, which may run out of range.

        It gives how many it wrote, which is 0 only at the end, and may give the last of them to
        get it back as `previous` when the listing goes on.
        """
        ranks = ranks_in_range(indices, self.size)
        self.unrank_into(out, list(ranks), base, threads)
        return len(ranks), None

    def sample_into(
        self, out: Any, entropy: Entropy, draws: range, base: int, threads: int
    ) -> None:
        self.unrank_into(out, draw_ranks(entropy, draws, self.size), base, threads)

    def sampler(self, draws: int, *, seeded: bool) -> Sampler | None:
        """What should make these draws, or None to draw ranks. With no seed, any method will do."""
        return self

    def has_own_draw(self) -> bool:
        """Whether seeded draws are made with no ranks, which may be out of reach."""
        return False

    def expect(self, calls: int) -> None:
        """Get ready for as much work as so many unranks."""

    def shortcuts(self, base: int) -> Shortcuts | None:
        return None


def ranks_in_range(indices: range, size: int) -> range:
    """The ranks for indices of one sign, up to the first that is out of range."""
    start = indices.start + (size if indices.start < 0 else 0)
    return range(start, size if indices.step > 0 else -1, indices.step)[: len(indices)]


def draw_ranks(entropy: Entropy, draws: range, size: int) -> RankBatch:
    """A uniform rank for each draw. Seeded samples depend on this for good."""
    if not size:
        raise IndexError("cannot draw from an empty sequence")
    if size >> 64:
        bound = size.to_bytes(size.bit_length() // 8 + 1, "little")
        return random_ints(entropy, draws.start, bound, len(draws))
    words = array("Q", [0]) * len(draws)
    random_words(entropy, draws.start, size, words)
    return words
