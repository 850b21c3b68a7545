"""Samples with weights, from the table of an automaton whose moves report their gains.

With a weight a/b on some total, a move that gains g weighs a^g · b^(most − g), where `most` is the
greatest gain in its level. Every member's weight is then multiplied by the same power of b, and so
is whole. The table adds up weights where an ordinary one adds up 1s, and a draw is one uniform
number below the total.
"""

from __future__ import annotations

import math
from array import array
from bisect import bisect_right
from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate, islice
from typing import Any

from permrank._engines.automata.declaration import Automaton
from permrank._engines.automata.images import Direction
from permrank._engines.automata.sums import in_gains
from permrank._engines.graphs import GraphBuilder
from permrank._engines.ratios import term_ratios
from permrank._native import Graph, OverBudget
from permrank._patterns.row import write_row
from permrank._patterns.symmetry import Symmetry
from permrank._planning.builder import Allowance, Size
from permrank._planning.estimated import EstimatedOffer
from permrank._planning.offers import Cost, Offer
from permrank._planning.problem import Problem
from permrank._questions.weighted import WeightedSamples
from permrank._rankers.contract import Entropy, Sampler, draw_ranks
from permrank._statistics.expressions import Quantity, as_quantity, sum_of
from permrank._statistics.weights import whole_weights

Gains = tuple[int, ...]

Row = tuple[int, list[tuple[int, int, Gains]]]
"""A state's slots, and the letter, the target and the gains of each of its moves."""

_MOVE_WORK, _TERM_WORK, _DRAWN_ENTRY_WORK = 200, 260, 1500
"""What Python takes to fetch a move, to add its term, and to draw an entry."""

_STATE_BYTES, _MOVE_BYTES, _CELL_BYTES = 150, 130, 110


class _GainsBuilder(GraphBuilder):
    def measure(self, length: int, built: Graph, allowance: Allowance) -> Size:
        work = built.work + _MOVE_WORK * built.moves
        return Size(work, _bytes_with_rows(built), built.cells, built.additions)


def _bytes_with_rows(graph: Graph) -> int:
    return graph.peak_memory + _STATE_BYTES * graph.states + _MOVE_BYTES * graph.moves


class WeightedSampler(Sampler):
    def __init__(
        self,
        graph: Graph,
        builder: GraphBuilder,
        ratios: list[tuple[int, int]],
        symmetry: Symmetry,
        max_memory: int,
        allowance: Allowance,
    ) -> None:
        """`ratios` are the weights of one gain of each total."""
        from gmpy2 import mpz

        n, memory, work = builder.n, _bytes_with_rows(graph), 0
        if memory > max_memory:
            raise OverBudget
        self._start, self._symmetry = graph.start(n), symmetry
        self._decode = builder.recipe(n).decode
        # All three are by the number of entries left. The totals leave out the dead ends.
        self._rows = _rows_by_level(graph, n, is_shared=not builder.automaton.single_slots)
        self._weights: list[dict[Gains, Any]] = [{}]
        self._totals = [{state: mpz(1) for state, (slots, _) in self._rows[0].items() if not slots}]
        for left in range(1, n + 1):
            below, totals = self._totals[-1], {}
            rows = islice(self._rows[left].items(), graph.states_at(left))
            level = [(state, moves) for state, (slots, moves) in rows if slots <= left]
            met = {gains for _, moves in level for _, to, gains in moves if to in below}
            weights = dict(zip(met, map(mpz, whole_weights(met, ratios)), strict=True))
            for state, moves in level:
                terms = [weights[gains] * below[to] for _, to, gains in moves if to in below]
                if total := sum(terms):
                    totals[state] = total
                    memory += _CELL_BYTES + total.bit_length() // 8
                    work += _TERM_WORK * len(moves)
                if memory > max_memory:
                    raise OverBudget
            allowance.report(work)
            self._weights.append(weights)
            self._totals.append(totals)

    def sample_into(
        self, out: Any, entropy: Entropy, draws: range, base: int, threads: int
    ) -> None:
        """The draws go through the levels together, so that those in one state share its sums."""
        rests = list(draw_ranks(entropy, draws, int(self._totals[-1].get(self._start, 0))))
        states, words = [self._start] * len(draws), [array("I") for _ in draws]
        for left in range(len(self._totals) - 1, 0, -1):
            weights, below = self._weights[left], self._totals[left - 1]
            choices: dict[int, tuple[list[tuple[int, int, Gains]], list[Any]]] = {}
            for index, state in enumerate(states):
                if state not in choices:
                    live = [move for move in self._rows[left][state][1] if move[1] in below]
                    terms = (weights[gains] * below[target] for _, target, gains in live)
                    choices[state] = live, list(accumulate(terms, initial=0))
                live, starts = choices[state]
                chosen = bisect_right(starts, rests[index]) - 1
                letter, states[index], gains = live[chosen]
                rests[index] = (rests[index] - starts[chosen]) // weights[gains]
                words[index].append(letter)
        for index, word in enumerate(words):
            self._decode(word)
            write_row(self._symmetry.preimage(word), base, out, index)


def _rows_by_level(graph: Graph, n: int, *, is_shared: bool) -> list[dict[int, Row]]:
    """Where slots are gaps, a state has the same moves at every level, and the last has all."""

    def rows(left: int) -> dict[int, Row]:
        states = range(1, graph.states_at(left) + 1)
        return {state: graph.gaining_moves(left, state) for state in states}

    return [rows(0)] * (n + 1) if is_shared else list(map(rows, range(n + 1)))


class _WeightedOffer(EstimatedOffer[Graph, Sampler]):
    builder: _GainsBuilder

    def __init__(
        self, builder: _GainsBuilder, symmetry: Symmetry, ratios: dict[Quantity, Fraction]
    ) -> None:
        super().__init__(builder.automaton.name, builder, str(Direction(symmetry)))
        self._symmetry, self._ratios = symmetry, ratios

    def cost_of(self, length: int, size: Size) -> Cost:
        bits = 3 * length + sum(
            form.limits(length)[1] * max(ratio.as_integer_ratio()).bit_length()
            for form, ratio in self._ratios.items()
        )
        words = 1 + bits / 3 / 64  # The typical cell is a third of the way up.
        product_work = words * (1 + words / (length + 1))
        work = size.work + size.additions * (_TERM_WORK + product_work)
        per_call = length * (_DRAWN_ENTRY_WORK + 10 * product_work)
        return Cost(work, per_call, size.memory + size.cells * (_CELL_BYTES + 8 * words))

    def build(self, most_work: float = math.inf) -> Sampler:
        estimator, n = self.estimator, self.estimator.n
        graph = estimator.build(range(n, n + 1), self.allowance(most_work))
        ratios = [ratio.as_integer_ratio() for ratio in self._ratios.values()]
        allowance = self.allowance(done=graph.work)
        return WeightedSampler(
            graph, self.builder, ratios, self._symmetry, estimator.max_memory, allowance
        )


def weighted_offers(
    automaton: Automaton, problem: Problem, question: WeightedSamples
) -> Iterator[Offer[Sampler]]:
    of_gains = term_ratios(question.weights, in_gains).items()
    if ratios := {as_quantity(sum_of([(term, 1)])): ratio for term, ratio in of_gains}:
        ways, followed = automaton.directions, tuple(ratios)
        for builder, way in _GainsBuilder.for_images(automaton, problem, ways, followed):
            yield _WeightedOffer(builder, way, ratios)
