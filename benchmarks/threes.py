"""Sets of patterns of length three."""

import random
from collections import defaultdict
from itertools import combinations

import numpy as np
from long import MILLION, both_ways
from timing import PATTERNS, best, peak_megabytes, row, seconds

from permrank import Av

SETS = [",".join(c) for k in range(2, 7) for c in combinations(PATTERNS, k)]


def long_members() -> None:
    times, growth, counts = [], [], []
    for basis in SETS:
        counts.append(seconds(lambda: Av(basis).count(MILLION)) * 1e3)
        for order in ("lex", "colex"):
            short, long = (Av(basis).of_length(n, order=order) for n in (MILLION // 10, MILLION))
            if long:
                rng = random.Random(0)
                less = both_ways(short, rng.randrange(short.size), rounds=2)
                more = both_ways(long, rng.randrange(long.size))
                times += more
                growth += [more[i] / less[i] for i in (0, 1)]
    row("`rank` or `unrank` at n=10⁶, two or more patterns", times, " s", "2 s")
    row("growth from n=10⁵", growth, "×", "25×")
    counts += [seconds(lambda: Av(pattern).count(MILLION)) * 1e3 for pattern in PATTERNS]
    row("`count` at n=10⁶, all 63 sets", counts, " ms", "100 ms")
    code = "from permrank import Av; p = Av({!r}).of_length(10**6); p.rank(p.unrank(p.size // 3))"
    peaks = [
        peak_megabytes(code.format(b)) for b in ("132,312", "231,312,321", "231,312", "132,321")
    ]
    row("peak memory at n=10⁶", peaks, " MB", "400 MB")


def per_entry(basis: str, order: str) -> dict[str, float]:
    """Seconds an entry. A class too small to list at n=30 is listed at a greater length."""
    perms = Av(basis).of_length(30, order=order)
    ranks = np.random.default_rng(0).integers(perms.size, size=200_000)
    rows = perms.unrank_many(ranks)
    for n in (30, 250, 2500, 3 * 10**6):
        if (listed := Av(basis).of_length(n, order=order)[:200_000]).size * n >= 3 * 10**6:
            break
    unrank, rank, sample, listing = best(
        lambda: perms.unrank_many(ranks, threads=1),
        lambda: perms.rank_many(rows, threads=1),
        lambda: perms.sample(len(ranks), threads=1),
        lambda: listed.to_array(threads=1),
        rounds=4,
    )
    times = {"unrank_many": unrank, "rank_many": rank, "sample": sample}
    return {name: time / rows.size for name, time in times.items()} | {
        "to_array": listing / (listed.size * n)
    }


def word_ranks() -> None:
    ratios = defaultdict(list)
    for basis in SETS:
        for order in ("lex", "colex"):
            if Av(basis).count(30):
                ours, single = per_entry(basis, order), per_entry(basis[:3], order)
                for name, time in ours.items():
                    ratios[name].append(time / single[name])
    for name, values in ratios.items():
        row(f"`{name}`, time per entry", values, "× the basis's first pattern alone", "2×")


PARTS = [long_members, word_ranks]
