"""Lex ranks, from the number of ways to complete a prefix.

A prefix cuts the graph i → p(i) into closed cycles and some paths, each from an unused value to an
empty position. A path is *bare* if it is a single index, and only those can become fixed points.
The next entry closes the path that ends at its position, or joins that path to another. So its
candidates are of three kinds, and those of one kind have equally many completions.

For derangements this is Kagey's method, from "Ranking and unranking restricted permutations".
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from array import array
from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

from gmpy2 import mpz

from permrank._patterns.row import Row
from permrank._patterns.symmetry import Symmetry
from permrank._rankers.lex import ImageRanker
from permrank._support.progress import report_share, working

_SLOW_LENGTH = 200
"""From here on, one rank may take long enough to show that it is under way."""


class Move(NamedTuple):
    """What an entry does to the paths, of which it always leaves one fewer."""

    closes: bool
    bare: int
    """How many of the one or two paths that it touches were bare."""

    @property
    def is_fixed_point(self) -> bool:
        return self.closes and self.bare == 1


class Completions(ABC):
    """The members that have some prefix."""

    count: mpz

    @abstractmethod
    def after(self, move: Move) -> Completions:
        """Those with one more entry. It is asked only about a move that the paths allow."""


class _Choice(NamedTuple):
    """Some consecutive unused values, each of which makes the same move."""

    start: int
    size: int
    move: Move
    count: mpz
    """Of the completions for each."""


class _Prefix:
    def __init__(self, n: int, completions: Completions) -> None:
        self.unused = array("I", range(n))
        self._n, self._completions = n, completions
        self._after: dict[Move, Completions] = {}
        # The other end of a path, by the position at which it ends and by the value at its start.
        self._start_of, self._end_of = list(range(n)), list(range(n))

    def choices(self) -> Iterator[_Choice]:
        """For the next entry, in increasing order. The bare paths are the greatest values."""
        position, paths = self._n - len(self.unused), len(self.unused)
        longer = bisect_left(self.unused, position)
        own = bisect_left(self.unused, self._start_of[position])
        is_bare = own >= longer
        to_longer, to_bare = Move(False, is_bare), Move(False, is_bare + 1)
        others = {to_longer: longer - (not is_bare), to_bare: paths - longer - is_bare}
        self._after = {move: self._completions.after(move) for move in others if others[move]}
        counts = {move: after.count for move, after in self._after.items()}
        closing = self._completions.count - sum(others[move] * counts[move] for move in counts)
        stretches = (
            (0, own, to_longer),
            (own, own + 1, Move(True, is_bare)),
            (own + 1, longer, to_longer),
            (longer + is_bare, paths, to_bare),
        )
        for start, stop, move in stretches:
            if start < stop:
                yield _Choice(start, stop - start, move, closing if move.closes else counts[move])

    def extend(self, index: int, move: Move) -> int:
        """By the unused value with this index, which it gives."""
        position = self._n - len(self.unused)
        value = self.unused.pop(index)
        start, end = self._start_of[position], self._end_of[value]
        self._start_of[end], self._end_of[start] = start, end
        self._completions = self._after.get(move) or self._completions.after(move)
        if not position % 64:
            report_share(position / self._n)
        return value


class CycleTypeRanker(ImageRanker):
    """Lex order, or for a half turn colex. A half turn keeps the lengths of the cycles."""

    def __init__(self, n: int, members: Completions, symmetry: Symmetry) -> None:
        super().__init__(n, symmetry)
        self._members = members

    def count(self) -> int:
        return int(self._members.count)

    def rank(self, member: Row) -> int:
        prefix, rank = _Prefix(self.n, self._members), mpz(0)
        with working("Ranking", self.n >= _SLOW_LENGTH):
            for value in self._symmetry.image(member):
                index = bisect_left(prefix.unused, value)
                for choice in prefix.choices():
                    rank += min(index - choice.start, choice.size) * choice.count
                    if index < choice.start + choice.size:
                        break
                prefix.extend(index, choice.move)
        return self._turn(int(rank))

    def unrank(self, rank: int) -> Row:
        prefix, rest, image = _Prefix(self.n, self._members), mpz(self._turn(rank)), array("I")
        with working("Unranking", self.n >= _SLOW_LENGTH):
            for _ in range(self.n):
                for choice in prefix.choices():
                    if rest < (passed := choice.size * choice.count):
                        break
                    rest -= passed
                offset, rest = divmod(rest, choice.count)
                image.append(prefix.extend(choice.start + int(offset), choice.move))
        return self._symmetry.preimage(image)
