"""Runs of steps, joined in a product tree.

Ranking is arithmetic coding: each step adds a fraction of the current count, the *weight*, to the
rank, and scales the weight by a fraction. A run of steps does the same, with longer fractions.
"""

from __future__ import annotations

from typing import NamedTuple

from gmpy2 import bit_scan1, divexact, mpz

import permrank._native as _native
from permrank._long.bigint import both, interruptibly, load, load_product, multiply

_GUARD_BITS = 64

Leaf = tuple[bytes, bytes, bytes]


class Run(NamedTuple):
    """Adds weight·offset/divisor to the rank, and scales the weight by factor/divisor."""

    factor: mpz
    divisor: mpz
    offset: mpz

    def apply(self, weight: mpz) -> tuple[mpz, mpz]:
        """What the run adds to the rank, and the new weight, each to the nearest integer.

        The error before rounding is below 2⁻⁴⁰, so a result that is an integer is exact.
        """
        factor, divisor, offset = self._truncated(weight)
        point = divisor.bit_length() + _GUARD_BITS
        bits = weight.bit_length()
        unit = interruptibly(4 * bits, lambda: (weight << point) // divisor)
        added, scaled = both(bits + point, lambda: unit * offset, lambda: unit * factor)
        return ((added >> point - 1) + 1) >> 1, ((scaled >> point - 1) + 1) >> 1

    def follow(self, rest: mpz, weight: mpz) -> tuple[mpz, mpz]:
        """A rounded rest and weight after the run, with no division.

        Both come out scaled by the same number between 1/2 and 1, which widens no error.
        """
        factor, divisor, offset = self._truncated(weight)
        point = divisor.bit_length()
        noise = max(0, point - factor.bit_length() - _GUARD_BITS)
        scaled, added = both(
            weight.bit_length() + point, lambda: rest * divisor, lambda: weight * offset
        )
        weight = multiply(weight >> noise, factor) >> point - noise
        return max(scaled - added, mpz(0)) >> point, weight

    def _truncated(self, weight: mpz) -> tuple[mpz, mpz, mpz]:
        noise = self.divisor.bit_length() - weight.bit_length() - _GUARD_BITS
        if noise <= 0:
            return self
        return self.factor >> noise, self.divisor >> noise, self.offset >> noise


def leaf_run(leaf: Leaf) -> Run:
    return _without_twos(*map(load, leaf))


def joined(first: Run, second: Run, pieces: list[bytes]) -> Run:
    """The pieces make a common factor of the first run's factor and the second one's divisor."""
    factor, divisor, offset = first
    next_factor, next_divisor, next_offset = second
    if pieces:
        common = load_product(pieces)
        factor, next_divisor = divexact(factor, common), divexact(next_divisor, common)
    (new_factor, later), (new_divisor, earlier) = both(
        2 * (divisor.bit_length() + next_divisor.bit_length()),
        lambda: (factor * next_factor, factor * next_offset),
        lambda: (divisor * next_divisor, offset * next_divisor),
    )
    return _without_twos(new_factor, new_divisor, earlier + later)


def _without_twos(factor: mpz, divisor: mpz, offset: mpz) -> Run:
    twos = bit_scan1(factor | divisor | offset) or 0
    return Run(factor >> twos, divisor >> twos, offset >> twos)


class RunStack:
    """Consecutive runs, joined while neighbours are of similar size.

    The walk's ledger mirrors the stack, and names the common factor that each join cancels. That
    keeps a run of L steps out of n near L·log(n/L) bits, in place of L·log(n).
    """

    def __init__(self, walk: _native.Walk) -> None:
        self._walk = walk
        self._runs: list[Run] = []
        self.bits = 0

    def __len__(self) -> int:
        return len(self._runs)

    def push_leaf(self, leaf: Leaf, floor: int) -> None:
        self._push(leaf_run(leaf), floor)

    def push(self, run: Run, floor: int) -> None:
        """Push a run that the ledger knows nothing about."""
        self._walk.push_run(run.divisor.bit_length())
        self._push(run, floor)

    def balance(self, floor: int) -> None:
        """Join the top runs, above the first `floor`, while they are of similar size."""
        while self._walk.should_join(floor):
            self._join()

    def collapse(self, floor: int) -> Run:
        """Join all the runs above the first `floor`, and leave the result on the stack."""
        while len(self._runs) > floor + 1:
            self._join()
        return self._runs[-1]

    def take(self) -> Run:
        """Empty the stack into one run."""
        run = self.collapse(0)
        self._walk.clear()
        self._runs, self.bits = [], 0
        return run

    def _push(self, run: Run, floor: int) -> None:
        self._runs.append(run)
        self.bits += run.divisor.bit_length()
        self.balance(floor)

    def _join(self) -> None:
        first, second = self._runs[-2:]
        run = joined(first, second, self._walk.join())
        self._runs[-2:] = [run]
        self.bits += run.divisor.bit_length()
        self.bits -= first.divisor.bit_length() + second.divisor.bit_length()
