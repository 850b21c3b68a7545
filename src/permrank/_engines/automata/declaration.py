"""What an automaton says of itself. Tables, frontiers and tallies need nothing more."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from permrank._engines.automata.mirrors import SymmetricKind
from permrank._native import Mirror, Recipe, Rules
from permrank._patterns.pattern import Basis, Pattern
from permrank._patterns.symmetry import IDENTITY, Symmetry
from permrank._planning.problem import Problem
from permrank._rankers.lex import LEX_SYMMETRIES
from permrank._statistics.catalogue import Reader
from permrank._statistics.statistic import Statistic
from permrank._support.limits import MAX_AUTOMATON_LENGTH

DIRECTIONS = {
    "insertion-right": Symmetry(),
    "insertion-left": Symmetry(reverse=True),
    "insertion-up": Symmetry(inverse=True),
    "insertion-down": Symmetry(inverse=True, reverse=True),
}
"""Each order sorts by the insertion word of this image."""


def _always(problem: Problem) -> bool:
    return True


class Automaton(NamedTuple):
    """It is pickled for workers, so its functions must be those of a module."""

    name: str
    """For display."""
    id: str
    """Stored folders name it so, and it never changes."""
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
    core: str = "threats"
    """What makes its moves. Automata with one core could share a fault."""
    kind: SymmetricKind | None = None
    """If it has one, it spells only the members of that kind."""

    @property
    def mirror(self) -> Mirror:
        return self.kind.mirror if self.kind else Mirror.NONE

    @property
    def directions(self) -> tuple[Symmetry, ...]:
        """The images of a class on which it may be run."""
        return self.kind.directions if self.kind else tuple(DIRECTIONS.values())

    @property
    def orders(self) -> dict[str, Symmetry]:
        """The orders in which its paths come, each on this image of the class."""
        if self.kind:
            return {"lex": IDENTITY, "colex": self.kind.colex} if self.single_slots else {}
        return LEX_SYMMETRIES if self.single_slots else DIRECTIONS

    def serves(self, problem: Problem) -> bool:
        is_of_its_kind = self.kind is None or self.kind.takes(problem)
        return problem.n <= self.longest and is_of_its_kind and self.takes(problem)

    def reader(self, statistic: Statistic, symmetry: Symmetry, basis: Basis) -> Reader | None:
        """What reads a statistic from its letters for that image of a class, if anything does."""
        if self.kind:
            return self.kind.reader(statistic, symmetry, single_slots=self.single_slots)
        avoids_321 = Pattern((3, 2, 1)) in basis or Pattern((2, 1)) in basis
        return statistic.reader(symmetry, single_slots=self.single_slots, avoids_321=avoids_321)
