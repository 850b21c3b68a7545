"""Totals, variances and marginals, and patterns of length four in long permutations."""

from classes import FOURS, spell
from insertion import cost
from timing import PATTERNS, row

from permrank import Av, measure
from permrank._notation.statistics import read_statistic
from permrank._questions.moments import sums_in_one_pass

CLASSES = ("123", "132")
"""The other patterns of length three are their images."""

LONG_PATTERNS = [spell((pattern,)) for pattern in FOURS]


def every_length(basis: str, pattern: str, n: int) -> None:
    quantity = read_statistic(f"occurrences:{pattern}")
    assert len(sums_in_one_pass(Av(basis).of_length(n)._planner, quantity, False, 0)) == n


def threes() -> None:
    pairs = [(basis, pattern) for basis in CLASSES for pattern in PATTERNS]
    times = [cost(lambda: every_length(basis, pattern, 200)) for basis, pattern in pairs]
    row("every total of a pattern of length three, to n=200", times, " P")
    times = [cost(lambda: every_length(b, p, 80)) for b in CLASSES for p in LONG_PATTERNS]
    row("every total of a pattern of length four, to n=80", times, " P")
    times = [cost(lambda: Av(b).of_length(100).variance("inversions")) for b in PATTERNS]
    row("the variance of inversions, n=100", times, " P")
    times = [cost(lambda: Av(b).of_length(40).variance(f"occurrences:{p}")) for b, p in pairs]
    row("the variance of a pattern of length three, n=40", times, " P")
    times = [cost(lambda: Av(b).of_length(120).mean("displacement")) for b in PATTERNS]
    row("the marginals, and the mean displacement, n=120", times, " P")


def fours() -> None:
    for basis, n in (("1234", 40), ("1324", 20)):
        row(f"the marginals of Av({basis}), n={n}", cost(Av(basis).of_length(n).marginals), " P")
        times = [cost(lambda: Av(basis).of_length(n).total(f"occurrences:{p}")) for p in PATTERNS]
        row(f"the total of a pattern of length three in Av({basis}), n={n}", times, " P")


def long_rows() -> None:
    for count, n in ((20, 1000), (1, 10_000)):
        rows = Av("2413,3142").of_length(n).sample(count)
        times = [cost(lambda: measure(f"occurrences:{p}", rows)) for p in LONG_PATTERNS]
        row(f"a pattern of length four in {count} separable rows, n={n:,}", times, " P")


PARTS = [threes, fours, long_rows]
