"""The derangements of Av(231) and of its inverse, from a continued fraction.

A component of a member is 1 ⊖ β, where β lies one step further below the diagonal. In a block that
lies k below, that first entry is fixed if β has k entries, and then β itself misses the diagonal.
So the series of such blocks with no fixed point is F(k) = 1 / (1 − x·F(k + 1) + C(k)·x^(k + 1)),
with the Catalan numbers C.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from permrank._long.ballots import catalan
from permrank._patterns.pattern import Pattern
from permrank._planning.methods import Method
from permrank._planning.offers import GMPY2_WORK, Offer
from permrank._planning.problem import Problem
from permrank._questions.counts import Counts
from permrank._statistics.conditions import Condition
from permrank._statistics.statistic import Statistic
from permrank._support.progress import report_share

_BASES = (Pattern((2, 3, 1)),), (Pattern((3, 1, 2)),)
_NO_FIXED_POINT = (Condition(Statistic("fixed_points"), least=0, most=0),)


def _derangements(n: int) -> list[int]:
    """A series is its value at x = 2^width. F(k) is the quotient of two successive ones."""
    from permrank._long.packed import Packed

    width = 2 * n + 1
    above = below = Packed(1, width * (n + 1))
    for k in reversed(range(n + 1)):
        fixed = below.value * catalan(k) << width * (k + 1)
        above, below = below, Packed(below.value - (above.value << width) + fixed, below.bits)
        report_share(1 - k / (n + 1))
    return list(map(int, above.repeating(Packed(1 - below.value, below.bits)).coefficients(n + 1)))


def _counts(problem: Problem, question: Counts) -> Iterator[Offer[Iterable[int]]]:
    n = problem.n
    if problem.basis in _BASES and problem.conditions == _NO_FIXED_POINT:
        first, work = question.lengths(n).start, GMPY2_WORK + n**3 * (0.3 + n / 2500)
        yield Offer("continued fraction", lambda: _derangements(n)[first:], work, memory=4 * n**2)


METHOD = Method({Counts: _counts}, takes_conditions=True)
