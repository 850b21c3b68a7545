"""A problem as an automaton sees it through a symmetry: a basis, and the statistics to follow."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator
from typing import NamedTuple

from permrank._engines.automata.declaration import Automaton
from permrank._engines.automata.sums import SumWriter, in_gains, needs_sum, scaled_bound
from permrank._native import Mirror, Recipe, Rules
from permrank._patterns.basis import to_native
from permrank._patterns.pattern import Basis, spell_basis
from permrank._patterns.symmetry import Symmetry
from permrank._planning.problem import Problem
from permrank._statistics.catalogue import Reader
from permrank._statistics.conditions import Condition
from permrank._statistics.expressions import Expression, Quantity
from permrank._statistics.predicates import Predicate
from permrank._statistics.statistic import NO_BOUND, Statistic
from permrank._support.limits import LimitError

_MOST_TRACKS = 64
"""Each adds to every key, so with more, no table would fit."""


class Direction(NamedTuple):
    """How an automaton goes through a class."""

    symmetry: Symmetry
    equivalent: Basis = ()
    """A basis with the same counts, if the image is of that one."""

    def __str__(self) -> str:
        inverse, reverse = self.symmetry.inverse, self.symmetry.reverse
        name = (("upwards", "downwards") if inverse else ("rightwards", "leftwards"))[reverse]
        return f"{name} on {spell_basis(self.equivalent)}" if self.equivalent else name


class Track(NamedTuple):
    """A statistic that an automaton follows, and the bounds on its value."""

    statistic: Statistic
    reader: Reader
    least: int = 0
    most: int = NO_BOUND
    is_tallied: bool = False
    """Whether its gains are wanted, for a tally or for a sum."""

    def for_trial(self, length: int, n: int) -> Track:
        """A track that costs at a shorter length what would foretell this one's cost at n.

        A lower bound could leave no member there, so an upper one stands for it.
        """
        statistic, bound = self.statistic, self.least if self.most == NO_BOUND else self.most
        if statistic.is_property or not bound:
            return self
        most = scaled_bound(bound, statistic.greatest(length), statistic.greatest(n))
        return self._replace(least=0, most=most)

    def add_to(self, recipe: Recipe) -> None:
        reads, is_property = self.reader.reads, self.statistic.is_property
        least, most = self._bounds_on_faults() if is_property else (self.least, self.most)
        native = reads if isinstance(reads, str) else to_native(reads)
        recipe.follow(native, self.reader.is_flipped, is_property, least, most, self.is_tallied)

    def _bounds_on_faults(self) -> tuple[int, int]:
        """The reader of a property counts a fault, so its total is 0 where the property is 1."""
        least = 1 if self.most == 0 else 0
        most = 0 if self.least else NO_BOUND
        return least, most


class SumCondition(NamedTuple):
    """A condition on the gains of several tracks, or with a remainder or a hole."""

    expression: Expression
    condition: Condition

    def for_trial(self, length: int, n: int) -> SumCondition:
        greatest = self.expression.magnitude(length), self.expression.magnitude(n)
        least, most = (
            scaled_bound(b, *greatest) for b in (self.condition.least, self.condition.most)
        )
        return self._replace(condition=self.condition._replace(least=least, most=most))


class Image(NamedTuple):
    basis: Basis
    tracks: tuple[Track, ...] = ()
    sums: tuple[SumCondition, ...] = ()
    tallied: tuple[Quantity, ...] = ()
    """What a move reports the gains of. If those are statistics, the first tracks are theirs."""

    @property
    def identity(self) -> Hashable:
        return frozenset(self.basis), self.tracks, self.sums, self.tallied

    def complement(self) -> Image:
        tracks = (track._replace(reader=track.reader.on_complement()) for track in self.tracks)
        basis = tuple(pattern.complement() for pattern in self.basis)
        return self._replace(basis=basis, tracks=tuple(tracks))

    def for_trial(self, length: int, n: int) -> Image:
        if length == n:
            return self
        tracks = tuple(track.for_trial(length, n) for track in self.tracks)
        return self._replace(tracks=tracks, sums=tuple(s.for_trial(length, n) for s in self.sums))

    def recipe(self, automaton: Automaton, rules: Rules, most_slots: int) -> Recipe:
        recipe = automaton.recipe(rules, most_slots)
        for track in self.tracks:
            track.add_to(recipe)
        if self.sums or any(isinstance(form, Expression) for form in self.tallied):
            writer = SumWriter(recipe, [track.statistic for track in self.tracks])
            for form in self.tallied:
                writer.add_tally(form)
            for each in self.sums:
                writer.add_condition(each.expression, each.condition)
        return recipe


def images_of(
    automaton: Automaton,
    problem: Problem,
    symmetries: Iterable[Symmetry],
    tallied: tuple[Quantity, ...] = (),
) -> Iterator[tuple[Image, Symmetry]]:
    """Those whose statistics can be read. Of two that are equal or complementary, and so as dear,
    it gives the first. `tallied` must be rising forms, in gains.
    """
    is_impossible = any(condition.is_impossible for condition in problem.conditions)
    if not automaton.serves(problem) or problem.has_functions or is_impossible:
        return
    if kind := automaton.kind:
        others = tuple(each for each in problem.conditions if each != kind.condition)
        problem = problem._replace(conditions=others)
    sums = _sum_conditions(problem)
    in_sums = [*tallied, *(each.expression for each in sums)]
    bounds = _bounds(problem, sums, in_sums)
    if len(bounds) > _MOST_TRACKS or not all(_has_native_sum(each, problem.n) for each in in_sums):
        return
    wanted = {statistic for each in in_sums for statistic in each.statistics}
    seen = set()
    for symmetry in symmetries:
        tracks = tuple(
            Track(statistic, reader, least, most, statistic in wanted)
            for statistic, (least, most) in bounds.items()
            if (reader := automaton.reader(statistic, symmetry, problem.basis))
        )
        image = Image(symmetry.of_basis(problem.basis), tracks, sums, tallied)
        if len(tracks) == len(bounds) and image.identity not in seen:
            seen.add(image.identity)
            if not automaton.kind:
                seen.add(image.complement().identity)
            yield image, symmetry


def _sum_conditions(problem: Problem) -> tuple[SumCondition, ...]:
    """But for those that always hold. Terms may cancel in gains, as in is_even + inversions % 2."""
    sums = (
        SumCondition(in_gains(condition.quantity), condition)
        for condition in problem.conditions
        if needs_sum(condition) and not isinstance(condition.quantity, Predicate)
    )
    return tuple(
        s for s in sums if s.expression.terms or not s.condition.allows(s.expression.constant)
    )


def _has_native_sum(quantity: Quantity, n: int) -> bool:
    """A native sum needs a track to ride on, and must fit a word."""
    if isinstance(quantity, Statistic):
        return True
    return bool(quantity.terms) and quantity.magnitude(n) < NO_BOUND


def _bounds(
    problem: Problem, sums: Iterable[SumCondition], in_sums: Iterable[Quantity]
) -> dict[Statistic, tuple[int, int]]:
    """For each statistic to follow. Those of the tallied forms come first."""
    bounds = {statistic: (0, NO_BOUND) for each in in_sums for statistic in each.statistics}
    for condition in problem.conditions:
        if isinstance(condition.quantity, Statistic) and not needs_sum(condition):
            bounds[condition.quantity] = condition.least, condition.most
    for expression, condition in sums:
        is_capped = condition.most < NO_BOUND and not condition.is_negated
        if is_capped and all(times > 0 for _, times in expression.terms):
            # The reader of a pattern has far fewer states if it knows when to stop counting.
            for term, times in expression.terms:
                if isinstance(term, Statistic) and term.pattern:
                    implied, (least, most) = (
                        max(condition.most - expression.constant, 0) // times,
                        bounds[term],
                    )
                    bounds[term] = least, min(most, implied)
    return bounds


def rules_of(basis: Basis, *, foresight: bool, mirror: Mirror = Mirror.NONE) -> Rules:
    try:
        return Rules([to_native(pattern) for pattern in basis], foresight, mirror)
    except ValueError:
        raise LimitError(
            "the basis is too large: its patterns may have at most 2,048 different suffixes"
        ) from None
