"""Workers that nobody asked for, which must therefore never change an outcome."""

from __future__ import annotations

import io
import pickle
from concurrent.futures import Future
from contextlib import ExitStack, suppress
from enum import Enum
from functools import partial
from numbers import Number
from types import FunctionType
from typing import Any

from permrank._sweep import surroundings
from permrank._sweep.failures import FunctionFailed
from permrank._sweep.jobs import Job, Members
from permrank._sweep.pools import Pool, Task, own_executor, pickled
from permrank._sweep.tasks import Outcome, loaded, run_here

_PLAIN = {int, bool, str, bytes, tuple, list, dict, type(None), type(...), type(NotImplemented)}


class UnaskedPool(Pool):
    """At any failure or doubt it stops its workers, and the caller's thread does what is left."""

    def __init__(self, members: Members, job: Job, workers: int, cleanup: ExitStack) -> None:
        super().__init__(members, job)
        self._cleanup = cleanup.enter_context(ExitStack())
        self._workers = workers
        try:
            self._pickles = None if job.releases_gil else pickled(members, job)
            self._executor = own_executor(job, workers, self._cleanup)
            trusted = self._pickles is None or self._sees_the_same(*self._pickles)
        except Exception:
            trusted = False
        if not trusted:
            self._give_up()

    def width(self) -> int:
        return self._workers

    def submit(self, start: int, stop: int) -> Task:
        if self._workers:
            run = self._run if self._pickles is None else partial(_run_strictly, *self._pickles)
            with suppress(RuntimeError):  # No thread can start, or the main one has ended.
                future = self._executor.submit(run, start, stop)
                return Task(partial(self._wait, future, start, stop), future.cancel)
            self._give_up()
        return super().submit(start, stop)

    def _wait(self, future: Future[Any], start: int, stop: int) -> Outcome:
        if self._workers:
            with suppress(Exception):
                result = future.result()
                if result is not None:
                    outcome: Outcome = pickle.loads(result) if self._pickles else result
                    return outcome
            self._give_up()
        return self._run(start, stop)

    def _sees_the_same(self, members: bytes, job: bytes) -> bool:
        modules, theirs = self._executor.submit(_look_around, members, job).result()
        return bool(theirs == surroundings.state(modules, job))

    def _give_up(self) -> None:
        self._workers = 0
        self._cleanup.close()


def _look_around(members: bytes, job: bytes) -> tuple[list[str], dict[str, Any]]:
    loaded(members, job)
    modules = surroundings.own_modules()
    return modules, surroundings.state(modules, job)


def _run_strictly(members: bytes, job: bytes, start: int, stop: int) -> bytes | None:
    """The pickled outcome, or None if the caller must get it at first hand."""
    with suppress(BaseException):
        outcome = run_here(*loaded(members, job), start, stop)
        if not isinstance(outcome[0], FunctionFailed):
            _ValuePickler(file := io.BytesIO()).dump(outcome)
            return file.getvalue()
    return None


class _ValuePickler(pickle.Pickler):
    """Refuses what would not equal its copy, such as a sentinel or a NaN."""

    def persistent_id(self, value: Any) -> None:
        kind: Any = type(value)
        if kind in _PLAIN or isinstance(value, type | FunctionType | Enum):  # These go by name.
            return
        if kind.__eq__ is object.__eq__ or (isinstance(value, Number) and value != value):
            raise pickle.PicklingError
