"""Catalan and ballot numbers."""

from __future__ import annotations

import math

from permrank._support.arguments import at_least, integer
from permrank._support.limits import check_ranked_length


def catalan(n: int) -> int:
    """The number of Dyck words of 2n letters: binom(2n, n) / (n + 1), for n up to 10**7.

    >>> [catalan(n) for n in range(8)]
    [1, 1, 2, 5, 14, 42, 132, 429]
    """
    n = at_least(0, n, "n")
    return ballot(n, n)


def ballot(i: int, j: int) -> int:
    """The number of words of i ups and j downs with no prefix that has more downs than ups.

    It is binom(i+j, i)·(i−j+1)/(i+1) for 0 ≤ j ≤ i ≤ 10**7, and 0 unless 0 ≤ j ≤ i.

    >>> [ballot(4, j) for j in range(6)]
    [1, 4, 9, 14, 14, 0]
    """
    i, j = integer(i, "i"), integer(j, "j")
    if not 0 <= j <= i:
        return 0
    check_ranked_length(i)
    if j < 300:  # Quicker than importing gmpy2.
        return math.comb(i + j, j) * (i - j + 1) // (i + 1)
    from permrank._long.bigint import binomial

    return int(binomial(i + j, j) * (i - j + 1) // (i + 1))
