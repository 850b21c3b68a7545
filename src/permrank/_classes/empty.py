"""A finite class past its longest member, or a condition that nothing meets."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from permrank._planning.counts import counts
from permrank._planning.description import Description
from permrank._planning.offers import Method, Offer
from permrank._planning.planner import Planner
from permrank._planning.problem import Problem
from permrank._rankers.contract import Ranker
from permrank._rankers.empty import EmptyRanker
from permrank._registry import every_method
from permrank._support.limits import MAX_LENGTH

NAME = "no member has this length"


def sizes_up_to(problem: Problem, longest: int) -> list[int]:
    """The counts that may not be 0, for a problem in which no member passes this length."""
    description = Description(problem.basis, max(longest, 0), "lex", problem.conditions)
    return counts(Planner(description, problem.max_memory, every_method), every_length=True)


def _ranks(problem: Problem) -> Iterator[Offer[Ranker]]:
    if problem.is_plainly_empty:
        yield Offer(NAME, lambda: EmptyRanker(problem.n))


def _counts(problem: Problem) -> Iterator[Offer[Iterable[int]]]:
    if problem.is_plainly_empty and not problem.every_length:
        yield Offer(NAME, lambda: [0])


METHOD = Method(_counts, _ranks, longest=MAX_LENGTH, takes_shading=True, takes_conditions=True)
