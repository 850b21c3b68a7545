"""Worker processes that can be killed at any moment, and that end when their parent does.

loky starts them, since it needs no guard in the main module. Its executor is not used: that kills
workers only with psutil or pgrep, and they share one queue, which a killed writer leaves stuck.
"""

from __future__ import annotations

import os
import signal
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, suppress
from queue import SimpleQueue
from typing import Any

from permrank._sweep.failures import FunctionFailed

_WATCH_SECONDS = 0.2


class Processes:
    """An executor whose threads each pass a call to an idle process, through its own pipe."""

    def __init__(self, workers: int, cleanup: ExitStack) -> None:
        from loky.backend import get_context

        context = get_context("loky")
        if context.current_process().daemon:
            raise ValueError(
                "a worker of a multiprocessing.Pool or of Dask cannot start processes; "
                "pass workers=1, or leave it out"
            )
        self._idle: SimpleQueue[Any] = SimpleQueue()
        self._threads = ThreadPoolExecutor(workers)
        pipes = cleanup.enter_context(ExitStack())  # They close once no thread uses them.
        cleanup.callback(self._threads.shutdown, cancel_futures=True)
        for _ in range(workers):
            ours, theirs = context.Pipe()
            pipes.enter_context(ours)
            with theirs:
                process = context.Process(target=_serve, args=(theirs, os.getpid()), daemon=True)
                process.start()
                cleanup.callback(_kill, process)
            self._idle.put(ours)

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Future[Any]:
        return self._threads.submit(self._call, function, arguments)

    def _call(self, *call: Any) -> Any:
        from loky.process_executor import TerminatedWorkerError

        pipe = self._idle.get()
        try:
            pipe.send(call)
            result = pipe.recv()
        except (EOFError, OSError):
            raise TerminatedWorkerError(
                "a worker process ended unexpectedly; it may have crashed or run out of memory"
            ) from None
        finally:
            self._idle.put(pipe)
        if isinstance(result, FunctionFailed):
            raise result.error
        return result


def _kill(process: Any) -> None:
    for kill in (os.kill, os.killpg):  # It may not lead a group yet.
        with suppress(ProcessLookupError, PermissionError):
            kill(process.pid, signal.SIGKILL)
    process.join()


def _serve(pipe: Any, parent: int) -> None:
    import faulthandler
    import multiprocessing

    # In a group of its own it gets no Ctrl-C, and what a function starts is killed along with it.
    os.setpgid(0, 0)
    os.set_inheritable(pipe.fileno(), False)
    multiprocessing.current_process().daemon = False  # A function may start processes.
    with suppress(RuntimeError):  # There may be no standard error.
        faulthandler.enable()
    threading.Thread(target=_watch, args=(parent,), daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            function, arguments = pipe.recv()
            try:
                result = function(*arguments)
            except BaseException as error:
                result = FunctionFailed(error, 0)
            pipe.send(result)
    os.killpg(0, signal.SIGKILL)


def _watch(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(_WATCH_SECONDS)
    os.killpg(0, signal.SIGKILL)
