"""Integers of any size to and from decimal text, whatever the interpreter's limit on digits."""

from __future__ import annotations

from permrank._support.limits import MAX_RANK_DIGITS, LimitError

_SHORT = 600
"""The interpreter's limit cannot be set below 640 digits."""


def to_decimal(number: int) -> str:
    if number.bit_length() < 3 * _SHORT:
        return str(number)
    from permrank._long.decimal import write_decimal

    return f"-{write_decimal(-number)}" if number < 0 else write_decimal(number)


def from_decimal(digits: str) -> int:
    """The value of a string of ASCII digits."""
    if len(digits) < _SHORT:
        return int(digits)
    if len(digits) > MAX_RANK_DIGITS:
        raise LimitError(f"a rank has at most {MAX_RANK_DIGITS:,} digits, not {len(digits):,}")
    from permrank._long.decimal import read_decimal

    return read_decimal(digits)
