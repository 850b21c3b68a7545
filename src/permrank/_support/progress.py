"""Progress bars, and the hooks through which slow work shows itself on the command line."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from threading import Event, RLock, Thread
from typing import Any

from permrank._support.asides import Asides
from permrank._support.notices import heed_share

Report = Callable[[int, "int | None"], None]
"""Takes the work done so far and the total, if that is known."""

_shows_work: ContextVar[bool] = ContextVar("shows_work", default=False)
_share_done: ContextVar[list[tuple[float, str]] | None] = ContextVar("share_done", default=None)
_stretch: ContextVar[tuple[float, float]] = ContextVar("stretch", default=(0.0, 1.0))
"""Where the piece of work in hand starts in the whole, and how much of the whole it is."""

_TICK_SECONDS = 0.25
_WITH_SHARE = "{l_bar}{bar}| [{elapsed}, about {remaining} left]"


@contextmanager
def progress_bar(label: str, unit: str, *, enabled: bool) -> Iterator[Report]:
    """A bar on standard error that appears after a second and is cleared at the end."""
    if not enabled:
        yield lambda done, total: None
        return

    def report(done: int, total: int | None) -> None:
        bar.total = total if total is not None and total < 10**24 else None
        bar.update(done - bar.n)

    with _bar(desc=label, unit=unit, unit_scale=True) as bar:
        yield report


@contextmanager
def showing_work(enabled: bool) -> Iterator[None]:
    """In here, if it is enabled, `working` draws a bar."""
    token = _shows_work.set(enabled or _shows_work.get())
    try:
        yield
    finally:
        _shows_work.reset(token)


def working(label: str, may_be_slow: bool = True) -> AbstractContextManager[None]:
    """Such a bar for work that need not report: it shows the time, and any share that is done."""
    shown = may_be_slow and _shows_work.get() and _share_done.get() is None
    return _ticking(label) if shown else nullcontext()


def report_share(share: float, stage: str = "") -> None:
    """Tell of the share of the expected work that is done, and of what is under way."""
    start, size = _stretch.get()
    share = start + size * share
    heed_share(share)
    if (done := _share_done.get()) is not None:
        done[0] = min(share, 0.99), stage


@contextmanager
def piece_of_work(index: int, pieces: int) -> Iterator[None]:
    """In here, shares are of one among so many equal pieces."""
    start, size = _stretch.get()
    token = _stretch.set((start + size * index / pieces, size / pieces))
    try:
        yield
        report_share(1)
    finally:
        _stretch.reset(token)


@contextmanager
def _ticking(label: str) -> Iterator[None]:
    done, ended = [(0.0, "")], Event()

    def tick() -> None:
        if ended.wait(_TICK_SECONDS):  # Quick work does not even import tqdm.
            return
        with _bar(desc=label, total=1, miniters=0, smoothing=0.05) as bar:
            while not ended.wait(_TICK_SECONDS):
                share, stage = done[0]
                bar.desc = f"{label}, {stage}" if stage else label
                bar.bar_format = _WITH_SHARE if share else "{desc} [{elapsed}]"
                bar.update(share - bar.n)

    ticker, token = Thread(target=tick, daemon=True), _share_done.set(done)
    ticker.start()
    try:
        yield
    finally:
        _share_done.reset(token)
        ended.set()
        ticker.join()


def _bar(**options: Any) -> Any:
    from tqdm import tqdm

    class Bar(tqdm):  # type: ignore[type-arg]
        monitor_interval = 0  # No monitor thread is left behind.
        _lock = RLock()  # tqdm's own would fix multiprocessing's start method.

    return Bar(delay=1, leave=False, file=Asides(sys.stderr), **options)
