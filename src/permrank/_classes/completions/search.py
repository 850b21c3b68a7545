"""Lex ranks in any class that can count the completions of a prefix.

A rank is the sum of those counts for the lesser choices of each entry. An entry splits a run of
values in two, so working from the nearer end of its run takes O(n·log n) counts in all.
"""

from __future__ import annotations

from array import array
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from typing import Protocol

from gmpy2 import mpz

from permrank._patterns.row import Row


class Choice(Protocol):
    """A run of values that may come next."""

    @property
    def values(self) -> Sequence[int]:
        """They rise, and there is at least one."""

    def count(self, index: int) -> mpz:
        """The members that go on with the value at this index."""

    def take(self, index: int) -> None:
        """Add that value to the prefix."""


class Prefix(Protocol):
    def choices(self, total: mpz) -> Iterable[tuple[Choice, mpz]]:
        """From the least values up, each with its share of the prefix's `total` completions."""


class Tables(Protocol):
    """What a class works out once for the length n."""

    n: int
    size: mpz

    def empty_prefix(self) -> Prefix: ...


def rank_by_prefixes(tables: Tables, member: Row) -> int:
    prefix, rank, total = tables.empty_prefix(), mpz(0), tables.size
    for value in member:
        for choice, share in prefix.choices(total):
            if value <= choice.values[-1]:
                break
            rank += share
        index, size = bisect_left(choice.values, value), len(choice.values)
        total = choice.count(index) if size > 1 else share
        if 2 * index < size:
            rank += sum(map(choice.count, range(index)))
        else:
            rank += share - total - sum(map(choice.count, range(index + 1, size)))
        choice.take(index)
    return int(rank)


def unrank_by_prefixes(tables: Tables, rank: int) -> Row:
    prefix, rest, total = tables.empty_prefix(), mpz(rank), tables.size
    member = array("I")
    for _ in range(tables.n):
        for choice, share in prefix.choices(total):  # noqa: B007
            if rest < share:
                break
            rest -= share
        index, rest, total = _locate(choice, rest, share)
        member.append(choice.values[index])
        choice.take(index)
    return member


def _locate(choice: Choice, rank: mpz, total: mpz) -> tuple[int, mpz, mpz]:
    """The index that holds a rank, the rank within it, and its count, sought from both ends."""
    low, high = 0, len(choice.values) - 1
    while low < high:
        count = choice.count(low)
        if rank < count:
            return low, rank, count
        low, rank, total = low + 1, rank - count, total - count
        count = choice.count(high)
        high, total = high - 1, total - count
        if rank >= total:
            return high + 1, rank - total, count
    return low, rank, total
