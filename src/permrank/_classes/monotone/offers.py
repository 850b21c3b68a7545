"""Av(12…k), and the classes that Backelin, West and Xin's bijection shows to be as large.

Their patterns are the symmetries of a decreasing layer, then single entries, then another layer.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator

from permrank._classes.catalogue import monotone_form
from permrank._classes.monotone.longest import gessel_work
from permrank._classes.monotone.shapes import shapes
from permrank._classes.recurrence import Recurrence
from permrank._native import Layers, MonotoneSampler
from permrank._patterns.pattern import Basis
from permrank._planning.methods import Method
from permrank._planning.offers import Offer
from permrank._planning.problem import Problem
from permrank._questions.counts import Counts
from permrank._questions.samples import Samples
from permrank._rankers.contract import Sampler
from permrank._rankers.kernel import KernelSampler
from permrank._support.limits import MAX_AUTOMATON_LENGTH, MAX_LENGTH

_MOST_REARRANGED = 10**7
"""The bijection takes time in proportion to n·√n."""


def _has_length_four(basis: Basis) -> bool:
    form = monotone_form(basis)
    return form is not None and form.k == 4


_FOURS = Recurrence(
    _has_length_four, lambda n: ((n + 2) ** 2, 10 * n * n + 2 * n - 3, -9 * (n - 1) ** 2)
)


def _counts(problem: Problem, question: Counts) -> Iterator[Offer[Iterable[int]]]:
    yield from _FOURS.counts(problem, question)
    form, n = monotone_form(problem.basis), problem.n
    if form is None or form.k == 4 or n > MAX_AUTOMATON_LENGTH:
        return

    def counts() -> list[int]:
        from permrank._classes.monotone.gessel import bounded_counts

        return bounded_counts(form.k - 1, n)[question.lengths(problem.n).start :]

    yield Offer("Gessel's determinant", counts, gessel_work(form.k - 1, n))


def _samples(problem: Problem, question: Samples) -> Iterator[Offer[Sampler]]:
    form, n = monotone_form(problem.basis), problem.n
    if form is None:
        return
    rows, bijections = form.k - 1, (form.first > 1) + (form.last > 1)
    if bijections and n > _MOST_REARRANGED:
        return

    def sampler() -> Sampler:
        layers = Layers(form.first, form.middle, form.last)
        return KernelSampler(MonotoneSampler(n, shapes(n, rows), layers), form.symmetry)

    attempts = math.sqrt(math.factorial(rows))
    shape_work = attempts * rows * (200 + 5 * math.sqrt(n))
    entry_work = 50 * rows + bijections * (100 + math.sqrt(n))
    yield Offer("random tableaux", sampler, 20_000 * rows**3, shape_work + n * entry_work)


METHOD = Method({Counts: _counts, Samples: _samples}, longest=MAX_LENGTH)
