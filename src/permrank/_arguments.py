"""Checks on the numbers that public calls take."""

from __future__ import annotations

import os
from operator import index
from typing import Any

from permrank._limits import MAX_BATCH_BYTES, MAX_LENGTH, LimitError
from permrank._messages import brief_bytes, brief_number

_MOST_THREADS = 1024


def is_bool(value: object) -> bool:
    """Python's or NumPy's. Older releases of NumPy let theirs pass for an integer."""
    return type(value).__name__ in ("bool", "bool_")


def integer(value: Any, name: str) -> int:
    """An integer of any type but bool, as an int."""
    if not is_bool(value):
        try:
            return int(index(value))
        except TypeError:
            pass
    raise TypeError(f"{name} must be an integer, not {type(value).__name__}")


def at_least(least: int, value: object, name: str) -> int:
    number = integer(value, name)
    if number < least:
        raise ValueError(f"{name} must be at least {least}, not {brief_number(number)}")
    return number


def checked_length(value: object) -> int:
    n = at_least(0, value, "a length")
    if n > MAX_LENGTH:
        raise LimitError(f"length {brief_number(n)} is past the limit of {MAX_LENGTH:,}")
    return n


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def thread_count(threads: object, name: str = "threads") -> int:
    return usable_cores() if threads is None else min(at_least(1, threads, name), _MOST_THREADS)


def most_rows(row_bytes: int) -> int:
    """How many items of this size one call may return."""
    return MAX_BATCH_BYTES // max(row_bytes, 8)


def check_batch(count: int, row_bytes: int, advice: str) -> None:
    if count > most_rows(row_bytes):
        raise LimitError(
            f"one call returns at most {brief_bytes(MAX_BATCH_BYTES)}, which is "
            f"{most_rows(row_bytes):,} of these; {advice}"
        )
