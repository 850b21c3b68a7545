"""One pattern of length three at modest lengths, over all twelve orders."""

import itertools
import os
import random
import tempfile
from collections import defaultdict

import more_itertools
import numpy as np
from timing import ORDERS, best, row, seconds, shell

from permrank import Av


def batches() -> None:
    rng, ratios = np.random.default_rng(0), defaultdict(list)
    plain = np.tile(np.arange(30), (10**6, 1))
    peers = []  # NumPy is quickest on this dtype, and in place.
    for pattern, order in ORDERS:
        perms = Av(pattern).of_length(30, order=order)
        ranks = rng.integers(perms.size, size=10**6)
        rows = perms.unrank_many(ranks)
        calls = {"unrank_many": ranks, "rank_many": rows, "sample": 10**6}
        cases = [(name, threads) for name in calls for threads in (1, 2)]
        peer, *ours = best(
            lambda: rng.permuted(plain, axis=1, out=plain),
            *(
                lambda n=name, t=threads: getattr(perms, n)(calls[n], threads=t)
                for name, threads in cases
            ),
            rounds=3,
        )
        peers.append(peer * 1e3)
        for case, time in zip(cases, ours, strict=True):
            ratios[case].append(time / peer)
    row("NumPy's `Generator.permuted`, a million rows of 30", peers, " ns a row")
    for (name, threads), values in ratios.items():
        work = f"`{name}`, a million at n=30, {threads} thread{'s' * (threads > 1)}"
        row(work, values, "× `permuted`")


def single_calls() -> None:
    ratios, times, rng = defaultdict(list), [], random.Random(0)
    indices = [rng.randrange(Av().count(30)) for _ in range(5000)]
    for pattern, order in ORDERS:
        perms = Av(pattern).of_length(30, order=order)
        ranks = [rng.randrange(perms.size) for _ in indices]
        members = list(map(perms.unrank, ranks))
        peer, unrank, rank = best(
            lambda: [more_itertools.nth_permutation(range(30), 30, i) for i in indices],
            lambda: [perms.unrank(rank) for rank in ranks],
            lambda: [perms.rank(member) for member in members],
        )
        times.append(peer / len(indices) * 1e6)
        ratios["unrank"].append(unrank / peer)
        ratios["rank"].append(rank / peer)
    row("`more_itertools.nth_permutation` at n=30", times, " µs")
    for name, values in ratios.items():
        row(f"one `{name}` at n=30", values, "× `nth_permutation`")
    for n in (1000, 10_000):
        times = []
        for pattern, order in ORDERS:
            perms = Av(pattern).of_length(n, order=order)
            member = perms.unrank(rank := rng.randrange(perms.size))
            times += best(lambda: perms.unrank(rank), lambda: perms.rank(member))
        row(f"one `rank` or `unrank` at n={n:,}", [time * 1e3 for time in times], " ms")


def listing() -> None:
    tuples, arrays, speeds = [], defaultdict(list), []
    for pattern, order in ORDERS:
        cls = Av(pattern)
        peer, ours = best(
            lambda: list(itertools.islice(itertools.permutations(range(13)), cls.count(13))),
            lambda: list(cls.of_length(13, order=order)),
            rounds=3,
        )
        tuples.append(ours / peer)
        for threads in (1, 2):
            (time,) = best(
                lambda: cls.of_length(15, order=order).to_array(threads=threads), rounds=3
            )
            arrays[threads].append(time / cls.count(15) * 1e9)
        with tempfile.TemporaryDirectory() as folder:
            command = f"permrank list {pattern} 15 --order {order} > {folder}/"
            time = min(seconds(lambda: shell(command + name)) for name in "abc")
            speeds.append(os.path.getsize(f"{folder}/a") / time / 1e6)
    row("`list(perms)` at n=13", tuples, "× `itertools.permutations`")
    row("`to_array()` at n=15, 1 thread", arrays[1], " ns a member")
    row("`to_array()` at n=15, 2 threads", arrays[2], " ns a member")
    row("`permrank list` at n=15 to a file, whole process", speeds, " MB/s")


def commands() -> None:
    bare, count = best(
        lambda: shell("python -c pass"),
        lambda: shell("permrank count 231 7 > /dev/null"),
        rounds=15,
    )
    row("starting Python", bare, " s")
    row("`permrank count 231 7`, whole process", count, " s")
    with tempfile.TemporaryDirectory() as folder:
        (time,) = best(
            lambda: shell(f"permrank heatmap 231 300 -k 1000000 -o {folder}/a.png"), rounds=2
        )
    row("`permrank heatmap 231 300 -k 1000000`", time, " s")


def peers() -> None:
    import permuta
    import sage.all__sagemath_combinat  # noqa: F401
    from sage.combinat.permutation import Permutations

    size = Av(231).count(12)
    theirs = seconds(lambda: list(permuta.Av.from_string("231").of_length(12)))
    (ours,) = best(lambda: list(Av(231).of_length(12)))
    row("Permuta lists Av₁₂(231)", theirs / size * 1e6, f" µs a member, {theirs / ours:,.0f}× ours")
    theirs = seconds(lambda: Permutations(12, avoiding=[2, 3, 1]).unrank(size // 2))
    (ours,) = best(lambda: Av(231).of_length(12).unrank(size // 2))
    row(
        "Sage unranks the middle of Av₁₂(231)",
        theirs,
        f" s, {theirs / ours:,.0f}× ours with set-up",
    )


PARTS = [batches, single_calls, listing, commands, peers]
