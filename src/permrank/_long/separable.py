"""Lex ranks of separable permutations. docs/structures.md derives the formulas.

A prefix reduces to a stack of blocks of adjacent values. The top block grows down or up within its
room, and merges with the block beneath it, its wall, as soon as they touch.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Sequence
from operator import mul

from gmpy2 import f_mod_2exp, mpz, pack, unpack

from permrank._patterns.row import Row
from permrank._support.progress import report_share

_DOWN, _UP = 0, 1


class Paths:
    """The ways for a block to grow by x values on one side and y on the other, for x + y < n.

    W(x, y) counts them all, and E(x, y) those that end on the first side, or are empty.
    """

    def __init__(self, counts: Sequence[int]) -> None:
        """It takes the number of separable permutations of each length from 0 to n."""
        s = list(map(mpz, counts))
        self.n = n = len(s) - 1
        self.size = s[n]
        e, w = [mpz(1)] + [mpz(0)] * (n - 1), s[:n]
        self.ending = [e]
        for x in range(1, n):
            others = [total - part for total, part in zip(w, e, strict=True)]
            e = [s[x] * s[y + 1] - others[y + 1] + w[y] for y in range(n - x)]
            w = [s[x]] + [2 * e[y] - e[y - 1] + others[y] for y in range(1, n - x)]
            self.ending.append(e)
            report_share(1 - (1 - x / n) ** 2)

    def every(self, x: int, y: int) -> mpz:
        return self.ending[x][y] + self.ending[y][x] if x or y else mpz(1)

    def twice_starting(self, x: int, y: int) -> mpz:
        """Twice the paths of E(x, y) that also start on the first side, for x > 0."""
        e = self.ending
        return 2 * e[x][y] - e[x][y - 1] - e[y][x] if y else 2 * e[x][0]


class _Block:
    """The values `edge[_DOWN]` to `edge[_UP]`, with `room[side]` unused values on each side."""

    def __init__(
        self, value: int, room: list[int], wall: int | None = None, merged: Sequence[mpz] = ()
    ) -> None:
        self.edge, self.room, self.wall = [value, value], room, wall
        self._merged = merged  # The completions after merging, by the room left away from the wall.
        self._known: list[list[mpz] | None] = [None, None]

    def going_down(self, paths: Paths, total: mpz) -> mpz:
        """How many of its `total` completions go on below it."""
        if not all(self.room):
            return total if self.room[_DOWN] else mpz(0)
        if self.wall is None:
            return paths.ending[self.room[_DOWN]][self.room[_UP]]
        gap, outer = self.room[self.wall], self.room[1 - self.wall]
        starts = (paths.twice_starting(gap, y) for y in range(outer + 1))
        inwards = _coefficient(starts, self._merged, outer) >> 1
        return inwards if self.wall == _DOWN else total - inwards

    def completions(self, paths: Paths, side: int) -> list[mpz]:
        """Its completions once it has grown on one side, by the room that is left there."""
        known, room, other = self._known[side], self.room[side], self.room[1 - side]
        if known is not None:
            return known
        if self.wall is None:
            known = [paths.every(left, other) for left in range(room)]
        elif side == self.wall:
            known = [_coefficient(paths.ending[left], self._merged, other) for left in range(room)]
        else:
            known = _series_product(paths.ending[other][:room], self._merged[:room])
        self._known[side] = known
        return known

    def absorb(self, block: _Block, side: int) -> None:
        self.edge[side], self.room[side] = block.edge[side], block.room[side]
        self._known[1 - side] = None


class _Choice:
    """The values that may come next on one side of the top block, from the least."""

    def __init__(self, paths: Paths, stack: list[_Block], side: int) -> None:
        self._paths, self._stack, self._side = paths, stack, side
        top = stack[-1]
        self.size = top.room[side]
        self.least = top.edge[_UP] + 1 if side == _UP else top.edge[_DOWN] - self.size
        self._merged = top.completions(paths, side)

    def count(self, index: int) -> mpz:
        """The members that go on with the value at this index."""
        room = index, self.size - 1 - index
        return _coefficient(
            self._paths.ending[room[1 - self._side]], self._merged, room[self._side]
        )

    def take(self, index: int) -> None:
        stack, room = self._stack, [index, self.size - 1 - index]
        stack.append(_Block(self.least + index, room, 1 - self._side, self._merged))
        while (wall := stack[-1].wall) is not None and not stack[-1].room[wall]:
            top = stack.pop()
            stack[-1].absorb(top, 1 - wall)


class _FirstChoice(_Choice):
    def __init__(self, paths: Paths, stack: list[_Block]) -> None:
        self._paths, self._stack = paths, stack
        self.size, self.least = paths.n, 0

    def count(self, index: int) -> mpz:
        return self._paths.every(index, self.size - 1 - index)

    def take(self, index: int) -> None:
        self._stack.append(_Block(index, [index, self.size - 1 - index]))


def rank_separable(paths: Paths, member: Row) -> int:
    stack: list[_Block] = []
    rank, total = mpz(0), paths.size
    for value in member:
        if not stack:
            choice: _Choice = _FirstChoice(paths, stack)
        elif value < stack[-1].edge[_DOWN]:
            choice, total = _Choice(paths, stack, _DOWN), stack[-1].going_down(paths, total)
        else:
            below = stack[-1].going_down(paths, total)
            choice, rank, total = _Choice(paths, stack, _UP), rank + below, total - below
        index = value - choice.least
        count = choice.count(index)
        if 2 * index < choice.size:
            rank += sum(map(choice.count, range(index)))
        else:
            rank += total - count - sum(map(choice.count, range(index + 1, choice.size)))
        choice.take(index)
        total = count
    return int(rank)


def unrank_separable(paths: Paths, rank: int) -> Row:
    stack: list[_Block] = []
    member, rest, total = array("I"), mpz(rank), paths.size
    for _ in range(paths.n):
        if not stack:
            choice: _Choice = _FirstChoice(paths, stack)
        elif rest < (below := stack[-1].going_down(paths, total)):
            choice, total = _Choice(paths, stack, _DOWN), below
        else:
            choice, rest, total = _Choice(paths, stack, _UP), rest - below, total - below
        index, rest, total = _locate(choice, rest, total)
        choice.take(index)
        member.append(choice.least + index)
    return member


def _locate(choice: _Choice, rank: mpz, total: mpz) -> tuple[int, mpz, mpz]:
    """The index that holds a rank, the rank within it, and its count, sought from both ends."""
    low, high = 0, choice.size - 1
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


def _coefficient(first: Iterable[mpz], second: Sequence[mpz], degree: int) -> mpz:
    """One coefficient of the product of two power series."""
    return sum(map(mul, first, second[degree::-1]), mpz(0))


def _series_product(first: Sequence[mpz], second: Sequence[mpz]) -> list[mpz]:
    """As many coefficients as each factor has, by Kronecker substitution. All are positive."""
    terms = len(first)
    width = max(first).bit_length() + max(second).bit_length() + terms.bit_length()
    product = pack(first, width) * pack(second, width)
    return list(unpack(f_mod_2exp(product, terms * width), width))
