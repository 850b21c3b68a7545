"""a(n+1)/a(n) at long lengths, from Markov chains.

A member of length n + 1 is one of length n with an entry put in, in n + 1 ways. So the ratio is the
mean number of gaps in which a random value leaves a member.
"""

from __future__ import annotations

import math

import numpy as np

from permrank._engines.chain.ensemble import CHAINS, Ensemble
from permrank._patterns.pattern import Basis
from permrank._support.notices import Notice
from permrank._support.progress import working

LENGTHS = (100, 140, 200, 280, 400)
"""The first two are always taken, and each other one while the last has been cheap."""

_CHEAP_WORK = 6e9

_ROUNDS, _ROUNDS_TO_A_SAMPLE = 48, 8


def chain_ratios(basis: Basis, threads: int) -> dict[int, tuple[float, float]]:
    """Each with its standard error, from the spread between the chains. They have no seed."""
    ratios, notice = {}, Notice()
    for n in LENGTHS:
        chains = Ensemble(basis, n, [n, 1, 2, 3], threads)
        with working(f"Running Markov chains at length {n}"):
            for expected in chains.settling():
                chains.tell(expected, notice)
            means = np.zeros(CHAINS)
            for done in range(_ROUNDS):
                chains.rounds(1, chains.spacing // _ROUNDS_TO_A_SAMPLE + 1)
                means += chains.mean_gaps([n, done, 4, 5]) / _ROUNDS
        ratios[n] = float(means.mean()), float(means.std(ddof=1)) / math.sqrt(CHAINS)
        if len(ratios) > 1 and chains.work > _CHEAP_WORK:
            break
    return ratios
