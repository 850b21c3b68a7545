"""Statistics of a separable class, from the equations of its profiles.

A statistic may leave out a block, as the maxima of α ⊖ β leave out β. So there is a series for each
set of marks that a block may still have to follow. Fixed points and excedances also depend on a
block's *offset*: how far its least value lies above its first position. A sum gives its offset d to
both blocks. A skew sum gives d + b to α and d − a to β, where a and b are their lengths.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count
from operator import getitem, lshift, mul
from typing import Any, NamedTuple

from permrank._classes.subclasses.profiles import SIGNS, SINGLE, SKEW, SUM, System
from permrank._engines.marked.answers import MarkedTable, from_both_ends
from permrank._engines.marked.marks import Packing
from permrank._patterns.row import Row, blank_row
from permrank._statistics.blocks import BlockRule, Join
from permrank._support.progress import report_share

Followed = frozenset[int]
"""The numbers of some marks."""

Kind = tuple[int, int]
"""A profile, and the sign at the top."""


class _Series:
    """For each length, a polynomial at each offset from −n to n, or else at just one."""

    def __init__(self) -> None:
        self.rows: list[list[Any]] = [[]]
        self.longest = 0
        """The greatest length so far that has a member."""

    def append(self, row: list[Any]) -> None:
        self.longest = len(self.rows) if any(row) else self.longest
        self.rows.append(row)


class _Block(NamedTuple):
    """A part of a member that is yet to be drawn."""

    followed: Followed
    kinds: tuple[Kind, ...]
    length: int
    position: int
    number: int
    at: int
    least: int


def contexts(rules: Sequence[BlockRule]) -> list[Followed]:
    """Each set of marks that some block has to follow. The first has them all."""
    found = [frozenset(range(len(rules)))]
    for followed in found:  # The list grows.
        sides = (side for sign in SIGNS for side in followed_in_blocks(rules, followed, sign))
        found += [side for side in dict.fromkeys(sides) if side not in found]
    return found


def join_of(rule: BlockRule, sign: int) -> Join:
    return rule.direct if sign == SUM else rule.skew


def followed_in_blocks(
    rules: Sequence[BlockRule], followed: Followed, sign: int
) -> tuple[Followed, Followed]:
    first = frozenset(at for at in followed if join_of(rules[at], sign).has_first)
    return first, frozenset(at for at in followed if join_of(rules[at], sign).has_second)


def _kinds_of(profiles: Sequence[int]) -> tuple[Kind, ...]:
    return tuple((each, sign) for each in profiles for sign in SIGNS if each != SINGLE or not sign)


class BlockTable(MarkedTable):
    def __init__(
        self,
        system: System,
        rules: Sequence[BlockRule],
        packing: Packing,
        n: int,
        is_mirrored: bool,
    ) -> None:
        """If it `is_mirrored`, every series is the same at the offsets d and −d."""
        self._is_mirrored = is_mirrored
        self.packing, self._rules, self._n = packing, rules, n
        self._has_offsets = any(rule.needs_offset for rule in rules)
        self._everything = _kinds_of(range(len(system)))
        # The kinds of α, which lacks the sign, and of β, in each term of each kind's equation.
        self._terms = {
            (profile, sign): [
                (((first, SUM if first == SINGLE else 1 - sign),), _kinds_of(seconds))
                for first, seconds in system[profile][sign].items()
            ]
            for profile, sign in self._everything
        }
        unions = {kinds for terms in self._terms.values() for _, kinds in terms if len(kinds) > 1}
        self._contexts = contexts(rules)
        self._series = {
            (followed, kinds): _Series()
            for followed in self._contexts
            for kinds in (*((kind,) for kind in self._everything), *unions)
        }
        for length in range(1, n + 1):
            for followed in self._contexts:
                self._extend(followed, unions, length)
            report_share((length / n) ** 3)

    def polynomial(self, length: int) -> Any:
        return self._value(self._contexts[0], self._everything, length, 0)

    def _value(self, followed: Followed, kinds: tuple[Kind, ...], length: int, offset: int) -> Any:
        if (followed, kinds) in self._series:
            return self._series[followed, kinds].rows[length][self._index(offset)]
        return sum(self._value(followed, (kind,), length, offset) for kind in kinds)

    def _index(self, offset: int) -> int:
        return self._n + offset if self._has_offsets else 0

    def _extend(self, followed: Followed, unions: set[tuple[Kind, ...]], length: int) -> None:
        """The diagonal misses a block whose offset is its length or more, so those are all alike.
        And no block lies further off than the rest of a member is long.
        """
        reach = min(length, self._n - length) if self._has_offsets else 0
        offsets, margin = range(0 if self._is_mirrored else -reach, reach + 1), self._index(-reach)
        gains = [
            [self._gain(followed, sign, a, length - a) for a in range(1, length)] for sign in SIGNS
        ]
        rows: dict[tuple[Kind, ...], list[Any]] = {
            (kind,): self._row(followed, kind, length, offsets, gains[kind[1]])
            for kind in self._everything
        }
        for kinds in unions:
            rows[kinds] = list(map(sum, zip(*(rows[kind,] for kind in kinds), strict=True)))
        for kinds, row in rows.items():
            whole = row[:0:-1] + row if self._is_mirrored else row
            self._series[followed, kinds].append(whole[:1] * margin + whole + whole[-1:] * margin)

    def _row(
        self,
        followed: Followed,
        kind: Kind,
        length: int,
        offsets: range,
        gains: list[tuple[int, int]],
    ) -> list[Any]:
        from gmpy2 import mpz

        packing, sign = self.packing, kind[1]
        if kind[0] == SINGLE and length == 1:
            singles = (self._single(followed, offset) for offset in offsets)
            return [mpz(weight) << packing.shift(position) for weight, position in singles]
        row, sides = [0] * len(offsets), followed_in_blocks(self._rules, followed, sign)
        for kinds in self._terms[kind]:
            first, second = (self._series[each] for each in zip(sides, kinds, strict=True))
            cuts = range(max(length - second.longest, 1), min(first.longest, length - 1) + 1)
            if cuts:
                sums = self._products(first, second, sign, length, cuts, offsets, gains)
                row = [total + more for total, more in zip(row, sums, strict=True)]
        return list(map(packing.capped, row))

    def _products(
        self,
        first: _Series,
        second: _Series,
        sign: int,
        length: int,
        cuts: range,
        offsets: range,
        gains: list[tuple[int, int]],
    ) -> Iterator[Any]:
        """For each offset, the sum over these lengths of α. It is the inner loop."""
        firsts, seconds = (
            first.rows[cuts.start : cuts.stop],
            [second.rows[length - a] for a in cuts],
        )
        own = gains[cuts.start - 1 : cuts.stop - 1]
        weights, shifts = [weight for weight, _ in own], [self.packing.shift(at) for _, at in own]
        is_uniform, step = len(set(own)) == 1, -1 if self._has_offsets and sign == SKEW else 0
        for offset in offsets:
            starts = map(self._index, _offsets(sign, offset, cuts.start, length - cuts.start))
            products: Iterator[Any] = map(
                mul,
                map(getitem, firsts, count(next(starts), step)),
                map(getitem, seconds, count(next(starts), step)),
            )
            if is_uniform:
                yield sum(products) * weights[0] << shifts[0]
            else:
                yield sum(map(lshift, map(mul, products, weights), shifts))

    def _single(self, followed: Followed, offset: int) -> tuple[int, int]:
        rules = self._rules
        return self.packing.gain(
            {at: (rules[at].single(offset), rules[at].most(1)) for at in followed}
        )

    def _gain(self, followed: Followed, sign: int, a: int, b: int) -> tuple[int, int]:
        gains = {}
        for at in followed:
            most, join = self._rules[at].most, join_of(self._rules[at], sign)
            room = most(a + b) - join.has_first * most(a) - join.has_second * most(b)
            gains[at] = join.extra(a, b), room
        return self.packing.gain(gains)

    def member(self, position: int, number: int) -> Row:
        row = blank_row(self._n)
        blocks = [_Block(self._contexts[0], self._everything, self._n, position, number, 0, 0)]
        while blocks:
            block = blocks.pop()
            if block.length == 1:
                row[block.at] = block.least
            else:
                blocks += self._halves(*self._with_kind(block))
        return row

    def _with_kind(self, block: _Block) -> tuple[_Block, Kind]:
        """The kind that holds the block's number, and the block with its number within that."""
        number = block.number
        for kind in block.kinds:
            polynomial = self._value(block.followed, (kind,), block.length, block.least - block.at)
            if number < (ways := self.packing.coefficient(polynomial, block.position)):
                return block._replace(number=number), kind
            number -= ways
        raise AssertionError("the number is out of range")

    def _halves(self, block: _Block, kind: Kind) -> list[_Block]:
        followed, _, length, position, number, at, least = block
        sign = kind[1]
        sides = followed_in_blocks(self._rules, followed, sign)
        for a in from_both_ends(1, length - 1):
            b = length - a
            weight, gained = self._gain(followed, sign, a, b)
            offsets = _offsets(sign, least - at, a, b)
            for kinds in self._terms[kind] if weight else ():
                both = map(self._value, sides, kinds, (a, b), offsets)
                for own, firsts, seconds in self.packing.splits(
                    next(both), next(both), position - gained
                ):
                    if number < (ways := weight * firsts * seconds):
                        later, earlier = divmod(number // weight, firsts)
                        rest = position - gained - own
                        return [
                            _Block(sides[0], kinds[0], a, own, earlier, at, at + offsets[0]),
                            _Block(sides[1], kinds[1], b, rest, later, at + a, at + a + offsets[1]),
                        ]
                    number -= ways
        raise AssertionError("the number is out of range")


def _offsets(sign: int, offset: int, a: int, b: int) -> tuple[int, int]:
    """Those of α and β."""
    return (offset, offset) if sign == SUM else (offset + b, offset - a)
