"""Where `permrank sample --seed` with no order draws in lex order.

Users have stored those members, so what was once drawn in lex order always is. Elsewhere lex order
may be far slower than another, and the seed draws as with the order "any".

The rule counts the moves of the prefix automaton at three short lengths, which no tuning of an
engine changes. It underestimates their growth on purpose, and so errs on the side of the promise.
The boundary may move only outwards. `tests/data/released_seeds.json` has that of release b9d0a70.
"""

from __future__ import annotations

import math
from typing import NamedTuple

from permrank._engines.automata.images import rules_of
from permrank._native import OverBudget, Recipe, build_graph
from permrank._patterns.pattern import Basis
from permrank._planning.builder import Allowance
from permrank._support.arguments import usable_cores
from permrank._support.limits import MAX_AUTOMATON_LENGTH

_LEAST_BUDGET = 2**31
"""A smaller budget does not move the boundary."""

_ENOUGH_MOVES = 100_000
"""The last of the three lengths is the first that has so many."""

_MOST_MOVES, _MOST_BYTES = 10**6, 2**27
"""With long patterns, even the first lengths may pass these. Then a seed draws in lex order
wherever that fits at all."""

_MOVES_PER_BYTE = 2
"""A move takes at least four bytes, and release a1d01cc drew in lex order up to twice its budget.
So this leaves a factor of four to spare."""


class _Point(NamedTuple):
    distance: int
    """The length, counted from where the patterns begin to matter."""
    moves: int


def is_drawn_in_lex(basis: Basis, n: int, max_memory: int) -> bool:
    return n <= longest_in_lex(basis, max_memory, up_to=n)


def longest_in_lex(basis: Basis, max_memory: int, up_to: int = MAX_AUTOMATON_LENGTH) -> int:
    """The boundary, or `up_to` if that is less."""
    up_to = min(up_to, MAX_AUTOMATON_LENGTH)
    origin = min((len(pattern.entries) for pattern in basis), default=2) - 2
    rules, allowance = rules_of(basis, foresight=True), Allowance(usable_cores())
    points: list[_Point] = []
    length = origin + 4
    while len(points) < 3 or points[-1].moves < _ENOUGH_MOVES:
        if length >= up_to:
            return up_to
        recipe = Recipe.prefix(rules, length)
        try:
            graph = build_graph(recipe, length, False, 0, _MOST_BYTES, allowance)
        except OverBudget:
            return up_to
        if graph.moves > _MOST_MOVES and len(points) < 2:
            return up_to
        points.append(_Point(length - origin, max(graph.moves, 1)))
        length += 2 * max(length // 12, 1)  # Even steps, as counts wobble with the parity.
    most_moves = _MOVES_PER_BYTE * max(max_memory, _LEAST_BUDGET)
    return min(origin + _farthest(points[-3:], most_moves), up_to)


def _farthest(points: list[_Point], most_moves: int) -> int:
    """The greatest distance within so many moves.

    Moves grow like a power of the distance, whose degree is taken to rise half as fast as it has.
    """
    first, middle, last = points
    earlier, later = _degree(first, middle), _degree(middle, last)
    rise = max(later - earlier, 0) / (last.distance - first.distance)
    moves = float(last.moves)
    for distance in range(last.distance, MAX_AUTOMATON_LENGTH):
        degree = max(later, 1) + rise * (distance - last.distance)
        moves *= (1 + 1 / distance) ** degree
        if moves > most_moves:
            return distance
    return MAX_AUTOMATON_LENGTH + 1


def _degree(near: _Point, far: _Point) -> float:
    return math.log(far.moves / near.moves) / math.log(far.distance / near.distance)
