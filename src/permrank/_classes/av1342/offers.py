"""Av(1342) and Av(2413), in every symmetry: their count, and samples from planar maps.

Bóna's generating function is 32x / (1 + 20x − 8x² − (1 − 8x)^(3/2)), and Stankova showed that the
two classes are equally large.
"""

from __future__ import annotations

from collections.abc import Iterator

from permrank._classes.catalogue import bona_form
from permrank._classes.recurrence import Recurrence
from permrank._native import BonaSampler
from permrank._planning.methods import Method
from permrank._planning.offers import Offer
from permrank._planning.problem import Problem
from permrank._questions.counts import Counts
from permrank._questions.samples import Samples
from permrank._rankers.contract import Sampler
from permrank._rankers.kernel import KernelSampler
from permrank._support.limits import MAX_LENGTH

COUNTS = Recurrence(lambda basis: bool(bona_form(basis)), lambda n: (n, 7 * n - 22, 8 * n - 4))


def _samples(problem: Problem, question: Samples) -> Iterator[Offer[Sampler]]:
    if form := bona_form(problem.basis):
        n, (is_2413, symmetry) = problem.n, form
        yield Offer(
            "planar maps",
            lambda: KernelSampler(BonaSampler(n, is_2413), symmetry),
            KernelSampler.SET_UP_WORK,
            2000 + 300 * n,
        )


METHOD = Method({Counts: COUNTS.counts, Samples: _samples}, longest=MAX_LENGTH)
