"""A part with a lower bound, as the rest of a part with an upper one.

The members with `occurrences:1342>=1` are the class less those that avoid 1342. That pays where the
upper bound is a pattern to avoid, which every method takes.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from operator import sub
from typing import Any

from permrank._engines.inner import InnerOffer, inner_request
from permrank._planning.description import Description
from permrank._planning.methods import Method
from permrank._planning.offers import Cost, Offer
from permrank._planning.planner import Product, Question
from permrank._planning.problem import Problem
from permrank._planning.request import Request
from permrank._questions.counts import Counts
from permrank._questions.tallies import Tallies, Tally
from permrank._statistics.conditions import Condition, equivalent_patterns
from permrank._statistics.statistic import NO_BOUND
from permrank._support.limits import MAX_AUTOMATON_LENGTH, MAX_RANKED_LENGTH

_MOST_BOUNDS = 4
"""Each such bound doubles the classes to count."""


class _Difference(InnerOffer[Product]):
    def __init__(
        self, requests: list[Request[Product]], less: Callable[[Any, Any], Product]
    ) -> None:
        super().__init__("complement", requests)
        self._less = less

    def cost(self) -> Cost:
        costs = self.inner_costs()
        memory = max(cost.memory for cost in costs)
        return Cost(1 + sum(cost.work for cost in costs), memory=memory, least_memory=memory)

    def build(self, most_work: float = math.inf) -> Product:
        return self._less(*self.inner_products())


def _opposite(condition: Condition, n: int) -> Condition | None:
    """The other values of a lower bound, if to have one of those is to avoid some patterns."""
    if condition.is_negated or condition.most != NO_BOUND or condition.is_function:
        return None
    opposite = condition._replace(least=0, most=condition.least - 1)
    return opposite if equivalent_patterns(opposite, n) else None


def _offers(
    problem: Problem, question: Question[Product], less: Callable[[Any, Any], Product]
) -> Iterator[Offer[Product]]:
    opposites = {each: _opposite(each, problem.n) for each in problem.conditions}
    bounds = [(each, opposite) for each, opposite in opposites.items() if opposite]
    # A function must not be called on members that the bound leaves out.
    is_plain = not any(each.is_function or each.is_on_length for each in problem.conditions)
    if not is_plain or not 0 < len(bounds) <= _MOST_BOUNDS:
        return
    bound, opposite = bounds[0]
    others = tuple(each for each in problem.conditions if each != bound)
    requests = [
        inner_request(
            Description(problem.basis, problem.n, "lex", each), problem.max_memory, question
        )
        for each in (others, (*others, opposite))
    ]
    is_served = isinstance(question, Counts) and problem.n <= MAX_AUTOMATON_LENGTH
    if is_served or all(request.offers() for request in requests):
        yield _Difference(requests, less)


def _counts(problem: Problem, question: Counts) -> Iterator[Offer[Iterable[int]]]:
    return _offers(problem, type(question)(), lambda whole, rest: list(map(sub, whole, rest)))


def _tallies(problem: Problem, question: Tallies) -> Iterator[Offer[Tally]]:
    return _offers(problem, question, lambda whole, rest: dict(Counter(whole) - Counter(rest)))


METHOD = Method(
    {Counts: _counts, Tallies: _tallies},
    longest=MAX_RANKED_LENGTH,
    takes_shading=True,
    takes_conditions=True,
)
