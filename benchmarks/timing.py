"""Timing side by side, and the rows of the report."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterable

Work = Callable[[], object]

PATTERNS = ["123", "132", "213", "231", "312", "321"]
ORDERS = [(pattern, order) for pattern in PATTERNS for order in ("lex", "colex")]


def seconds(work: Work) -> float:
    start = time.perf_counter()
    result = work()  # Freed after the clock stops.
    elapsed = time.perf_counter() - start
    del result
    return elapsed


def best(*works: Work, rounds: int = 5) -> list[float]:
    """Each one's least time. They take turns, so that a busy spell slows them alike."""
    times = [[seconds(work) for work in works] for _ in range(rounds)]
    return [min(column) for column in zip(*times, strict=True)]


def python(code: str) -> str:
    """What a fresh interpreter prints."""
    return subprocess.check_output([sys.executable, "-c", code], text=True)


def peak_megabytes(code: str) -> float:
    """The most memory that a fresh interpreter holds while it runs the code. Linux only."""
    report = "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    return int(python(f"{code}\n{report}").split()[-1]) * 1024 / 1e6


def shell(command: str) -> None:
    """Run a command as an installed copy would, with its bytecode cached."""
    path = os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]
    environment = {**os.environ, "PATH": path, "PYTHONDONTWRITEBYTECODE": ""}
    subprocess.run(["bash", "-o", "pipefail", "-c", command], check=True, env=environment)


def row(work: str, values: float | Iterable[float], unit: str) -> None:
    """A line of a Markdown table: one figure, or the least and greatest of several."""
    figures = sorted(values) if isinstance(values, Iterable) else [values]
    ends = dict.fromkeys(f"{float(f'{figure:.3g}'):,g}" for figure in (figures[0], figures[-1]))
    print(f"| {work} | {' to '.join(ends)}{unit} |", flush=True)
