"""Whether some chains agree, by Gelman and Rubin's split R̂ on every named statistic.

Agreement is evidence that the chains have forgotten their starts. It is no proof.
"""

from __future__ import annotations

import math
from itertools import permutations
from typing import NamedTuple

import numpy as np

from permrank._patterns.pattern import Pattern
from permrank._statistics.batches import Array, measured
from permrank._statistics.catalogue import OF_PERMUTATIONS
from permrank._statistics.statistic import LENGTH, Statistic

STATISTICS = (
    *(Statistic(name) for name in OF_PERMUTATIONS if name != LENGTH.name),
    *(Statistic("occurrences", Pattern(entries)) for entries in permutations((1, 2, 3))),
)

MOST_R_HAT = 1.1
"""Each half of a chain is then worth about five independent members."""

MOST_DRIFT = 0.2
"""R̂ would pass chains that all creep one way by most of a standard deviation. This is twice what
chance gives at the greatest R̂."""

FIRST_ROUNDS, _MOST_ROUNDS = 144, 288
"""A trace is compared once it has so many rounds, and thinned once it has so many."""


class Comparison(NamedTuple):
    """Of the chains on one statistic."""

    statistic: Statistic
    r_hat: float
    drift: float
    """From the first halves to the second, in standard deviations."""
    memory: float
    """The moves that are worth one independent member."""

    @property
    def excess(self) -> float:
        """They agree if this is at most 1."""
        return max((self.r_hat - 1) / (MOST_R_HAT - 1), self.drift / MOST_DRIFT)


class Trace:
    """The members of each chain and their statistics, at even intervals since its start."""

    def __init__(self, chains: int, interval: int) -> None:
        self.interval = interval
        """The moves from one round to the next."""
        self._values = np.empty((len(STATISTICS), 0, chains))
        self._members: list[Array] = []

    @property
    def rounds(self) -> int:
        return int(self._values.shape[1])

    @property
    def moves(self) -> int:
        return self.rounds * self.interval

    @property
    def _compared(self) -> int:
        """An even number of the last rounds. The first third of each chain is left out."""
        return 2 * (self.rounds // 3)

    def add(self, rows: Array, threads: int) -> None:
        """Some whole rounds, each with a member for each chain."""
        statistics, _, chains = self._values.shape
        values = np.reshape(measured(STATISTICS, rows, threads), (statistics, -1, chains))
        self._values = np.concatenate([self._values, values], axis=1)
        self._members += np.split(rows, len(rows) // chains)
        if self.rounds == _MOST_ROUNDS:
            self._values, self.interval = self._values[:, 1::2], 2 * self.interval
            self._members = [each.copy() for each in self._members[1::2]]  # Not views of the rest.

    def compared_rounds(self, moves: int) -> Array:
        """The last round, and then compared ones before it, at least so many moves apart."""
        compared = self._members[-self._compared :]
        return np.concatenate(compared[:: -math.ceil(moves / self.interval)])

    def comparisons(self) -> list[Comparison]:
        """The compared rounds of each chain are split in halves."""
        half = self._compared // 2
        return [
            compare(statistic, values[-self._compared :].reshape(2, half, -1), self.interval)
            for statistic, values in zip(STATISTICS, self._values, strict=True)
        ]


def compare(statistic: Statistic, halves: Array, interval: int) -> Comparison:
    """`halves` is indexed by the half, the round and the chain."""
    means = halves.mean(axis=1)
    within, between = float(halves.var(axis=1).mean()), float(means.var(ddof=1))
    if not (variance := within + between):
        return Comparison(statistic, 1, 0, 0)
    r_hat = math.sqrt(variance / within) if within else math.inf
    drift = abs(float(np.mean(means[1] - means[0]))) / math.sqrt(variance)
    # The mean of m independent members has 1/m of their variance.
    return Comparison(statistic, r_hat, drift, halves.shape[1] * interval * between / variance)
