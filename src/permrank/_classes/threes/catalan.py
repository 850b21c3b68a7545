"""One pattern of length three."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate

from permrank._long.ballots import catalan
from permrank._native import QueueKernel, StackKernel, TreeKernel
from permrank._patterns.row import Row
from permrank._patterns.symmetry import Symmetry
from permrank._rankers.lex import CodedRanker, LexRanker


class _CatalanRanker(LexRanker):
    def count(self) -> int:
        return catalan(self.n)

    def counts(self) -> Iterator[int]:
        return accumulate(range(self.n), lambda c, k: c * (4 * k + 2) // (k + 2), initial=1)


class DyckRanker(_CatalanRanker, CodedRanker):
    """Av(312) with `stack`, and otherwise Av(321): the rank of the running maximum's Dyck word."""

    def __init__(self, n: int, symmetry: Symmetry, *, stack: bool) -> None:
        super().__init__(StackKernel(n) if stack else QueueKernel(n), symmetry)

    def rank_code(self, code: bytearray) -> int:
        from permrank._long.lattice import rank_dyck

        return rank_dyck(code)

    def unrank_code(self, rank: int) -> bytearray:
        from permrank._long.lattice import unrank_dyck

        return unrank_dyck(self.n, rank, self.size)


class TreeRanker(_CatalanRanker):
    """Av(231), by the decomposition (1 ⊖ σ) ⊕ τ."""

    wide_stride = 4

    def __init__(self, n: int, symmetry: Symmetry) -> None:
        super().__init__(TreeKernel(n), symmetry)

    def rank_image(self, image: Row) -> int:
        from permrank._long.tree import rank_tree

        return rank_tree(image, self.size)

    def unrank_image(self, rank: int) -> Row:
        from permrank._long.tree import unrank_tree

        return unrank_tree(self.n, rank, self.size)
