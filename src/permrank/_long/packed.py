"""Power series as single integers: their values at x = 2^width, modulo a power of x.

That respects sums and products, so only the coefficients that are read need to fit the width.
"""

from __future__ import annotations

from gmpy2 import f_mod_2exp, mpz

from permrank._long.series import ONE, Series, fields


class Packed:
    def __init__(self, value: int | mpz, bits: int) -> None:
        self.value, self.bits = f_mod_2exp(mpz(value), bits), bits

    def coefficients(self, terms: int) -> Series:
        """It takes the number that it holds."""
        return fields(self.value, self.bits // terms, terms)

    def __add__(self, other: Packed) -> Packed:
        return Packed(self.value + other.value, self.bits)

    def __mul__(self, other: Packed) -> Packed:
        return Packed(_product(self.value, other.value, self.bits), self.bits)

    def repeating(self, step: Packed) -> Packed:
        if not self.value or not step.value:
            return self
        return Packed(_quotient(self.value, 1 - step.value, self.bits), self.bits)


def root(constant: Packed, linear: Packed, quadratic: Packed) -> Packed:
    """The p with p = constant + linear·p + quadratic·p². Newton's steps double its correct bits."""
    if not quadratic.value:
        return constant.repeating(linear)
    p, known = mpz(0), 1
    for bits in _doublings(constant.bits):
        curve = _product(quadratic.value, p, bits)
        error = f_mod_2exp(constant.value - p + _product(linear.value + curve, p, bits), bits)
        p += _quotient(error >> known, 1 - linear.value - 2 * curve, bits - known) << known
        known = bits
    return Packed(p, constant.bits)


def _doublings(bits: int) -> list[int]:
    """Precisions from 2 up to this one, each at most twice the one before."""
    return [-(-bits >> halvings) for halvings in reversed(range((bits - 1).bit_length()))]


def _product(first: mpz, second: mpz, bits: int) -> mpz:
    return f_mod_2exp(f_mod_2exp(first, bits) * f_mod_2exp(second, bits), bits)


def _quotient(dividend: mpz, divisor: mpz, bits: int) -> mpz:
    """Modulo 2^bits, for an odd divisor. The inverse is needed only to half the bits."""
    inverse, known, half = ONE, 1, -(-bits // 2)
    for wanted in _doublings(half):
        error = _product(divisor, inverse, wanted) >> known
        inverse = f_mod_2exp(inverse - (_product(error, inverse, wanted - known) << known), wanted)
        known = wanted
    low = _product(dividend, inverse, half)
    rest = (dividend - _product(divisor, low, bits)) >> half
    return low + (_product(rest, inverse, bits - half) << half)
