"""Decimal text of long numbers, in pieces short enough for Ctrl-C to get between them."""

from __future__ import annotations

from gmpy2 import mpz

from permrank._long.bigint import divide, multiply

PIECE_DIGITS = 2_000_000


def write_decimal(number: int) -> str:
    """The digits of a natural number."""
    pieces = [mpz(number)]
    for power in reversed(_powers(pieces[0].num_digits())):
        pieces = [half for piece in pieces for half in divide(piece, power)]
    if len(pieces) == 1:
        return str(pieces[0].digits())
    return "".join(piece.digits().zfill(PIECE_DIGITS) for piece in pieces).lstrip("0")


def read_decimal(digits: str) -> int:
    ends = range(len(digits), 0, -PIECE_DIGITS)
    pieces = [mpz(digits[max(end - PIECE_DIGITS, 0) : end]) for end in ends]
    for power in _powers(len(digits)):
        pairs = zip(pieces[::2], [*pieces[1::2], mpz(0)], strict=False)
        pieces = [low + multiply(high, power) for low, high in pairs]
    return int(pieces[0])


def _powers(digits: int) -> list[mpz]:
    """The powers of ten that halve a number of so many digits, down to single pieces."""
    powers: list[mpz] = []
    while PIECE_DIGITS << len(powers) < digits:
        powers.append(multiply(powers[-1], powers[-1]) if powers else mpz(10) ** PIECE_DIGITS)
    return powers
