"""In what order a chain's search looks for the entries of each pattern.

Every order finds the same gaps, but one may take a hundred times the probes of another. Which is
best depends on the shape of the members, so it is found by trying changes on them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from random import Random
from typing import NamedTuple, TypeVar

from permrank._native import Role, SearchStep
from permrank._patterns.pattern import Basis

Item = TypeVar("Item")

_BEFORE_ALL, _AFTER_ALL, _JUST_BELOW_NEW, _JUST_ABOVE_NEW, _FIRST_STEP = range(5)
"""The places of `native/chain/row_search.hpp`."""


class _Bounds(NamedTuple):
    left: int
    right: int
    lower: int
    upper: int
    gaps_after: int
    gaps_before: int


class Search(NamedTuple):
    """For a pattern of which the new entry plays one."""

    entries: tuple[int, ...]
    played: int
    """That one's index."""
    order: tuple[int, ...]
    """The other indices, as they are sought."""
    leftwards: frozenset[int] = frozenset()
    """Those that are sought from the right, where either way would do."""

    def role(self) -> Role:
        bounds = [self._bounds(self.order[:at], index) for at, index in enumerate(self.order)]
        bounds.append(self._bounds(self.order, self.played))
        steps = [
            self._step(index, _FIRST_STEP + at, bounds[at], bounds[at + 1 :])
            for at, index in enumerate(self.order)
        ]
        return Role([*steps, SearchStep(*bounds[-1], 0, False, False, False)])

    def changed(self, random: Random) -> Search:
        if len(self.order) < 2:
            return self
        if random.random() < 0.25:
            return self._replace(leftwards=self.leftwards ^ {random.choice(self.order)})
        if random.random() < 0.3:
            return self._replace(order=tuple(random.sample(self.order, len(self.order))))
        return self._replace(order=tuple(_one_moved(self.order, random)))

    def _bounds(self, placed: Sequence[int], index: int) -> _Bounds:
        """The nearest of the placed entries, around this one and around the new one."""
        by_position = {other: _FIRST_STEP + at for at, other in enumerate(placed)}
        by_value = {self.entries[other]: place for other, place in by_position.items()}
        new, own = self.entries[self.played], self.entries[index]
        by_value[new] = _JUST_BELOW_NEW if own > new else _JUST_ABOVE_NEW
        return _Bounds(
            *_around(index, by_position),
            *(_around(own, by_value) if own != new else (_BEFORE_ALL, _AFTER_ALL)),
            *_around(self.played, by_position),
        )

    def _step(self, index: int, place: int, own: _Bounds, later: Sequence[_Bounds]) -> SearchStep:
        """A candidate can be skipped if an earlier one leaves as much room for every later step."""
        is_left = any(place in (each.left, each.gaps_after) for each in later)
        is_right = any(place in (each.right, each.gaps_before) for each in later)
        is_lower = any(place == each.lower for each in later)
        is_upper = any(place == each.upper for each in later)
        goes_right = is_left if is_left != is_right else index not in self.leftwards
        can_skip = not (is_left and is_right)
        is_nearer = (own.left, own.right) == (own.gaps_after, own.gaps_before)
        side = 0 if not is_nearer else -1 if index < self.played else 1
        return SearchStep(
            *own, side, goes_right, can_skip and not is_upper, can_skip and not is_lower
        )


def _around(key: int, places: dict[int, int]) -> tuple[int, int]:
    before = max((other for other in places if other < key), default=None)
    after = min((other for other in places if other > key), default=None)
    return (
        _BEFORE_ALL if before is None else places[before],
        _AFTER_ALL if after is None else places[after],
    )


def _one_moved(items: Sequence[Item], random: Random) -> list[Item]:
    moved = list(items)
    old, new = random.sample(range(len(moved)), 2)
    moved.insert(new, moved.pop(old))
    return moved


def _first_searches(entries: tuple[int, ...]) -> Iterator[Search]:
    """The ends come first, since they shut the most. Each starts from the far end."""
    k = len(entries)
    for played in sorted(range(k), key=lambda index: min(index, k - 1 - index)):
        others = tuple(index for index in range(k) if index != played)
        yield Search(entries, played, others if 2 * played >= k else others[::-1])


class Searches:
    """One for each entry of each pattern, in the order in which they run."""

    def __init__(self, basis: Basis) -> None:
        self._searches = [each for pattern in basis for each in _first_searches(pattern.entries)]
        self.roles = [search.role() for search in self._searches]
        self._random = Random(0)

    def improve(self, cost: Callable[[list[Role], float], float], changes: int) -> float:
        """Try so many changes, and keep those that do no harm. It gives the least cost.

        `cost` may give up once it passes its second argument, and then gives infinity.
        """
        least = cost(self.roles, float("inf"))
        for _ in range(changes if len(self.roles) > 1 else 0):
            searches, roles = self._changed()
            if (found := cost(roles, least)) <= least:
                least, self._searches, self.roles = found, searches, roles
        return least

    def _changed(self) -> tuple[list[Search], list[Role]]:
        searches, roles, random = list(self._searches), list(self.roles), self._random
        if random.random() < 0.15:
            order = _one_moved(range(len(roles)), random)
            return [searches[at] for at in order], [roles[at] for at in order]
        at = random.randrange(len(roles))
        searches[at] = searches[at].changed(random)
        roles[at] = searches[at].role()
        return searches, roles
