"""Which formula serves a basis."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import TypeAlias

from permrank._classes.catalogue import has_short_patterns
from permrank._classes.threes.binary import BinaryRanker, FibonacciRanker, ShuffleRanker
from permrank._classes.threes.catalan import DyckRanker, TreeRanker
from permrank._classes.threes.unrestricted import LehmerRanker
from permrank._classes.threes.window import WindowRanker
from permrank._native import Form
from permrank._patterns.symmetry import IDENTITY, Symmetry
from permrank._planning.methods import Method
from permrank._planning.offers import Offer
from permrank._planning.problem import Problem
from permrank._questions.counts import Counts, Terms
from permrank._questions.ranks import Ranks
from permrank._rankers.contract import Ranker
from permrank._rankers.lex import LEX_SYMMETRIES
from permrank._support.limits import MAX_LENGTH

_Formula: TypeAlias = (
    LehmerRanker
    | TreeRanker
    | DyckRanker
    | BinaryRanker
    | ShuffleRanker
    | FibonacciRanker
    | WindowRanker
)

_FORMULAS: dict[str, Callable[[int, Symmetry], _Formula]] = {
    "": LehmerRanker,
    "231": TreeRanker,
    "312": partial(DyckRanker, stack=True),
    "321": partial(DyckRanker, stack=False),
    "312,321": partial(BinaryRanker, form=Form.LEAST_LAST),
    "231,321": partial(BinaryRanker, form=Form.GREATEST_FIRST),
    "231,312": partial(BinaryRanker, form=Form.LAYERED),
    "132,231": partial(BinaryRanker, form=Form.VALLEY),
    "213,231": partial(BinaryRanker, form=Form.EXTREMES),
    "132,312": ShuffleRanker,
    "231,312,321": FibonacciRanker,
}


def _ranks(problem: Problem, question: Ranks) -> Iterator[Offer[Ranker]]:
    if (lex := LEX_SYMMETRIES.get(question.order)) and (make := _formula(problem, lex)):
        yield Offer("formula", make)


def _counts(problem: Problem, question: Counts) -> Iterator[Offer[Iterable[int]]]:
    if make := _formula(problem, IDENTITY):
        is_range = isinstance(question, Terms)
        yield Offer("formula", lambda: make().counts() if is_range else [make().size])


def _formula(problem: Problem, lex: Symmetry) -> Callable[[], _Formula] | None:
    """Only one of each complementary pair has a formula of its own."""
    if not has_short_patterns(problem.basis):
        return None
    for symmetry in (lex, lex._replace(complement=True)):
        patterns = frozenset(pattern.spell() for pattern in symmetry.of_basis(problem.basis))
        if formula := _FORMULAS.get(",".join(sorted(patterns))):
            return partial(formula, problem.n, symmetry)
        one_window = (
            patterns <= {"132", "213", "231", "312", "321"}
            and ("321" in patterns or patterns >= {"231", "312"})
            and not patterns.isdisjoint({"132", "213"})
        )
        if one_window or (patterns == {"21"} and problem.n > 2):
            return partial(WindowRanker, problem.n, symmetry, patterns)
    return None


METHOD = Method({Counts: _counts, Ranks: _ranks}, longest=MAX_LENGTH)
