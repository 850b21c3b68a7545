"""Av(1324) and Av(4231), counted and sampled by link patterns.

The method is Conway, Guttmann and Zinn-Justin's, and its code is in `native/links/`. A block holds
the prefixes of one length whose patterns have so many arcs. There is a Catalan number of those.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import pairwise

from permrank._classes.catalogue import onto_1324
from permrank._long.ballots import catalan
from permrank._native import LinkLevels, OverBudget
from permrank._patterns.symmetry import Symmetry
from permrank._planning.builder import Allowance
from permrank._planning.methods import Method
from permrank._planning.offers import Cost, Offer, Product
from permrank._planning.problem import Problem
from permrank._questions.counts import Counts
from permrank._questions.samples import Samples
from permrank._rankers.contract import Sampler
from permrank._rankers.kernel import KernelSampler
from permrank._support.arguments import thread_count
from permrank._support.limits import MAX_AUTOMATON_LENGTH
from permrank._support.progress import report_share

_LONGEST = 60
"""The native code's limit. A count at this length would take petabytes."""

_WORD_WORK, _LEVEL_WORK, _ENTRY_WORK = 45, 10_000, 150

_HALF_BYTES, _BLOCK_BYTES = 22, 32
"""What the numbering of the words takes for each string of half their length, and what a block
takes beside its counts."""


def _width(depth: int, arcs: int) -> int:
    """The bytes of a block's greatest count. It is a fit, which errs upwards in small blocks."""
    ratios = ((arcs + 3.2 * i) ** 2 / (i * (i + 1)) for i in range(1, depth - arcs + 1))
    return int(sum(map(math.log2, ratios)) / 8) + 1


@lru_cache(maxsize=2 * _LONGEST)
def _cost(n: int, keeps_all: bool) -> Cost:
    if n > _LONGEST:  # Each further length doubles it, as far as a float goes.
        factor = 2.0 ** min(n - _LONGEST, 900)
        return Cost(*(factor * each for each in _cost(_LONGEST, keeps_all)))
    blocks = [range(min(depth, n - depth + 1)) for depth in range(n + 1)]
    levels = [sum(catalan(k) * _width(depth, k) for k in own) for depth, own in enumerate(blocks)]
    held = sum(levels) if keeps_all else max(map(sum, pairwise(levels)), default=0)
    memory = held + _HALF_BYTES * 2 ** ((n + 1) // 2) + _BLOCK_BYTES * sum(map(len, blocks))
    work = _WORD_WORK * sum(catalan(k) for own in blocks for k in own) + _LEVEL_WORK * (n + 1)
    return Cost(work, _ENTRY_WORK * n if keeps_all else 0, memory, memory)


class _LinkOffer(Offer[Product]):
    keeps_all: bool

    def __init__(self, problem: Problem) -> None:
        self.name, self._problem = "link patterns", problem

    def cost(self) -> Cost:
        return self.cost_at(self._problem.n)

    def cost_at(self, length: int) -> Cost:
        return _cost(length, self.keeps_all)

    def foreseen_lengths(self) -> range:
        return range(MAX_AUTOMATON_LENGTH + 1)

    def _new_levels(self) -> LinkLevels:
        n, max_memory = self._problem.n, self._problem.max_memory
        if n > _LONGEST or self.cost().memory > max_memory:
            raise OverBudget
        return LinkLevels(n, max_memory, self.keeps_all)

    def _sizes(self, levels: LinkLevels) -> Iterator[int]:
        """At each length from 0, as it makes the levels."""
        total = self.cost().work / _WORD_WORK
        allowance = Allowance(
            thread_count(self.threads), report=lambda _: report_share(levels.words_done / total)
        )
        yield 1
        for _ in range(levels.n):
            yield levels.advance(allowance)


class _CountsOffer(_LinkOffer[Iterable[int]]):
    keeps_all, outruns_levels = False, True

    def __init__(self, problem: Problem, question: Counts) -> None:
        super().__init__(problem)
        self._question = question

    def build(self, most_work: float = math.inf) -> Iterable[int]:
        return list(self.stream(most_work))

    def stream(self, most_work: float) -> Iterator[int]:
        lengths = self._question.lengths(self._problem.n)
        for length, size in enumerate(self._sizes(self._new_levels())):
            if length in lengths:
                yield size
            if length:
                self._question.resources.tell_level(length)


class _SamplesOffer(_LinkOffer[Sampler]):
    keeps_all = True

    def __init__(self, problem: Problem, symmetry: Symmetry) -> None:
        super().__init__(problem)
        self._symmetry = symmetry

    def build(self, most_work: float = math.inf) -> Sampler:
        for _ in self._sizes(levels := self._new_levels()):
            pass
        return KernelSampler(levels, self._symmetry)


def _counts(problem: Problem, question: Counts) -> Iterator[Offer[Iterable[int]]]:
    if onto_1324(problem.basis):
        yield _CountsOffer(problem, question)


def _samples(problem: Problem, question: Samples) -> Iterator[Offer[Sampler]]:
    if symmetry := onto_1324(problem.basis):
        yield _SamplesOffer(problem, symmetry)


METHOD = Method({Counts: _counts, Samples: _samples})
