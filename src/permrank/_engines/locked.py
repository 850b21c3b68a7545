"""The insertion automaton with a stack for locked slots, for classical patterns."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import partial

from permrank._engines.automata.declaration import DIRECTIONS, Automaton
from permrank._engines.automata.images import Direction, Image
from permrank._engines.automata.insertion import AUTOMATON as INSERTION
from permrank._engines.builders import AutomatonBuilder
from permrank._engines.tables import LONGEST_FRONTIER
from permrank._native import PairGraph, PairKernel, PairSampler, PairTable, count_pairs, pair_graph
from permrank._patterns.symmetry import Symmetry
from permrank._planning.builder import Allowance, Schedule, Size
from permrank._planning.estimated import EstimatedOffer
from permrank._planning.methods import Method
from permrank._planning.offers import Cost, Offer, Product
from permrank._planning.problem import Problem
from permrank._questions.counts import Counts
from permrank._questions.ranks import Ranks
from permrank._questions.samples import Samples
from permrank._rankers.contract import Ranker, Sampler
from permrank._rankers.empty import EmptyRanker
from permrank._rankers.kernel import KernelSampler, SlowKernelRanker

UNTRIED_WORK = 1e8
"""Its graph may be vast where the others are tiny. So at a length that is too short for a fit, it
is taken to be dearer than they are likely to be."""


class PairGraphBuilder(AutomatonBuilder[PairGraph]):
    def __init__(
        self,
        automaton: Automaton,
        image: Image,
        n: int,
        *,
        foresight: bool = True,
        readers: tuple[tuple[str, bool], ...] = (),
    ) -> None:
        """`readers` has native rules whose gains the moves keep, and whether each is flipped."""
        super().__init__(automaton, image, n, foresight=foresight)
        self._readers = readers

    @property
    def identity(self) -> Hashable:
        return super().identity, self._readers

    def schedule(self) -> Schedule:
        """Only half the length, the most slots, decides the graph."""
        return super().schedule()._replace(stride=2, tiny_up_to=-1)

    def build(self, lengths: range, max_memory: int, allowance: Allowance) -> PairGraph:
        return pair_graph(self.rules, self._readers, lengths[-1], max_memory, allowance)

    def measure(self, length: int, built: PairGraph, allowance: Allowance) -> Size:
        memory = built.peak_memory + 100 * built.pairs
        return Size(built.work, memory, built.cells, built.additions, built.products)


class _LockedOffer(EstimatedOffer[PairGraph, Product]):
    def __init__(
        self,
        builder: PairGraphBuilder,
        direction: Direction,
        use: Callable[[PairTable], Product],
        *,
        for_ranks: bool = False,
    ) -> None:
        super().__init__("locked slots", builder, str(direction))
        self._use, self._for_ranks = use, for_ranks

    def cost_of(self, length: int, size: Size) -> Cost:
        words = 1 + length / 80  # In a typical count, at about three bits an entry.
        product_work = 10 + words**2
        work = 2 * size.work  # The graph is built on one thread.
        work += 100 * size.cells + 10 * words * size.additions + product_work * size.products
        if not self.estimator.has_fit:
            work = max(work, UNTRIED_WORK)
        per_call = length**3 * product_work / 2 if self._for_ranks else 2000 * length
        return Cost(work, per_call, size.memory + size.cells * (4 + 9 * words))

    def build(self, most_work: float = math.inf) -> Product:
        n = self.estimator.n
        graph = self.estimator.build(range(n, n + 1), self.allowance(most_work))
        return self._use(count_pairs(graph, self.allowance(done=2 * graph.work)))


def _counts(problem: Problem, question: Counts) -> Iterator[Offer[Iterable[int]]]:
    def sizes(table: PairTable) -> Iterable[int]:
        return map(table.size, question.lengths(problem.n))

    is_long = problem.n > LONGEST_FRONTIER
    for builder, way in PairGraphBuilder.for_counts(INSERTION, problem, with_equivalents=is_long):
        yield _LockedOffer(builder, way, sizes)


def _ranks(problem: Problem, question: Ranks) -> Iterator[Offer[Ranker]]:
    wanted = [DIRECTIONS[question.order]] if question.order in DIRECTIONS else []
    for builder, way in PairGraphBuilder.for_images(INSERTION, problem, wanted):
        yield _LockedOffer(builder, Direction(way), partial(_ranker, way), for_ranks=True)


def _samples(problem: Problem, question: Samples) -> Iterator[Offer[Sampler]]:
    for builder, way in PairGraphBuilder.for_images(INSERTION, problem, DIRECTIONS.values()):
        yield _LockedOffer(builder, Direction(way), partial(_sampler, way))


def _ranker(symmetry: Symmetry, table: PairTable) -> Ranker:
    return SlowKernelRanker(PairKernel(table), symmetry)


def _sampler(symmetry: Symmetry, table: PairTable) -> Sampler:
    kernel = PairSampler(table)
    return KernelSampler(kernel, symmetry) if PairKernel(table).size else EmptyRanker(kernel.n)


METHOD = Method({Counts: _counts, Ranks: _ranks, Samples: _samples}, shortest=1)
