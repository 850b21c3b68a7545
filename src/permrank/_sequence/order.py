"""A ranker seen through its symmetries.

The complement turns lex order around, and colex order on Av(B) is lex order on Av(reverse B) with
each member reversed. Rows stay as the ranker sees them until the native view writes them out.
"""

from __future__ import annotations

from array import array

from permrank import _native
from permrank._limits import check_ranked_length
from permrank._patterns.pattern import Basis, Pattern
from permrank._patterns.row import Row, blank_row
from permrank._rankers.choose import choose

_MOST_STEPS = 100
"""A rank below this is reached by stepping, sooner than build a table for it."""


class Order:
    def __init__(self, basis: Basis, n: int, *, colex: bool, base: int, max_memory: int) -> None:
        self.basis, self.n, self.colex, self.base = basis, n, colex, base
        self.max_memory = max_memory
        image = tuple(map(Pattern.reverse, basis)) if colex else basis
        self.ranker, self.complemented = choose(image, n, max_memory)
        self.view = _native.View(self.ranker.kernel, self.complemented, colex, base)
        self._plain = _native.View(self.ranker.kernel, False, False, 0)
        self.typecode = "B" if n < 2**8 else "H" if n < 2**16 else "I"
        self.row_bytes = n * array(self.typecode).itemsize

    def fits_word(self) -> bool:
        """Whether the native batch calls can take the ranks. It builds any table."""
        self.ranker.prepare()
        return self.ranker.kernel.word_size > 0

    def prepare_for(self, rank: int) -> None:
        """Build the table now if unranking will need it, so that no other is built for the size."""
        if not 0 <= rank < _MOST_STEPS:
            self.ranker.prepare()

    def end(self, *, first: bool) -> Row | None:
        row = blank_row(self.n)
        return row if self.view.start(row, first) else None

    def unrank(self, rank: int) -> Row:
        row = blank_row(self.n)
        if rank == 0 or (rank < _MOST_STEPS and not self.ranker.is_ready):
            self.view.start(row, True)
            for _ in range(rank):
                self.view.step(row, True)
        elif self.fits_word():
            self._plain.unrank(array("Q", [self._turn(rank)]), row, 1)
        else:
            check_ranked_length(self.n)
            row = self.ranker.unrank(self._turn(rank))
        return row

    def rank(self, member: Row) -> int:
        check_ranked_length(self.n)
        if not self.fits_word():
            return self._turn(self.ranker.rank(member))
        ranks = array("Q", [0])
        self._plain.rank(member, ranks, 1)
        return self._turn(ranks[0])

    def orient(self, perm: object) -> Row:
        """A new row that holds a permutation as the ranker sees it."""
        row = blank_row(self.n)
        self.view.read(perm, row)
        return row

    def _turn(self, rank: int) -> int:
        if not self.complemented:
            return rank
        return (self.ranker.kernel.word_size or self.ranker.size) - 1 - rank
