"""A finite class past its longest member, or a condition that nothing meets."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from permrank._planning.description import Description
from permrank._planning.methods import Method, every_method
from permrank._planning.offers import Offer
from permrank._planning.planner import Planner
from permrank._planning.problem import Problem
from permrank._questions.counts import Count
from permrank._questions.ranks import Ranks
from permrank._questions.terms import every_count
from permrank._rankers.contract import Ranker
from permrank._rankers.empty import EmptyRanker
from permrank._support.limits import MAX_LENGTH

NAME = "no member has this length"


def sizes_up_to(problem: Problem, longest: int) -> list[int]:
    """The counts that may not be 0, for a problem in which no member passes this length."""
    description = Description(problem.basis, max(longest, 0), "lex", problem.conditions)
    return every_count(Planner(description, problem.max_memory, every_method))


def _ranks(problem: Problem, question: Ranks) -> Iterator[Offer[Ranker]]:
    if problem.is_plainly_empty:
        yield Offer(NAME, lambda: EmptyRanker(problem.n))


def _count(problem: Problem, question: Count) -> Iterator[Offer[Iterable[int]]]:
    if problem.is_plainly_empty:
        yield Offer(NAME, lambda: [0])


METHOD = Method(
    {Count: _count, Ranks: _ranks}, longest=MAX_LENGTH, takes_shading=True, takes_conditions=True
)
