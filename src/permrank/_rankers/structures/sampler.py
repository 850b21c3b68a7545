"""A sampler that is all native, seen through a symmetry."""

from __future__ import annotations

from typing import Any

from permrank._native import Kernel, View
from permrank._patterns.symmetry import IDENTITY, Symmetry
from permrank._rankers.contract import Key, Sampler

SET_UP_WORK = 20_000
"""The work of making one."""


class KernelSampler(Sampler):
    """The kernel is for the image of the class."""

    def __init__(self, kernel: Kernel, symmetry: Symmetry = IDENTITY) -> None:
        self._views = [View(kernel, *symmetry, False, base) for base in (0, 1)]

    def sample_into(self, out: Any, key: Key, draws: range, base: int, threads: int) -> None:
        self._views[base].sample(key, draws.start, False, out, threads)
