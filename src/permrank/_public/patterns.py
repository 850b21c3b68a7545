"""The public functions of one pattern."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from permrank._notation.basis import read_pattern
from permrank._notation.mesh import shaded
from permrank._notation.permutation import read_permutation
from permrank._statistics.statistic import Statistic


def mesh(pattern: object, shading: Iterable[Sequence[int]]) -> str:
    """The text of a mesh pattern: one whose occurrences have no other entry in its shaded boxes.

    A box is its column and row, from 0 at the bottom left. One outside the grid raises ValueError.

    >>> mesh((3, 2, 4, 1), [(1, 4)])
    'mesh:3241:14'
    """
    return shaded(read_pattern(pattern), shading).spell_as_mesh()


def occurrences(pattern: object, perm: object) -> int:
    """How many times one pattern, of any kind, occurs in a permutation.

    For a classical one, this is `sum(standardize(c) == pattern for c in combinations(perm, k))`.

    >>> occurrences("132", "14253"), occurrences("1-32", "14253")
    (4, 3)
    """
    return Statistic("occurrences", read_pattern(pattern)).of(read_permutation(perm))
