"""Totals and marginals among all permutations, where every order of some entries is as likely."""

from __future__ import annotations

from collections.abc import Iterator
from math import factorial, log2

from permrank._patterns.pattern import Pattern
from permrank._planning.methods import Method
from permrank._planning.offers import GMPY2_WORK, Offer
from permrank._planning.problem import Problem
from permrank._questions.moments import Marginals, Matrix, Moments, PowerSums
from permrank._statistics.linear import as_occurrences
from permrank._statistics.statistic import Statistic
from permrank._support.limits import MAX_RANKED_LENGTH


def _size(n: int) -> int:
    from permrank._long import factorial as long

    return long.factorial(n)


def _sums(factors: dict[Pattern, int], n: int) -> PowerSums:
    """Wherever k entries stand, they are in a pattern's order in one permutation of k!."""
    size, total = _size(n), 0
    for pattern, times in factors.items():
        if (k := len(pattern.entries)) <= n:
            total += times * Statistic("occurrences", pattern).greatest(n) * (size // factorial(k))
    return PowerSums(size, total)


def _moments(problem: Problem, question: Moments) -> Iterator[Offer[list[PowerSums]]]:
    factors, lengths = as_occurrences(question.quantity), question.lengths(problem.n)
    if problem.basis or question.with_squares or not factors:
        return
    if all(pattern.is_vincular for pattern in factors):
        memory = len(lengths) * problem.n * log2(problem.n + 1) / 4
        work = GMPY2_WORK + 10 * len(factors) * memory
        yield Offer("formula", lambda: [_sums(factors, n) for n in lengths], work, memory=memory)


def _marginals(problem: Problem, question: Marginals) -> Iterator[Offer[Matrix]]:
    n = problem.n
    if not problem.basis:
        work = GMPY2_WORK + n * n * (300 + n * log2(n + 1) / 30)  # Callers add the counts up.
        yield Offer("formula", lambda: [[_size(n - 1)] * n] * n, work, 0, 8 * n * n)


METHOD = Method({Moments: _moments, Marginals: _marginals}, shortest=1, longest=MAX_RANKED_LENGTH)
