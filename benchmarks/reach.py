"""The greatest length at which each class is ready to unrank within a minute and 2 GiB.

python benchmarks/reach.py [BASIS ...]
"""

import math
import sys

from timing import seconds

from permrank import Av, LimitError

BASES = ["1234", "1342", "1324", "2413", "2413,3142", "2-41-3,3-14-2", "13524"]
MINUTE = 60.0


def ready(basis: str, n: int) -> float:
    try:
        return seconds(lambda: Av(basis).of_length(n).unrank(10**4))
    except LimitError:
        return math.inf


def reach(basis: str) -> tuple[int, float]:
    """Longer and longer runs show the growth, and the last aims just under the minute."""
    runs = [(12, ready(basis, 12))]
    while runs[-1][1] < 4:
        n = runs[-1][0] + 1 + runs[-1][0] // 30 * 6
        runs.append((n, ready(basis, n)))
    (earlier, quicker), (n, time) = runs[-3], runs[-1]
    degree = math.log(time / quicker) / math.log(n / earlier)
    aim = int(n * (0.9 * MINUTE / time) ** (1 / degree))
    while (last := ready(basis, aim)) > MINUTE:
        aim -= 1 + aim // 30
    return aim, last


if __name__ == "__main__":
    print("| Basis | Length | Seconds |\n|---|---|---|")
    for basis in sys.argv[1:] or BASES:
        print("| `{}` | {} | {:.0f} |".format(basis, *reach(basis)), flush=True)
