"""What the formulas for cycle types cost. Every weight here was measured."""

from __future__ import annotations

import math

from permrank._classes.cycle_types.shapes import CYCLES, IS_EVEN, PlainShape, most_cycles
from permrank._planning.offers import Cost
from permrank._planning.problem import Problem
from permrank._statistics.expressions import Quantity
from permrank._statistics.statistic import Statistic


def _words(n: int) -> float:
    """Those of n!."""
    return 1 + math.lgamma(n + 1) / math.log(2) / 64


def of_plain(shape: PlainShape) -> Cost:
    """Its work is that of a count, and a call is a rank."""
    n, words, families = shape.n, _words(shape.n), shape.families()
    work = 30_000 + 5 * n + families * (30_000 + 100 * n + 80 * math.pow(words, 1.35))
    step = 10_000 + 5 * words + families * (5000 + 10 * words)
    return Cost(work, n * step, 100 * families * words)


def of_general_ranks(problem: Problem) -> Cost:
    n, words, width = problem.n, _words(problem.n), most_cycles(problem) + 1
    ignores_fixed_points = all(each.quantity in (CYCLES, IS_EVEN) for each in problem.conditions)
    differences = 1 if ignores_fixed_points else width
    work = n * width * (200 + words) + 30 * width**2 * (differences + 1)
    one_sum = 2000 + width * (50 + words * math.log2(differences + 1))
    step = 15_000 + (1 + differences / 3) * one_sum
    return Cost(work, n * step, n * width * (30 + 3 * words) + 100 * width**2)


def of_census(problem: Problem) -> Cost:
    """Its work is that of a count. A call is a sample, and only samples need the memory."""
    n, words = problem.n, _words(problem.n)
    widest = min(most_cycles(problem), n / 2)
    cells = (n - widest + 1) * (widest + 1)
    work = 20_000 * n + cells * (1000 + math.pow(words, 1.5))
    return Cost(work, n * (1500 + 2 * words), cells * (200 + 12 * words))


def of_tally(problem: Problem, statistics: tuple[Quantity, ...]) -> Cost:
    """With two statistics or an expression, each cell of the census may have a value of its own."""
    census, (first, *others) = of_census(problem), statistics
    has_few_values = isinstance(first, Statistic) and not others
    return Cost(3 * census.work, memory=0 if has_few_values else census.memory)
