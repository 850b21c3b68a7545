"""The lengths at which to count, when a user wants as many terms as will fit.

A count of one length gives all the shorter ones too, but must know its length from the start. So
the class is counted again and again. Each count is several times the work of the one before, which
keeps the total within twice that of the last.
"""

from __future__ import annotations

from permrank._planning.advice import plan_reach
from permrank._planning.counts import FINEST_STEP, Counts, count_request
from permrank._planning.plan import BRIEF_TRIALS, Plan
from permrank._planning.planner import Planner
from permrank._planning.problem import Resources
from permrank._planning.refusals import cause
from permrank._support.limits import MAX_AUTOMATON_LENGTH

_FIRST_WORK = 2e7
"""What the count before the first is taken to have been."""

_STEP = 3
"""A count is at least so many times the work of the one before, unless it is the last."""

_LAST_STEP = 12
"""The last count that fits is made at once if it is within so many times the one before."""


class Climb:
    def __init__(self, planner: Planner, done: int, resources: Resources) -> None:
        """The counts up to the length `done` are known, or not wanted."""
        self._planner, self._resources = planner, resources
        self.done, self._work = done, _FIRST_WORK
        longest = planner.problem.longest
        self._longest = (
            MAX_AUTOMATON_LENGTH if longest is None else min(max(longest, 0), MAX_AUTOMATON_LENGTH)
        )
        self._last_allowed, self._planned_work = self._longest, 0.0
        self._has_counted = False
        self._was_too_hopeful = False
        """Whether the latest count has failed, though it was expected to fit."""
        self.obstacle = ""
        """Why it can go no further, if that is not the class's own end or the automata's."""

    def next_planner(self) -> Planner | None:
        """For the next length that is expected to fit. Then call `succeeded` or `failed`."""
        while self.done < self._last_allowed:
            gain = self.done // FINEST_STEP if self._has_counted else 0
            least = min(self.done + max(gain, 1), self._longest)
            if least > self._last_allowed:
                break
            if self._was_too_hopeful:
                return self._halfway(least)
            if planner := self._fitting_from(max(self._proposal(), least)):
                return planner
        return None

    def _halfway(self, least: int) -> Planner:
        """The estimates that chose a failed length would choose the next one down, and fail again.
        A count halfway there is far less work, and corrects them.
        """
        return self._planner.going_on_to(max((self.done + self._last_allowed + 1) // 2, least))

    def _fitting_from(self, length: int) -> Planner | None:
        """Trials for a length itself are the surest. So it plans each length from this one on,
        until it is clear whether the last that fits is near.
        """
        fitting: list[tuple[Planner, float]] = []
        while length <= self._last_allowed:
            planner = self._planner.going_on_to(length)
            plan = self._plan(planner, BRIEF_TRIALS)
            if not self._fits(plan):
                self._end_before(length, cause(planner, plan) if plan.costs else "no method serves")
                break
            fitting.append((planner, plan.total))
            if not self._has_counted or plan.total > _LAST_STEP * self._work:
                far_enough = (each for each in fitting if each[1] >= _STEP * self._work)
                fitting = [next(far_enough, fitting[-1])]
                break
            length += max(length // FINEST_STEP, 1)
        if not fitting:
            return None
        planner, self._planned_work = fitting[-1]
        return planner

    def succeeded(self, planner: Planner) -> None:
        """The count that it has made is the best of trials for the next."""
        self._planner, self.done = planner, planner.problem.n
        self._work = max(self._planned_work, self._work)
        self._has_counted, self._was_too_hopeful = True, False

    def failed(self, length: int, reason: str) -> None:
        self._was_too_hopeful = True
        self._end_before(length, reason)

    def _end_before(self, length: int, reason: str) -> None:
        self._last_allowed, self.obstacle = length - 1, reason

    def _proposal(self) -> int:
        """From trials for a length that is well ahead, unless a folder has a count under way."""
        level = self._resources.folder and self._resources.folder.level
        if level and self.done < level.n <= self._last_allowed:
            return int(level.n)
        ahead = min(2 * self.done + 16, self._last_allowed)
        plan = self._plan(self._planner.going_on_to(ahead), self._work / 4)
        if self._fits(plan) and plan.total <= _LAST_STEP * self._work:
            return ahead
        return min(plan_reach(plan, _STEP * self._work), ahead)

    def _plan(self, planner: Planner, most_trials: float) -> Plan[Counts]:
        offers = count_request(planner, every_length=True).gather(planner)
        if self._resources.is_spread and planner.can_spread():
            spread = count_request(planner, every_length=True, resources=self._resources)
            offers = [*offers, *spread.gather(planner)]
        return planner.plan(offers, most_trials=most_trials)

    @staticmethod
    def _fits(plan: Plan[Counts]) -> bool:
        return bool(plan.choices) and plan.costs[plan.choices[0]].memory <= plan.max_memory
