"""Hands out ranges in rank order, and adds up their results in rank order.

So the state of a sweep is always a count of members done and their total, and the answer does not
depend on who finishes first.
"""

from __future__ import annotations

import os
import sys
import time
import warnings
from collections import deque
from contextlib import ExitStack, suppress
from typing import Any

from permrank._support.arguments import thread_count
from permrank._support.concurrency import cached_property
from permrank._support.executors import check_executor
from permrank._support.messages import brief_seconds, rough_number
from permrank._support.notices import LONG_SECONDS, say
from permrank._support.progress import Report, progress_bar
from permrank._sweep.checkpoint import Checkpoint
from permrank._sweep.failures import FunctionFailed
from permrank._sweep.jobs import Find, Job, Members, Tally
from permrank._sweep.pools import ExecutorPool, Pool, Task, own_executor
from permrank._sweep.tasks import is_loading
from permrank._sweep.unasked import UnaskedPool

SAVE_SECONDS = 1.0
TASKS_PER_WORKER = 3

_ENDLESS = 10**13
"""A sweep of more members than this would take weeks."""

_MEASURED_SECONDS = 0.5
"""A long sweep says what it expects, once it has measured its speed for this long."""

_WORTH_PROCESSES = 2.0
"""Built-in statistics start processes unasked only if this many seconds seem to be left."""

_LONELY_SECONDS = 10.0
"""A function that has run alone for this long, with as much to go, suggests `workers=`."""


def sweep(
    members: Members,
    job: Job,
    workers: int | None,
    executor: object,
    checkpoint: str | os.PathLike[str] | None,
    progress: bool | Report,
) -> Any:
    """The total over all members, or None if there are none."""
    cores = thread_count(workers, "workers")
    if is_loading():  # Its own workers would import the same module, and so on without end.
        cores = 1
    if workers is None and members._has_functions() and not job.releases_gil:
        cores = 1  # A user's function leaves this process only on request.
    check_executor(executor)
    store = None if checkpoint is None else Checkpoint(checkpoint, members, job)
    state = _State(members, job, store)
    with ExitStack() as cleanup:
        shown = bool(progress) and not callable(progress) and sys.stderr is not None
        bar = cleanup.enter_context(progress_bar("Sweeping", " members", enabled=shown))
        report = progress if callable(progress) else bar
        cleanup.callback(state.save)
        if isinstance(job, Tally) and executor is None:
            state.finish_with(members._tally_by_table(job.names, state.done))
            if store is None and not state.is_finished():
                members = members._in_quickest_order()
        pool = Pool(members, job)
        if executor is not None:
            pool = ExecutorPool(members, job, executor, None if workers is None else cores)
        elif cores > 1 and workers is None and not job.is_built_in:
            state.cores_to_suggest = cores  # Another process would lack this one's settings.
        elif cores > 1 and workers is None:
            state.advance(pool, report, while_short=True)
            if not state.is_finished():
                pool = UnaskedPool(members, job, cores, cleanup)
        elif cores > 1 and not state.is_finished():
            pool = ExecutorPool(members, job, own_executor(job, cores, cleanup), cores)
        state.advance(pool, report)
    return state.total


def _forecast(members: int, per_second: float) -> str:
    shown = brief_seconds(min(members, 10**290) / per_second)
    return (
        f"sweeping {rough_number(members)} members would take about {shown}; "
        "a slice or a sample may serve"
    )


def _warn(members: int, per_second: float) -> None:
    """Unlike a notice, this may be made an error, since such a sweep is surely a mistake."""
    user = 6  # The line that calls the sweep.
    warnings.warn(_forecast(members, per_second), RuntimeWarning, stacklevel=user)


def _suggest(cores: int) -> None:
    say(
        f"this sweep runs your function on one core; workers={cores} would run it in "
        f"{cores} processes, and workers=1 hides this note"
    )


class _State:
    def __init__(self, members: Members, job: Job, store: Checkpoint | None) -> None:
        self._members, self._job, self._store = members, job, store
        self._units = 1  # The length of the next range.
        self._is_whole = True  # False while `total` is ahead of `done`.
        self.cores_to_suggest = 0
        loaded = store and store.load()
        self.done: int = loaded[0] if loaded else 0
        self.total: Any = loaded[1] if loaded else None
        self._should_warn = not isinstance(job, Find)  # A search may well end early.
        self._saved = self.done if loaded else None
        self.save()  # A path that cannot be written fails before any work.
        self._saved_at = -float("inf")  # And a result that cannot be held, after the first range.

    @cached_property
    def _size(self) -> int:
        return self._members.size

    def is_finished(self) -> bool:
        return self.done == self._size or self._job.is_settled(self.total)

    def finish_with(self, total: Any) -> None:
        if total is not None:
            self.total, self.done = total, sum(total.values())
            self._size = self.done

    def save(self) -> None:
        if self._store and self._is_whole and self._saved != self.done:
            self._saved = self.done
            began = time.monotonic()
            self._store.save(self.done, self.total)
            # A large result is saved less often, so that saving stays a small part of the time.
            self._saved_at = time.monotonic() + 10 * (time.monotonic() - began)

    def advance(self, pool: Pool, report: Report, *, while_short: bool = False) -> None:
        """Work to the end, or with `while_short` until more workers seem worth starting."""
        flying: deque[tuple[int, Task]] = deque()
        handed_out, first, spent = self.done, self.done, 0.0
        report(self.done, self._size)
        try:
            while not self.is_finished():
                width = pool.width()
                while handed_out < self._size and len(flying) < max(TASKS_PER_WORKER * width, 1):
                    start, handed_out = handed_out, self._range_end(handed_out, width)
                    flying.append((handed_out, pool.submit(start, handed_out)))
                stop, task = flying[0]
                spent += self._take(stop, *task.wait(), pool.task_seconds)
                flying.popleft()
                report(self.done, self._size)
                left = min((self._size - self.done) // (self.done - first), 10**9) * spent
                if self._should_warn and spent > _MEASURED_SECONDS:
                    per_second = (self.done - first) * max(width, 1) / spent
                    if self._size - first > _ENDLESS:
                        self._should_warn = False
                        _warn(self._size - self.done, per_second)
                    elif not while_short and self._size - self.done > per_second * LONG_SECONDS:
                        self._should_warn = False
                        say(_forecast(self._size - self.done, per_second))
                if self.cores_to_suggest and min(spent, left) > _LONELY_SECONDS:
                    _suggest(self.cores_to_suggest)
                    self.cores_to_suggest = 0
                if while_short and self._is_worth_workers(spent, left):
                    return
        finally:
            for _, task in flying:
                with suppress(Exception):  # A lost cluster must not hide why we stopped.
                    task.cancel()

    def _is_worth_workers(self, seconds_spent: float, seconds_left: float) -> bool:
        if self._job.releases_gil:
            return seconds_spent > 0.05
        return seconds_spent > 0.2 and seconds_left > _WORTH_PROCESSES

    def _range_end(self, start: int, width: int) -> int:
        """Near the end ranges get shorter, so that workers finish together."""
        unit = self._job.unit
        share = (self._size - start) // (unit * max(2 * width, 1))
        return min(start + unit * min(self._units, max(share, self._units // 8, 1)), self._size)

    def _take(self, stop: int, result: Any, seconds: float, wanted_seconds: float) -> float:
        if isinstance(result, FunctionFailed):
            raise result.explained(self._members.unrank(result.rank))
        units = -(-(stop - self.done) // self._job.unit)
        self._is_whole = False
        self.total, self.done = self._job.add(self.total, result, first=not self.done), stop
        self._is_whole = True
        growth = min(wanted_seconds / max(seconds, 1e-6), 16)
        self._units = max(1, min(int(units * growth), self._job.most_units))
        if time.monotonic() > self._saved_at + SAVE_SECONDS:
            self.save()
        return seconds
