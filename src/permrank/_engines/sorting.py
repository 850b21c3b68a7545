"""Any order on a small class: list the class from a table in another order, and sort."""

from __future__ import annotations

from array import array
from bisect import bisect_left
from collections.abc import Iterator
from functools import partial

from permrank._engines.automata.declaration import DIRECTIONS, Automaton
from permrank._engines.automata.images import Direction
from permrank._engines.automata.listing import AUTOMATA
from permrank._engines.graphs import GraphBuilder, TableOffer
from permrank._native import OverBudget, Table, TableKernel, from_insertion_word, to_insertion_word
from permrank._patterns.row import Row, blank_row
from permrank._patterns.symmetry import Symmetry
from permrank._planning.builder import Size
from permrank._planning.methods import Method
from permrank._planning.offers import Cost, Offer
from permrank._planning.problem import Problem
from permrank._questions.ranks import Ranks
from permrank._rankers.contract import Ranker
from permrank._rankers.kernel import KernelRanker
from permrank._rankers.lex import LEX_SYMMETRIES


class SortedRanker(Ranker):
    """It keeps each member as bytes that compare as the members do."""

    steps_by_rank = False

    def __init__(self, members: Ranker, order: str) -> None:
        super().__init__(members.n)
        self._is_insertion = order in DIRECTIONS
        self._symmetry = DIRECTIONS[order] if self._is_insertion else LEX_SYMMETRIES[order]
        self._words = sorted(self._word(members.unrank(rank)) for rank in range(members.size))

    def count(self) -> int:
        return len(self._words)

    def rank(self, member: Row) -> int:
        return bisect_left(self._words, self._word(member))

    def unrank(self, rank: int) -> Row:
        letters = array("I", self._words[rank])
        letters.byteswap()
        if self._is_insertion:
            from_insertion_word(letters)
        return self._symmetry.preimage(letters)

    def _word(self, member: Row) -> bytes:
        image = self._symmetry.image(member)
        if self._is_insertion:
            to_insertion_word(image, letters := blank_row(self.n))
        else:
            letters = image[:]
        letters.byteswap()  # The most significant byte comes first.
        return letters.tobytes()


class _SortedOffer(TableOffer[Ranker]):
    reorders = True

    def cost_of(self, length: int, size: Size) -> Cost:
        table = super().cost_of(length, size)
        work = table.work + size.members * (4000 + 40 * length)
        return Cost(work, 3000 + 10 * length, table.memory + size.members * _bytes_each(length))


def _ranks(problem: Problem, question: Ranks) -> Iterator[Offer[Ranker]]:
    for automaton in AUTOMATA:
        if _may_help(automaton, problem):
            for builder, way in GraphBuilder.for_images(automaton, problem, automaton.directions):
                use = partial(_sorted, problem, question.order, way)
                yield _SortedOffer("sorted list", builder, Direction(way), use, for_ranks=True)


def _may_help(automaton: Automaton, problem: Problem) -> bool:
    """Single slots make the larger graphs, and help only by reading more statistics."""
    return bool(problem.conditions) or not automaton.single_slots


def _sorted(problem: Problem, order: str, symmetry: Symmetry, table: Table) -> Ranker:
    if table.size(problem.n) * _bytes_each(problem.n) > problem.max_memory:
        raise OverBudget
    return SortedRanker(KernelRanker(TableKernel(table), symmetry), order)


def _bytes_each(n: int) -> int:
    """A bytes object, and its place in the list."""
    return 56 + 4 * n


METHOD = Method({Ranks: _ranks}, shortest=1, takes_shading=True, takes_conditions=True)
