"""Lex and colex ranks for a class with a formula for the completions of a prefix."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from permrank._classes.recurrence import Recurrence
from permrank._native import OverBudget
from permrank._patterns.pattern import Basis
from permrank._patterns.row import Row
from permrank._patterns.symmetry import Symmetry
from permrank._planning.offers import GMPY2_WORK, Cost, Offer
from permrank._planning.problem import Problem
from permrank._questions.ranks import Ranks
from permrank._rankers.contract import Ranker
from permrank._rankers.lex import LEX_SYMMETRIES, ImageRanker
from permrank._support.limits import MAX_AUTOMATON_LENGTH
from permrank._support.progress import working

if TYPE_CHECKING:
    from permrank._classes.completions.search import Tables

_SLOW_CALL = 2e8
"""From this much work on, one rank may take long enough to show that it is under way."""


class Completions(NamedTuple):
    """The formula of one class. Each function takes the length."""

    name: str
    basis: Basis
    counts: Recurrence
    tables: str
    """A class in `_classes`, which takes the counts. It is imported late, as gmpy2 is."""
    work: Callable[[int], float]
    per_call: Callable[[int], float]
    memory: Callable[[int], float]
    """Of the tables, and of the deepest stack."""

    def ranks(self, problem: Problem, question: Ranks) -> Iterator[Offer[Ranker]]:
        """Complements turn lex order around, so it serves the complement of its class too."""
        if question.order in LEX_SYMMETRIES and len(problem.basis) == len(self.basis):
            for complement in (False, True):
                symmetry = LEX_SYMMETRIES[question.order]._replace(complement=complement)
                if set(symmetry.of_basis(problem.basis)) == set(self.basis):
                    yield _TablesOffer(self, problem, symmetry)
                    return


class _TablesOffer(Offer[Ranker]):
    def __init__(self, formula: Completions, problem: Problem, symmetry: Symmetry) -> None:
        self.name = formula.name
        self._formula, self._problem, self._symmetry = formula, problem, symmetry

    def build(self, most_work: float = math.inf) -> Ranker:
        cost = self.cost()
        if cost.memory > self._problem.max_memory:
            raise OverBudget
        module, name = self._formula.tables.rsplit(".", 1)
        make = getattr(import_module(f"permrank._classes.{module}"), name)
        tables = make(list(self._formula.counts.terms(self._problem.n)))
        return _PrefixRanker(tables, self._symmetry, is_slow=cost.per_call >= _SLOW_CALL)

    def cost(self) -> Cost:
        return self.cost_at(self._problem.n)

    def foreseen_lengths(self) -> range:
        return range(1, MAX_AUTOMATON_LENGTH + 1)

    def cost_at(self, length: int) -> Cost:
        formula, memory = self._formula, self._formula.memory(length)
        return Cost(GMPY2_WORK + formula.work(length), formula.per_call(length), memory, memory)


class _PrefixRanker(ImageRanker):
    """The tables are for the image of the class."""

    def __init__(self, tables: Tables, symmetry: Symmetry, *, is_slow: bool) -> None:
        super().__init__(tables.n, symmetry)
        self._tables, self._is_slow = tables, is_slow

    def count(self) -> int:
        return int(self._tables.size)

    def rank(self, member: Row) -> int:
        from permrank._classes.completions.search import rank_by_prefixes

        with working("Ranking", self._is_slow):
            return self._turn(rank_by_prefixes(self._tables, self._symmetry.image(member)))

    def unrank(self, rank: int) -> Row:
        from permrank._classes.completions.search import unrank_by_prefixes

        with working("Unranking", self._is_slow):
            return self._symmetry.preimage(unrank_by_prefixes(self._tables, self._turn(rank)))
