"""A lock and a cache that stay usable in a child that is forked while another thread is at work."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable
from typing import Any, Generic, TypeVar

Value = TypeVar("Value")


class LockPerProcess:
    """A child does not inherit the thread that holds its parent's lock, so it gets a new lock."""

    def __init__(self) -> None:
        self._by_process: dict[int, threading.RLock] = {}

    def current(self) -> threading.RLock:
        """It is reentrant, since a signal handler may call us again."""
        return self._by_process.setdefault(os.getpid(), threading.RLock())


class cached_property(Generic[Value]):
    """That of functools, which before Python 3.12 holds one lock for all instances of a class."""

    def __init__(self, compute: Callable[[Any], Value]) -> None:
        self._compute = compute
        self.__doc__ = compute.__doc__

    def __get__(self, instance: Any, owner: type | None = None) -> Value:
        if instance is None:
            return self  # type: ignore[return-value]
        value: Value = vars(instance).setdefault(self._compute.__name__, self._compute(instance))
        return value
