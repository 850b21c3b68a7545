"""The linear algebra of guessing: find one relation among some columns of numbers.

Ranks modulo a prime show whether there is a relation, and how few rows settle it. Only then is
anything solved over the integers. Columns that are independent modulo a prime are independent, so
"no relation" is a proof.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from flint import fmpq_mat, fmpz_mat, nmod_mat

PRIME = 2**61 - 1

Columns = Sequence[Sequence[int]]

ColumnsOf = Callable[[int], Columns]
"""For a degree, the columns that go with the unknown coefficients of that degree or less."""


class Relation(NamedTuple):
    coefficients: list[int]
    """One for each column, with no common divisor."""
    rows: int
    """It follows from so many of the first rows, and the others are still to be checked."""


def least_degree(columns_of: ColumnsOf, most: int) -> int | None:
    """The least degree at which the columns have a relation modulo the prime, if `most` has one.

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


def only_relation(columns: Columns) -> Relation | None:
    """None unless, modulo the prime, there is just one up to a factor."""
    modular = nmod_mat(fmpz_mat(columns), PRIME)
    rows, pivots = _independent(modular), _independent(modular.transpose())
    if len(pivots) != len(columns) - 1:
        return None
    (free,) = set(range(len(columns))) - set(pivots)
    square = fmpq_mat(len(rows), len(rows), [columns[j][i] for i in rows for j in pivots])
    wanted = fmpq_mat(len(rows), 1, [-columns[free][i] for i in rows])
    solution, denominator = square.solve(wanted).numer_denom()
    coefficients = [int(entry) for entry in solution.entries()]
    coefficients.insert(free, int(denominator))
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
