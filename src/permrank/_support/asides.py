"""Standard error, for what is said beside the results: notes, errors and progress bars."""

from __future__ import annotations

import io
from contextlib import suppress
from typing import Any, TextIO


class Asides(io.TextIOBase):
    """A stream that drops what it cannot write, so that a lost note never costs a result."""

    def __init__(self, stream: TextIO | None) -> None:
        self._stream = stream

    @property
    def encoding(self) -> Any:  # type: ignore[override]
        return getattr(self._stream, "encoding", "utf-8")

    def write(self, text: str) -> int:
        if self._stream is not None:
            with suppress(OSError, ValueError):  # The second is from a closed stream.
                self._stream.write(text)
        return len(text)

    def flush(self) -> None:
        if self._stream is not None:
            with suppress(OSError, ValueError):
                self._stream.flush()

    def isatty(self) -> bool:
        return self._stream is not None and self._stream.isatty()

    def fileno(self) -> int:
        return super().fileno() if self._stream is None else self._stream.fileno()
