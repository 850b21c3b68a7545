"""The permutations with no long increasing subsequence, from Gessel's determinants.

If u(n) of length n have none longer than d, then D(d) = Σ u(n)·tⁿ/n!² is a Toeplitz determinant of
order d. Jacobi's identity for its minors gives D(d+1)·D(d−1) = D·(t·D′)′ − t·D′², where D = D(d).
"""

from __future__ import annotations

from operator import mul

from gmpy2 import divexact, mpz

from permrank._support.progress import report_share


def bounded_counts(longest: int, n: int) -> list[int]:
    """For each length up to n, how many have no increasing subsequence longer than `longest`."""
    terms = n + longest  # Each order has one term fewer than the one before.
    lower, counts = [mpz(1)] + [mpz(0)] * terms, [mpz(1)] * terms
    for order in range(1, longest):
        lower, counts = counts, _next_order(lower, counts)
        report_share((order / (longest - 1)) ** 2)
    return list(map(int, counts))


def _next_order(lower: list[mpz], counts: list[mpz]) -> list[mpz]:
    """With v for the order below and w for the one above, the identity at tⁿ is

        (n+1)²·Σ binom(n, i)²·w(i)·v(n−i) = Σ binom(n+1, i)²·(j−i)²·u(i)·u(j),

    where the second sum is over i < j with i + j = n + 1.
    """
    higher: list[mpz] = []
    squares = [mpz(1)]
    for n in range(len(counts) - 1):
        known = sum(map(mul, map(mul, higher, lower[n::-1]), squares))
        squares = _squared_binomials(n + 1)
        right = sum(
            counts[i] * counts[n + 1 - i] * (squares[i] * (n + 1 - 2 * i) ** 2)
            for i in range(n // 2 + 1)
        )
        higher.append(divexact(right, (n + 1) ** 2) - known)
    return higher


def _squared_binomials(n: int) -> list[mpz]:
    half = [mpz(1)]
    for i in range(1, n // 2 + 1):
        half.append(divexact(half[-1] * (n + 1 - i) ** 2, i * i))
    return half + half[: (n + 1) // 2][::-1]
