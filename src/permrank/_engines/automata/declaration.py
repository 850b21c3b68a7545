"""What an automaton says of itself. Tables, frontiers and tallies need nothing more."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from permrank._native import Recipe, Rules
from permrank._planning.problem import Problem
from permrank._support.limits import MAX_AUTOMATON_LENGTH


def _always(problem: Problem) -> bool:
    return True


class Automaton(NamedTuple):
    """It is pickled for workers, so its functions must be those of a module."""

    name: str
    recipe: Callable[[Rules, int], Recipe]
    """Makes the native automaton, from the rules of a basis and the most slots that matter."""
    single_slots: bool
    """Whether a slot is one unused value, which gives lex order. Otherwise it is a gap of them,
    which gives an insertion order."""
    takes: Callable[[Problem], bool] = _always
    longest: int = MAX_AUTOMATON_LENGTH
    tiny_up_to: int = -1
    """Up to this length most of its graphs are tiny."""
    may_skip_foresight: bool = True
    """Whether it is quicker, for some bases, with rules that have no foresight."""

    def serves(self, problem: Problem) -> bool:
        return problem.n <= self.longest and self.takes(problem)
