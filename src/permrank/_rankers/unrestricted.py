"""All permutations."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate
from operator import mul

from permrank import _native
from permrank._patterns.row import Row
from permrank._rankers.base import Ranker


class LehmerRanker(Ranker):
    def __init__(self, n: int) -> None:
        super().__init__(n, _native.LehmerKernel(n))

    def count(self) -> int:
        from permrank._long.factorial import factorial

        return factorial(self.n)

    def counts(self) -> Iterator[int]:
        return accumulate(range(1, self.n + 1), mul, initial=1)

    def rank(self, row: Row) -> int:
        from permrank._long.factorial import rank_permutation

        return rank_permutation(row)

    def unrank(self, rank: int) -> Row:
        from permrank._long.factorial import unrank_permutation

        return unrank_permutation(self.n, rank)
