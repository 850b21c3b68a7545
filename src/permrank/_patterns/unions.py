"""The basis of a union of two classical classes: the least permutations outside both.

Such a permutation holds a pattern of each basis, and has no entry beside those two occurrences. So
it is one of their *merges*, and a merge is least if each entry's removal puts it in a class.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations, product
from math import comb
from typing import Any

import numpy as np

from permrank._native import Counter, measure_batch
from permrank._patterns.basis import Checker, to_native
from permrank._patterns.pattern import Basis, Pattern
from permrank._patterns.row import checked_row
from permrank._support.arguments import usable_cores
from permrank._support.limits import MAX_MERGES, MAX_PATTERN_LENGTH, MAX_PATTERNS, LimitError

Shared = tuple[tuple[int, int], ...]
"""For each entry that two patterns share, its place in the one and in the other."""


def union_basis(first: Basis, second: Basis) -> Basis:
    """It is minimal and sorted."""
    outside = [*_holding(first, second), *_holding(second, first)]
    pairs = [[each for each in basis if each not in outside] for basis in (first, second)]
    _check_size(*pairs)
    least: set[tuple[int, ...]] = set()
    for rows in _candidates(outside, *pairs):
        least.update(map(tuple, (_least(rows, first, second) + 1).tolist()))
        if len(least) > MAX_PATTERNS:
            raise LimitError(f"the union's basis has more than {MAX_PATTERNS:,} patterns")
    if any(len(entries) > MAX_PATTERN_LENGTH for entries in least):
        raise LimitError(f"the union's basis has a pattern of over {MAX_PATTERN_LENGTH} entries")
    return tuple(sorted(map(Pattern, least), key=Pattern.sort_key))


def _holding(patterns: Basis, others: Basis) -> list[Pattern]:
    """These are outside both classes already, so no merge of one is least."""
    checker = Checker(others)
    return [pattern for pattern in patterns if checker.find(checked_row(pattern.entries))]


def _check_size(first: list[Pattern], second: list[Pattern]) -> None:
    merges = 0
    for one, other in product(first, second):
        merges += 1000 + comb(len(one.entries) + len(other.entries), len(one.entries)) ** 2
        if merges > MAX_MERGES:
            raise LimitError(
                f"a union is found from at most {MAX_MERGES:,} ways to merge two patterns, "
                "which allows about eight patterns of length five in each basis"
            )


def _candidates(
    outside: list[Pattern], first: list[Pattern], second: list[Pattern]
) -> Iterator[Any]:
    """Arrays of rows, with entries from 0."""
    for pattern in outside:
        yield np.array([pattern.entries], np.uint32) - 1
    for one, other in product(first, second):
        lengths = len(one.entries), len(other.entries)
        for length in range(max(lengths) + 1, sum(lengths) + 1):
            if merges := list(_merges(one.entries, other.entries, length)):
                yield np.concatenate(merges)


def _merges(one: tuple[int, ...], other: tuple[int, ...], length: int) -> Iterator[Any]:
    """The positions are shared out in some way, and so are the values. The two must agree on which
    entries are shared."""
    ranks, other_ranks = ([entry - 1 for entry in each] for each in (one, other))
    ways = _ways_to_share(len(one), len(other), length)
    for shared, (positions, other_positions) in ways.items():
        in_values = tuple(sorted((ranks[i], other_ranks[j]) for i, j in shared))
        if in_values in ways:
            values, other_values = ways[in_values]
            rows = np.empty((len(positions), len(values), length), np.uint32)
            for row, own, others in zip(rows, positions, other_positions, strict=True):
                row[:, own], row[:, others] = values[:, ranks], other_values[:, other_ranks]
            yield rows.reshape(-1, length)


@lru_cache(maxsize=32)
def _ways_to_share(size: int, other_size: int, length: int) -> dict[Shared, tuple[Any, Any]]:
    """Two subsets of these sizes that cover range(length), as rows of two arrays."""
    ways: defaultdict[Shared, list[tuple[tuple[int, ...], list[int]]]] = defaultdict(list)
    for own in combinations(range(length), size):
        rest = set(range(length)) - set(own)
        for common in combinations(own, size + other_size - length):
            others = sorted({*rest, *common})
            ways[tuple((own.index(x), others.index(x)) for x in common)].append((own, others))
    return {
        shared: (np.array([own for own, _ in each]), np.array([others for _, others in each]))
        for shared, each in ways.items()
    }


def _least(rows: Any, first: Basis, second: Basis) -> Any:
    length = rows.shape[1]
    for at in range(length if length > 1 else 0):
        shorter = np.delete(rows, at, axis=1)
        shorter = np.ascontiguousarray(shorter - (shorter > rows[:, at, None]), np.uint32)
        is_outside = _holds(shorter, first)
        is_outside[is_outside] = _holds(shorter[is_outside], second)
        rows = rows[~is_outside]
    return rows


def _holds(rows: Any, basis: Basis) -> Any:
    counts = np.zeros((len(basis), len(rows)), np.int64)
    if len(rows):
        measure_batch([Counter(to_native(each)) for each in basis], rows, counts, usable_cores())
    return counts.any(axis=0)
