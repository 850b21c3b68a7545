"""Integers from their residues modulo primes of one word."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count

PRIME = 2**61 - 1


def word_primes() -> Iterator[int]:
    """From `PRIME` up. FLINT's test is a proof below 2⁶⁴."""
    from flint import fmpz

    return (number for number in count(PRIME, 2) if fmpz(number).is_prime())


def joined(numbers: Sequence[int], modulus: int, residues: Sequence[int], prime: int) -> list[int]:
    """The numbers nearest 0 that agree with these modulo `modulus`, and have those residues."""
    inverse, half = pow(modulus, -1, prime), prime // 2
    return [
        number + modulus * (((residue - number) % prime * inverse + half) % prime - half)
        for number, residue in zip(numbers, residues, strict=True)
    ]
