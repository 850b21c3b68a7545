"""Separable permutations: the large Schröder numbers, and samples from trees at every length."""

from __future__ import annotations

from collections.abc import Iterator

from permrank._classes.catalogue import is_separable
from permrank._classes.recurrence import Recurrence
from permrank._native import SeparableSampler
from permrank._planning.methods import Method
from permrank._planning.offers import Offer
from permrank._planning.problem import Problem
from permrank._questions.counts import Counts
from permrank._questions.samples import Samples
from permrank._rankers.contract import Sampler
from permrank._rankers.kernel import KernelSampler
from permrank._support.limits import MAX_LENGTH

COUNTS = Recurrence(is_separable, lambda n: (n, 6 * n - 9, 3 - n))


def _samples(problem: Problem, question: Samples) -> Iterator[Offer[Sampler]]:
    n = problem.n
    if is_separable(problem.basis):
        yield Offer(
            "random trees",
            lambda: KernelSampler(SeparableSampler(n)),
            KernelSampler.SET_UP_WORK,
            70 * n,
        )


METHOD = Method({Counts: COUNTS.counts, Samples: _samples}, longest=MAX_LENGTH)
