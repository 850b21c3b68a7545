"""A word, once, about a job that will take long. It changes no answer, so it may read the clock."""

from __future__ import annotations

import math
import os
import sys
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar

from permrank._support.messages import brief_seconds

LONG_SECONDS = 35
"""A job that is expected to take this long gives notice. With the error of an estimate, that covers
the jobs that take a minute."""

_SETTLED_SECONDS = 3
"""So long after its first report, the share of a build that is done shows its pace."""

_FAR_PAST = 1.5
"""A build that has done this many times its expected work has left its estimate behind."""

_NEWS = 10
"""A time that is so many times the one that was named is worth a second notice."""

_PACKAGE = os.path.dirname(os.path.dirname(__file__)) + os.sep

_watched: ContextVar[Notice | None] = ContextVar("watched", default=None)


def say(message: str) -> None:
    """Warn at the user's own line. It stays a warning even under `python -W error`."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, level = frame.f_back, level + 1
    with suppress(OSError, ValueError):  # Standard error may be closed.
        try:
            warnings.warn(message, RuntimeWarning, stacklevel=level)
        except RuntimeWarning as warning:
            warnings.showwarning(warning, RuntimeWarning, frame.f_code.co_filename, frame.f_lineno)


class Notice:
    """What one job has said of its time. It speaks again only with a far greater figure."""

    def __init__(self, *, is_muted: bool = False) -> None:
        self._said_seconds = math.inf if is_muted else -1.0
        self._began = self._stage_began = 0.0
        self._first_report: tuple[float, float] | None = None
        """Its time and its share. What came before it, such as a trial, says nothing of pace."""

    def is_news(self, seconds: float) -> bool:
        return seconds > _NEWS * self._said_seconds

    def give(self, message: str, seconds: float = 0) -> None:
        """`seconds` is the time that the message names, if it names one."""
        if self.is_news(seconds):
            self._said_seconds = seconds
            say(message)

    @contextmanager
    def watching(self) -> Iterator[None]:
        """In here, a build that proves slower than its estimate gives the notice after all."""
        self.start_stage()
        self._began = self._stage_began
        token = _watched.set(self)
        try:
            yield
        finally:
            _watched.reset(token)

    def start_stage(self) -> None:
        """The shares that follow are of work that starts now."""
        self._stage_began, self._first_report = time.monotonic(), None

    def _heed(self, share: float) -> None:
        now = time.monotonic()
        if share > _FAR_PAST and now - self._began > 2 * _SETTLED_SECONDS:
            self.give("this is taking longer than expected, and it is not known how much is left")
            return
        left = self._seconds_left(now, share)
        total = now - self._stage_began + left
        if total > LONG_SECONDS and left > LONG_SECONDS / 2:  # Not when nearly done.
            self.give(f"at its present pace, this will take about {brief_seconds(total)}", total)

    def _seconds_left(self, now: float, share: float) -> float:
        """At the pace since the first report. It is 0 until that pace is known."""
        if self._first_report is None:
            self._first_report = now, share
        then, share_then = self._first_report
        if now - then <= _SETTLED_SECONDS or share <= share_then:
            return 0
        return (1 - share) * (now - then) / (share - share_then)


def heed_share(share: float) -> None:
    """Take note that a build has done this share of its expected work."""
    if (notice := _watched.get()) is not None:
        notice._heed(share)
