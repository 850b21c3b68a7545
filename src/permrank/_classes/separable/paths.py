"""The completions of a prefix of a separable permutation.

Push the entries of a prefix on a stack, and merge the top two blocks while their values are
adjacent. A permutation is separable exactly when this ends in one block. A block's footing is the
block beneath it. Its room is the unused values on its two sides, as far as the nearest used value
or the end.

A block can merge only with its neighbours in the stack. An entry outside the top block's room would
have an earlier value between itself and that block, so neither could merge first. An entry inside
the room always leaves a completion: fill the gap to each footing in turn, and then the rest.

So a block grows in steps, each of which adds j adjacent values above or below it. Let S(x) count
the separable permutations, with the empty one, and let I = 1 − 1/S = x + x² + 3x³ + 11x⁴ + …. A
step up is a sum-indecomposable permutation, since a first summand would have merged sooner, and a
step down is a skew-indecomposable one. Either way there are I(j) of them. The ways to grow by x
values on one side and y on the other are the coefficients of

    W = 1 / (1 − I(x) − I(y)),    E = 1 + I(x)·W,

where E keeps those that end on the first side, or are empty. The bottom block has W(values below,
values above) completions. Any other block merges with the step that closes the gap a to its
footing. If it has room b on its other side, and the merged block has G(r) completions with room r
left there, it has

    Σ E(a, y)·G(b − y), over y from 0 to b.

Three things keep this quick:

- The table. S is quadratic, with x = 3 − S − 2/S. With s(x) for its coefficients, and for x > 0,
  that gives each cell from its neighbours. Only E is kept, since W(x, y) = E(x, y) + E(y, x).

    E(x, y) = s(x)·s(y+1) + E(x−1, y+1) − W(x−1, y+1) + W(x−1, y)
    W(x, y) = 2·E(x, y) − E(x, y−1) + W(x−1, y) − E(x−1, y),    W(x, 0) = s(x)

- One side at a time. The paths of E that also start towards the footing are E/S(y), whose
  coefficients are E(x, y) − (E(x, y−1) + E(y, x))/2 for y > 0. So one sum tells on which side the
  next entry lies, and G is worked out only there. It holds until the block grows on its other side.
- Both ends by turns. An entry splits a run of unused values in two. Trying values from both ends of
  the run takes as many sums as the shorter part has values, which is O(n²) products in all.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from gmpy2 import mpz

from permrank._classes.completions.search import Choice, Prefix
from permrank._long.series import coefficient, product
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

    def empty_prefix(self) -> Prefix:
        return _Prefix(self)

    def every(self, x: int, y: int) -> mpz:
        return self.ending[x][y] + self.ending[y][x] if x or y else mpz(1)

    def twice_starting(self, x: int, y: int) -> mpz:
        """Twice the paths of E(x, y) that also start on the first side, for x > 0."""
        e = self.ending
        return 2 * e[x][y] - e[x][y - 1] - e[y][x] if y else 2 * e[x][0]


class _Block:
    """The values `edge[_DOWN]` to `edge[_UP]`, with `room[side]` unused values on each side."""

    def __init__(
        self, value: int, room: list[int], footing: int | None = None, merged: Sequence[mpz] = ()
    ) -> None:
        self.edge, self.room, self.footing = [value, value], room, footing
        self._merged = merged  # The completions after merging, by the room left on the other side.
        self._known: list[list[mpz] | None] = [None, None]

    def going_down(self, paths: Paths, total: mpz) -> mpz:
        """How many of its `total` completions go on below it."""
        if not all(self.room):
            return total if self.room[_DOWN] else mpz(0)
        if self.footing is None:
            return paths.ending[self.room[_DOWN]][self.room[_UP]]
        gap, outer = self.room[self.footing], self.room[1 - self.footing]
        starts = (paths.twice_starting(gap, y) for y in range(outer + 1))
        inwards = coefficient(starts, self._merged, outer) >> 1
        return inwards if self.footing == _DOWN else total - inwards

    def completions(self, paths: Paths, side: int) -> list[mpz]:
        """Its completions once it has grown on one side, by the room that is left there."""
        known, room, other = self._known[side], self.room[side], self.room[1 - side]
        if known is not None:
            return known
        if self.footing is None:
            known = [paths.every(left, other) for left in range(room)]
        elif side == self.footing:
            known = [coefficient(paths.ending[left], self._merged, other) for left in range(room)]
        else:
            known = product(paths.ending[other], self._merged, room)
        self._known[side] = known
        return known

    def absorb(self, block: _Block, side: int) -> None:
        self.edge[side], self.room[side] = block.edge[side], block.room[side]
        self._known[1 - side] = None


class _Choice:
    """The values that may come next on one side of the top block."""

    def __init__(self, paths: Paths, stack: list[_Block], side: int) -> None:
        self._paths, self._stack, self._side = paths, stack, side
        top = stack[-1]
        least = top.edge[_UP] + 1 if side == _UP else top.edge[_DOWN] - top.room[_DOWN]
        self.values = range(least, least + top.room[side])

    def count(self, index: int) -> mpz:
        paths, side, room = self._paths, self._side, (index, len(self.values) - 1 - index)
        merged = self._stack[-1].completions(paths, side)
        return coefficient(paths.ending[room[1 - side]], merged, room[side])

    def take(self, index: int) -> None:
        stack, room = self._stack, [index, len(self.values) - 1 - index]
        merged = stack[-1].completions(self._paths, self._side)
        stack.append(_Block(self.values[index], room, 1 - self._side, merged))
        while (footing := stack[-1].footing) is not None and not stack[-1].room[footing]:
            top = stack.pop()
            stack[-1].absorb(top, 1 - footing)


class _FirstChoice:
    def __init__(self, paths: Paths, stack: list[_Block]) -> None:
        self._paths, self._stack, self.values = paths, stack, range(paths.n)

    def count(self, index: int) -> mpz:
        return self._paths.every(index, self._paths.n - 1 - index)

    def take(self, index: int) -> None:
        self._stack.append(_Block(index, [index, self._paths.n - 1 - index]))


class _Prefix:
    def __init__(self, paths: Paths) -> None:
        self._paths = paths
        self._stack: list[_Block] = []

    def choices(self, total: mpz) -> Iterator[tuple[Choice, mpz]]:
        paths, stack = self._paths, self._stack
        if not stack:
            yield _FirstChoice(paths, stack), total
            return
        below = stack[-1].going_down(paths, total)
        for side, share in ((_DOWN, below), (_UP, total - below)):
            if share:
                yield _Choice(paths, stack, side), share
