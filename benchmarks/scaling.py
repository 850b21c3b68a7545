"""Draw the time of one unrank against n, beside the peers.

python benchmarks/scaling.py docs/images/scaling.png
"""

import random
import sys
from collections.abc import Callable, Iterable
from itertools import islice

import more_itertools
import permuta
import sage.all__sagemath_combinat  # noqa: F401
from matplotlib.figure import Figure
from sage.combinat.permutation import Permutations
from timing import Work, best, seconds

from permrank import Av

LENGTHS = [4, 8, 16, 36, 37, 100, 300, 1000, 3000, 10**4, 3 * 10**4, 10**5, 3 * 10**5, 10**6]


def ours(basis: str) -> Callable[[int], Work]:
    def prepare(n: int) -> Work:
        perms = Av(basis).of_length(n)
        rank = random.Random(n).randrange(perms.size)
        return lambda: perms.unrank(rank)

    return prepare


def in_permuta(n: int) -> Work:
    """It has no unrank, so it lists the class up to the middle."""

    def work() -> object:
        permuta.Av.clear_cache()
        return next(islice(permuta.Av.from_string("231").of_length(n), Av(231).count(n) // 2, None))

    return work


def in_sage(n: int) -> Work:
    return lambda: Permutations(n, avoiding=[2, 3, 1]).unrank(Av(231).count(n) // 2)


def in_more_itertools(n: int) -> Work:
    rank = random.Random(n).randrange(Av().count(n))
    return lambda: more_itertools.nth_permutation(range(n), n, rank)


def curve(prepare: Callable[[int], Work], lengths: Iterable[int]) -> list[tuple[int, float]]:
    """It ends after the first length that takes three seconds."""
    points = []
    for n in lengths:
        time = seconds(work := prepare(n))
        points.append((n, best(work, rounds=9 if time < 0.1 else 2)[0] if time < 1 else time))
        if time > 3:
            break
    return points


def main(path: str) -> None:
    figure = Figure(figsize=(8, 4.8), layout="constrained")
    ax = figure.subplots()
    for label, prepare, lengths, style in [
        ("permrank, Av(231)", ours("231"), LENGTHS, "o-C0"),
        ("permrank, Av(321)", ours("321"), LENGTHS, "s-C9"),
        ("permrank, Av()", ours(""), LENGTHS, "^-C2"),
        ("more-itertools, all permutations", in_more_itertools, LENGTHS, "^--C7"),
        ("Permuta, Av(231)", in_permuta, range(4, 15), "o--C1"),
        ("Sage, Av(231)", in_sage, range(4, 15), "o--C3"),
    ]:
        ax.loglog(*zip(*curve(prepare, lengths), strict=True), style, label=label, markersize=4)
    ax.set(xlabel="length n", ylabel="seconds for one unrank")
    ax.grid(alpha=0.3)
    ax.legend(loc="lower right")
    figure.savefig(path, dpi=110)


if __name__ == "__main__":
    main(sys.argv[1])
