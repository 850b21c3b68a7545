"""Minimal bases, their symmetries, and containment."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain, combinations, groupby
from math import comb

import permrank._native as _native
from permrank._patterns.pattern import Basis, Pattern
from permrank._patterns.row import Row
from permrank._support.messages import brief_entries
from permrank._support.progress import working

_SLOW_LENGTH = 5000

_SEARCHES_IN_A_LOOKUP = 6

_INSEPARABLE = (Pattern((2, 4, 1, 3)), Pattern((3, 1, 4, 2)))
"""Either of these is found in linear time, though neither alone is."""


def to_native(pattern: Pattern) -> _native.Pattern:
    columns = [0] * (len(pattern.entries) + 1)
    for column, row in pattern.shading:
        columns[column] |= 1 << row
    return _native.Pattern([entry - 1 for entry in pattern.entries], columns)


def minimal_basis(patterns: Iterable[Pattern]) -> Basis:
    """The patterns that hold no other one, by length and then in lex order.

    One holds another if the other occurs in it with every shaded box inside its own shading, for
    then each of its occurrences has an occurrence of the other. Their entries alone do not tell.
    """
    kept: list[Pattern] = []
    shorter: list[_native.Finder] = []
    crowds: list[set[tuple[int, ...]]] = []
    """Classical patterns of one length, if they are so many that a look-up beats a search."""
    ordered = sorted(set(patterns), key=Pattern.sort_key)
    for length, same_length in groupby(ordered, key=lambda p: len(p.entries)):
        # A pattern holds one of its own length only if that has the same entries and less shading.
        alike: dict[tuple[int, ...], list[_native.Finder]] = {}
        for pattern in same_length:
            native, rivals = to_native(pattern), alike.setdefault(pattern.entries, [])
            is_held = any(_holds_one_of(pattern.entries, crowd) for crowd in crowds)
            if not is_held and not any(each.occurs_in(native) for each in chain(shorter, rivals)):
                kept.append(pattern)
                rivals.append(_native.Finder(native))
        newest = [pattern for pattern in kept if len(pattern.entries) == length]
        lookups = comb(len(ordered[-1].entries), length)
        if len(newest) > _SEARCHES_IN_A_LOOKUP * lookups and all(p.is_classical for p in newest):
            crowds.append({pattern.entries for pattern in newest})
        else:
            shorter += chain.from_iterable(alike.values())
    return tuple(kept)


def _holds_one_of(entries: tuple[int, ...], patterns: set[tuple[int, ...]]) -> bool:
    for chosen in combinations(entries, len(next(iter(patterns)))):
        ascending = [0, *sorted(chosen)]
        if tuple(map(ascending.index, chosen)) in patterns:
            return True
    return False


def monotone_bounds(basis: Basis) -> tuple[int, int] | None:
    """The longest increasing and decreasing subsequences, if the basis bounds both."""
    classical = [list(pattern.entries) for pattern in basis if pattern.is_classical]
    rising = [len(p) for p in classical if p == sorted(p)]
    falling = [len(p) for p in classical if p == sorted(p, reverse=True)]
    return (rising[0] - 1, falling[0] - 1) if rising and falling else None


def erdos_szekeres_bound(basis: Basis) -> int | None:
    """A length that no member passes, if the basis has both kinds of monotone pattern."""
    bounds = monotone_bounds(basis)
    return None if bounds is None else bounds[0] * bounds[1]


class Checker:
    """Looks for the patterns of a basis."""

    def __init__(self, basis: Basis) -> None:
        self._separable = set(_INSEPARABLE) <= set(basis)
        self._finders = [
            (pattern, _native.Finder(to_native(pattern)))
            for pattern in basis
            if not (self._separable and pattern in _INSEPARABLE)
        ]

    def find(self, row: Row) -> tuple[Pattern, tuple[int, ...]] | None:
        """A pattern that occurs and the indices of its entries, or None for a member."""
        if self._separable and (indices := _native.find_inseparable(row)):
            return _INSEPARABLE[row[indices[0]] > row[indices[1]]], tuple(indices)
        for pattern, finder in self._finders:
            if indices := finder.find(row):
                return pattern, tuple(indices)
        return None

    def explain(self, row: Row, base: int = 1) -> str | None:
        """A sentence that names an occurrence, or None for a member."""
        with working("Checking", len(row) >= _SLOW_LENGTH):
            found = self.find(row)
        if found is None:
            return None
        pattern, indices = found
        return (
            f"{brief_entries(row, base)} contains {pattern.spell()}: "
            f"entries {brief_entries([row[i] for i in indices], base)} "
            f"at indices {', '.join(map(str, indices))}"
        )
