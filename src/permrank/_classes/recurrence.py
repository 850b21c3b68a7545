"""Counts that follow a recurrence of order two."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from permrank._patterns.pattern import Basis
from permrank._planning.offers import Offer
from permrank._planning.problem import Problem
from permrank._questions.counts import Counts, Terms
from permrank._support.limits import MAX_RANKED_LENGTH

_MOST_STEPS = 3000
"""Up to here, going term by term is quicker than importing gmpy2."""


class Recurrence(NamedTuple):
    """d·a(n) = p·a(n−1) + q·a(n−2) from n = 3 on, after the counts 1, 1, 2."""

    applies_to: Callable[[Basis], bool]
    coefficients: Callable[[int], tuple[int, int, int]]
    """Gives d, p and q for each n."""

    def terms(self, n: int) -> Iterator[int]:
        """The counts for the lengths 0 to n."""
        yield from (1, 1, 2)[: n + 1]
        before, last = 1, 2
        for d, p, q in map(self.coefficients, range(3, n + 1)):
            before, last = last, (p * last + q * before) // d
            yield last

    def term(self, n: int) -> int:
        if n <= _MOST_STEPS:
            return deque(self.terms(n), maxlen=1)[0]
        from permrank._long.recurrence import last_term

        return last_term(self.coefficients, range(3, n + 1), 1, 2)

    def counts(self, problem: Problem, question: Counts) -> Iterator[Offer[Iterable[int]]]:
        n = problem.n
        if n > MAX_RANKED_LENGTH or not self.applies_to(problem.basis):
            return
        stepping_work = n * (500 + 1.5 * n) + 1
        if isinstance(question, Terms):
            yield Offer("recurrence", lambda: self.terms(n), stepping_work)
        else:
            work = stepping_work if n <= _MOST_STEPS else 200 * n**1.25
            yield Offer("recurrence", lambda: [self.term(n)], work)
