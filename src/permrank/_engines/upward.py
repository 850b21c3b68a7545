"""Lex and colex order from the insertion automaton that runs up the values, or down them.

It needs a small graph where the prefix automaton needs a vast one, but each call walks that graph
once for every position.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from permrank._engines.automata.declaration import DIRECTIONS
from permrank._engines.automata.images import Direction
from permrank._engines.automata.listing import AUTOMATA
from permrank._engines.graphs import GraphBuilder, TableOffer, table_work
from permrank._native import LexKernel, Table
from permrank._patterns.symmetry import Symmetry
from permrank._planning.builder import Size
from permrank._planning.methods import Method
from permrank._planning.offers import Cost, Offer
from permrank._planning.problem import Problem
from permrank._questions.ranks import Ranks
from permrank._rankers.contract import Ranker
from permrank._rankers.kernel import SlowKernelRanker
from permrank._rankers.lex import LEX_SYMMETRIES, LexStepper


class _UpwardRanker(LexStepper, SlowKernelRanker):
    pass


class _UpwardOffer(TableOffer[Ranker]):
    def cost_of(self, length: int, size: Size) -> Cost:
        walk = table_work(size, (1 + self.words(length)) / 2)
        return super().cost_of(length, size)._replace(per_call=length * (400 * length + walk))


def _ranker(lex: Symmetry, direction: Symmetry, table: Table) -> Ranker:
    # Downwards is upwards on the complement.
    return _UpwardRanker(LexKernel(table), lex._replace(complement=direction.reverse))


def _ranks(problem: Problem, question: Ranks) -> Iterator[Offer[Ranker]]:
    if (lex := LEX_SYMMETRIES.get(question.order)) is None:
        return
    # The inverse of the reverse is the complement of the inverse.
    ways = [way._replace(complement=lex.reverse) for way in DIRECTIONS.values() if way.inverse]
    for automaton in AUTOMATA:
        if not automaton.single_slots and not automaton.kind:
            name = f"walks of the {automaton.name}"
            for builder, way in GraphBuilder.for_images(automaton, problem, ways):
                yield _UpwardOffer(name, builder, Direction(way), partial(_ranker, lex, way))


METHOD = Method({Ranks: _ranks}, shortest=1, takes_shading=True, takes_conditions=True)
