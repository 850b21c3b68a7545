"""A count with the options of a long one: workers, an executor, a checkpoint, progress, a check."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Generator, Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, NamedTuple

from permrank._planning.description import stored_class
from permrank._planning.planner import Planner
from permrank._questions.counting import count
from permrank._questions.counts import Resources
from permrank._questions.terms import every_count, terms
from permrank._support.arguments import thread_count
from permrank._support.executors import check_executor
from permrank._support.progress import Report, showing_work

if TYPE_CHECKING:
    from permrank._engines.frontier.folder import Folder


class Counting(NamedTuple):
    workers: int | None = None
    executor: object = None
    checkpoint: str | os.PathLike[str] | None = None
    progress: bool | Report = False
    verify: bool = False
    tell_methods: Callable[[str, str], object] = lambda first, second: None

    def count(self, planner: Planner) -> int:
        with self._resources(planner, planner.problem.n) as resources:
            return count(planner, resources)

    def counts(self, planner: Planner) -> list[int]:
        with self._resources(planner, planner.problem.n) as resources:
            return every_count(planner, resources)

    def terms(self, planner: Planner, first: int, last: int | None) -> Generator[int, None, None]:
        with self._resources(planner, last) as resources:
            yield from terms(planner, first, last, resources)

    @contextmanager
    def _resources(self, planner: Planner, n: int | None) -> Iterator[Resources]:
        """It also gives the planner its threads. `n` is the last length, if there is one."""
        if self.workers is not None:
            planner.threads = thread_count(self.workers, "workers")
        check_executor(self.executor)
        report = self.progress if callable(self.progress) else lambda done, total: None

        def tell_level(depth: int) -> None:
            if depth != n:
                report(depth, n)

        with ExitStack() as cleanup:
            if self.progress and not callable(self.progress) and sys.stderr is not None:
                cleanup.enter_context(showing_work(True))
            folder = (
                None if self.checkpoint is None else _folder(self.checkpoint, planner, n, cleanup)
            )
            yield Resources(
                planner.threads, self.executor, folder, self.verify, tell_level, self.tell_methods
            )
        if n is not None:
            report(n, n)


def _folder(
    path: str | os.PathLike[str], planner: Planner, n: int | None, cleanup: ExitStack
) -> Folder:
    from permrank._engines.frontier.folder import Folder
    from permrank._sweep.fingerprint import fingerprinted

    basis, _, _, conditions = planner.description
    job = {**stored_class(basis, conditions), "n": "any" if n is None else n}
    return Folder(path, fingerprinted(job), cleanup)
