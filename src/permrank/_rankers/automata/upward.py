"""Lex and colex order from the insertion automaton that runs up the values, or down them.

It needs a small graph where the prefix automaton needs a vast one, but each call walks that graph
once for every position.
"""

from __future__ import annotations

from collections.abc import Iterator

from permrank._native import LexKernel
from permrank._patterns.symmetry import Symmetry, images
from permrank._rankers.automata.insertion import InsertionAutomaton
from permrank._rankers.automata.tables import TableOffer, automaton_of
from permrank._rankers.contract import Ranker
from permrank._rankers.kernel import SlowKernelRanker
from permrank._rankers.lex import LEX_SYMMETRIES, LexStepper
from permrank._rankers.offers import Offer, Request
from permrank._support.limits import MAX_AUTOMATON_LENGTH

_INVERSE = Symmetry(inverse=True)


class _UpwardRanker(LexStepper, SlowKernelRanker):
    pass


class _UpwardOffer(TableOffer[Ranker]):
    automaton: InsertionAutomaton

    def __init__(self, automaton: InsertionAutomaton, symmetry: Symmetry) -> None:
        super().__init__(automaton, lambda table: _UpwardRanker(LexKernel(table), symmetry))

    def work_per_call(self) -> float:
        automaton, n = self.automaton, self.automaton.n
        moves, states = automaton.additions.at(n), automaton.cells.at(n)
        return 400 * n * n + n * (moves + 4 * states) * (1 + automaton.words(n)) / 2


def ranks(request: Request) -> Iterator[Offer[Ranker]]:
    lex = LEX_SYMMETRIES.get(request.order)
    if 0 < request.n <= MAX_AUTOMATON_LENGTH and lex:
        # Downwards is upwards on the complement.
        for basis, symmetry in images(request.basis, [lex, lex._replace(complement=True)]).items():
            automaton = automaton_of(InsertionAutomaton, _INVERSE.of_basis(basis), request)
            yield _UpwardOffer(automaton, symmetry)
