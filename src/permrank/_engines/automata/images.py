"""A problem as an automaton sees it through a symmetry: a basis, and the statistics to follow."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from permrank._engines.automata.declaration import Automaton
from permrank._native import Recipe, Rules
from permrank._patterns.basis import to_native
from permrank._patterns.pattern import Basis, Pattern, spell_basis
from permrank._patterns.symmetry import Symmetry
from permrank._planning.problem import Problem
from permrank._statistics.catalogue import Reader
from permrank._statistics.conditions import NO_BOUND, Condition
from permrank._support.limits import LimitError

DIRECTIONS = {
    "insertion-right": Symmetry(),
    "insertion-left": Symmetry(reverse=True),
    "insertion-up": Symmetry(inverse=True),
    "insertion-down": Symmetry(inverse=True, reverse=True),
}
"""Each order sorts by the insertion word of this image."""

_SMALL_BOUND = 8
"""A bound up to this is taken to be meant as it is, and not in proportion to the length."""


def direction_name(symmetry: Symmetry, equivalent: Basis = ()) -> str:
    """For display. `equivalent` is a basis with the same counts, if the image is of that one."""
    names = ("upwards", "downwards") if symmetry.inverse else ("rightwards", "leftwards")
    name = names[symmetry.reverse]
    return f"{name} on {spell_basis(equivalent)}" if equivalent else name


class Track(NamedTuple):
    """A statistic that an automaton follows."""

    reader: Reader
    condition: Condition
    is_tallied: bool

    def for_trial(self, length: int, n: int) -> Track:
        """A track that costs at a shorter length what would foretell this one's cost at n.

        A lower bound could leave no member there, so an upper one stands for it. A large bound is
        the same power of the statistic's greatest value.
        """
        condition, statistic = self.condition, self.condition.statistic
        bound = condition.least if condition.most == NO_BOUND else condition.most
        if statistic.is_property or not bound:
            return self
        if bound > _SMALL_BOUND:
            power = math.log(bound) / math.log(statistic.greatest(n))
            bound = round(statistic.greatest(length) ** power)
        return self._replace(condition=Condition(statistic, most=bound))

    def add_to(self, recipe: Recipe) -> None:
        reads, is_property = self.reader.reads, self.condition.statistic.is_property
        least, most = self._bounds_on_faults() if is_property else self.condition.bounds
        native = reads if isinstance(reads, str) else to_native(reads)
        recipe.follow(native, self.reader.is_flipped, is_property, least, most, self.is_tallied)

    def _bounds_on_faults(self) -> tuple[int, int]:
        """The reader of a property counts a fault, so its total is 0 where the property is 1."""
        least = 1 if self.condition.most == 0 else 0
        most = 0 if self.condition.least else NO_BOUND
        return least, most


class Image(NamedTuple):
    basis: Basis
    tracks: tuple[Track, ...] = ()
    """The tallied ones come first."""

    @property
    def identity(self) -> tuple[frozenset[Pattern], tuple[Track, ...]]:
        return frozenset(self.basis), self.tracks

    def complement(self) -> Image:
        tracks = (track._replace(reader=track.reader.on_complement()) for track in self.tracks)
        return Image(tuple(pattern.complement() for pattern in self.basis), tuple(tracks))

    def for_trial(self, length: int, n: int) -> Image:
        if length == n:
            return self
        return self._replace(tracks=tuple(track.for_trial(length, n) for track in self.tracks))

    def recipe(self, automaton: Automaton, rules: Rules, most_slots: int) -> Recipe:
        recipe = automaton.recipe(rules, most_slots)
        for track in self.tracks:
            track.add_to(recipe)
        return recipe


def images_of(
    automaton: Automaton, problem: Problem, symmetries: Iterable[Symmetry]
) -> Iterator[tuple[Image, Symmetry]]:
    """Those whose statistics can be read. Of two that are equal or complementary, and so as dear,
    it gives the first.
    """
    if not automaton.serves(problem):
        return
    conditions = {statistic: Condition(statistic) for statistic in problem.statistics}
    conditions.update((condition.statistic, condition) for condition in problem.conditions)
    seen = set()
    for symmetry in symmetries:
        tracks = tuple(
            Track(reader, condition, statistic in problem.statistics)
            for statistic, condition in conditions.items()
            if (reader := statistic.reader(symmetry, single_slots=automaton.single_slots))
        )
        image = Image(symmetry.of_basis(problem.basis), tracks)
        if len(tracks) == len(conditions) and image.identity not in seen:
            seen |= {image.identity, image.complement().identity}
            yield image, symmetry


def rules_of(basis: Basis, *, foresight: bool) -> Rules:
    try:
        return Rules([to_native(pattern) for pattern in basis], foresight)
    except ValueError:
        raise LimitError(
            "the basis is too large: its patterns may have at most 2,048 different suffixes"
        ) from None
