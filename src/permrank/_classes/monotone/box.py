"""The counts of Av(12…k, l…21), a finite class.

By Schensted's theorem, its members match the pairs of standard tableaux of one shape with fewer
than k columns and l rows. The hook length formula counts the tableaux.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import combinations
from math import comb, factorial, prod

from permrank._classes.catalogue import box_of
from permrank._planning.methods import Method
from permrank._planning.offers import Offer
from permrank._planning.problem import Problem
from permrank._questions.counts import Counts

_MOST_SHAPES = 3 * 10**6


def _counts(problem: Problem, question: Counts) -> Iterator[Offer[Iterable[int]]]:
    if box := box_of(problem.basis):
        rows, columns = box
        if (shapes := comb(rows + columns, rows)) <= _MOST_SHAPES:
            yield Offer(
                "tableaux in a box",
                lambda: _in_box(rows, columns, problem.n)[question.lengths(problem.n).start :],
                200 * rows**2 * shapes,
            )


def _in_box(rows: int, columns: int, n: int) -> list[int]:
    """A shape is given by the hook lengths h of its first column, and has
    cells!·∏ (h[j] − h[i]) / ∏ h[i]! tableaux.
    """
    counts = [0] * (n + 1)
    for hooks in combinations(range(rows + columns), rows):
        if (cells := sum(hooks) - comb(rows, 2)) <= n:
            differences = prod(high - low for low, high in combinations(hooks, 2))
            counts[cells] += (factorial(cells) * differences // prod(map(factorial, hooks))) ** 2
    return counts


METHOD = Method({Counts: _counts})
