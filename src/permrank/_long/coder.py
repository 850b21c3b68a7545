"""Rank and unrank along a walk, in near-linear time.

Unranking decodes the fraction rank/B, as a half-GCD does. The top half of its digits settles about
half of the steps; applying their run exposes the digits for the rest. A step is taken only when the
fraction is clear of a boundary by a margin far above the rounding error, and otherwise the level
above, with more digits, takes it. The first and the last choice need no margin on their outer side,
so long extreme stretches cost no more than others. At the end the exact remainder must be 0, which
proves the member. The idea is Ryabko's fast enumerative coding.

With two cores, the independent products of a long join run side by side, and ranking applies one
run to the exact numbers while it reads the next. Where every step is native, the leaves are also
made ahead on the other core. Unranking cannot do that, since each step waits for the digits that
the last one leaves.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import partial

from gmpy2 import mpz

import permrank._native as _native
from permrank._long.bigint import dump, meanwhile, start
from permrank._long.runs import Run, RunStack, joined, leaf_run

MARGIN = 2**32
"""A bound, with much to spare, on the rounding error of a truncated rank or weight."""

LEAF_BITS = 1536
"""The native walk decodes at this precision or less. The time is flat from 1,024 to 2,048."""

CANCEL_FROM = 20_000
"""Below this many steps, factoring costs more than cancelling saves. To 60,000 they are close."""

PLANNED_LEAVES = 128
"""Planning so many leaves takes longer than a wait for the interpreter."""

_LAG = 0.8
"""A run is cut this early, since two more parts of it are then on their way."""

_EXTRA_BITS = 40
"""Scaled up by this many bits, half a unit of an exact rank is wider than the margin."""


class RunSource(ABC):
    """Ranks a known member from the runs of its steps."""

    @abstractmethod
    def read_run(self, room: int) -> Run | None:
        """Read steps until their run has so many bits. None at the end."""

    def rank(self, weight: mpz) -> mpz:
        """Each run is applied to the exact numbers while the next one is read."""
        rank, bits = mpz(0), weight.bit_length()
        applied: Callable[[], tuple[mpz, mpz]] | None = None
        while run := self.read_run(_room(bits)):
            if applied:
                offset, weight = applied()
                rank += offset
            applied = meanwhile(weight.bit_length(), partial(run.apply, weight))
            bits = weight.bit_length() + run.factor.bit_length() - run.divisor.bit_length()
        return rank + applied()[0] if applied else rank


class Coder(RunSource):
    """Drives one walk, which takes its small steps natively. A subclass adds any large ones."""

    def __init__(self, walk: _native.Walk) -> None:
        self._walk = walk
        self._stack = RunStack(walk)

    def read_step(self) -> Run:
        """Take the next step of a known member, when the native walk will not."""
        raise AssertionError("the native walk reads every step")

    def decide_step(self, rest: mpz, weight: mpz, floor: int) -> bool:
        """Take and push the next step, if rest/weight settles it."""
        self._walk.aim(dump(rest), dump(weight), MARGIN)
        if leaf := self._walk.leaf(True):
            self._stack.push_leaf(leaf, floor)
        return leaf is not None

    def read_run(self, room: int) -> Run | None:
        walk, stack = self._walk, self._stack
        while not walk.done and stack.bits < room:
            if leaf := walk.leaf(False):
                stack.push_leaf(leaf, 0)
            else:
                stack.push(self.read_step(), 0)
        return stack.take() if stack else None

    def unrank(self, rank: mpz, weight: mpz) -> None:
        """Write the member. Truncated numbers choose the steps, and exact ones confirm them."""
        while not self._walk.done:
            # The middle of the rank's own unit is far from every boundary between members.
            rest, scaled = (2 * rank + 1) << (_EXTRA_BITS - 1), weight << _EXTRA_BITS
            noise = max(0, scaled.bit_length() - max(LEAF_BITS, scaled.bit_length() // 4))
            moved = self._decode(rest >> noise, scaled >> noise, _room(weight.bit_length()))
            if not moved and not self.decide_step(rest, scaled, 0):
                break
            offset, weight = self._stack.take().apply(weight)
            rank -= offset
        if rank or not self._walk.done:
            raise ArithmeticError("a fault in permrank: an unranked member failed its exact check")

    def _decode(self, rest: mpz, weight: mpz, room: int) -> bool:
        """Push, as one run, the steps that rest/weight settles, and say whether there were any.

        As in a half-GCD, the top half of the digits settles about half of the steps. The
        recursion is as deep as the logarithm of the precision.
        """
        walk, stack, floor = self._walk, self._stack, len(self._stack)
        precision = weight.bit_length()
        if precision <= LEAF_BITS:
            walk.aim(dump(rest), dump(weight), MARGIN)
            while stack.bits < room and (leaf := walk.leaf(False)):
                stack.push_leaf(leaf, floor)
        else:
            while not walk.done and stack.bits < room and weight > MARGIN:
                below, noise = len(stack), max(0, weight.bit_length() - precision // 2 - 64)
                moved = self._decode(rest >> noise, weight >> noise, room)
                if moved and noise < precision // 8:
                    break
                if not moved and (walk.done or not self.decide_step(rest, weight, below)):
                    break
                rest, weight = stack.collapse(below).follow(rest, weight)
                stack.balance(floor)
        if len(stack) == floor:
            return False
        stack.collapse(floor)
        return True


class ReadAhead(RunSource):
    """Ranks with a walk that reads every step natively, on another core and one part ahead."""

    def __init__(self, walk: _native.Walk) -> None:
        self._walk = walk
        self._plan(finish=False)

    def read_run(self, room: int) -> Run | None:
        runs: list[Run] = []
        while steps := self._planned():
            is_last = self._finishing or self._walk.done
            bits = sum(run.divisor.bit_length() for run in runs)
            self._plan(finish=not is_last and bits >= room * _LAG)
            for leaf, pieces in steps:
                run = leaf_run(leaf) if leaf else joined(runs.pop(-2), runs.pop(), pieces)
                runs.append(run)
            if is_last:
                return runs.pop()
        return None

    def _plan(self, *, finish: bool) -> None:
        self._finishing = finish
        self._planned = start(partial(self._walk.plan, PLANNED_LEAVES, finish))


def _room(bits: int) -> int:
    """How long a run grows before it is applied to exact numbers of so many bits."""
    return max(3 * bits // 2, 8 * LEAF_BITS)
