"""Each named statistic: its greatest value, its reader in each direction, and its rules for sums.

Its measure and its rules are in one header of `native/statistics/`.
"""

from __future__ import annotations

from collections.abc import Callable
from math import comb
from typing import NamedTuple

from permrank._patterns.pattern import Box, Pattern
from permrank._statistics import blocks
from permrank._statistics.blocks import BlockRule

EntryRule = Callable[[int, int, int], int]
"""Takes an entry's position and value, both from 1, and the length."""


class Reader(NamedTuple):
    """What follows a statistic through an automaton's moves."""

    reads: str | Pattern
    """The name of a native rule, or a vincular pattern whose occurrences it counts."""
    is_flipped: bool = False
    """Whether the rule is given the complement."""

    def spell(self) -> str:
        return self.reads if isinstance(self.reads, str) else self.reads.spell()

    def on_complement(self) -> Reader:
        if isinstance(self.reads, Pattern):
            return Reader(self.reads.complement())
        return self._replace(is_flipped=not self.is_flipped)


class Kind(NamedTuple):
    greatest: Callable[[int], int]
    """Its greatest value at a length."""
    rightwards: Reader | None = None
    """What gives it from the permutation's entries, if anything does."""
    leftwards: Reader | None = None
    """From those of the reverse."""
    upwards: Reader | None = None
    """From those of the inverse."""
    downwards: Reader | None = None
    """From those of the reverse of the inverse."""
    needs_values: bool = False
    """Whether the readers need slots that are single values."""
    without_321: Kind | None = None
    """Readers that need no values, for a class that avoids 321."""
    in_blocks: BlockRule | None = None
    """How it follows from the blocks of a separable permutation."""
    patterns: tuple[Pattern, ...] = ()
    """Those whose occurrences it counts, if it does."""
    of_entry: EntryRule | None = None
    """If it is a sum over the entries, what each adds."""


def _bonded(entries: tuple[int, ...], *bonds: int) -> Pattern:
    return Pattern.vincular(entries, bonds)


def _record(empty_box: Box) -> tuple[Pattern, ...]:
    return (Pattern((1,), frozenset({empty_box})),)


def _flipped(rule: str) -> Reader:
    return Reader(rule, is_flipped=True)


def _pairs(n: int) -> int:
    return comb(n, 2)


def _half_square(n: int) -> int:
    return n * n // 2


def _adjacencies(n: int) -> int:
    return max(n - 1, 0)


def _turns(n: int) -> int:
    return _adjacencies(n) // 2


def _entries(n: int) -> int:
    return n


def _truth(n: int) -> int:
    return 1


OF_PERMUTATIONS = {
    "inversions": Kind(
        _pairs,
        rightwards=Reader("inversions"),
        leftwards=_flipped("inversions"),
        upwards=Reader("inversions"),
        downwards=_flipped("inversions"),
        needs_values=True,
        in_blocks=blocks.INVERSIONS,
        patterns=(Pattern((2, 1)),),
    ),
    "descents": Kind(
        _adjacencies,
        rightwards=Reader("descents"),
        leftwards=_flipped("descents"),
        upwards=Reader("inverse_descents"),
        downwards=_flipped("inverse_descents"),
        in_blocks=blocks.DESCENTS,
        patterns=(_bonded((2, 1), 0),),
    ),
    "ascents": Kind(
        _adjacencies,
        rightwards=_flipped("descents"),
        leftwards=Reader("descents"),
        upwards=_flipped("inverse_descents"),
        downwards=Reader("inverse_descents"),
        in_blocks=blocks.ASCENTS,
        patterns=(_bonded((1, 2), 0),),
    ),
    "major_index": Kind(
        _pairs,
        rightwards=Reader("major_index"),
        leftwards=_flipped("comajor_index"),
        needs_values=True,
        # A descent, and each entry before it.
        patterns=(_bonded((2, 1), 0), *(_bonded(p, 1) for p in ((1, 3, 2), (2, 3, 1), (3, 2, 1)))),
    ),
    "excedances": Kind(
        _adjacencies,
        rightwards=Reader("excedances"),
        leftwards=_flipped("deficiencies"),
        upwards=Reader("deficiencies"),
        downwards=_flipped("excedances"),
        needs_values=True,
        without_321=Kind(
            _adjacencies,
            rightwards=Reader("raised_maxima"),
            leftwards=_flipped("non_maxima"),
            upwards=Reader("non_maxima"),
            downwards=_flipped("raised_maxima"),
        ),
        in_blocks=blocks.EXCEDANCES,
        of_entry=lambda position, value, n: value > position,
    ),
    "fixed_points": Kind(
        _entries,
        rightwards=Reader("fixed_points"),
        leftwards=_flipped("fixed_points"),
        upwards=Reader("fixed_points"),
        downwards=_flipped("fixed_points"),
        needs_values=True,
        without_321=Kind(
            _entries,
            rightwards=Reader("lone_entries"),
            leftwards=_flipped("lone_entries"),
            upwards=Reader("lone_entries"),
            downwards=_flipped("lone_entries"),
        ),
        in_blocks=blocks.FIXED_POINTS,
        of_entry=lambda position, value, n: value == position,
    ),
    "peaks": Kind(
        _turns,
        rightwards=Reader("peaks"),
        leftwards=Reader("peaks"),
        upwards=Reader("inverse_peaks"),
        downwards=Reader("inverse_valleys"),
        patterns=(_bonded((1, 3, 2), 0, 1), _bonded((2, 3, 1), 0, 1)),
    ),
    "valleys": Kind(
        _turns,
        rightwards=_flipped("peaks"),
        leftwards=_flipped("peaks"),
        upwards=Reader("inverse_valleys"),
        downwards=Reader("inverse_peaks"),
        patterns=(_bonded((3, 1, 2), 0, 1), _bonded((2, 1, 3), 0, 1)),
    ),
    "inverse_descents": Kind(
        _adjacencies,
        rightwards=Reader("inverse_descents"),
        leftwards=_flipped("inverse_descents"),
        upwards=Reader("descents"),
        downwards=_flipped("descents"),
        in_blocks=blocks.DESCENTS,
        patterns=(_bonded((2, 1), 0).transposed(),),
    ),
    "left_to_right_maxima": Kind(
        _entries,
        rightwards=Reader("maxima"),
        leftwards=Reader("last_maxima"),
        upwards=_flipped("last_maxima"),
        downwards=_flipped("maxima"),
        in_blocks=blocks.LEFT_TO_RIGHT_MAXIMA,
        patterns=_record((0, 1)),
    ),
    "right_to_left_maxima": Kind(
        _entries,
        rightwards=Reader("last_maxima"),
        leftwards=Reader("maxima"),
        upwards=Reader("last_maxima"),
        downwards=Reader("maxima"),
        in_blocks=blocks.RIGHT_TO_LEFT_MAXIMA,
        patterns=_record((1, 1)),
    ),
    "left_to_right_minima": Kind(
        _entries,
        rightwards=_flipped("maxima"),
        leftwards=_flipped("last_maxima"),
        upwards=_flipped("maxima"),
        downwards=_flipped("last_maxima"),
        in_blocks=blocks.LEFT_TO_RIGHT_MINIMA,
        patterns=_record((0, 0)),
    ),
    "right_to_left_minima": Kind(
        _entries,
        rightwards=_flipped("last_maxima"),
        leftwards=_flipped("maxima"),
        upwards=Reader("maxima"),
        downwards=Reader("last_maxima"),
        in_blocks=blocks.RIGHT_TO_LEFT_MINIMA,
        patterns=_record((1, 0)),
    ),
    "cycles": Kind(
        _entries,
        rightwards=Reader("cycles"),
        leftwards=_flipped("cycles"),
        upwards=Reader("cycles"),
        downwards=_flipped("cycles"),
        needs_values=True,
    ),
    "longest_increasing_subsequence": Kind(
        _entries,
        rightwards=Reader("piles"),
        leftwards=_flipped("piles"),
        upwards=Reader("piles"),
        downwards=_flipped("piles"),
    ),
    "longest_decreasing_subsequence": Kind(
        _entries,
        rightwards=_flipped("piles"),
        leftwards=Reader("piles"),
        upwards=_flipped("piles"),
        downwards=Reader("piles"),
    ),
    "first_entry": Kind(
        _entries,
        rightwards=Reader("first_entry"),
        upwards=_flipped("until_greatest"),
        downwards=_flipped("from_greatest"),
        of_entry=lambda position, value, n: value * (position == 1),
    ),
    "last_entry": Kind(
        _entries,
        leftwards=Reader("first_entry"),
        upwards=Reader("until_greatest"),
        downwards=Reader("from_greatest"),
        of_entry=lambda position, value, n: value * (position == n),
    ),
    "position_of_max": Kind(
        _entries,
        rightwards=Reader("until_greatest"),
        leftwards=Reader("from_greatest"),
        downwards=Reader("first_entry"),
        of_entry=lambda position, value, n: position * (value == n),
    ),
    "position_of_min": Kind(
        _entries,
        rightwards=_flipped("until_greatest"),
        leftwards=_flipped("from_greatest"),
        upwards=Reader("first_entry"),
        of_entry=lambda position, value, n: position * (value == 1),
    ),
    "displacement": Kind(
        _half_square,
        rightwards=Reader("displacement"),
        leftwards=_flipped("displacement"),
        upwards=Reader("displacement"),
        downwards=_flipped("displacement"),
        needs_values=True,
        of_entry=lambda position, value, n: abs(value - position),
    ),
    "crossings": Kind(
        _pairs,
        rightwards=Reader("crossings"),
        leftwards=_flipped("inverse_crossings"),
        upwards=Reader("inverse_crossings"),
        downwards=_flipped("crossings"),
        needs_values=True,
    ),
    "nestings": Kind(
        _pairs,
        rightwards=Reader("nestings"),
        leftwards=_flipped("nestings"),
        upwards=Reader("nestings"),
        downwards=_flipped("nestings"),
        needs_values=True,
    ),
    "components": Kind(
        _entries,
        rightwards=Reader("components"),
        leftwards=_flipped("components"),
        upwards=Reader("components"),
        downwards=_flipped("components"),
        in_blocks=blocks.COMPONENTS,
    ),
    "n": Kind(
        _entries,
        rightwards=Reader("letters"),
        leftwards=Reader("letters"),
        upwards=Reader("letters"),
        downwards=Reader("letters"),
        patterns=(Pattern((1,)),),
    ),
    "is_simple": Kind(
        _truth,
        rightwards=Reader("simplicity"),
        leftwards=Reader("simplicity"),
        upwards=Reader("simplicity"),
        downwards=Reader("simplicity"),
    ),
    "is_involution": Kind(
        _truth,
        rightwards=Reader("involution"),
        leftwards=_flipped("involution"),
        upwards=Reader("involution"),
        downwards=_flipped("involution"),
        needs_values=True,
    ),
    "is_up_down": Kind(
        _truth,
        rightwards=Reader("starts_up"),
        leftwards=_flipped("ends_up"),
        upwards=Reader("inverse_starts_up"),
        downwards=Reader("inverse_starts_down"),
    ),
    "is_down_up": Kind(
        _truth,
        rightwards=_flipped("starts_up"),
        leftwards=Reader("ends_up"),
        upwards=Reader("inverse_starts_down"),
        downwards=Reader("inverse_starts_up"),
    ),
    "is_even": Kind(_truth),  # An automaton follows the remainder of the inversions.
    "is_centrosymmetric": Kind(_truth),
}

OF_DYCK_WORDS = {"area": Kind(_pairs), "height": Kind(_entries)}
"""They are measured on a permutation, as those of the path over its left-to-right maxima."""

KINDS = OF_PERMUTATIONS | OF_DYCK_WORDS
