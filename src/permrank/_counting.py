"""A count with the options of a long one: workers, an executor, a checkpoint and progress."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from typing import NamedTuple

from permrank._planning.planner import Planner
from permrank._planning.problem import Means, stored_class
from permrank._support.arguments import thread_count
from permrank._support.executors import check_executor
from permrank._support.limits import MAX_AUTOMATON_LENGTH
from permrank._support.progress import Report, show_work


class Counting(NamedTuple):
    workers: int | None = None
    executor: object = None
    checkpoint: str | os.PathLike[str] | None = None
    progress: bool | Report = False
    tell: Callable[[Mapping[int, int]], object] = lambda counts: None
    """Takes the counts that are known so far, by length."""

    def counts(self, planner: Planner, *, every_length: bool) -> list[int]:
        basis, n, _, conditions = planner.description
        lengths = range(0 if every_length else n, n + 1)
        threads = None if self.workers is None else thread_count(self.workers, "workers")
        check_executor(self.executor)

        def tell(known: Mapping[int, int], depth: int) -> None:
            self.tell(known)
            if callable(self.progress) and depth < n:
                self.progress(depth, n)

        with ExitStack() as cleanup:
            if self.progress and not callable(self.progress) and sys.stderr is not None:
                cleanup.callback(show_work.reset, show_work.set(True))
            folder = None
            if self.checkpoint is not None:
                from permrank._methods.frontier.folder import Folder

                folder = Folder(
                    self.checkpoint, {**stored_class(basis, conditions), "n": n}, cleanup
                )
                self.tell(folder.counts)
            if folder and all(length in folder.counts for length in lengths):
                counts = [folder.counts[length] for length in lengths]
            else:
                means = Means(threads, self.executor, folder, tell)
                counts = planner.counts(every_length=every_length, means=means)
            # Longer counts are quicker to make than to read.
            if folder and n <= MAX_AUTOMATON_LENGTH:
                folder.counts.update(zip(lengths, counts, strict=True))
                folder.save(None)
        if callable(self.progress):
            self.progress(n, n)
        return counts
