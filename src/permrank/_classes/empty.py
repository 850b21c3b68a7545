"""A finite class past its longest member, or a condition that nothing meets."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from permrank._planning.offers import Method, Offer
from permrank._planning.problem import Problem
from permrank._rankers.contract import Ranker
from permrank._rankers.empty import EmptyRanker
from permrank._support.limits import MAX_LENGTH

_NAME = "no member has this length"


def _ranks(problem: Problem) -> Iterator[Offer[Ranker]]:
    if problem.is_plainly_empty:
        yield Offer(_NAME, lambda: EmptyRanker(problem.n))


def _counts(problem: Problem) -> Iterator[Offer[Iterable[int]]]:
    if problem.is_plainly_empty and not problem.every_length:
        yield Offer(_NAME, lambda: [0])


METHOD = Method(_counts, _ranks, longest=MAX_LENGTH, takes_shading=True, takes_conditions=True)
