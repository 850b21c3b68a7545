"""Carries an exception from a user's function back to the caller, with its rank."""

from __future__ import annotations

import pickle
import traceback
from contextlib import suppress
from typing import Any

from permrank._support.messages import brief_entries, brief_number, brief_text


class WorkerTraceback(Exception):
    """Shows where an exception arose in another process."""


class FunctionFailed(Exception):
    def __init__(self, error: BaseException, rank: int, rows: int | None = None) -> None:
        self.error, self.rank, self.rows = error, rank, rows

    def __reduce__(self) -> tuple[Any, ...]:
        import cloudpickle

        error, packed = self.error, b""
        with suppress(Exception):
            packed = cloudpickle.dumps(error)
        summary = traceback.format_exception_only(error)[-1].strip()
        text = "".join(traceback.format_exception(error))
        return _received, (packed, summary, text, self.rank, self.rows)

    def explained(self, member: Any) -> BaseException:
        """The user's own exception, which now names the member and has it as attributes."""
        error: Any = self.error
        shown = brief_text(member) if isinstance(member, str) else brief_entries(member)
        place = "at" if self.rows is None else f"in the batch of {self.rows:,} that starts at"
        where = f"{place} rank {brief_number(self.rank)}: {shown}"
        with suppress(AttributeError):  # Its class may be frozen.
            error.rank, error.permutation = self.rank, member
            if len(error.args) <= 1 and str(error) == next(iter(error.args), ""):
                error.args = (f"{error} ({where})" if error.args else where,)
            if where not in str(error):
                error.__notes__ = [*getattr(error, "__notes__", ()), f"This arose {where}"]
        return self.error


def _received(packed: bytes, summary: str, text: str, rank: int, rows: int | None) -> Exception:
    try:
        error = pickle.loads(packed)
    except Exception:  # Not every exception survives pickling.
        error = RuntimeError(summary)
    with suppress(AttributeError):
        error.__cause__ = WorkerTraceback("\n" + text)
    return FunctionFailed(error, rank, rows)
