"""Members from chains that agree: spaced out, and tested against a part's conditions."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from permrank._engines.chain.ensemble import CHAINS, Ensemble
from permrank._engines.sieves import passing_rows
from permrank._statistics.batches import Array
from permrank._statistics.conditions import Condition
from permrank._support.limits import refused
from permrank._support.progress import report_share

_PILOT_ROUNDS, _PILOT_HITS = 100, 16
"""A part's share is measured on up to so many rounds, or until so many members are in it."""

_MOST_FRUITLESS_ROUNDS = 100 * _PILOT_ROUNDS
"""The pilot's members may have been luck."""

_STEP_WORK, _STEP_ENTRIES = 1e9, 1 << 22
"""The most that the chains do between two reports of progress, if one round is less."""


class ChainDraws:
    """A stream of members from each chain in turn. It is the same however it is cut."""

    def __init__(
        self, chains: Ensemble, conditions: Sequence[Condition], *, is_dense: bool
    ) -> None:
        """A dense stream also has members from between the samples. They add to an average."""
        self._chains, self._conditions = chains, conditions
        self.rows_per_sample = chains.spacing // chains.least_interval if is_dense else 1
        self._moves = math.ceil(chains.spacing / self.rows_per_sample)
        self._waiting = self._in_part(chains.checked_rounds(self._moves))
        self._share = self._pilot() if conditions else 1.0

    def work(self, rows: int) -> float:
        return self._chains.work_of(self._rounds_for(rows - len(self._waiting)) * self._moves)

    def take(self, count: int) -> Array:
        """The next rows, with entries from 1."""
        pieces, found, fruitless = [self._waiting], len(self._waiting), 0
        while found < count:
            report_share(found / count)
            step = _STEP_WORK / self._chains.work_of(self._moves)
            step = min(step, _STEP_ENTRIES / (CHAINS * self._chains.n))
            rounds = min(self._rounds_for(count - found), math.ceil(step))
            pieces.append(self._members(rounds, self._moves))
            found += len(pieces[-1])
            fruitless = 0 if len(pieces[-1]) else fruitless + rounds
            if fruitless > _MOST_FRUITLESS_ROUNDS * self.rows_per_sample:
                raise _too_rare(fruitless)
        rows = np.concatenate(pieces) if len(pieces) > 1 else self._waiting
        self._waiting = rows[count:]
        return rows[:count]

    def _rounds_for(self, rows: int) -> int:
        return math.ceil(max(rows, 0) / self._share / CHAINS)

    def _members(self, rounds: int, moves: int) -> Array:
        return self._in_part(self._chains.rounds(rounds, moves))

    def _in_part(self, rows: Array) -> Array:
        rows = rows + np.uint16(1)
        if not self._conditions:
            return rows
        passing: Array = rows[passing_rows(self._conditions, rows, self._chains.threads)]
        return passing

    def _pilot(self) -> float:
        """Its members are closer together than samples, and are not kept."""
        hits = rounds = 0
        while hits < _PILOT_HITS and rounds < _PILOT_ROUNDS:
            hits += len(self._members(1, self._chains.spacing // 4 + 1))
            rounds += 1
        if not hits:
            raise _too_rare(rounds)
        return hits / (rounds * CHAINS)


def _too_rare(rounds: int) -> Exception:
    return refused(
        "the part is too rare to draw from its class: it has none of "
        f"{rounds * CHAINS:,} members from the Markov chains"
    )
