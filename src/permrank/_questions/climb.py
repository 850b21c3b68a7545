"""The lengths at which to count, to get as many terms as will fit.

A count of one length gives all the shorter ones too, but must know its length from the start. So
the class is counted again and again. Each count is several times the work of the one before, which
keeps the total within twice that of the last.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from itertools import islice

from permrank._planning.forecast import notice_for
from permrank._planning.plan import BRIEF_TRIALS, Plan
from permrank._planning.planner import Planner
from permrank._planning.reach import plan_reach, work_at
from permrank._planning.request import Request
from permrank._questions.counting import counted
from permrank._questions.counts import Resources, Terms
from permrank._questions.unfit import Unfit
from permrank._support.limits import LimitError
from permrank._support.messages import brief_seconds

_FIRST_WORK = 2e7
"""What the count before the first is taken to have been."""

_STEP = 3
"""A count is at least so many times the work of the one before, unless it is the last."""

_LAST_STEP = 12
"""The last count that fits is made at once if it is within so many times the one before."""

_FINEST_STEP = 16
"""A count is not made again for a gain of less than one part in so many of its length."""


class Climb:
    def __init__(
        self, planner: Planner, first: int, last: int, resources: Resources, is_last_wanted: bool
    ) -> None:
        """If the user has named the last length, that is tried first, and so is any length that
        may fit. Otherwise only the lengths that are expected to fit are tried."""
        self._planner, self._question = planner, Terms(resources)
        self._last, self._is_last_wanted = last, is_last_wanted
        self._notice = notice_for(planner)
        self._done, self._work = first - 1, _FIRST_WORK
        self._has_counted = self._was_too_hopeful = False
        """The second says whether the latest count has failed, though it was expected to fit."""
        self._last_allowed = last
        self._obstacle: Unfit | LimitError | None = None
        """Why the length after that one is not allowed."""

    def terms(self) -> Iterator[int]:
        """If they end early, it raises the `Unfit` or the LimitError of the next length."""
        resources = self._question.resources
        stored = resources.folder.counts if resources.folder and not resources.is_verified else {}
        while self._done < self._last and self._done + 1 in stored:
            self._done += 1
            yield stored[self._done]
        if self._is_last_wanted and self._done < self._last:
            yield from self._count(self._planner.going_on_to(self._last), 0)
            self._look_back()
        while rung := self._next_rung():
            yield from self._count(*rung)
        if self._obstacle and self._done < self._last:
            raise self._obstacle

    def _count(self, planner: Planner, work: float) -> Iterator[int]:
        try:
            for size in islice(
                counted(planner, self._question, self._notice), self._done + 1, None
            ):
                self._done += 1
                yield size
        except (Unfit, LimitError) as obstacle:
            self._end_before(planner.problem.n, obstacle)
            self._was_too_hopeful = True
        else:  # This count is the best of trials for the next.
            self._planner, self._work = planner, max(work, self._work)
            self._has_counted, self._was_too_hopeful = True, False

    def _look_back(self) -> None:
        """If the wanted length has failed, refuse at once or say how far the terms will go."""
        obstacle, resources = self._obstacle, self._question.resources
        if isinstance(obstacle, LimitError):
            raise obstacle
        if obstacle is None:
            return
        longest = min(plan_reach(obstacle.plan), self._last_allowed)
        if resources.is_spread or resources.is_verified or longest < self._done:
            raise obstacle
        self._was_too_hopeful = False
        if BRIEF_TRIALS < (work := work_at(obstacle.plan, longest)) < math.inf:
            self._notice.give(
                f"only the lengths up to about {longest} fit, and the rest will be refused; "
                f"those will take about {brief_seconds(work / 1e9)} of one core",
                work / 1e9,
            )

    def _end_before(self, length: int, obstacle: Unfit | LimitError) -> None:
        self._last_allowed, self._obstacle = length - 1, obstacle

    def _next_rung(self) -> tuple[Planner, float] | None:
        """A planner for the next length to count, and the work that is expected of it."""
        while self._done < self._last_allowed:
            gain = self._done // _FINEST_STEP if self._has_counted else 0
            least = min(self._done + max(gain, 1), self._last)
            if least > self._last_allowed:
                break
            if self._was_too_hopeful:
                # The estimates that chose the failed length would choose the next one down, and
                # fail again. A count halfway there is far less work, and corrects them.
                halfway = (self._done + self._last_allowed + 1) // 2
                return self._planner.going_on_to(max(halfway, least)), 0
            if rung := self._fitting_from(max(self._proposal(), least)):
                return rung
        return None

    def _proposal(self) -> int:
        """From trials for a length that is well ahead, unless a folder has a count under way."""
        folder = self._question.resources.folder
        if folder and folder.level and self._done < folder.level.n <= self._last_allowed:
            return int(folder.level.n)
        ahead = min(2 * self._done + 16, self._last_allowed)
        plan = self._plan(self._planner.going_on_to(ahead), self._work / 4)
        if self._fits(plan) and plan.total <= _LAST_STEP * self._work:
            return ahead
        return min(plan_reach(plan, _STEP * self._work), ahead)

    def _fitting_from(self, length: int) -> tuple[Planner, float] | None:
        """Trials for a length itself are the surest. So it plans each length from this one on,
        until it is clear whether the last that fits is near.
        """
        fitting: list[tuple[Planner, float]] = []
        while length <= self._last_allowed:
            plan = self._plan(planner := self._planner.going_on_to(length), BRIEF_TRIALS)
            if not self._fits(plan):
                self._end_before(length, Unfit(Request(planner, self._question), plan))
                break
            fitting.append((planner, plan.total))
            if not self._has_counted or plan.total > _LAST_STEP * self._work:
                far_enough = (each for each in fitting if each[1] >= _STEP * self._work)
                return next(far_enough, fitting[-1])
            length += max(length // _FINEST_STEP, 1)
        return fitting[-1] if fitting else None

    def _plan(self, planner: Planner, most_trials: float) -> Plan[Iterable[int]]:
        plan = Request(planner, self._question).plan(planner.work_left, most_trials)
        planner.charge(plan.spent)
        return plan

    def _fits(self, plan: Plan[Iterable[int]]) -> bool:
        if not plan.choices:
            return False
        return self._is_last_wanted or plan.costs[plan.choices[0]].memory <= plan.max_memory
