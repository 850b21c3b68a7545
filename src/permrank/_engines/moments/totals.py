"""Totals of occurrences, and of their squares.

The total counts the pairs of a member and an occurrence in it, which are the paths of an automaton
with one mark. The squares count those with two.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Hashable, Iterator
from itertools import accumulate, combinations_with_replacement
from typing import NamedTuple

from permrank._engines.automata.declaration import Automaton
from permrank._engines.automata.images import Direction, Image, images_of
from permrank._engines.builders import AutomatonBuilder
from permrank._engines.moments.stages import looks_ahead, stages_of
from permrank._native import build_graph, count_marked
from permrank._patterns.pattern import Pattern
from permrank._planning.builder import Allowance, Size
from permrank._planning.estimated import EstimatedOffer
from permrank._planning.offers import Offer
from permrank._planning.problem import Problem
from permrank._questions.moments import Moments, PowerSums
from permrank._statistics.linear import as_occurrences


class _Marked(NamedTuple):
    size: Size
    members: Counter[tuple[int, tuple[int, ...]]]
    """By their length, and by the indices of the patterns that are marked, in order."""


class _MarkedBuilder(AutomatonBuilder[_Marked]):
    def __init__(
        self, automaton: Automaton, image: Image, n: int, patterns: tuple[Pattern, ...], marks: int
    ) -> None:
        super().__init__(automaton, image, n)
        self._patterns, self._marks = patterns, marks

    @property
    def identity(self) -> Hashable:
        return super().identity, self._patterns, self._marks

    def build(self, lengths: range, max_memory: int, allowance: Allowance) -> _Marked:
        n = lengths[-1]
        graph = build_graph(self.recipe(n), n, False, 0, max_memory, allowance)
        stages = [stage for pattern in self._patterns for stage in stages_of(pattern)]
        *firsts, _ = ends = [*accumulate((len(p.entries) + 1 for p in self._patterns), initial=0)]
        starts = list(combinations_with_replacement(firsts, self._marks))
        work, endings = count_marked(graph, stages, starts, allowance.after(graph.work))
        index_of = {end - 1: index for index, end in enumerate(ends[1:])}
        members: Counter[tuple[int, tuple[int, ...]]] = Counter()
        for length, lasts, count in endings:
            members[length, tuple(sorted(index_of[last] for last in lasts))] += count
        return _Marked(Size(graph.work + work, graph.peak_memory), members)

    def measure(self, length: int, built: _Marked, allowance: Allowance) -> Size:
        return built.size


class _TotalOffer(EstimatedOffer[_Marked, list[PowerSums]]):
    def __init__(
        self, builder: _MarkedBuilder, direction: Direction, factors: list[int], question: Moments
    ) -> None:
        """The first pattern is the empty one, which every member holds once."""
        super().__init__(f"marks on the {builder.automaton.name}", builder, str(direction))
        self._factors, self._question = factors, question

    def build(self, most_work: float = math.inf) -> list[PowerSums]:
        lengths = self._question.lengths(self.estimator.n)
        members = self.estimator.build(lengths, self.allowance(most_work)).members
        return [self._sums(members, length) for length in lengths]

    def _sums(self, members: Counter[tuple[int, tuple[int, ...]]], length: int) -> PowerSums:
        factors, indices = self._factors, range(len(self._factors))
        if not self._question.with_squares:
            total = sum(factors[at] * members[length, (at,)] for at in indices)
            return PowerSums(members[length, (0,)], total)
        total = sum(factors[at] * members[length, (0, at)] for at in indices)
        squares = sum(
            (1 if a == b else 2) * factors[a] * factors[b] * members[length, (a, b)]
            for a, b in combinations_with_replacement(indices, 2)
        )
        return PowerSums(members[length, (0, 0)], total, squares)


def total_offers(
    automaton: Automaton, problem: Problem, question: Moments
) -> Iterator[Offer[list[PowerSums]]]:
    factors = as_occurrences(question.quantity)
    is_graded = automaton.single_slots  # Its graph is for one length, and starts with many slots.
    if factors is None or automaton.kind or (is_graded and question.has_every_length):
        return
    seen = set()
    for way in automaton.directions:
        patterns = tuple(map(way.of_pattern, factors))
        if is_graded and any(map(looks_ahead, patterns)):
            continue
        for image, _ in images_of(automaton, problem, [way]):
            if (image.identity, patterns) in seen:
                continue
            flipped = tuple(pattern.complement() for pattern in patterns)
            seen |= {(image.identity, patterns), (image.complement().identity, flipped)}
            marks = 2 if question.with_squares else 1
            builder = _MarkedBuilder(automaton, image, problem.n, patterns, marks)
            yield _TotalOffer(builder, Direction(way), list(factors.values()), question)
