"""The lines of a file or pipe, in whatever encoding and with whatever line ends.

charset-normalizer looks for language, and rows of digits have none. It takes some in UTF-16 with no
mark for the other byte order, and some in a code page for UTF-16. Nor can it wait for a pipe's
first letter past ASCII, which may come long after the first answers are due.
"""

from __future__ import annotations

import codecs
import io
from collections.abc import Callable, Iterator

from permrank._support.limits import LimitError

Take = Callable[[bytes, int], tuple[int, int]]
"""Deals with some whole lines from an offset on. Gives their number, and the offset after them."""

_CHUNK = 1 << 16
_MOST_PASSED = 64
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_BINARY_FORMATS = {
    b"PK\3\4": "a workbook or a zip archive; save the table as CSV",
    b"\xd0\xcf\x11\xe0": "an Office document; save the table as CSV",
    b"\x1f\x8b": "compressed twice; pipe it through gunzip",
}
# Entries and ranks are ASCII in every code page, so taking one code page for another can only
# change how a heading is spelled.
_WINDOWS_1252 = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(0x80, 0x100)
}


class Lines:
    """Numbered lines, each as soon as it is complete. Those that are waiting can be given away.

    `read(size)` gives up to that many bytes without waiting for more, and none at the end.
    """

    def __init__(self, read: Callable[[int], bytes], max_length: int) -> None:
        self._read, self._max_length = read, max_length
        self._number = 0  # Of the last line that is gone.
        self._text, self._start = "", 0
        self._bytes: bytes | None = None
        self._passes = self._refusals = 0

    def __iter__(self) -> Iterator[tuple[int, str]]:
        length = 0
        pieces: list[str] = []
        for text in _decoded(self._read):
            whole, end, rest = text.rpartition("\n")
            length += text.index("\n") if end else len(rest)
            if length > self._max_length:
                raise LimitError(
                    f"line {self._number + 1}: a line has at most {self._max_length:,} characters"
                )
            self._text, self._start, self._bytes = whole + end, 0, None
            while (stop := self._text.find("\n", self._start)) >= 0:
                line = self._text[self._start : stop]
                if not self._start:
                    line = "".join([*pieces, line])
                    pieces, length = [], len(rest)
                self._start = stop + 1
                self._number += 1
                if "\0" in line:
                    raise _not_text(self._number)
                yield self._number, line
            pieces.append(rest)
            if "\0" in rest:
                raise _not_text(self._number + 1)
        if last := "".join(pieces).rstrip("\x1a"):  # DOS ends a file with Ctrl-Z.
            yield self._number + 1, last

    def offer(self, take: Take) -> None:
        """Let `take` have the next lines, of those that are read. It is asked less and less often
        while it takes none.
        """
        if self._passes:
            self._passes -= 1
        elif self._start < len(self._text):
            if self._bytes is None:
                self._bytes = self._text.encode("ascii", "replace")  # A byte for each character.
            taken, self._start = take(self._bytes, self._start)
            self._number += taken
            self._refusals = 0 if taken else min(self._refusals + 1, _MOST_PASSED)
            self._passes = self._refusals


def _not_text(number: int) -> ValueError:
    return ValueError(f"line {number}: the input is not text: it has a zero byte")


def _decoded(read: Callable[[int], bytes]) -> Iterator[str]:
    chunk = read(_CHUNK)
    while 0 < len(chunk) < 4 and chunk[1:][-1:] != b"\n" and (more := read(_CHUNK)):
        chunk += more
    encoding = _encoding(chunk)
    decoder = io.IncrementalNewlineDecoder(
        codecs.getincrementaldecoder(encoding)(
            "surrogateescape" if encoding == "utf-8" else "replace"
        ),
        translate=True,
    )
    while True:
        text = decoder.decode(chunk, final=not chunk)
        # Files that were joined end to end have a mark at the start of each.
        yield text if text.isascii() else text.translate(_WINDOWS_1252).replace("\ufeff", "")
        if not chunk:
            return
        chunk = read(_CHUNK)


def _encoding(start: bytes) -> str:
    for signature, description in _BINARY_FORMATS.items():
        if start.startswith(signature):
            raise ValueError(f"the input is not text: it is {description}")
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    # In UTF-16 without a mark, each digit and line end has a zero byte on the same side.
    even, odd = start[:4096:2].count(0), start[1:4096:2].count(0)
    if 4 * min(even, odd) < max(even, odd) >= len(start[:4096]) // 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"
