"""A count with the options of a long one: workers, an executor, a checkpoint, progress, a check."""

from __future__ import annotations

import os
import sys
import zlib
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from typing import TYPE_CHECKING, NamedTuple

from permrank._planning.counts import counts, counts_that_fit
from permrank._planning.description import stored_class
from permrank._planning.planner import Planner
from permrank._planning.problem import Resources
from permrank._support.arguments import thread_count
from permrank._support.executors import check_executor
from permrank._support.limits import MAX_AUTOMATON_LENGTH, LimitError, without_advice
from permrank._support.progress import Report, show_work

if TYPE_CHECKING:
    from permrank._engines.frontier.folder import Folder


class Counting(NamedTuple):
    workers: int | None = None
    executor: object = None
    checkpoint: str | os.PathLike[str] | None = None
    progress: bool | Report = False
    verify: bool = False
    tell: Callable[[Mapping[int, int]], object] = lambda known: None
    """Takes the counts that are known so far, by length."""
    tell_methods: Callable[[str, str], object] = lambda first, second: None
    """Takes the names of the two methods of a verified count."""
    first_wanted: int | None = None
    """If the last length of a range does not fit, the ones from this on that do are still told."""

    def for_formulas(self) -> Counting:
        """For the many quick counts of a long range, which need no checkpoint and no cluster."""
        return Counting(self.workers, verify=self.verify, tell_methods=self.tell_methods)

    def counts(self, planner: Planner, *, every_length: bool) -> list[int]:
        n = planner.description.n
        with ExitStack() as cleanup:
            sizes = self._counts(planner, every_length, self._set_up(planner, n, cleanup))
        if callable(self.progress):
            self.progress(n, n)
        return sizes

    def endless_counts(self, planner: Planner, first: int) -> tuple[int, str]:
        """Tell the counts from the length `first` on, as far as a table or a formula goes at once.

        It gives the last length, and why the next would not fit if that is what ended it.
        """
        from permrank._planning.endless import Climb

        with ExitStack() as cleanup:
            resources = self._set_up(planner, "any", cleanup)
            done = first - 1
            while resources.folder and not self.verify and done + 1 in resources.folder.counts:
                done += 1
            climb = Climb(planner, done, resources)
            while rung := climb.next_planner():
                try:
                    self.tell(dict(enumerate(self._counts(rung, True, resources))))
                except LimitError as error:
                    climb.failed(rung.problem.n, without_advice(error))
                else:
                    climb.succeeded(rung)
        return climb.done, climb.obstacle

    def _set_up(self, planner: Planner, n: int | str, cleanup: ExitStack) -> Resources:
        threads = None if self.workers is None else thread_count(self.workers, "workers")
        check_executor(self.executor)
        if self.progress and not callable(self.progress) and sys.stderr is not None:
            cleanup.callback(show_work.reset, show_work.set(True))
        folder = None
        if self.checkpoint is not None:
            folder = _folder(self.checkpoint, planner, cleanup, n=n)
            if not self.verify:
                self.tell(folder.counts)
        return Resources(threads, self.executor, folder)

    def _counts(self, planner: Planner, every_length: bool, resources: Resources) -> list[int]:
        n, folder = planner.description.n, resources.folder
        lengths = range(0 if every_length else n, n + 1)

        def tell(known: Mapping[int, int], depth: int) -> None:
            self.tell(known)
            if callable(self.progress) and depth < n:
                self.progress(depth, n)

        resources = resources._replace(tell=tell)
        if self.verify:
            sizes = self._verified(planner, lengths, resources)
        elif folder and all(length in folder.counts for length in lengths):
            sizes = [folder.counts[length] for length in lengths]
        elif every_length and self.first_wanted is not None:
            sizes = counts_that_fit(planner, self.first_wanted, resources)
        else:
            sizes = counts(planner, every_length=every_length, resources=resources)
        if folder and n <= MAX_AUTOMATON_LENGTH:  # Longer counts are quicker to make than to read.
            folder.counts.update(zip(lengths, sizes, strict=True))
            folder.save(None)
        return sizes

    def _verified(self, planner: Planner, lengths: range, resources: Resources) -> list[int]:
        """A checkpoint does not say which method made its counts. So each method counts for itself,
        in a hidden folder within it.
        """
        from permrank._planning.verification import Verification, check_agreement, verified_counts

        folder: Folder | None = resources.folder

        def folder_for(method: str) -> Folder | None:
            if folder is None:
                return None
            name = f".verify-{zlib.crc32(method.encode()):08x}"
            return _folder(os.path.join(folder.path, name), planner, cleanup, method=method)

        with ExitStack() as cleanup:
            verification = Verification(self.tell_methods, folder_for)
            sizes = verified_counts(planner, len(lengths) > 1, resources, verification)
        if folder:
            found = dict(zip(lengths, sizes, strict=True))
            check_agreement(folder.counts, found, "checkpoint", "two methods")
        return sizes


def _folder(
    path: str | os.PathLike[str], planner: Planner, cleanup: ExitStack, **details: object
) -> Folder:
    from permrank._engines.frontier.folder import Folder
    from permrank._sweep.fingerprint import fingerprinted

    job = {**stored_class(planner.description.basis, planner.description.conditions), **details}
    return Folder(path, fingerprinted(job), cleanup)
