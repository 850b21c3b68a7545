"""Baxter permutations: their numbers, and samples from three paths at every length."""

from __future__ import annotations

from collections.abc import Iterator

from permrank._classes.catalogue import is_baxter
from permrank._classes.recurrence import Recurrence
from permrank._native import BaxterSampler
from permrank._planning.methods import Method
from permrank._planning.offers import Offer
from permrank._planning.problem import Problem
from permrank._questions.counts import Counts
from permrank._questions.samples import Samples
from permrank._rankers.contract import Sampler
from permrank._rankers.kernel import KernelSampler
from permrank._support.limits import MAX_LENGTH

COUNTS = Recurrence(
    is_baxter, lambda n: ((n + 2) * (n + 3), 7 * n * (n + 1) - 2, 8 * (n - 1) * (n - 2))
)


def _samples(problem: Problem, question: Samples) -> Iterator[Offer[Sampler]]:
    n = problem.n
    if is_baxter(problem.basis):
        yield Offer(
            "three paths",
            lambda: KernelSampler(BaxterSampler(n)),
            KernelSampler.SET_UP_WORK,
            80 * n,
        )


METHOD = Method({Counts: COUNTS.counts, Samples: _samples}, longest=MAX_LENGTH, takes_shading=True)
