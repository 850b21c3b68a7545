"""A million entries. M is one gmpy2 product of two numbers as long as the class's size."""

import random
import tempfile
from statistics import fmean
from typing import Any

import gmpy2
import numpy as np
from timing import ORDERS, best, peak_megabytes, row, shell

from permrank import Av, DyckWords, catalan

MILLION = 10**6


def one_product(size: int) -> float:
    rng = random.Random(0)
    a, b = (gmpy2.mpz(rng.randrange(size // 2, size)) for _ in "ab")
    return best(lambda: a * b, rounds=7)[0]


def both_ways(sequence: Any, rank: int, rounds: int = 1) -> list[float]:
    """The times of unrank and rank."""
    member = None

    def unrank() -> None:
        nonlocal member
        member = sequence.unrank(rank)

    return best(unrank, lambda: sequence.rank(member), rounds=rounds)


def random_members() -> None:
    kinds = {
        "the twelve orders": [Av(p).of_length(MILLION, order=order) for p, order in ORDERS],
        "Dyck words": [DyckWords(MILLION)],
        "`Av()`": [Av().of_length(MILLION)],
    }
    rng = random.Random(1)
    for kind, sequences in kinds.items():
        times, products = [], []
        for sequence in sequences:
            before = one_product(sequence.size)
            times.append(both_ways(sequence, rng.randrange(sequence.size), rounds=2))
            products.append(min(before, one_product(sequence.size)))
        row(f"M for {kind}", [time * 1e3 for time in products], " ms")
        for i, name in enumerate(("unrank", "rank")):
            ratios = [pair[i] / product for pair, product in zip(times, products, strict=True)]
            row(f"`{name}` at n=10⁶, {kind}", ratios, " M")
        row("either, in seconds", [time for pair in times for time in pair], " s")


def hard_ranks(perms: Any) -> dict[str, int]:
    n, size = perms.n, perms.size
    edge = size // 2 if (*range(2, n + 1), 1) not in perms else catalan(n - 1)
    ranks = {"random": random.Random(n).randrange(size), "0": 0, "1": 1, "last": size - 1}
    ranks |= {"half": size // 2, "third": size // 3, "edge": edge, "before edge": edge - 1}
    shapes = {"zigzag": [i // 2 + 1 if i % 2 == 0 else n - i // 2 for i in range(n)]}
    for width in (2, 30, 300):
        layers = (range(min(n, low + width), low, -1) for low in range(0, n, width))
        shapes[f"layers of {width}"] = [entry for layer in layers for entry in layer]
    return ranks | {name: perms.rank(perm) for name, perm in shapes.items() if perm in perms}


def grown(
    short: Any, short_rank: int, long: Any, long_rank: int
) -> tuple[list[float], list[float]]:
    """The long sequence's times, and their ratios to the mean of short runs on either side of them.

    The least of a few short runs would catch a quiet moment that no long run can.
    """
    shorter = [both_ways(short, short_rank) for _ in range(3)]
    longer = both_ways(long, long_rank)
    shorter += [both_ways(short, short_rank) for _ in range(3)]
    return longer, [longer[i] / fmean(times[i] for times in shorter) for i in (0, 1)]


def hard_inputs() -> None:
    """Every other order runs the arithmetic of one of these two."""
    slowdowns, growth = [], []
    for pattern in ("231", "312"):
        short, long = (Av(pattern).of_length(n) for n in (MILLION // 10, MILLION))
        short_ranks, times = hard_ranks(short), {}
        for name, rank in hard_ranks(long).items():
            times[name], ratios = grown(short, short_ranks[name], long, rank)
            growth += ratios
        slowdowns += [pair[i] / times["random"][i] for pair in times.values() for i in (0, 1)]
    row("hard inputs at n=10⁶", slowdowns, "× a random member")
    row("growth from n=10⁵ to 10⁶, every kind of input", growth, "×")


def memory() -> None:
    code = "from permrank import Av; p = Av({!r}).of_length({}); p.rank(p.unrank(p.size // 3))"
    bases = ("231", "321", "")
    row("peak memory at n=10⁶", [peak_megabytes(code.format(b, MILLION)) for b in bases], " MB")
    row("peak memory at n=10⁷", [peak_megabytes(code.format(b, 10**7)) for b in bases], " MB")


def linear_calls() -> None:
    rng = np.random.default_rng(0)
    samples, checks, steps = [], [], []
    for pattern, order in ORDERS:
        cls = Av(pattern)
        perms = cls.of_length(MILLION, order=order)
        member = perms.sample(1, seed=1)[0]
        peer, sample, check, step = best(
            lambda: rng.permutation(MILLION),
            lambda: perms.sample(1),
            lambda: member in cls,
            lambda: perms.successor(member),
        )
        samples.append(sample / peer)
        checks.append(check * 1e3)
        steps.append(step * 1e3)
    row("`sample(1)` at n=10⁶", samples, "× `Generator.permutation`")
    row("membership at n=10⁶, given an ndarray", checks, " ms")
    row("`successor` at n=10⁶", steps, " ms")
    short, long = best(
        *(lambda n=n: Av(231).of_length(n).sample(1) for n in (MILLION, 10**8)), rounds=2
    )
    row("`sample(1)` at n=10⁸", long / short, "× the time at n=10⁶")
    with tempfile.TemporaryDirectory() as folder:
        pipe = f"permrank sample 231 {MILLION} --seed 1 | tee {folder}/a | permrank rank 231"
        pipe += f" | permrank unrank 231 {MILLION} > {folder}/b && cmp {folder}/a {folder}/b"
        perms = Av(231).of_length(MILLION)
        member = perms.random(1)
        piped, direct = best(
            lambda: shell(pipe), lambda: perms.unrank(perms.rank(member)), rounds=2
        )
    row("`sample`, `rank` and `unrank` in a pipe at n=10⁶", piped / direct, "× the library calls")


PARTS = [random_members, hard_inputs, memory, linear_calls]
