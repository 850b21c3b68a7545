"""A far term of a recurrence with constant coefficients, by Fiduccia's powering.

If x^m = Σ rᵢ·xⁱ modulo the characteristic polynomial, then a(m + k) = Σ rᵢ·a(i + k) for every k.
"""

from __future__ import annotations

from collections.abc import Sequence

from gmpy2 import mpz

from permrank._long.bigint import multiply
from permrank._long.series import dot, signed_fields, signed_pack
from permrank._support.limits import refused
from permrank._support.messages import brief_bytes
from permrank._support.phrases import MAX_MEMORY, Phrase
from permrank._support.progress import report_share

_BYTES_PER_BIT = 4
"""What a squaring needs, with GMP's scratch space, for each bit of the polynomial."""

_STEPS_AHEAD = 5
"""A squaring doubles the bits, so the need of the last is known this many before it."""


def far_term(denominator: Sequence[int], first: Sequence[int], n: int, max_memory: int) -> int:
    """a(n), where Σ denominator[i]·a(m − i) = 0 from m = d on, and `first` has 2d terms.

    The degree d is at least 1, and the denominator starts with 1.
    """
    degree, half = len(denominator) - 1, n // 2
    power = [mpz(1)]
    for step in reversed(range(half.bit_length())):
        bits = max(coefficient.bit_length() for coefficient in power)
        needed = _BYTES_PER_BIT * degree * bits << (step if step <= _STEPS_AHEAD else 0)
        if needed > max_memory:
            budget = Phrase(MAX_MEMORY, f", {brief_bytes(max_memory)}")
            raise refused(
                Phrase("the count at this length needs more than ", budget),
                f"about {brief_bytes(needed)} would do" if step <= _STEPS_AHEAD else "",
            )
        power = _squared(power, bits)
        if half >> step & 1:
            power.insert(0, mpz(0))
        _reduce(power, denominator)
        report_share(0.5 ** (step + 1))  # Each step is as much work as all those before.
    # The last squaring would be the dearest, and d products take its place.
    total = mpz(0)
    for at, coefficient in enumerate(power, n % 2):
        total += multiply(coefficient, dot(power, first[at:]))
    return int(total)


def _squared(coefficients: list[mpz], bits: int) -> list[mpz]:
    """One product of integers, in which each coefficient has a field of its own (Kronecker)."""
    width = 2 * bits + len(coefficients).bit_length() + 2
    packed = signed_pack(coefficients, width)
    return signed_fields(multiply(packed, packed), width, 2 * len(coefficients) - 1)


def _reduce(coefficients: list[mpz], denominator: Sequence[int]) -> None:
    weights = [(i, mpz(weight)) for i, weight in enumerate(denominator) if i and weight]
    while len(coefficients) >= len(denominator):
        top = coefficients.pop()
        for i, weight in weights:
            coefficients[-i] -= weight * top
