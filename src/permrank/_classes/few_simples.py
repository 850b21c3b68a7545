"""The simple members of a class that has only finitely many.

Every simple permutation of length n contains one of length n − 1 or n − 2 (Schmerl and Trotter,
1993). So a classical class with none at two lengths in a row, from four on, has no longer one.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from functools import lru_cache

from permrank._classes.empty import NAME, sizes_up_to
from permrank._native import Overrun
from permrank._patterns.pattern import Basis
from permrank._planning.description import Description
from permrank._planning.methods import Method, method
from permrank._planning.offers import SLIGHT_WORK, Offer
from permrank._planning.planner import Account, Planner
from permrank._planning.problem import Problem
from permrank._questions.counts import Counts, Terms
from permrank._questions.ranks import Ranks
from permrank._questions.terms import terms
from permrank._rankers.contract import Ranker
from permrank._rankers.empty import EmptyRanker
from permrank._statistics.conditions import Condition, has_property
from permrank._statistics.statistic import Statistic
from permrank._support.limits import MAX_LENGTH, LimitError

_LENGTHS = (6, 9, 12, 16, 20, 26)
"""The simple members are counted up to one of these, so that many lengths share an answer."""

_MOST_WORK, _MOST_BYTES = 2e8, 2**25
"""For all those counts. A class with few simple members has a small table of them."""


@lru_cache(maxsize=32)
def _longest_simple(basis: Basis, up_to: int) -> int | None:
    """The length of the longest simple member, if counts up to a length show that there is one."""
    simple = (Condition(Statistic("is_simple"), least=1, most=1),)
    planner = Planner(
        Description(basis, up_to, "lex", simple),
        _MOST_BYTES,
        lambda: [method("insertion")],
        account=Account(_MOST_WORK),
    )
    longest = 0
    with suppress(LimitError, Overrun), closing(terms(planner, 0, up_to)) as sizes:
        for n, size in enumerate(sizes):
            if size:
                longest = n
            elif n >= max(longest + 2, 5):
                return longest
    return None


def longest_simple_member(problem: Problem) -> int | None:
    """A length below n that no member passes. To look for one costs little beside a count at n."""
    classical = tuple(pattern for pattern in problem.basis if pattern.is_classical)
    lengths = [length for length in _LENGTHS if 3 * length <= 2 * problem.n]
    if classical and lengths and has_property(problem.conditions, "is_simple"):
        return _longest_simple(classical, lengths[-1])
    return None


def longest_member(problem: Problem) -> int | None:
    """A length that no member passes: the problem's own, or else one from its simple members."""
    return longest_simple_member(problem) if problem.longest is None else problem.longest


def _counts(problem: Problem, question: Counts) -> Iterator[Offer[Iterable[int]]]:
    if (longest := longest_simple_member(problem)) is None:
        return
    if isinstance(question, Terms):
        zeros = [0] * (problem.n - longest)
        yield Offer(NAME, lambda: sizes_up_to(problem, longest) + zeros, SLIGHT_WORK)
    else:
        yield Offer(NAME, lambda: [0])


def _ranks(problem: Problem, question: Ranks) -> Iterator[Offer[Ranker]]:
    if longest_simple_member(problem) is not None:
        yield Offer(NAME, lambda: EmptyRanker(problem.n))


METHOD = Method(
    {Counts: _counts, Ranks: _ranks}, longest=MAX_LENGTH, takes_shading=True, takes_conditions=True
)
