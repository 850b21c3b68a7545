"""A range of ranks in an order."""

from __future__ import annotations

from permrank._arguments import integer
from permrank._limits import LimitError, check_rank_length
from permrank._messages import brief_number
from permrank._patterns.row import Row
from permrank._sequence.order import Order


def range_size(ranks: range) -> int:
    """The length of a range, which `len` refuses past a machine word."""
    return (ranks[-1] - ranks.start) // ranks.step + 1 if ranks else 0


class Span:
    """Some ranks of an order, or with None all of them: the size may be dear or out of reach."""

    def __init__(self, order: Order, ranks: range | None = None) -> None:
        self.order, self.ranks = order, ranks
        self._ends: tuple[Row, Row] | None = None

    @property
    def size(self) -> int:
        return self.order.ranker.size if self.ranks is None else range_size(self.ranks)

    def size_up_to(self, bound: int) -> int:
        return self.order.ranker.size_up_to(bound) if self.ranks is None else min(self.size, bound)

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
        if stop is not None and min(start or 0, stop, step or 1) >= 0:
            if self.ranks is None and start and 0 < stop - start < start:
                # Its members will need the table, which then gives the size for nothing.
                self.order.prepare_for(start)
            ranks = range(self.size_up_to(stop)) if self.ranks is None else self.ranks
        else:
            ranks = self.resolved()
        return ranks[start:stop:step]

    def out_of_range(self, rank: int, kind: str = "rank") -> IndexError:
        try:
            size = self.size
        except LimitError:  # Only a negative rank is known to be out of range without it.
            return IndexError(f"{kind} {brief_number(rank)} is out of range: ranks start at 0")
        if not size:
            return IndexError(f"{kind} {brief_number(rank)} is out of range: the sequence is empty")
        least = brief_number(-size) if kind == "index" else "0"
        return IndexError(
            f"{kind} {brief_number(rank)} is out of range: "
            f"it must be from {least} to {brief_number(size - 1)}"
        )

    def has(self, rank: int) -> bool:
        check_rank_length(rank)
        if rank > 0 and self.ranks is None:
            self.order.prepare_for(rank)
        return 0 <= rank < self.size_up_to(max(rank, 0) + 1)

    def unrank(self, rank: int) -> Row:
        if not self.has(rank):
            raise self.out_of_range(rank)
        return self.order.unrank(rank if self.ranks is None else self.ranks[rank])

    def rank(self, member: Row) -> int | None:
        """The rank of a member of the class, or None if the span leaves it out."""
        if self.ranks is not None and not self.ranks:
            return None
        rank = self.order.rank(member)
        if self.ranks is None:
            return rank
        return self.ranks.index(rank) if rank in self.ranks else None

    def holds(self, member: Row) -> bool:
        if self.ranks is None:
            return True
        if not self.ranks or abs(self.ranks.step) > 1:
            return self.rank(member) is not None
        first, last = self._end_rows(self.ranks)
        return first <= member <= last or last <= member <= first

    def neighbour(self, member: Row, *, forward: bool) -> Row | None:
        """The next or previous member of the span. It may change `member`."""
        if self.ranks is not None:
            if abs(self.ranks.step) > 1:
                rank = self.ranks.index(self.order.rank(member)) + (1 if forward else -1)
                return self.unrank(rank) if self.has(rank) else None
            if member == self._end_rows(self.ranks)[forward]:
                return None
            forward = forward == (self.ranks.step > 0)
        return member if self.order.view.step(member, forward) else None

    def _end_rows(self, ranks: range) -> tuple[Row, Row]:
        """With these, a slice with no gaps needs no rank arithmetic for a step."""
        if self._ends is None:
            self._ends = self.order.unrank(ranks[0]), self.order.unrank(ranks[-1])
        return self._ends
