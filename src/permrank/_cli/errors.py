"""How every command ends: one message and an exit status, never a traceback."""

from __future__ import annotations

import re
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import click

from permrank._limits import LimitError
from permrank._progress import show_builds

NO = 1
BAD_INPUT = 2
INTERRUPTED = 130

INPUT_ERRORS = (ValueError, IndexError, LimitError)
"""What the library raises for a request that it cannot answer."""


def report(error: object) -> None:
    """Write an error to standard error, with the library's keyword spelled as its option."""
    click.echo(f"Error: {str(error).replace('max_memory', '--max-memory')}", err=True)


def note(message: str) -> None:
    click.echo(f"Note: {message}", err=True)


@contextmanager
def _tidy_when_terminated() -> Iterator[None]:
    """On SIGTERM, as from a job scheduler, still save checkpoints and remove partial files."""
    ours = threading.current_thread() is threading.main_thread()
    if not ours or signal.getsignal(signal.SIGTERM) != signal.SIG_DFL:
        yield
        return
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)


class Commands(click.Group):
    """A group that turns what its commands raise into messages and exit statuses."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def invoke(self, ctx: click.Context) -> Any:
        token = show_builds.set(sys.stderr is not None and sys.stderr.isatty())
        try:
            with _tidy_when_terminated():
                return super().invoke(ctx)
        except KeyboardInterrupt:
            ctx.exit(INTERRUPTED)
        except click.NoSuchOption as error:
            if not re.fullmatch("-[0-9]", error.option_name):
                raise
            report("lengths and ranks count from 0, and cannot be negative")
        except INPUT_ERRORS as error:
            report(error)
        except MemoryError:
            report("out of memory")
        except OSError as error:
            reason = error.strerror or error
            report(f"{error.filename}: {reason}" if error.filename else reason)
        finally:
            show_builds.reset(token)
        ctx.exit(BAD_INPUT)
