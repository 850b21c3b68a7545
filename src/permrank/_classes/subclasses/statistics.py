"""The offers for statistics of the separable permutations and of their subclasses."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

from permrank._classes.catalogue import SEPARABLE, is_separable, is_subclass
from permrank._classes.subclasses.marked import BlockTable, contexts
from permrank._classes.subclasses.profiles import SINGLE, term_count
from permrank._classes.subclasses.search import SystemOffer, count_bits
from permrank._engines.marked.answers import Use, marked_answers
from permrank._engines.marked.marks import Packing, product_work, typical_words
from permrank._patterns.pattern import Basis
from permrank._planning.methods import Method
from permrank._planning.offers import GMPY2_WORK, Cost, Offer
from permrank._planning.problem import Problem
from permrank._statistics.blocks import FIXED_POINTS, BlockRule

_CELL_WORK, _CUT_WORK, _CELL_BYTES = 2500, 1500, 60
"""What Python takes for each term at one length and offset, and for the gains of each cut."""

_SCATTERED = 2.5
"""With offsets the factors lie far apart in memory, and a product was measured to cost this much
more."""


class _BlocksOffer(SystemOffer[Any]):
    def __init__(self, problem: Problem, rules: list[BlockRule], use: Use) -> None:
        super().__init__(problem)
        self._rules, self._use = rules, use
        self._is_mirrored = rules == [FIXED_POINTS] and _has_own_inverses(problem.basis)

    def _study(self) -> None:
        self._contexts, self._terms = len(contexts(self._rules)), term_count(self._system)
        pairs = (pair for both in self._system for terms in both for pair in terms.items())
        self._long_terms = sum(first != SINGLE and seconds != [SINGLE] for first, seconds in pairs)
        """The others have one product at each length, since one of their blocks is an entry."""

    def cost_at(self, length: int) -> Cost:
        words = typical_words(self._use.marks, length, count_bits(length))
        has_offsets = any(rule.needs_offset for rule in self._rules)
        cells = self._contexts * length * (length / 2 + 1 if has_offsets else 1)
        products = cells * self._long_terms * length / (4 if self._is_mirrored else 2)
        if has_offsets:
            products *= _SCATTERED
        work = GMPY2_WORK + self._contexts * length**2 * _CUT_WORK
        work += cells * self._terms * (_CELL_WORK + 10 * words) + products * product_work(words)
        margins = 16 * self._contexts * length**2 if has_offsets else 0
        memory = 3 * len(self._system) * (cells * (_CELL_BYTES + 12 * words) + margins)
        cuts = length * math.log2(length + 1)
        per_call = cuts * (10_000 + self._terms * 10 * words) if self._use.is_sampled else 0
        return Cost(work, per_call, memory, memory)

    def _solve(self) -> Any:
        n = self._problem.n
        packing = Packing(self._use.marks, n, count_bits(n))
        table = BlockTable(self._system, self._rules, packing, n, self._is_mirrored)
        return self._use.product(table)


def _has_own_inverses(basis: Basis) -> bool:
    """Whether the inverse of a member has its profile. The pieces of short patterns are 1, 12 and
    21, which are their own inverses."""
    has_short_pieces = all(len(each.entries) <= 3 or each in SEPARABLE for each in basis)
    return has_short_pieces and {each.inverse() for each in basis} == set(basis)


def _offers(problem: Problem, use: Use) -> Iterator[Offer[Any]]:
    rules = [rule for mark in use.marks if (rule := mark.statistic.block_rule)]
    if len(rules) == len(use.marks) and (is_separable(problem.basis) or is_subclass(problem.basis)):
        yield _BlocksOffer(problem, rules, use)


METHOD = Method(marked_answers(_offers), takes_conditions=True)
