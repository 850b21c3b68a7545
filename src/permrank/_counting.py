"""A count with the options of a long one: workers, an executor, a checkpoint and progress."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from typing import NamedTuple

from permrank._planning.counts import counts, counts_that_fit
from permrank._planning.description import stored_class
from permrank._planning.planner import Planner
from permrank._planning.problem import Resources
from permrank._support.arguments import thread_count
from permrank._support.executors import check_executor
from permrank._support.limits import MAX_AUTOMATON_LENGTH
from permrank._support.progress import Report, show_work


class Counting(NamedTuple):
    workers: int | None = None
    executor: object = None
    checkpoint: str | os.PathLike[str] | None = None
    progress: bool | Report = False
    tell: Callable[[Mapping[int, int]], object] = lambda known: None
    """Takes the counts that are known so far, by length."""
    first_wanted: int | None = None
    """If the last length of a range does not fit, the ones from this on that do are still told."""

    def counts(self, planner: Planner, *, every_length: bool) -> list[int]:
        description, n = planner.description, planner.description.n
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
                from permrank._engines.frontier.folder import Folder
                from permrank._sweep.fingerprint import fingerprinted

                job = {**stored_class(description.basis, description.conditions), "n": n}
                folder = Folder(self.checkpoint, fingerprinted(job), cleanup)
                self.tell(folder.counts)
            if folder and all(length in folder.counts for length in lengths):
                sizes = [folder.counts[length] for length in lengths]
            else:
                resources = Resources(threads, self.executor, folder, tell)
                if every_length and self.first_wanted is not None:
                    sizes = counts_that_fit(planner, self.first_wanted, resources)
                else:
                    sizes = counts(planner, every_length=every_length, resources=resources)
            # Longer counts are quicker to make than to read.
            if folder and n <= MAX_AUTOMATON_LENGTH:
                folder.counts.update(zip(lengths, sizes, strict=True))
                folder.save(None)
        if callable(self.progress):
            self.progress(n, n)
        return sizes
