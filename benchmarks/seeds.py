"""Where a seed with no order draws in lex order, against the release. No row may be under 1."""

import json
import statistics
from pathlib import Path

from timing import row

from permrank import Av
from permrank._engines.seeds import longest_in_lex

RELEASED = Path(__file__).parents[1] / "tests" / "data" / "released_seeds.json"


def boundaries() -> None:
    ratios = [
        longest_in_lex(Av(basis)._planner(2000, 2**31).problem.basis, 2**31) / released
        for basis, released in json.loads(RELEASED.read_text()).items()
    ]
    row(f"the greatest length in lex order, on {len(ratios)} bases", ratios, "× the release's")
    row("the median", statistics.median(ratios), "× the release's")


PARTS = [boundaries]
