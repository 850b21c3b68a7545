"""Lex and colex order on separable permutations, up to the automata's greatest length."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator

from permrank._native import OverBudget
from permrank._patterns.row import Row
from permrank._patterns.symmetry import Symmetry
from permrank._rankers.contract import Ranker
from permrank._rankers.lex import LEX_SYMMETRIES
from permrank._rankers.offers import Offer, Request
from permrank._rankers.structures.separable import COUNTS, is_separable
from permrank._support.limits import MAX_AUTOMATON_LENGTH
from permrank._support.progress import working

_SLOW_LENGTH = 500
"""From here on, one rank may take long enough to show that it is under way."""


class SeparableRanker(Ranker):
    def __init__(self, n: int, symmetry: Symmetry) -> None:
        from permrank._long.separable import Paths

        super().__init__(n)
        self._symmetry = symmetry
        self._paths = Paths(list(COUNTS.terms(n)))

    def count(self) -> int:
        return int(self._paths.size)

    def rank(self, member: Row) -> int:
        from permrank._long.separable import rank_separable

        with working("Ranking", self.n >= _SLOW_LENGTH):
            return rank_separable(self._paths, self._symmetry.image(member))

    def unrank(self, rank: int) -> Row:
        from permrank._long.separable import unrank_separable

        with working("Unranking", self.n >= _SLOW_LENGTH):
            return self._symmetry.preimage(unrank_separable(self._paths, rank))

    def precedes(self, member: Row, other: Row) -> bool:
        return self._symmetry.image(member) < self._symmetry.image(other)


class _PathsOffer(Offer[Ranker]):
    def __init__(self, request: Request) -> None:
        n, symmetry = request.n, LEX_SYMMETRIES[request.order]
        super().__init__(
            lambda: SeparableRanker(n, symmetry),
            work=4e7 + n * n * (450 + n / 2),  # The first term is for importing gmpy2.
            per_call=n * (12_000 + n * (250 + 0.6 * n)),
        )
        self._n, self._max_memory = n, request.max_memory

    def build(self) -> Ranker:
        if self.memory() > self._max_memory:
            raise OverBudget
        return super().build()

    def memory(self, *, at_least: bool = False) -> float:
        return _memory(self._n)

    def reach(self) -> int:
        return bisect_right(range(1, self._n), float(self._max_memory), key=_memory)


def _memory(n: int) -> float:
    """The table has n²/2 numbers of 0.21·n bytes on average, and a deep stack half as many."""
    return 0.75 * n * n * (80 + 0.22 * n)


def ranks(request: Request) -> Iterator[Offer[Ranker]]:
    in_reach = request.n <= MAX_AUTOMATON_LENGTH and request.order in LEX_SYMMETRIES
    if in_reach and is_separable(request.basis):
        yield _PathsOffer(request)
