"""The contract of a ranker."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator

from permrank import _native
from permrank._limits import check_ranked_length
from permrank._patterns.row import Row, blank_row


class Ranker(ABC):
    """Lex order on one class at length n. It gets only members, and only ranks in range.

    The kernel steps, samples, and does all the work on ranks that fit a word. A subclass adds the
    counts, and `rank` and `unrank` if its ranks can be longer.
    """

    lists_by_rank = False
    """Whether unranking in batches is quicker than stepping."""

    def __init__(self, n: int, kernel: _native.Kernel) -> None:
        self.n = n
        self.kernel = kernel
        self._size: int | None = None

    @abstractmethod
    def count(self) -> int:
        """The number of members."""

    @abstractmethod
    def counts(self) -> Iterator[int]:
        """The number of members of each length from 0 to n."""

    def rank(self, row: Row) -> int:
        raise NotImplementedError("these ranks always fit a word")

    def unrank(self, rank: int) -> Row:
        raise NotImplementedError("these ranks always fit a word")

    @property
    def size(self) -> int:
        if self._size is None:
            check_ranked_length(self.n)
            self._size = self.kernel.word_size or self.count()
        return self._size

    def size_up_to(self, bound: int) -> int:
        """The lesser of the size and `bound`, which is often much cheaper than the size."""
        if bound <= 2**64:
            return min(self.kernel.word_size or bound, bound)
        return min(self.size, bound)

    @property
    def is_ready(self) -> bool:
        """Whether `prepare` has nothing left to do."""
        return True

    def prepare(self) -> None:  # noqa: B027
        """Build whatever ranking and sampling need."""


class CodedRanker(Ranker):
    """A ranker whose members match words of 0s and 1s."""

    kernel: _native.CodedKernel

    @abstractmethod
    def rank_code(self, code: bytearray) -> int: ...

    @abstractmethod
    def unrank_code(self, rank: int) -> bytearray: ...

    def rank(self, row: Row) -> int:
        code = bytearray(self.kernel.code_length)
        self.kernel.encode(row, code)
        return self.rank_code(code)

    def unrank(self, rank: int) -> Row:
        row = blank_row(self.n)
        self.kernel.decode(self.unrank_code(rank), row)
        return row
