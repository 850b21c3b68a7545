"""The building blocks of the paper, on permutations in any notation. Results are 1-based."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import accumulate, pairwise
from typing import Any

from permrank._notation.permutation import read_permutation
from permrank._support.messages import brief_text


def direct_sum(*perms: object) -> tuple[int, ...]:
    """The permutations side by side, each above those before it.

    >>> direct_sum("21", "132")
    (2, 1, 3, 5, 4)
    """
    entries: list[int] = []
    for row in map(read_permutation, perms):
        least = len(entries) + 1
        entries += [entry + least for entry in row]
    return tuple(entries)


def skew_sum(*perms: object) -> tuple[int, ...]:
    """The permutations side by side, each below those before it.

    >>> skew_sum("21", "132")
    (5, 4, 1, 3, 2)
    """
    return direct_sum(*map(reverse, reversed(perms)))[::-1]


def standardize(values: Iterable[Any]) -> tuple[int, ...]:
    """The permutation whose entries are in the same relative order as some distinct values.

    >>> standardize([40, 7, 19.5])
    (3, 1, 2)
    """
    items = list(values)
    if isinstance(values, str) and not values.isalnum() and values:
        words = values.replace(",", " ").split()
        if not all(word.removeprefix("-").isdecimal() and len(word) < 100 for word in words):
            raise ValueError(f"cannot read {brief_text(values)} as a list of integers")
        items = list(map(int, words))
    order = sorted(range(len(items)), key=items.__getitem__)
    for low, high in pairwise(order):
        if not items[low] < items[high]:
            raise ValueError(f"the values at indices {low} and {high} are equal or have no order")
    return inverse(order)


def reverse(perm: object) -> tuple[int, ...]:
    """The entries from right to left.

    >>> reverse("2314")
    (4, 1, 3, 2)
    """
    return tuple(entry + 1 for entry in reversed(read_permutation(perm)))


def complement(perm: object) -> tuple[int, ...]:
    """Each entry v replaced by n + 1 − v.

    >>> complement("2314")
    (3, 2, 4, 1)
    """
    row = read_permutation(perm)
    return tuple(len(row) - entry for entry in row)


def inverse(perm: object) -> tuple[int, ...]:
    """The position of each value.

    >>> inverse("2314")
    (3, 1, 2, 4)
    """
    row = read_permutation(perm)
    positions = [0] * len(row)
    for position, entry in enumerate(row, 1):
        positions[entry] = position
    return tuple(positions)


def left_to_right_maxima(perm: object) -> tuple[int, ...]:
    """The indices, from 0, of the entries that are greater than all those before them.

    >>> left_to_right_maxima("2153746")
    (0, 2, 4)
    """
    row = read_permutation(perm)
    return tuple(i for i, top in enumerate(accumulate(row, max)) if row[i] == top)
