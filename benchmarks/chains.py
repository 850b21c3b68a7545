"""Approximate samples: how quick they are, and whether they are ever silently wrong.

python benchmarks/chains.py length-five.png     # draws the Wilf classes of length five
"""

import statistics
import sys
from itertools import permutations

import numpy as np
from any_basis import permuta_time
from classes import TWO_FOURS, up_to_symmetry
from timing import row, seconds

from permrank import Av, LimitError, measure
from permrank._engines.chain.agreement import STATISTICS
from permrank._engines.chain.draws import ChainDraws
from permrank._engines.chain.ensemble import Ensemble
from permrank._planning.request import Request
from permrank._questions.samples import AnySamples

FIVES = up_to_symmetry((pattern,) for pattern in permutations(range(1, 6)))

WILF_CLASSES_OF_FIVE = (
    *("25314", "31524", "35214", "43251", "34215", "53124", "52341", "42351"),
    *("42315", "12345", "35241", "53241", "53421", "35124", "32541", "12453"),
)
"""One pattern of each. Two patterns of one Wilf class may still have different shapes."""

SINGLE = ("123", "132", "1234", "1243", "1342", "1432", "2143", "2413", "12345", "12354")

UNIONS = (("123", "132"), ("231", "312"), ("123", "321"), ("132", "321"), ("132", "213"))

SAMPLES, EXACT_SAMPLES, TOLERANCE = 2000, 10_000, 0.25


def checked_time(basis: str, n: int) -> float:
    return seconds(lambda: Av(basis).of_length(n).sample(100, seed=1, approximate=True))


def speed() -> None:
    unit = permuta_time()
    for basis, n in (("1324", 300), ("246135", 60), ("12453", 300), ("1324", 1000)):
        row(f"100 approximate samples of Av({basis}), n={n:,}", checked_time(basis, n) / unit, " P")


def length_five() -> None:
    unit = permuta_time()
    times = [checked_time(basis, 100) / unit for basis in FIVES]
    row("100 approximate samples for a pattern of length five, n=100", times, " P")
    row("the same, for the median pattern", statistics.median(times), " P")


def from_chains(cls: Av, n: int) -> np.ndarray:
    """Exact samples would be quicker for most of these classes, so the chains are forced."""
    chains = Ensemble(cls._basis, n, [1, 2, 3, 4], threads=2)
    for _ in chains.settling():
        pass
    return ChainDraws(chains, (), is_dense=False).take(SAMPLES)


def is_sampled_exactly(cls: Av, n: int) -> bool:
    planner = cls.of_length(n)._planner
    return bool(Request(planner, AnySamples(), EXACT_SAMPLES).plan(3e10).surely_fitting())


def worst_error(cls: Av, rows: np.ndarray) -> tuple[float, str]:
    """Of a mean, in standard deviations, and its statistic."""
    exact = cls.of_length(rows.shape[1], order="any").sample(EXACT_SAMPLES, seed=1)
    errors = []
    for name in (statistic.spell() for statistic in STATISTICS):
        ours, theirs = measure(name, rows), measure(name, exact)
        spread = theirs.std() or ours.std() or 1
        errors.append((abs(ours.mean() - theirs.mean()) / spread, name))
    return max(errors)


def compare(title: str, classes: dict[str, Av]) -> None:
    """At n=100. A class with no exact samples there is compared at the length that has some."""
    errors = []
    for name, cls in classes.items():
        try:
            rows = from_chains(cls, 100)
            n = next(n for n in (100, 60, 40, 25) if is_sampled_exactly(cls, n))
            error, statistic = worst_error(cls, rows if n == 100 else from_chains(cls, n))
        except LimitError as refusal:
            print(f"{name}: {refusal}", file=sys.stderr, flush=True)
            continue
        print(f"{name}, n={n}: {error:.3f} in {statistic}", file=sys.stderr, flush=True)
        errors.append(error)
    row(f"{title}: served, of {len(classes)}", len(errors), "")
    row(f"{title}: silently wrong", sum(error > TOLERANCE for error in errors), "")
    row(f"{title}: the worst error of a mean", max(errors, default=0), " standard deviations")


def two_fours() -> None:
    compare("two patterns of length four", {each: Av(each) for each in up_to_symmetry(TWO_FOURS)})


def single_patterns() -> None:
    compare("one pattern", {each: Av(each) for each in SINGLE})


def unions() -> None:
    compare("unions", {f"{a} or {b}": Av(a) | Av(b) for a, b in UNIONS})


def draw_sheet(path: str, n: int = 100) -> None:
    from matplotlib.figure import Figure

    from permrank.plot import heatmap

    figure = Figure(figsize=(10, 10.6), dpi=100, layout="constrained")
    figure.suptitle(f"The 16 Wilf classes of length five at n = {n}, approximate")
    for ax, basis in zip(figure.subplots(4, 4).flat, sorted(WILF_CLASSES_OF_FIVE), strict=True):
        k = 10_000 if basis == "12345" else 100  # Exact samples have no members in between.
        heatmap(Av(basis).of_length(n), k, ax=ax, seed=1, approximate=True)
        ax.images[0].colorbar.remove()
        ax.images[0].set_clim(0.01, 10)
        ax.set(title=f"Av({basis})", xlabel="", ylabel="", xticks=[], yticks=[])
    figure.colorbar(ax.images[0], ax=figure.axes, label="density (1 = unrestricted)", shrink=0.5)
    figure.savefig(path)


PARTS = [speed, length_five, two_fours, single_patterns, unions]

if __name__ == "__main__":
    draw_sheet(sys.argv[1])
