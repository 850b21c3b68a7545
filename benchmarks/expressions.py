"""Sums, remainders, the statistics of the ends and the arcs, weights, and `measure`."""

from itertools import combinations

from insertion import cost
from timing import PATTERNS, best, row

from permrank import Av, measure

VINCULAR = [f"{p[:at]}-{p[at:]}" for p in PATTERNS for at in (1, 2)]


def ready(basis: str, condition: str, n: int) -> float:
    def work() -> None:
        perms = Av(basis).where(condition).of_length(n, order="any")
        assert perms.rank(perms.random()) < perms.size

    return cost(work)


def tallied(basis: str, statistic: str, n: int) -> float:
    return cost(lambda: Av(basis).of_length(n).distribution(statistic))


def conditions() -> None:
    for condition, n in (("is_even", 100), ("descents = inverse_descents", 60)):
        costs = [ready(basis, condition, n) for basis in PATTERNS]
        row(
            f"count, sample and rank, n={n}: one pattern of length three, `{condition}`",
            costs,
            " P",
        )


def distributions() -> None:
    ends = ["first_entry", "last_entry", "position_of_max", "position_of_min"]
    costs = [tallied(basis, name, 200) for basis in PATTERNS for name in ends]
    row("n=200: one pattern of length three, by an end or the position of 1 or n", costs, " P")
    row("n=24: 1324 by `position_of_max`", tallied("1324", "position_of_max", 24), " P")
    arcs = ["crossings", "nestings", "displacement"]
    costs = [tallied(basis, name, 24) for basis in ("321", "132") for name in arcs]
    row("n=24: 321 or 132, by crossings, nestings or displacement", costs, " P")
    costs = [tallied("", f"occurrences({a}, {b})", 11) for a, b in combinations(VINCULAR, 2)]
    row("n=11: all permutations, by a sum of two vincular counts of length three", costs, " P")


def weights() -> None:
    work = cost(lambda: Av(231).of_length(50).sample(1000, weights={"inversions": 0.9}))
    row("1,000 samples of Av₅₀(231), weighted by inversions", work, " P")


def batches() -> None:
    members = Av(231).of_length(30)[10**12 :][: 2 * 10**6]
    rows, ratios = members.to_array(), []
    for name in ("descents", "inversions", "cycles", "crossings"):
        ours, sweep = best(lambda: measure(name, rows), lambda: members.distribution(name))
        ratios.append(ours / sweep)
    row("`measure` on a batch at n=30", ratios, "× a sweep of the same rows")


PARTS = [conditions, distributions, weights, batches]
