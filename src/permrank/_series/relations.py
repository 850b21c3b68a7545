"""The linear algebra of guessing: find one relation among some columns of numbers.

Ranks modulo a prime show whether there is a relation, and how few rows settle it. Only then is
anything solved over the integers. Columns that are independent modulo a prime are independent, so
"no relation" is a proof.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from flint import nmod_mat

from permrank._series.residues import PRIME
from permrank._series.solving import solution

Columns = Sequence[Sequence[int]]

ColumnsModulo = Callable[[int | None], Columns]
"""Gives them modulo a prime, or with None as they are."""


class Relation(NamedTuple):
    coefficients: list[int]
    """One for each column, with no common divisor."""
    rows: int
    """It follows from so many of the first rows. The caller must check it exactly."""


def least_degree(columns_of: Callable[[int], Columns], most: int) -> int | None:
    """The least degree at which the columns have a relation modulo `PRIME`, if `most` has one.

    A relation of degree d gives one for each shift up to `most`, so the nullity is a first guess.
    """
    if not (nullity := _nullity(columns_of(most))):
        return None
    degree = max(most + 1 - nullity, 0)
    while not _nullity(columns_of(degree)):  # The relations were not all shifts of one.
        degree += 1
    return degree


def _nullity(columns: Columns) -> int:
    return len(columns) - int(nmod_mat(columns, PRIME).rank())


def only_relation(columns_modulo: ColumnsModulo, bits: int) -> Relation | None:
    """None unless there is just one up to a factor. No entry has more than so many bits."""
    modular = nmod_mat(columns_modulo(PRIME), PRIME)
    rows, pivots = _independent(modular), _independent(modular.transpose())
    if len(pivots) != modular.nrows() - 1:
        return None
    (free,) = set(range(modular.nrows())) - set(pivots)

    def system(prime: int | None) -> tuple[Columns, Columns]:
        columns = columns_modulo(prime)
        square = [[columns[j][i] for j in pivots] for i in rows]
        return square, [[-columns[free][i]] for i in rows]

    *coefficients, denominator = solution(system, len(rows), bits)
    coefficients.insert(free, denominator)
    return Relation(coefficients, max(rows, default=0) + 1)


def _independent(matrix: nmod_mat) -> list[int]:
    """The columns of this matrix that do not depend on earlier ones."""
    echelon, rank = matrix.rref()
    found, column = [], 0
    for row in range(rank):
        while not int(echelon[row, column]):
            column += 1
        found.append(column)
    return found
