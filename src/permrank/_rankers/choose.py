"""Picks the method for a basis."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from permrank._native import Form
from permrank._patterns.basis import minimal_basis
from permrank._patterns.pattern import Basis, Pattern
from permrank._rankers.automaton import AutomatonRanker
from permrank._rankers.base import Ranker
from permrank._rankers.binary import BinaryRanker, FibonacciRanker, ShuffleRanker
from permrank._rankers.catalan import DyckRanker, TreeRanker
from permrank._rankers.empty import EmptyRanker
from permrank._rankers.unrestricted import LehmerRanker
from permrank._rankers.window import WindowRanker

_METHODS: dict[str, Callable[[int], Ranker]] = {
    "": LehmerRanker,
    "231": TreeRanker,
    "312": partial(DyckRanker, stack=True),
    "321": partial(DyckRanker, stack=False),
    "312,321": partial(BinaryRanker, form=Form.LEAST_LAST),
    "231,321": partial(BinaryRanker, form=Form.GREATEST_FIRST),
    "231,312": partial(BinaryRanker, form=Form.LAYERED),
    "132,231": partial(BinaryRanker, form=Form.VALLEY),
    "213,231": partial(BinaryRanker, form=Form.EXTREMES),
    "132,312": ShuffleRanker,
    "231,312,321": FibonacciRanker,
}

_AS_CLASSICAL = frozenset({"2-13", "2-31", "13-2", "31-2", "consecutive:12", "consecutive:21"})
"""A permutation that holds one of these patterns with a gap also holds it without."""


def choose(basis: Basis, n: int, max_memory: int) -> tuple[Ranker, bool]:
    """A ranker, and whether it is for the complement of the basis."""
    basis = minimal_basis(
        Pattern(pattern.entries) if pattern.spell() in _AS_CLASSICAL else pattern
        for pattern in basis
        if len(pattern.entries) <= n
    )
    longest = _longest_member(basis)
    if longest is not None and n > longest:
        return EmptyRanker(n, lambda: choose(basis, longest, max_memory)[0]), False
    for complemented in (False, True):
        image = map(Pattern.complement, basis) if complemented else basis
        if ranker := _special(frozenset(pattern.spell() for pattern in image), n):
            return ranker, complemented
    return AutomatonRanker(n, basis, max_memory), False


def _special(patterns: frozenset[str], n: int) -> Ranker | None:
    if method := _METHODS.get(",".join(sorted(patterns))):
        return method(n)
    one_window = (
        patterns <= {"132", "213", "231", "312", "321"}
        and ("321" in patterns or patterns >= {"231", "312"})
        and not patterns.isdisjoint({"132", "213"})
    )
    return WindowRanker(n, patterns) if one_window or (patterns == {"21"} and n > 2) else None


def _longest_member(basis: Basis) -> int | None:
    """Erdős and Szekeres's bound, if the basis has an increasing and a decreasing pattern."""
    classical = [list(pattern.entries) for pattern in basis if not pattern.bonds]
    rising = [len(p) for p in classical if p == sorted(p)]
    falling = [len(p) for p in classical if p == sorted(p, reverse=True)]
    return (rising[0] - 1) * (falling[0] - 1) if rising and falling else None
