"""Sets of patterns of length three."""

import random
from collections import defaultdict
from itertools import combinations

import numpy as np
from long import MILLION, grown
from timing import PATTERNS, Work, best, peak_megabytes, row, seconds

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
                longer, ratios = grown(
                    short, rng.randrange(short.size), long, rng.randrange(long.size)
                )
                times += longer
                growth += ratios
    row("`rank` or `unrank` at n=10⁶, two or more patterns", times, " s")
    row("growth from n=10⁵", growth, "×")
    counts += [seconds(lambda: Av(pattern).count(MILLION)) * 1e3 for pattern in PATTERNS]
    row("`count` at n=10⁶, all 63 sets", counts, " ms")
    code = "from permrank import Av; p = Av({!r}).of_length(10**6); p.rank(p.unrank(p.size // 3))"
    peaks = [
        peak_megabytes(code.format(b)) for b in ("132,312", "231,312,321", "231,312", "132,321")
    ]
    row("peak memory at n=10⁶", peaks, " MB")


def batch_calls(basis: str, order: str) -> list[Work]:
    perms = Av(basis).of_length(30, order=order)
    ranks = np.random.default_rng(0).integers(perms.size, size=100_000)
    rows = perms.unrank_many(ranks)
    return [
        lambda: perms.unrank_many(ranks, threads=1),
        lambda: perms.rank_many(rows, threads=1),
        lambda: perms.sample(len(ranks), threads=1),
    ]


def batches() -> None:
    ratios = defaultdict(list)
    for basis in SETS:
        for order in ("lex", "colex"):
            if Av(basis).count(30):
                times = best(*batch_calls(basis, order), *batch_calls(basis[:3], order))
                for i, name in enumerate(("unrank_many", "rank_many", "sample")):
                    ratios[name].append(times[i] / times[i + 3])
    for name, values in ratios.items():
        row(f"`{name}` at n=30", values, "× the basis's first pattern alone")


def listing() -> None:
    """Each class is listed whole, at a length where it has millions of entries, like Av₁₄(231)."""
    ratios, entries = defaultdict(list), 14 * Av(231).count(14)
    for basis in SETS:
        cls = Av(basis)
        lengths = (*range(20, 33), 250, 6000, 10**7)
        n = next((n for n in lengths if n * cls.count(n) > entries // 5), None)
        for order in ("lex", "colex") if n else ():
            perms, single = cls.of_length(n, order=order), Av(basis[:3]).of_length(14, order=order)
            ours, theirs = best(*(lambda p=p: p.to_array(threads=1) for p in (perms, single)))
            kind = {250: "quadratic", 6000: "linear", 10**7: "constant"}.get(n, "exponential")
            ratios[kind].append(ours / (n * perms.size) / (theirs / entries))
    for kind, values in ratios.items():
        row(f"`to_array`, classes of {kind} size", values, "× its time per entry")


PARTS = [long_members, batches, listing]
