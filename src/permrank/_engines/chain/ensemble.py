"""Chains that are grown apart, and run side by side until they agree."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from permrank._engines.chain.agreement import FIRST_ROUNDS, STATISTICS, Comparison, Trace
from permrank._engines.chain.searches import Searches
from permrank._native import Chains, Overrun, Role
from permrank._patterns.pattern import Basis
from permrank._planning.forecast import LONG_WORK
from permrank._rankers.contract import Entropy
from permrank._statistics.batches import Array
from permrank._support.limits import MAX_CHAIN_SWEEPS, MAX_CHAIN_WORK, LimitError, refused
from permrank._support.messages import brief_seconds
from permrank._support.notices import Notice
from permrank._support.progress import report_share

CHAINS = 32
"""With four, chains that were all in a wrong phase often agreed."""

_PROBE_WORK = 10

_MOST_PROBES = int(MAX_CHAIN_WORK / _PROBE_WORK / CHAINS)
"""Of one chain in one call."""

_STAGE_ROUNDS = 24
"""The chains are compared again after so many rounds of their trace."""

_SPACING = 1.5
"""Samples are this many times the slowest statistic's memory apart. If a correlation decays
exponentially, that leaves 0.05 of it."""

_LEAST_SPENT, _HOPELESS = 0.1, 2
"""Once they have spent this share of a limit, chains that would need so many times the limit are
given up."""

_TRIES_FOR_AN_ENTRY = 200

_TUNING_SHARE, _CHANGES_FOR_A_SEARCH, _TUNING_VALUES, _CHANGE_WORK = 0.1, 40, 8, 1e5
"""Each time that the work doubles, up to this share of it goes on so many changes for each search.
A change is judged on so many values in each chain, and Python takes so much work for it."""


class Ensemble:
    """What it does depends on the entropy alone: all its work is counted."""

    def __init__(self, basis: Basis, n: int, entropy: Entropy, threads: int) -> None:
        self.n, self.threads = n, threads
        self._chains, self._searches = Chains(entropy, CHAINS), Searches(basis)
        self.least_interval = n // 4 + 1
        """In so many moves, enough of a member changes to be worth another look."""
        self._trace = Trace(CHAINS, self.least_interval)
        self.work = 0.0
        self._move_work = 0.0
        self._tunings, self._tuned_for = 0, 0.0
        self._comparisons: list[Comparison] = []

    def settling(self) -> Iterator[float]:
        """It runs until the chains agree, or raises LimitError. Before each stage it yields the
        work that it expects in all."""
        yield from self._growing()
        while not self._agrees():
            expected = self._expected_work()
            self._check_limits()
            yield expected
            self._tune(max(self.work, self._least_work()))
            rows = self.rounds(_STAGE_ROUNDS, self._trace.interval)
            self._trace.add(rows, self.threads)
            if self._trace.rounds >= FIRST_ROUNDS:
                self._comparisons = self._trace.comparisons()

    @property
    def spacing(self) -> int:
        """The moves from one sample of a chain to its next, once they agree."""
        memory = max(each.memory for each in self._comparisons)
        return max(math.ceil(_SPACING * memory), self.n)

    def work_of(self, moves: float) -> float:
        """If every chain makes so many."""
        return CHAINS * moves * self._move_work

    def rounds(self, count: int, moves: int) -> Array:
        """So many rounds of a member from each chain, with entries from 0."""
        rows = np.empty((count * CHAINS, self.n), np.uint16)
        try:
            probes = self._chains.run(self._searches.roles, rows, moves, _MOST_PROBES, self.threads)
        except Overrun:
            raise _too_slow() from None
        self._move_work = self._work_of_move(probes / (len(rows) * moves))
        self.work += self.work_of(count * moves)
        return rows

    def checked_rounds(self, moves: int) -> Array:
        """Those on which the chains have agreed, at least so many moves apart."""
        return self._trace.compared_rounds(moves)

    def mean_gaps(self, entropy: Entropy) -> Array:
        """For each chain's member, over n random values: the gaps that would leave a member."""
        _, gaps = self._chains.extensions(
            self._searches.roles, entropy, self.n, _MOST_PROBES, self.threads
        )
        return np.array([each / self.n for each in gaps])

    def tell(self, expected: float, notice: Notice) -> None:
        """Show how far it is from so much work, and give notice if that is long."""
        report_share(self.work / expected)
        if expected >= LONG_WORK:
            time = f"{brief_seconds(expected / 1e9)} of one core"
            said = f"the Markov chains run until they agree, which may take {time} or more"
            notice.give(said, expected / 1e9)

    def report(self) -> str:
        r_hat = max(each.r_hat for each in self._comparisons)
        return (
            f"{CHAINS} Markov chains agreed on {len(STATISTICS)} statistics after "
            f"{self._trace.moves:,} moves each (split R-hat at most {r_hat:.3f}), and a chain's "
            f"samples are {self.spacing:,} moves apart"
        )

    def _growing(self) -> Iterator[float]:
        """By stages, so that the searches are tuned, and a hopeless class is seen, while short."""
        length = 0
        while length < self.n:
            length = min(length + length // 2 + 8, self.n)
            self._grow_to(length)
            self._tune(self.work_of(FIRST_ROUNDS * length / 4))
            if self._least_work() > MAX_CHAIN_WORK:
                raise _too_slow()
            yield self._least_work()

    def _grow_to(self, length: int) -> None:
        roles, tries = self._searches.roles, _TRIES_FOR_AN_ENTRY * length
        most_probes = _MOST_PROBES // FIRST_ROUNDS
        try:
            probes = self._chains.grow(roles, length, tries, most_probes, self.threads)
        except Overrun:
            raise _too_slow() from None
        self.work += _PROBE_WORK * probes
        self._move_work = max(self._move_work, _PROBE_WORK * probes / (CHAINS * length))
        if stuck := sum(reached < length for reached in self._chains.lengths()):
            raise refused(
                f"random insertions found no member of length {length:,} to start {stuck} of the "
                f"{CHAINS} Markov chains from; the class may have none"
            )

    def _tune(self, at_stake: float) -> None:
        if at_stake < 2 * self._tuned_for:
            return
        self._tuned_for, self._tunings = at_stake, self._tunings + 1
        entropy, searches = [self._tunings] * 4, len(self._searches.roles)

        def probes(roles: list[Role], least: float) -> float:
            most = int(min(least / 4, _MOST_PROBES))  # For one chain.
            with suppress(Overrun):
                spent, _ = self._chains.extensions(
                    roles, entropy, _TUNING_VALUES, most, self.threads
                )
                return spent
            return math.inf

        change_work = _CHANGE_WORK + self.work_of(_TUNING_VALUES / 2)
        changes = min(int(_TUNING_SHARE * at_stake / change_work), _CHANGES_FOR_A_SEARCH * searches)
        least = self._searches.improve(probes, changes)
        self.work += changes * change_work
        self._move_work = self._work_of_move(2 * least / (CHAINS * _TUNING_VALUES))

    def _work_of_move(self, probes: float) -> float:
        """Beside the probes, there is the index to make."""
        return _PROBE_WORK * probes + 100 + self.n * (self.n // 256 + 2)

    def _least_work(self) -> float:
        return self.work_of(FIRST_ROUNDS * self.least_interval)

    def _worst(self) -> Comparison:
        return max(self._comparisons, key=lambda each: each.excess)

    def _agrees(self) -> bool:
        return bool(self._comparisons) and self._worst().excess <= 1

    def _expected_work(self) -> float:
        """R̂ − 1 falls about as the run grows."""
        if not self._comparisons:
            return self.work + self._least_work() - self.work_of(self._trace.moves)
        moves = min(self._trace.moves * self._worst().excess, MAX_CHAIN_SWEEPS * self.n)
        return min(self.work + self.work_of(moves - self._trace.moves), MAX_CHAIN_WORK)

    def _check_limits(self) -> None:
        spent = max(self._trace.moves / (MAX_CHAIN_SWEEPS * self.n), self.work / MAX_CHAIN_WORK)
        if not self._comparisons:
            if spent >= 1:
                raise _too_slow()
        elif spent >= 1 or (spent >= _LEAST_SPENT and spent * self._worst().excess > _HOPELESS):
            raise _disagreement(self._worst(), self._trace.moves)


def _disagreement(worst: Comparison, moves: int) -> LimitError:
    return refused(
        f"the {CHAINS} Markov chains do not agree on {worst.statistic.spell()} after {moves:,} "
        f"moves each: split R-hat is {worst.r_hat:.2f}, and they drift by {worst.drift:.2f} "
        "standard deviations",
        "the class may have phases that a chain seldom passes between",
    )


def _too_slow() -> LimitError:
    limit = brief_seconds(MAX_CHAIN_WORK / 1e9)
    return refused(f"the Markov chains would take more than the limit, {limit} of one core")
