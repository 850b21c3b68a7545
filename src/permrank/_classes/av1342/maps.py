"""The series in z behind lex order on Av(1342) and its relatives. slots.py derives them.

H counts the class. Q(u) counts the rooted bipartite maps, with u for half the degree of the outer
face, and F(u) = 1 / (1 − z·u·Q) counts the members of Av(2431), with u for their cuts.
"""

from __future__ import annotations

from collections.abc import Iterator
from operator import add, sub

from permrank._long.series import ONE, ZERO, Series, product


def columns(n: int) -> Iterator[tuple[Series, Series]]:
    """f(k) and q(k), the coefficients of uᵏ in F and Q, up to zⁿ and for each k from 0 to n.

    Both start at zᵏ. With d(k) = f(k) / H, they follow q(k+1) = q(k) − d(k) and, from k = 3 on,

        (k+2)·f(k) = (2k+1)(1+z)·f(k−1) − (k−1)((1+z)²·f(k−2) + 4z·d(k−2)) + (4k−10)·z·d(k−3).
    """
    maps, zero = map_counts(n), [ZERO] * (n + 1)
    q = [ONE, *zero[1:]]
    firsts = q, _raised(q), _raised(_raised(list(map(add, q, maps))))
    fs: list[Series] = []
    ds: list[Series] = []
    for k in range(n + 1):
        f = firsts[k] if k < 3 else _next_column(k, fs, ds)
        yield f, q
        d = list(map(sub, f, zero[: k + 1] + product(f[k:], maps, n - k)))  # 1/H = 1 − z·Q(1)
        fs, ds, q = [*fs[-1:], f], [*ds[-2:], d], list(map(sub, q, d))


def _next_column(k: int, fs: list[Series], ds: list[Series]) -> Series:
    parts = _widened(fs[-1]), _widened(_widened(fs[-2])), _raised(ds[-2]), _raised(ds[-3])
    return [
        ((2 * k + 1) * a - (k - 1) * (b + 4 * c) + (4 * k - 10) * d) // (k + 2)
        for a, b, c, d in zip(*parts, strict=True)
    ]


def map_counts(n: int) -> Series:
    """Q(1), by Tutte's formula."""
    counts = [ONE, ONE]
    for edges in range(2, n + 1):
        counts.append((8 * edges - 4) * counts[-1] // (edges + 2))
    return counts[: n + 1]


def _raised(series: Series) -> Series:
    """Times z."""
    return [ZERO, *series[:-1]]


def _widened(series: Series) -> Series:
    """Times 1 + z."""
    return list(map(add, series, _raised(series)))
