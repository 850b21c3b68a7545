"""Any basis, by counting completions over the states of a prefix automaton."""

from __future__ import annotations

import threading
from array import array
from collections.abc import Iterator

from permrank import _native
from permrank._limits import MAX_AUTOMATON_LENGTH, LimitError
from permrank._patterns.basis import symmetries
from permrank._patterns.pattern import Basis, spell_basis
from permrank._patterns.row import Row, blank_row
from permrank._rankers.base import Ranker
from permrank._rankers.tables import build_cheapest, rules_of

_MOST_WALKED = 10**8
"""To learn whether there are so many members, listing this many entries beats a table."""


class AutomatonRanker(Ranker):
    kernel: _native.AutomatonKernel

    def __init__(self, n: int, basis: Basis, max_memory: int) -> None:
        if n > MAX_AUTOMATON_LENGTH:
            raise LimitError(
                f"Av({spell_basis(basis)}) has no special method, so its length is limited to "
                f"{MAX_AUTOMATON_LENGTH:,}, and for counts and ranks by max_memory"
            )
        super().__init__(n, _native.AutomatonKernel(rules_of(basis), n, max_memory))
        self._basis, self._max_memory = basis, max_memory
        self._table: _native.Table | None = None
        self._lock = threading.RLock()  # A signal handler may come back in.

    @property
    def is_ready(self) -> bool:
        return self._table is not None

    def prepare(self) -> None:
        self._ranking_table()

    def count(self) -> int:
        return _count(self._table or self._build(symmetries(self._basis)), self.n)

    def counts(self) -> Iterator[int]:
        bases = symmetries(self._basis)
        _, table = build_cheapest(bases, self.n, self._max_memory, every_length=True)
        return (_count(table, k) for k in range(self.n + 1))

    def size_up_to(self, bound: int) -> int:
        if self._size is not None or self._table or bound * self.n > _MOST_WALKED or not bound:
            return min(self.size, bound) if bound else 0
        view, row = _native.View(self.kernel, False, False, 0), blank_row(self.n)
        scratch, found = array("H", [0]) * (min(bound, 4096) * self.n), 0
        more = view.start(row, True)
        while more:
            wanted = min(bound - found, 4096)
            listed = view.list([row], wanted, True, 1, wanted, scratch)
            found += listed
            more = listed == wanted and found < bound and view.step(row, True)
        return found

    def rank(self, row: Row) -> int:
        return int.from_bytes(self._ranking_table().rank(row), "little")

    def unrank(self, rank: int) -> Row:
        row = blank_row(self.n)
        self._ranking_table().unrank(rank.to_bytes(rank.bit_length() // 8 + 1, "little"), row)
        return row

    def _ranking_table(self) -> _native.Table:
        return self._table or self._build([self._basis])

    def _build(self, bases: list[Basis]) -> _native.Table:
        """The table of the cheapest of these bases, which is kept if it is this ranker's own."""
        with self._lock:
            if self._table is not None:
                return self._table
            basis, table = build_cheapest(bases, self.n, self._max_memory, every_length=False)
            if basis == self._basis:
                self.kernel.adopt(table)
                self._table = table
            return table


def _count(table: _native.Table, length: int) -> int:
    return int.from_bytes(table.count(length), "little")
