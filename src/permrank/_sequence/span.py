"""A range of ranks in an order."""

from __future__ import annotations

from array import array

from permrank._patterns.row import Row
from permrank._rankers.contract import Ranker, Shortcuts
from permrank._support.arguments import integer
from permrank._support.limits import LimitError, check_rank_length
from permrank._support.messages import brief_number


def range_size(ranks: range) -> int:
    """The length of a range, which `len` refuses past a machine word."""
    return (ranks[-1] - ranks.start) // ranks.step + 1 if ranks else 0


class Span:
    """Some ranks of a ranker, or with None all of them: the size may be dear or out of reach.

    Its batches have entries from `base`.
    """

    def __init__(self, ranker: Ranker, base: int, ranks: range | None = None) -> None:
        self.ranker, self.base, self.ranks = ranker, base, ranks
        self.n = n = ranker.n
        self.typecode = "B" if n < 2**8 else "H" if n < 2**16 else "I"
        self.row_bytes = n * array(self.typecode).itemsize
        self._ends: tuple[Row, Row] | None = None

    @property
    def size(self) -> int:
        return self.ranker.size if self.ranks is None else range_size(self.ranks)

    def size_up_to(self, bound: int) -> int:
        return self.ranker.size_up_to(bound) if self.ranks is None else min(self.size, bound)

    def has_at_least(self, count: int) -> bool:
        return self.size_up_to(count) == count

    def shortcuts(self) -> Shortcuts | None:
        return self.ranker.shortcuts(self.base) if self.ranks is None else None

    def resolved(self) -> range:
        return range(self.size) if self.ranks is None else self.ranks

    def sliced(self, key: slice) -> range | None:
        start, stop, step = (
            None if part is None else integer(part, "a slice index")
            for part in (key.start, key.stop, key.step)
        )
        if not start and stop is None and step in (None, 1):
            return self.ranks
        if step == 0:
            raise ValueError("a slice's step cannot be zero")
        if self.ranks is None and stop is not None and min(start or 0, stop, step or 1) >= 0:
            return range(self.size_up_to(stop))[start:stop:step]
        return self.resolved()[start:stop:step]

    def out_of_range(self, rank: int, kind: str = "rank") -> IndexError:
        problem = f"{kind} {brief_number(rank)} is out of range"
        try:
            size = self.size_up_to(rank + 1) if rank >= 0 else self.size
        except LimitError:  # A negative rank is known to be out of range without the size.
            return IndexError(f"{problem}: ranks start at 0")
        if not size:
            return IndexError(f"{problem}: the sequence is empty")
        least = brief_number(-size) if kind == "index" else "0"
        return IndexError(f"{problem}: it must be from {least} to {brief_number(size - 1)}")

    def member_at(self, index: int) -> Row | None:
        """The member at an index, negative to count from the end, or None if it is out of range."""
        check_rank_length(index)
        if self.ranks is None:
            return self.ranker.member_at(index)
        return self.ranker.member_at(self.ranks[index]) if -self.size <= index < self.size else None

    def unrank(self, rank: int) -> Row:
        check_rank_length(rank)
        member = None if rank < 0 else self.member_at(rank)
        if member is None:
            raise self.out_of_range(rank)
        return member

    def rank(self, member: Row) -> int | None:
        """The rank of a member of the class, or None if the span leaves it out."""
        if self.ranks is not None and not self.ranks:
            return None
        rank = self.ranker.rank(member)
        if self.ranks is None:
            return rank
        return self.ranks.index(rank) if rank in self.ranks else None

    def holds(self, member: Row) -> bool:
        if self.ranks is None:
            return True
        if not self.ranks or abs(self.ranks.step) > 1:
            return self.rank(member) is not None
        least, greatest = self._end_rows()[:: self.ranks.step]
        return not (self.ranker.precedes(member, least) or self.ranker.precedes(greatest, member))

    def neighbour(self, member: Row, *, forward: bool) -> Row | None:
        """The next or previous member of the span. It may change `member`."""
        if self.ranks is not None:
            if abs(self.ranks.step) > 1:
                rank = self.ranks.index(self.ranker.rank(member)) + (1 if forward else -1)
                return None if rank < 0 else self.member_at(rank)
            if member == self._end_rows()[forward]:
                return None
            forward = forward == (self.ranks.step > 0)
        return self.ranker.step(member, forward=forward)

    def _end_rows(self) -> tuple[Row, Row]:
        """With these, a slice with no gaps may need no rank arithmetic for a step."""
        if self._ends is None:
            self._ends = self.unrank(0), self.unrank(self.size - 1)
        return self._ends
