"""Merging the states of an automaton, or the unknowns of a system, that nothing tells apart."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import TypeVar

Signature = TypeVar("Signature", bound=Hashable)


def coarsest(
    count: int, signatures: Callable[[Sequence[int]], Iterable[Signature]]
) -> tuple[list[int], list[Signature]]:
    """The block of each of so many items, and the signature of each block.

    Given the blocks so far, `signatures` says of each item how it is made of blocks. Item 0 is in
    block 0.
    """
    blocks = [0] * count
    while True:
        numbers: dict[Signature, int] = {}
        finer = [numbers.setdefault(each, len(numbers)) for each in signatures(blocks)]
        if finer == blocks:
            return blocks, list(numbers)
        blocks = finer
