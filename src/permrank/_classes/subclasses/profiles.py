"""The equations of a subclass of the separable permutations.

A pattern's pieces are itself, and the pieces of both sides of each cut into a sum or a skew sum. A
member's profile is the set of the basis's pieces that it contains. A member of two or more entries
is α ⊕ β with α no sum, or α ⊖ β with α no skew sum, in one way. An occurrence of a piece lies in α,
lies in β, or is cut between them, so the profile follows from theirs. That gives two equations in
series for each profile that holds no pattern of the basis.

One more pattern of length 4 to 12 typically makes 4 to 30 profiles.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from permrank._native import OverBudget, Overrun
from permrank._patterns.pattern import Basis

Entries = tuple[int, ...]

SUM, SKEW = SIGNS = 0, 1

SINGLE = 0
"""The number of the profile that the single entry has to itself."""

Pairs = dict[int, list[int]]
"""For each profile of α, the profiles of β."""

System = list[tuple[Pairs, Pairs]]
"""For each profile and sign, the ways to make such a member from any β and an α that lacks that
sign at its top. No profile needs a later one.
"""

_MOST_PIECES = _MOST_PROFILES = 1000


def system_of(basis: Basis, most_work: float, max_memory: int) -> System:
    """It raises `Overrun` past that much work, and `OverBudget` if the system is too large."""
    masks = _Masks(_pieces_of(basis, most_work))
    forbidden = sum(masks.bit[pattern.entries] for pattern in basis)
    profiles, memory = [masks.profile(masks.bit[1,])], 0
    numbers: dict[int, int] = {}
    system: System = [({}, {})]
    for newest, _ in enumerate(profiles):
        if len(profiles) > _MOST_PROFILES or memory > max_memory:
            raise OverBudget
        if newest**2 * (1500 + masks.bits) > most_work:
            raise Overrun
        pairs = [(newest, old) for old in range(newest + 1)]
        for first, second in pairs + [(old, newest) for old in range(newest)]:
            for sign, pieces in enumerate(masks.joins(profiles[first], profiles[second])):
                if pieces & forbidden:
                    continue
                if pieces not in numbers:
                    numbers[pieces] = len(profiles)
                    profiles.append(masks.profile(pieces))
                    system.append(({}, {}))
                seconds = system[numbers[pieces]][sign].setdefault(first, [])
                memory += 20 if seconds else 300
                seconds.append(second)
    return _tidied(system, [profile.pieces.bit_count() for profile in profiles])


def term_count(system: System) -> int:
    return sum(len(terms) for both in system for terms in both)


class _Cut(NamedTuple):
    sign: int
    first: Entries
    second: Entries


def _pieces_of(basis: Basis, most_work: float) -> dict[Entries, list[_Cut]]:
    cuts: dict[Entries, list[_Cut]] = {}
    pending = [(1,), *(pattern.entries for pattern in basis)]
    while pending:
        if (piece := pending.pop()) not in cuts:
            if len(cuts) == _MOST_PIECES:
                raise OverBudget
            if 30_000 * len(cuts) > most_work:
                raise Overrun
            cuts[piece] = list(_cuts(piece))
            pending += (side for cut in cuts[piece] for side in (cut.first, cut.second))
    return cuts


def _cuts(piece: Entries) -> Iterator[_Cut]:
    length = len(piece)
    for at in range(1, length):
        first, second = piece[:at], piece[at:]
        if max(first) == at:
            yield _Cut(SUM, first, tuple(entry - at for entry in second))
        elif max(second) == length - at:
            yield _Cut(SKEW, tuple(entry - len(second) for entry in first), second)


class _Profile(NamedTuple):
    pieces: int
    starts: tuple[int, int]
    """For each sign, the cuts whose first side is among its pieces."""
    ends: int


class _Masks:
    """Sets of pieces and of cuts, as bits. A piece's cuts lie just under its own bit, so that one
    addition carries any of them into it.
    """

    def __init__(self, cuts: dict[Entries, list[_Cut]]) -> None:
        ends = list(accumulate(len(own) + 1 for own in cuts.values()))
        self.bit = {piece: 1 << end - 1 for piece, end in zip(cuts, ends, strict=True)}
        self.bits, self._pieces = ends[-1], sum(self.bit.values())
        self._cuts = (1 << self.bits) - 1 - self._pieces
        self._sides = {piece: [0, 0, 0] for piece in cuts}  # Its starts of each sign, and ends.
        for piece, own in cuts.items():
            for below, cut in enumerate(own, 1):
                self._sides[cut.first][cut.sign] |= self.bit[piece] >> below
                self._sides[cut.second][2] |= self.bit[piece] >> below

    def profile(self, pieces: int) -> _Profile:
        held = (sides for piece, sides in self._sides.items() if pieces & self.bit[piece])
        sums, skews, ends = map(sum, zip(*held, strict=True))
        return _Profile(pieces, (sums, skews), ends)

    def joins(self, first: _Profile, second: _Profile) -> list[int]:
        """The pieces in their sum, and in their skew sum."""
        either = first.pieces | second.pieces
        return [
            either | (starts & second.ends) + self._cuts & self._pieces for starts in first.starts
        ]


def _tidied(system: System, sizes: Sequence[int]) -> System:
    """Sorted by the number of pieces, and without the terms whose α cannot lack the sign."""
    order = sorted(range(len(system)), key=sizes.__getitem__)
    number = {old: new for new, old in enumerate(order)}

    def tidy(profile: int, sign: int) -> Pairs:
        return {
            number[first]: [number[second] for second in seconds]
            for first, seconds in system[profile][sign].items()
            if first == SINGLE or system[first][1 - sign]
        }

    return [(tidy(profile, SUM), tidy(profile, SKEW)) for profile in order]
