"""The ranker of a sequence with no member."""

from permrank._patterns.row import Row
from permrank._rankers.contract import Ranker


class EmptyRanker(Ranker):
    def count(self) -> int:
        return 0

    @property
    def size(self) -> int:
        return 0  # At any length.

    def rank(self, member: Row) -> int:
        raise AssertionError("there is no member to rank")

    def unrank(self, rank: int) -> Row:
        raise AssertionError("no rank is in range")
