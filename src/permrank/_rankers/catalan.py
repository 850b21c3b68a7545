"""One pattern of length three."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate

from permrank import _native
from permrank._numbers import catalan
from permrank._patterns.row import Row
from permrank._rankers.base import CodedRanker, Ranker


class _CatalanRanker(Ranker):
    def count(self) -> int:
        return catalan(self.n)

    def counts(self) -> Iterator[int]:
        return accumulate(range(self.n), lambda c, k: c * (4 * k + 2) // (k + 2), initial=1)


class DyckRanker(_CatalanRanker, CodedRanker):
    """Av(312) with `stack`, and otherwise Av(321): the rank of the running maximum's Dyck word."""

    def __init__(self, n: int, *, stack: bool) -> None:
        super().__init__(n, _native.StackKernel(n) if stack else _native.QueueKernel(n))

    def rank_code(self, code: bytearray) -> int:
        from permrank._long.lattice import rank_dyck

        return rank_dyck(code)

    def unrank_code(self, rank: int) -> bytearray:
        from permrank._long.lattice import unrank_dyck

        return unrank_dyck(self.n, rank)


class TreeRanker(_CatalanRanker):
    """Av(231), by the decomposition (1 ⊖ σ) ⊕ τ."""

    def __init__(self, n: int) -> None:
        super().__init__(n, _native.TreeKernel(n))

    def rank(self, row: Row) -> int:
        from permrank._long.tree import rank_tree

        return rank_tree(row)

    def unrank(self, rank: int) -> Row:
        from permrank._long.tree import unrank_tree

        return unrank_tree(self.n, rank)
