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
from itertools import accumulate
from typing import Any, NamedTuple

from permrank._engines.automata.declaration import Automaton
from permrank._engines.automata.images import Direction
from permrank._engines.automata.keys import slots_of
from permrank._engines.automata.sums import in_gains
from permrank._engines.builders import AutomatonBuilder
from permrank._native import OverBudget, Overrun, Portable, Recipe
from permrank._patterns.row import write_row
from permrank._patterns.symmetry import Symmetry
from permrank._planning.builder import Allowance, Size
from permrank._planning.estimated import EstimatedOffer
from permrank._planning.offers import Cost, Offer
from permrank._planning.problem import Problem
from permrank._questions.weighted import WeightedSamples
from permrank._rankers.contract import Entropy, Sampler, draw_ranks
from permrank._statistics.expressions import Quantity, Term, as_quantity, sum_of
from permrank._statistics.weights import Weights, whole_weights
from permrank._support.limits import MAX_WEIGHT_BITS

Gains = tuple[int, ...]

_MOVE_WORK, _VISIT_WORK, _TERM_WORK, _DRAWN_ENTRY_WORK = 900, 60, 200, 1500
"""What Python takes to keep a move, to visit it in a level, to add its term, and to draw an
entry."""

_STATE_BYTES, _MOVE_BYTES, _CELL_BYTES = 250, 75, 110

_SLAB = 64
"""So many states are expanded in one native call, which holds the GIL."""


class Moves(NamedTuple):
    """The graph of an automaton, with the gains of each move. States are numbered from the
    start."""

    of_state: list[list[tuple[int, int, Gains]]]
    """The letter, the target and the gains."""
    levels: list[list[int]]
    """The states after each number of entries, but for those with more slots than entries left."""
    size: Size
    recipe: Recipe


class MovesBuilder(AutomatonBuilder[Moves]):
    def build(self, lengths: range, max_memory: int, allowance: Allowance) -> Moves:
        n = lengths[-1]
        recipe = self.recipe(n)
        automaton = Portable.of(recipe, n)
        keys = [key for key in [automaton.first_key(n)] if key]
        numbers = {key: state for state, key in enumerate(keys)}
        of_state: list[list[tuple[int, int, Gains]]] = []
        levels, shared = [list(range(len(keys)))], dict[Gains, Gains]()
        work, memory, additions = 0.0, 0, 0
        for left in range(n, 0, -1):
            level_end = len(keys)  # A state's moves are worked out when it is first met.
            while slab := keys[len(of_state) : min(len(of_state) + _SLAB, level_end)]:
                found, native_work = automaton.gaining_moves(slab, left, len(self.image.tallied))
                for moves in found:
                    for _, key, _ in moves:
                        if numbers.setdefault(key, len(keys)) == len(keys):
                            keys.append(key)
                            memory += _STATE_BYTES + len(key)
                    of_state.append([(a, numbers[b], shared.setdefault(c, c)) for a, b, c in moves])
                count = sum(map(len, found))
                work, memory = work + native_work + _MOVE_WORK * count, memory + _MOVE_BYTES * count
                _heed(work, memory, max_memory, allowance)
            targets = {target for state in levels[-1] for _, target, _ in of_state[state]}
            levels.append([state for state in targets if _may_go_on(keys[state], left - 1)])
            count = sum(len(of_state[state]) for state in levels[-2])
            work, memory = work + _VISIT_WORK * count, memory + 8 * len(levels[-1])
            additions += count
            _heed(work, memory, max_memory, allowance)
        size = Size(work, memory, sum(map(len, levels)), additions)
        return Moves(of_state, levels, size, recipe)

    def measure(self, length: int, built: Moves, allowance: Allowance) -> Size:
        return built.size


def _may_go_on(key: bytes, left: int) -> bool:
    slots = slots_of(key)
    return 0 < slots <= left or slots == left


def _heed(work: float, memory: int, max_memory: int, allowance: Allowance) -> None:
    if memory > max_memory:
        raise OverBudget
    if work > allowance.most_work:
        raise Overrun
    allowance.report(int(work))


class WeightedSampler(Sampler):
    def __init__(
        self,
        moves: Moves,
        ratios: list[tuple[int, int]],
        symmetry: Symmetry,
        max_memory: int,
        allowance: Allowance,
    ) -> None:
        """`ratios` are the weights of one gain of each total."""
        from gmpy2 import mpz

        self._of_state, self._symmetry = moves.of_state, symmetry
        self._decode = moves.recipe.decode
        # Both are by the number of entries placed, and are filled from the end.
        self._weights: list[dict[Gains, Any]] = []
        self._totals = [dict.fromkeys(moves.levels[-1], mpz(1))]
        work, memory = 0, int(moves.size.memory)
        for level in reversed(moves.levels[:-1]):
            below, totals = self._totals[-1], {}
            met = {
                gains for state in level for _, to, gains in self._of_state[state] if to in below
            }
            weights = dict(zip(met, map(mpz, whole_weights(met, ratios)), strict=True))
            for state in level:
                own = self._of_state[state]
                if total := sum(
                    [weights[gains] * below[to] for _, to, gains in own if to in below]
                ):
                    totals[state] = total
                    memory += _CELL_BYTES + total.bit_length() // 8
                    work += _TERM_WORK * len(own)
                if memory > max_memory:
                    raise OverBudget
            allowance.report(work)
            self._weights.append(weights)
            self._totals.append(totals)
        self._weights.reverse()
        self._totals.reverse()

    def sample_into(
        self, out: Any, entropy: Entropy, draws: range, base: int, threads: int
    ) -> None:
        """The draws go through the levels together, so that those in one state share its sums."""
        rests = list(draw_ranks(entropy, draws, int(self._totals[0].get(0, 0))))
        states, words = [0] * len(draws), [array("I") for _ in draws]
        for weights, below in zip(self._weights, self._totals[1:], strict=True):
            choices: dict[int, tuple[list[tuple[int, int, Gains]], list[Any]]] = {}
            for index, state in enumerate(states):
                if state not in choices:
                    live = [move for move in self._of_state[state] if move[1] in below]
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


class _WeightedOffer(EstimatedOffer[Moves, Sampler]):
    def __init__(
        self,
        automaton: Automaton,
        builder: MovesBuilder,
        symmetry: Symmetry,
        ratios: dict[Quantity, Fraction],
    ) -> None:
        super().__init__(automaton.name, builder, str(Direction(symmetry)))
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
        moves = estimator.build(range(n, n + 1), self.allowance(most_work))
        return WeightedSampler(
            moves,
            [ratio.as_integer_ratio() for ratio in self._ratios.values()],
            self._symmetry,
            estimator.max_memory,
            self.allowance(done=moves.size.work),
        )


def _ratios_of(weights: Weights) -> dict[Quantity, Fraction]:
    """The weight of one gain of each term. It is empty if a power would be too long to make."""
    ratios: dict[Term, Fraction] = {}
    for quantity, above, below in weights:
        for term, times in in_gains(quantity).terms:
            if abs(times) * max(above, below).bit_length() > MAX_WEIGHT_BITS:
                return {}
            ratios[term] = ratios.get(term, 1) * Fraction(above, below) ** times
    return {as_quantity(sum_of([(term, 1)])): ratio for term, ratio in ratios.items()}


def weighted_offers(
    automaton: Automaton, problem: Problem, question: WeightedSamples
) -> Iterator[Offer[Sampler]]:
    if ratios := _ratios_of(question.weights):
        ways, followed = automaton.directions, tuple(ratios)
        for builder, way in MovesBuilder.for_images(automaton, problem, ways, followed):
            yield _WeightedOffer(automaton, builder, way, ratios)
