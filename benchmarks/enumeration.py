"""Counts from a recurrence, and of many bases at once."""

import runpy
from pathlib import Path

from any_basis import permuta_time
from timing import row, seconds

from permrank import Av

EXAMPLE = Path(__file__).parents[1] / "examples" / "equal_counts.py"


def recurrences() -> None:
    bases = ("231,4123", "321,2341", "1342,4213", "1243,4321", "1342,4321")
    ratios = [seconds(lambda: Av(basis).count(10**6)) / permuta_time() for basis in bases]
    row("`count` at n=10⁶: five classes with a finite automaton", ratios, " P")


def many_bases() -> None:
    example, found = runpy.run_path(str(EXAMPLE)), []
    bases = [basis for k in range(1, 5) for basis in example["symmetry_classes"](k)]
    time = seconds(lambda: found.extend(example["classes"](bases, 16).values()))
    sizes = [{basis.count(",") + 1 for basis in alike} for alike in found]
    different = ", ".join(f"{sum(k in each for each in sizes):,}" for k in range(1, 5))
    work = f"{len(bases):,} bases of one to four fours to n=16, with {different} sequences"
    row(work, time / permuta_time(), " P")


PARTS = [recurrences, many_bases]
