"""Several patterns of length three, with members that are words of n−1 letters.

    312, 321         direct sum of blocks 2 3 … k 1                         binary
    231, 321         direct sum of blocks k 1 2 … k−1                       binary
    231, 312         direct sum of blocks k … 2 1                           binary
    213, 231         each entry is the least or the greatest unused value   binary
    132, 231         down to 1, then up                                     binary
    132, 312         each entry is a new minimum or maximum                 binomial
    231, 312, 321    direct sum of blocks 1 and 21                          Zeckendorf

Binary. For the sums of blocks, write a 1 between neighbours in the same block. Of two members, the
one whose block ends sooner is the lesser, so lex order on members is that on words, and the word is
the rank. For 213 with 231, a 1 takes the greatest value. For 132 with 231, a 1 for each of n, n−1,
…, 2 puts that value left of 1; those values come out in decreasing order, so the greatest decides
first.

Binomial. Write 0 for a new minimum and 1 for a new maximum. The first entry is one more than the
number z of 0s, so Σ_{i<z} binom(n−1, i) members come earlier, and the rest is the word's rank among
those with z 0s. Both parts are runs of steps, as for Dyck words.

Zeckendorf. Starting a block 21 with m entries left passes over the F(m) members that start a block
1 there. So the rank is a sum of non-adjacent Fibonacci numbers, and is converted by halves.
"""

from __future__ import annotations

from collections.abc import Iterator

from permrank._native import BinaryKernel, FibonacciKernel, Form, ShuffleKernel
from permrank._patterns.symmetry import Symmetry
from permrank._rankers.lex import CodedRanker

_TO_DIGITS = bytes.maketrans(b"\0\1", b"01")
_FROM_DIGITS = bytes.maketrans(b"01", b"\0\1")


class _AllWords(CodedRanker):
    def count(self) -> int:
        return 1 << (self.n - 1)

    def counts(self) -> Iterator[int]:
        return (1 << max(k - 1, 0) for k in range(self.n + 1))


class BinaryRanker(_AllWords):
    """The word is the rank in binary."""

    def __init__(self, n: int, symmetry: Symmetry, form: Form) -> None:
        super().__init__(BinaryKernel(n, form), symmetry)

    def rank_code(self, code: bytearray) -> int:
        return int(code.translate(_TO_DIGITS), 2)

    def unrank_code(self, rank: int) -> bytearray:
        return bytearray(f"{rank:0{self.n - 1}b}", "ascii").translate(_FROM_DIGITS)


class ShuffleRanker(_AllWords):
    """Av(132, 312): words go by their number of 0s, and then in lex order."""

    def __init__(self, n: int, symmetry: Symmetry) -> None:
        super().__init__(ShuffleKernel(n), symmetry)

    def rank_code(self, code: bytearray) -> int:
        from permrank._long.lattice import rank_shuffle

        return rank_shuffle(code)

    def unrank_code(self, rank: int) -> bytearray:
        from permrank._long.lattice import unrank_shuffle

        return unrank_shuffle(self.n - 1, rank)


class FibonacciRanker(CodedRanker):
    """Av(231, 312, 321): the word is the rank's Zeckendorf form."""

    def __init__(self, n: int, symmetry: Symmetry) -> None:
        super().__init__(FibonacciKernel(n), symmetry)

    def count(self) -> int:
        from permrank._long.fibonacci import fibonacci

        return fibonacci(self.n + 1)

    def counts(self) -> Iterator[int]:
        count, following = 1, 1
        for _ in range(self.n + 1):
            yield count
            count, following = following, count + following

    def rank_code(self, code: bytearray) -> int:
        from permrank._long.fibonacci import rank_zeckendorf

        return rank_zeckendorf(code)

    def unrank_code(self, rank: int) -> bytearray:
        from permrank._long.fibonacci import unrank_zeckendorf

        return unrank_zeckendorf(self.n - 1, rank)
