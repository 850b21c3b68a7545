"""All permutations."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate
from operator import mul

from permrank._native import LehmerKernel
from permrank._patterns.row import Row
from permrank._patterns.symmetry import Symmetry
from permrank._rankers.lex import LexRanker


class LehmerRanker(LexRanker):
    wide_stride = 32

    def __init__(self, n: int, symmetry: Symmetry) -> None:
        super().__init__(LehmerKernel(n), symmetry)

    def count(self) -> int:
        from permrank._long.factorial import factorial

        return factorial(self.n)

    def counts(self) -> Iterator[int]:
        return accumulate(range(1, self.n + 1), mul, initial=1)

    def rank_image(self, image: Row) -> int:
        from permrank._long.factorial import rank_permutation

        return rank_permutation(image)

    def unrank_image(self, rank: int) -> Row:
        from permrank._long.factorial import unrank_permutation

        return unrank_permutation(self.n, rank)
