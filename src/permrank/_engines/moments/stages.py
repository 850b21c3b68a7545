"""What a mark must remember while it follows one occurrence of a pattern, from left to right.

It keeps the cut of a matched entry while that is the nearest in value to one still to come. Shading
needs more: an unmatched entry must be told to lie in a shaded box or not, though the entries at its
edges may be still to come. So the mark also keeps the slot of such an entry, and branches whenever
that slot is split.
"""

from __future__ import annotations

from collections.abc import Iterator

from permrank._native import MarkStage
from permrank._patterns.pattern import Pattern
from permrank._support.limits import MAX_PATTERN_LENGTH

_BOTTOM, _TOP = 0, MAX_PATTERN_LENGTH + 1
"""They stand for the ends of the values, as in `native/moments/marks.hpp`."""


def stages_of(pattern: Pattern) -> Iterator[MarkStage]:
    """One for each number of matched entries."""
    entries = pattern.entries
    for matched in range(len(entries) + 1):
        past, future = entries[:matched], entries[matched:]
        spans = sorted({_nearest(past, value) for value in future})
        bounds = {value for span in spans for value in span} - {_BOTTOM, _TOP}
        kept = sorted(bounds | _edges(pattern, matched))
        # Row r lies just over the value r, and the shading changes only at kept values.
        rows = enumerate([0, *kept])
        shaded = sum(1 << below for below, row in rows if (matched, row) in pattern.shading)
        yield MarkStage(future[0] if future else 0, len(future), kept, shaded, spans)


def looks_ahead(pattern: Pattern) -> bool:
    """Whether its mark keeps the slot of an entry that is still to come."""
    return bool(_edges(pattern, 0))


def _nearest(past: tuple[int, ...], value: int) -> tuple[int, int]:
    lower = max((other for other in past if other < value), default=_BOTTOM)
    return lower, min((other for other in past if other > value), default=_TOP)


def _edges(pattern: Pattern, matched: int) -> set[int]:
    """The values at which the shading changes. A matched entry matters for the columns that are yet
    to be passed. Any other matters for all those before it, since it must keep to its slot."""
    shading, k = pattern.shading, len(pattern.entries)
    return {
        value
        for index, value in enumerate(pattern.entries)
        for column in (range(matched, k + 1) if index < matched else range(index + 1))
        if ((column, value - 1) in shading) != ((column, value) in shading)
    }
