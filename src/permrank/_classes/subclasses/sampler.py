"""Uniform members of a subclass of the separable permutations, by the recursive method."""

from __future__ import annotations

from collections.abc import Iterable
from operator import add
from typing import TYPE_CHECKING, Any

from permrank._classes.subclasses.profiles import SINGLE, SKEW, SUM, Pairs, System
from permrank._engines.marked.answers import from_both_ends
from permrank._patterns.row import Row, blank_row, write_row
from permrank._rankers.contract import Entropy, Sampler, draw_ranks
from permrank._support.progress import working

if TYPE_CHECKING:
    from gmpy2 import mpz

    from permrank._classes.subclasses.equations import Solution


class SubclassSampler(Sampler):
    """It numbers the members in an order of its own, and draws a number."""

    def __init__(self, system: System, solution: Solution[Any], n: int) -> None:
        self._system, self._n = system, n
        self._tops = tops = [[top.coefficients(n + 1) for top in both] for both in solution.tops]
        self._totals = [tops[SINGLE][SUM], *(list(map(add, *both)) for both in tops[1:])]
        self.size = int(sum(total[n] for total in self._totals))

    def sample_into(
        self, out: Any, entropy: Entropy, draws: range, base: int, threads: int
    ) -> None:
        with working("Sampling"):
            for index, number in enumerate(draw_ranks(entropy, draws, self.size)):
                write_row(self.member(number), base, out, index)

    def member(self, number: int) -> Row:
        row = blank_row(self._n)
        # A part has a profile, a sign, a number among its like, a length, a place, a least value.
        parts = [(*self._kind(range(len(self._system)), self._n, number), self._n, 0, 0)]
        while parts:
            profile, sign, number, length, at, least = parts.pop()
            if length == 1:
                row[at] = least
                continue
            cut, first, seconds, number = self._cut(
                self._system[profile][sign], sign, length, number
            )
            rest = length - cut
            number, own = divmod(number, self._tops[first][1 - sign][cut])
            lows = (least, least + cut) if sign == SUM else (least + rest, least)
            parts.append((first, 1 - sign, own, cut, at, lows[0]))
            parts.append((*self._kind(seconds, rest, number), rest, at + cut, lows[1]))
        return row

    def _kind(self, profiles: Iterable[int], length: int, number: mpz) -> tuple[int, int, mpz]:
        """The profile and the sign that hold a number, and the number within them."""
        for profile in profiles:
            if number < (total := self._totals[profile][length]):
                break
            number -= total
        sums = self._tops[profile][SUM][length]
        return (profile, SUM, number) if number < sums else (profile, SKEW, number - sums)

    def _cut(
        self, terms: Pairs, sign: int, length: int, number: mpz
    ) -> tuple[int, int, list[int], mpz]:
        """The length of α and the term that hold a number, and the number within them."""
        for cut in from_both_ends(1, length - 1):
            for first, seconds in terms.items():
                if firsts := self._tops[first][1 - sign][cut]:
                    ways = firsts * sum([self._totals[other][length - cut] for other in seconds])
                    if number < ways:
                        return cut, first, seconds, number
                    number -= ways
        raise AssertionError("the number is out of range")
