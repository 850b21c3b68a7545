"""Integers of any size to and from decimal text, whatever the interpreter's limit on digits."""

from __future__ import annotations

from permrank._limits import MAX_RANK_DIGITS, LimitError


def to_decimal(number: int) -> str:
    from gmpy2 import mpz

    return mpz(number).digits()


def from_decimal(digits: str) -> int:
    """The value of a string of ASCII digits."""
    from gmpy2 import mpz

    if len(digits) > MAX_RANK_DIGITS:
        raise LimitError(f"a rank has at most {MAX_RANK_DIGITS:,} digits, not {len(digits):,}")
    return int(mpz(digits))
