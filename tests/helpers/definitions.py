"""The built-in statistics of a permutation of 1…n, from their definitions."""

from functools import cache
from itertools import combinations, pairwise

from helpers import reference


def triples(p):
    return zip(p, p[1:], p[2:], strict=False)


def arcs(p):
    """Each pair of positions i < j, with their entries."""
    return combinations(enumerate(p, 1), 2)


def cycles(p):
    def orbit(start):
        found = [start]
        while p[found[-1] - 1] != start:
            found.append(p[found[-1] - 1])
        return frozenset(found)

    return len(set(map(orbit, p)))


def longest_increasing(p):
    ending_at = {}
    for entry in p:
        ending_at[entry] = 1 + max((k for last, k in ending_at.items() if last < entry), default=0)
    return max(ending_at.values(), default=0)


def is_simple(p):
    spans = combinations(range(len(p) + 1), 2)
    blocks = (p[i:j] for i, j in spans if 1 < j - i < len(p))
    return all(max(block) - min(block) >= len(block) for block in blocks)


STATISTICS = {
    "inversions": lambda p: sum(a > b for a, b in combinations(p, 2)),
    "descents": lambda p: sum(a > b for a, b in pairwise(p)),
    "ascents": lambda p: sum(a < b for a, b in pairwise(p)),
    "major_index": lambda p: sum(i for i, (a, b) in enumerate(pairwise(p), 1) if a > b),
    "excedances": lambda p: sum(v > i for i, v in enumerate(p, 1)),
    "fixed_points": lambda p: sum(v == i for i, v in enumerate(p, 1)),
    "peaks": lambda p: sum(a < b > c for a, b, c in triples(p)),
    "valleys": lambda p: sum(a > b < c for a, b, c in triples(p)),
    "inverse_descents": lambda p: sum(p.index(v) > p.index(v + 1) for v in range(1, len(p))),
    "left_to_right_maxima": lambda p: sum(v == max(p[: i + 1]) for i, v in enumerate(p)),
    "right_to_left_maxima": lambda p: sum(v == max(p[i:]) for i, v in enumerate(p)),
    "left_to_right_minima": lambda p: sum(v == min(p[: i + 1]) for i, v in enumerate(p)),
    "right_to_left_minima": lambda p: sum(v == min(p[i:]) for i, v in enumerate(p)),
    "cycles": cycles,
    "longest_increasing_subsequence": longest_increasing,
    "longest_decreasing_subsequence": lambda p: longest_increasing(p[::-1]),
    "first_entry": lambda p: p[0] if p else 0,
    "last_entry": lambda p: p[-1] if p else 0,
    "position_of_max": lambda p: p.index(len(p)) + 1 if p else 0,
    "position_of_min": lambda p: p.index(1) + 1 if p else 0,
    "displacement": lambda p: sum(abs(v - i) for i, v in enumerate(p, 1)),
    "crossings": lambda p: sum(j <= a < b or a < b < i for (i, a), (j, b) in arcs(p)),
    "nestings": lambda p: sum(j <= b < a or b < a < i for (i, a), (j, b) in arcs(p)),
    "is_even": lambda p: sum(a > b for a, b in combinations(p, 2)) % 2 == 0,
    "is_centrosymmetric": lambda p: p == tuple(len(p) + 1 - v for v in reversed(p)),
    "components": lambda p: sum(max(p[:i]) == i for i in range(1, len(p) + 1)),
    "n": len,
    "is_simple": is_simple,
    "is_involution": lambda p: all(p[v - 1] == i for i, v in enumerate(p, 1)),
    "is_up_down": lambda p: all((a < b) == (i % 2 == 0) for i, (a, b) in enumerate(pairwise(p))),
    "is_down_up": lambda p: all((a > b) == (i % 2 == 0) for i, (a, b) in enumerate(pairwise(p))),
}


@cache
def value(name, perm):
    if name in STATISTICS:
        return int(STATISTICS[name](perm))
    return reference.occurrences(perm, name.removeprefix("occurrences:"))
