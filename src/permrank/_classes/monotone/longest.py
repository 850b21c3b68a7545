"""All permutations, by their longest increasing or decreasing subsequence.

That is the first row or column of a shape, so Gessel's determinant serves any bound on it.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator

from permrank._planning.methods import Method
from permrank._planning.offers import GMPY2_WORK, Offer
from permrank._planning.problem import Problem
from permrank._questions.counts import Counts
from permrank._statistics.statistic import Statistic

_STATISTICS = [Statistic(f"longest_{way}_subsequence") for way in ("increasing", "decreasing")]


def gessel_work(rows: int, n: int) -> float:
    return max(rows - 1, 0) * n * n * (500 + n * n * math.log(rows + 1) / 900)


def _within(rows: int, n: int) -> list[int]:
    """For each length up to n, the permutations whose shape has at most so many rows."""
    from permrank._classes.monotone.gessel import bounded_counts

    if rows >= n:
        return [math.factorial(length) for length in range(n + 1)]
    return bounded_counts(rows, n) if rows > 1 else [int(rows >= 0)] + [max(rows, 0)] * n


def _counts(problem: Problem, question: Counts) -> Iterator[Offer[Iterable[int]]]:
    if problem.basis or len(problem.conditions) != 1:
        return
    n, (quantity, least, most, is_negated) = problem.n, problem.conditions[0]
    if quantity not in _STATISTICS or is_negated or problem.is_plainly_empty:
        return

    def counts() -> list[int]:
        upper, lower = _within(most, n), _within(least - 1, n)
        return [upper[length] - lower[length] for length in question.lengths(n)]

    work = sum(gessel_work(rows, n) for rows in (least - 1, most) if 0 < rows < n)
    yield Offer("Gessel's determinant", counts, GMPY2_WORK + work)


METHOD = Method({Counts: _counts}, takes_conditions=True)
