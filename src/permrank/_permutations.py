"""The members of a class that have one length."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, SupportsIndex

from permrank import _native
from permrank._arguments import check_batch
from permrank._patterns.basis import Checker
from permrank._patterns.pattern import spell_basis
from permrank._patterns.row import Row, whole_floats
from permrank._sequence.cursor import chunks
from permrank._sequence.order import Order
from permrank._sequence.span import Span
from permrank._sequence.sweeps import SweepableSequence
from permrank._text.permutation import read_permutation, without_labels

if TYPE_CHECKING:
    from permrank._sequence.arrays import Array

Permutation = tuple[int, ...]

STATISTICS = {name: name for name in _native.Statistic.__members__}


class Permutations(SweepableSequence[Permutation]):
    """What `Av.of_length` returns: a lazy sequence of tuples, in lex or colex order."""

    def __init__(self, order: Order, checker: Checker) -> None:
        self._span = Span(order)
        self._checker = checker
        self._view = order.view

    def unrank(self, rank: SupportsIndex) -> Permutation:
        """The member at a position, from 0 to size − 1. Like `list(self)[rank]`."""
        if self._span.ranks is None and (member := self._view.quick_unrank(rank)):
            return member
        return super().unrank(rank)

    def rank(self, member: object) -> int:
        """The position of a member. Like `list(self).index(member)`."""
        if self._span.ranks is None and (rank := self._view.quick_rank(member)) is not None:
            return rank
        return super().rank(member)

    def rank_many(self, members: Iterable[Any], *, threads: int | None = None) -> Array:
        """The positions of these members: an array of uint64 if `size` fits, or else of int."""
        rows = without_labels(members)
        if rows is not members and rows.shape[1] == 1 and (self.n != 1 or rows.dtype == object):
            rows = list(rows[:, 0])  # Each cell holds a whole permutation.
        return super().rank_many(rows, threads=threads)

    def _to_item(self, row: Row) -> Permutation:
        return self._view.to_tuple(row)

    def _to_row(self, item: object) -> Row:
        row = read_permutation(item)
        if len(row) != self.n:
            raise ValueError(f"the permutation has length {len(row):,}, not {self.n:,}")
        if fault := self._checker.explain(row, self._span.order.base):
            raise ValueError(fault)
        return self._span.order.orient(row)

    def _to_items(self, rows: Array) -> Array:
        return rows

    def _to_rows(self, items: object) -> Array | None:
        import numpy as np

        from permrank._sequence.arrays import is_integer_array

        if not isinstance(items, np.ndarray) or items.dtype.kind in "OTU" or items.shape == (0,):
            return None
        if items.ndim != 2 or items.shape[1] != self.n:
            raise ValueError(f"the array must have the shape (k, {self.n}), not {items.shape}")
        if items.dtype.kind == "f":
            if not items.flags.c_contiguous:  # It may be a view of much less memory than its copy.
                check_batch(len(items), 4 * self.n, "work in parts")
            entries: Array | None = whole_floats(items)
            return entries
        return np.asarray(items) if is_integer_array(items) else None

    def _item_lists(self, *, backward: bool) -> Iterator[list[Permutation]]:
        for entries, count in chunks(self._span, backward=backward):
            yield _native.to_tuples(entries, count, self.n)

    def _statistics(self) -> dict[str, str]:
        return STATISTICS

    def _whole_repr(self) -> str:
        order = self._span.order
        basis = repr(spell_basis(order.basis)) if order.basis else ""
        options = ", order='colex'" * order.colex + ", zero_based=True" * (order.base == 0)
        return f"Av({basis}).of_length({order.n}{options})"

    def _stored(self) -> dict[str, Any]:
        order = self._span.order
        return {
            "kind": "permutations",
            "basis": spell_basis(order.basis),
            "n": order.n,
            "order": "colex" if order.colex else "lex",
            "zero_based": order.base == 0,
            "max_memory": order.max_memory,
        }
