"""Completions where the cycles need not be counted. Each follows from the last in a few products.

A part is a sum of families, such as the involutions with two fixed points. A condition that allows
most numbers of fixed points is a whole family, less those that it forbids.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from itertools import chain

from gmpy2 import comb, divexact, mpz

from permrank._classes.cycle_types.lex import Completions, Move
from permrank._classes.cycle_types.shapes import PlainShape, how_many
from permrank._long.bigint import binomial, divide, multiply
from permrank._long.factorial import factorial
from permrank._long.recurrence import last_terms
from permrank._support.progress import piece_of_work


class _Family(ABC):
    count: mpz

    @abstractmethod
    def after(self, move: Move) -> _Family | None:
        """None if it plainly has no member left."""

    def excess(self) -> int:
        """How many more completions add an even number of cycles than an odd number."""
        raise NotImplementedError


def _excess(paths: int, bare: int) -> int:
    """Of the completions with no fixed point. Among all ways to close two or more paths it is 0, so
    inclusion and exclusion leave only two terms.
    """
    if bare == paths:
        return 1 - paths
    if bare == paths - 1:
        return -1
    return 0


@dataclass
class _Permutations(_Family):
    paths: int
    count: mpz

    def after(self, move: Move) -> _Family:
        return _Permutations(self.paths - 1, divexact(self.count, self.paths))

    def excess(self) -> int:
        return _excess(self.paths, 0)


@dataclass
class _Cycles(_Family):
    """There are (paths − 1)! ways to make one cycle."""

    paths: int
    count: mpz

    def after(self, move: Move) -> _Family | None:
        if move.closes:
            return _Cycles(0, mpz(1)) if self.paths == 1 else None
        return _Cycles(self.paths - 1, divexact(self.count, self.paths - 1))


@dataclass
class _Derangements:
    """B(u, t) counts the ways to close u longer paths and t bare ones with no fixed point.

    B(u + 1, t) = B(u, t + 1) + B(u, t), as one more path is a fixed point or is not.
    B(u, t) = u · B(u − 1, t) + t · B(u, t − 1) for u > 0, by what follows a longer path.
    Together they give B(u, t) = (u + t − 1) · B(u, t − 1) + (t − 1) · B(u, t − 2).
    """

    longer: int
    bare: int
    count: mpz
    with_fewer: mpz
    """B(u, t − 1). It means nothing if t is 0."""

    def after(self, bare_used: int) -> _Derangements:
        u, t = self.longer, self.bare
        if bare_used == 0:
            count = divexact(self.count - t * self.with_fewer, u)
            return _Derangements(u - 1, t, count, self.with_fewer - count)
        if bare_used == 1:
            multiple = self.count - (u + t - 1) * self.with_fewer
            return _Derangements(u, t - 1, self.with_fewer, divexact(multiple, max(t - 1, 1)))
        one = self.after(1)
        two = one.after(1)
        return _Derangements(u + 1, t - 2, one.count + two.count, one.with_fewer + two.with_fewer)


@dataclass
class _WithFixedPoints(_Family):
    """So many of the bare paths become fixed points, and the other paths are deranged."""

    fixed: int
    others: _Derangements

    def __post_init__(self) -> None:
        choices = binomial(self.others.bare + self.fixed, self.fixed)
        self.count = multiply(choices, self.others.count)

    def after(self, move: Move) -> _Family | None:
        if move.is_fixed_point:
            return _WithFixedPoints(self.fixed - 1, self.others) if self.fixed else None
        if move.bare > self.others.bare:
            return None
        return _WithFixedPoints(self.fixed, self.others.after(move.bare))

    def excess(self) -> int:
        bare = self.others.bare
        excess = _excess(self.others.longer + bare, bare) * (-1 if self.fixed % 2 else 1)
        return excess and excess * int(comb(bare + self.fixed, self.fixed))


def _keeps_involution(move: Move) -> bool:
    """A longer path is then one arrow, which must be closed."""
    return move.closes or move.bare == 2


@dataclass
class _Involutions(_Family):
    """I(t) = I(t − 1) + (t − 1) · I(t − 2) counts the involutions of the t bare indices."""

    bare: int
    count: mpz
    with_fewer: mpz
    """I(t − 1). It means nothing if t is 0."""

    def after(self, move: Move) -> _Family | None:
        if not _keeps_involution(move):
            return None
        left = self
        for _ in range(move.bare):
            with_fewer = divexact(left.count - left.with_fewer, max(left.bare - 1, 1))
            left = _Involutions(left.bare - 1, left.with_fewer, with_fewer)
        return left


@dataclass
class _InvolutionsWithFixedPoints(_Family):
    """There are t! / (f! · a! · 2ᵃ) with f fixed points and a cycles of two."""

    bare: int
    fixed: int
    count: mpz

    def after(self, move: Move) -> _Family | None:
        t, f = self.bare, self.fixed
        if not _keeps_involution(move) or (move.bare == 1 and not f) or (move.bare == 2 and f == t):
            return None
        if move.bare == 1:
            return _InvolutionsWithFixedPoints(t - 1, f - 1, divexact(self.count * f, t))
        if move.bare == 2:
            count = divexact(self.count * (t - f), t * (t - 1))
            return _InvolutionsWithFixedPoints(t - 2, f, count)
        return self


class _Sum(Completions):
    def __init__(self, terms: list[tuple[int, _Family]], parity: int | None) -> None:
        """Each family has a factor of ±1. `parity` is that of the cycles still to close."""
        self._terms, self._parity = terms, parity
        self.count = sum((factor * family.count for factor, family in terms), mpz(0))
        if parity is not None:
            excess = sum(factor * family.excess() for factor, family in terms)
            self.count = (self.count + (-excess if parity else excess)) >> 1

    def after(self, move: Move) -> Completions:
        terms = [(factor, left) for factor, family in self._terms if (left := family.after(move))]
        return _Sum(terms, None if self._parity is None else self._parity ^ move.closes)


def plain_completions(shape: PlainShape) -> Completions:
    """Those of the empty prefix."""
    n, (allowed, forbidden) = shape.n, shape.fixed_points()
    if shape.kind == "cycle":
        return _Sum([(1, _Cycles(n, mpz(factorial(max(n - 1, 0)))))] if allowed else [], None)
    subtracts = how_many(allowed) > how_many(forbidden)
    numbers, factor = (forbidden, -1) if subtracts else (allowed, 1)
    terms, pieces = [], how_many(numbers) + subtracts
    if subtracts:
        with piece_of_work(0, pieces):
            terms.append((1, _whole(shape)))
    for fixed in chain(*numbers):
        with piece_of_work(len(terms), pieces):
            terms.append((factor, _with_fixed_points(shape, int(fixed))))
    return _Sum(terms, None if shape.is_even is None else (n + (not shape.is_even)) % 2)


def _whole(shape: PlainShape) -> _Family:
    n = shape.n
    if shape.kind == "permutation":
        return _Permutations(n, mpz(factorial(n)))
    with_fewer, count = last_terms(lambda t: (1, 1, t - 1), range(1, n + 1), 0, 1)
    return _Involutions(n, count, with_fewer)


def _with_fixed_points(shape: PlainShape, fixed: int) -> _Family:
    n, moved = shape.n, shape.n - fixed
    if shape.kind == "permutation":
        with_fewer, count = last_terms(lambda t: (1, t - 1, t - 1), range(1, moved + 1), 0, 1)
        return _WithFixedPoints(fixed, _Derangements(0, moved, count, with_fewer))
    pairings, _ = divide(mpz(factorial(moved)) >> moved // 2, mpz(factorial(moved // 2)))
    return _InvolutionsWithFixedPoints(n, fixed, multiply(binomial(n, fixed), pairings))
