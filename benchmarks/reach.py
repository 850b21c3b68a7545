"""How far the 56 classes with two patterns of length four reach, within the default memory.

python benchmarks/reach.py
"""

import math

from any_basis import permuta_time
from classes import TWO_FOURS, up_to_symmetry, within

READY = "perms = Av({!r}).of_length({}, order='any'); perms.size and perms[perms.size // 3]; "
READY += "print(perms.order)"
SAMPLED = "perms = Av({!r}).of_length({}); perms.size and perms.random()"


def main() -> None:
    unit, table = permuta_time(), []
    print("\n| Basis | Order | Ready at n=100 | At n=300 | Counted and sampled at n=100 |")
    print("|---|---|---|---|---|")
    for basis in up_to_symmetry(TWO_FOURS):
        short, order = within(3 * unit, READY.format(basis, 100))
        long = within(6 * unit, READY.format(basis, 300))[0] if short < unit else math.inf
        sampled = within(3 * unit, SAMPLED.format(basis, 100))[0]
        table.append([time / unit for time in (short, long, sampled)])
        cells = [f"{time:.2g}" if time < math.inf else "–" for time in table[-1]]
        print(f"| {basis} | {order.removeprefix('insertion-')} | {' | '.join(cells)} |", flush=True)
    reached = [sum(row[i] <= limit for row in table) for i, limit in enumerate((1, 6, 3))]
    print("| Classes within P, 6 P and 3 P | | {} | {} | {} |".format(*reached))


if __name__ == "__main__":
    main()
