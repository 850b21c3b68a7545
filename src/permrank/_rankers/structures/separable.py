"""Separable permutations: the large Schröder numbers, and samples from trees at every length."""

from __future__ import annotations

from collections.abc import Iterator

from permrank._native import SeparableSampler
from permrank._patterns.pattern import Basis, Pattern
from permrank._rankers.contract import Sampler
from permrank._rankers.kernel import KernelSampler
from permrank._rankers.offers import Offer, Request
from permrank._rankers.structures.recurrence import Recurrence


def is_separable(basis: Basis) -> bool:
    """The class is its own image in every symmetry."""
    return set(basis) == {Pattern((2, 4, 1, 3)), Pattern((3, 1, 4, 2))}


COUNTS = Recurrence(is_separable, lambda n: (n, 6 * n - 9, 3 - n))


def samples(request: Request) -> Iterator[Offer[Sampler]]:
    n = request.n
    if is_separable(request.basis):
        yield Offer(lambda: KernelSampler(SeparableSampler(n)), KernelSampler.SET_UP_WORK, 70 * n)
