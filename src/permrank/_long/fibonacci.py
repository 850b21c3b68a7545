"""Zeckendorf words, whose letters from the right are worth F(2), F(3), …, by divide and conquer.

A word's *value* uses those worths, and its *lower value* uses F(1), F(2), … instead. With h
letters put after it, it is worth F(h+1)·value + F(h)·lower value.
"""

from __future__ import annotations

from gmpy2 import fib, fib2, isqrt, mpz

LEAF_LETTERS = 90


def fibonacci(n: int) -> int:
    return int(fib(n))


def rank_zeckendorf(code: bytearray) -> int:
    return int(_values(code, 0, len(code))[0])


def unrank_zeckendorf(length: int, rank: int) -> bytearray:
    code = bytearray(length)
    worths = [int(fib(i + 2)) for i in range(LEAF_LETTERS)]
    pending = [(0, length, mpz(rank))]
    while pending:
        start, end, value = pending.pop()
        if end - start <= LEAF_LETTERS:
            rest = int(value)
            for at, worth in enumerate(reversed(worths[: end - start]), start):
                if rest >= worth:
                    code[at], rest = 1, rest - worth
            continue
        middle = (start + end) // 2
        upper, lower = fib2(end - middle + 1)
        head = value // (2 * upper - lower) + 1  # The Lucas number is within 1 of φ^h.
        while (worth := upper * head + lower * _lower_value(head)) > value:
            head -= 1
        pending += (start, middle, head), (middle, end, value - worth)
    return code


def _lower_value(value: mpz) -> mpz:
    """floor((value + 1) / φ), which is the lower value of the word with this value."""
    return (isqrt(5 * (value + 1) ** 2) - value - 1) // 2


def _values(code: bytearray, start: int, end: int) -> tuple[mpz, mpz]:
    if end - start <= LEAF_LETTERS:
        value = lower = 0
        for letter in code[start:end]:
            value, lower = value + lower + letter, value + letter
        return mpz(value), mpz(lower)
    middle = (start + end) // 2
    (head, lower_head), (tail, lower_tail) = (
        _values(code, start, middle),
        _values(code, middle, end),
    )
    upper, below = fib2(end - middle + 1)
    return (
        upper * head + below * lower_head + tail,
        below * head + (upper - below) * lower_head + lower_tail,
    )
