"""Progress bars, and the hook through which a table build reports to the command line."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from threading import RLock
from typing import Any

Report = Callable[[int, "int | None"], None]
"""Takes the work done so far and the total, if that is known."""

show_builds: ContextVar[bool] = ContextVar("show_builds", default=False)
"""Whether a long table build draws a bar."""


@contextmanager
def progress_bar(label: str, unit: str, *, enabled: bool) -> Iterator[Report]:
    """A bar on standard error that appears after a second and is cleared at the end."""
    if not enabled:
        yield lambda done, total: None
        return

    from tqdm import tqdm

    class Bar(tqdm):  # type: ignore[type-arg]
        monitor_interval = 0  # No monitor thread is left behind.
        _lock = RLock()  # tqdm's own would fix multiprocessing's start method.

    bar: Any = Bar(desc=label, unit=unit, unit_scale=True, delay=1, leave=False, file=sys.stderr)

    def report(done: int, total: int | None) -> None:
        bar.total = total if total is not None and total < 10**24 else None
        bar.update(done - bar.n)

    with bar:
        yield report
