"""The two symmetries whose fixed members have automata of their own."""

from __future__ import annotations

from typing import NamedTuple

from permrank._native import Mirror
from permrank._patterns.pattern import Pattern
from permrank._patterns.symmetry import HALF_TURN, IDENTITY, Symmetry
from permrank._planning.problem import Problem
from permrank._statistics.catalogue import Reader
from permrank._statistics.conditions import Condition
from permrank._statistics.statistic import Statistic
from permrank._support.limits import MAX_PATTERN_LENGTH


class SymmetricKind(NamedTuple):
    """The permutations that one symmetry leaves as they are."""

    property_name: str
    mirror: Mirror
    longest_pattern: int
    directions: tuple[Symmetry, ...]
    """The images that are of the same kind, and may differ in cost."""
    colex: Symmetry
    """Lex order on this image gives colex order, which a complement turns around."""
    rules: tuple[tuple[str, str], ...]
    """Statistics that any of those images keeps, each with the native rule that reads it."""

    @property
    def condition(self) -> Condition:
        return Condition(Statistic(self.property_name), least=1, most=1)

    def takes_pattern(self, pattern: Pattern) -> bool:
        return pattern.is_classical and len(pattern.entries) <= self.longest_pattern

    def takes(self, problem: Problem) -> bool:
        return self.condition in problem.conditions and all(map(self.takes_pattern, problem.basis))

    def reader(
        self, statistic: Statistic, symmetry: Symmetry, *, single_slots: bool
    ) -> Reader | None:
        """What reads it from the letters of a member's image, if anything does."""
        if statistic.name == "inversions" and single_slots:
            return Reader("orbit_inversions", is_flipped=symmetry.reverse != symmetry.complement)
        rule = dict(self.rules).get(statistic.name)
        return Reader(rule) if rule else None


INVOLUTIONS = SymmetricKind(
    "is_involution",
    Mirror.DIAGONAL,
    longest_pattern=MAX_PATTERN_LENGTH // 2,  # A threat has two lanes for each entry.
    directions=(IDENTITY, HALF_TURN),
    colex=HALF_TURN,
    rules=(
        ("n", "letters"),
        ("fixed_points", "plain_letters"),
        ("excedances", "openers"),
        ("cycles", "orbits"),
    ),
)

CENTROSYMMETRIC = SymmetricKind(
    "is_centrosymmetric",
    Mirror.CENTRE,
    longest_pattern=MAX_PATTERN_LENGTH,
    directions=(IDENTITY, Symmetry(inverse=True)),
    colex=Symmetry(reverse=True),
    rules=(("n", "letters"),),
)

SYMMETRIC_KINDS = (INVOLUTIONS, CENTROSYMMETRIC)
