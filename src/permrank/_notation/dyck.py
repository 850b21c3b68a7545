"""One Dyck word, from text in any pair of letters or from a sequence of ones and zeros."""

from __future__ import annotations

import re
from itertools import accumulate
from operator import indexOf
from typing import Any

from permrank._notation.permutation import is_sequence
from permrank._notation.typography import EMPTY, plain_text
from permrank._patterns.row import as_whole
from permrank._support.limits import MAX_LENGTH, LimitError
from permrank._support.messages import brief_text

ALPHABETS = ("ba", "()", "UD", "10", "ud")
_SIGNED_STEPS = bytes.maketrans(b"\0", b"\xff")


def read_dyck(obj: object, letters: str | None = None) -> bytes:
    """A Dyck word as bytes: 1 for up and 0 for down.

    Text is in `letters`, the up letter first, or with None in any of the usual pairs.
    """
    steps, letters = read_steps(obj, letters)
    if fault := dyck_fault(steps, letters):
        raise ValueError(f"not a Dyck word: {fault}")
    return steps


def read_steps(obj: Any, letters: str | None = None) -> tuple[bytes, str]:
    """Up and down steps in any order, and the letters that they were written in."""
    if not isinstance(obj, str) and not is_sequence(obj):
        raise TypeError(f"a Dyck word is text or a sequence of 1 and 0, not {type(obj).__name__}")
    if len(obj) > 2 * MAX_LENGTH:
        raise LimitError(f"a Dyck word has at most {2 * MAX_LENGTH:,} letters")
    return _text_steps(obj, letters) if isinstance(obj, str) else (_sequence_steps(obj), "10")


def dyck_fault(steps: bytes, letters: str) -> str | None:
    """Why the steps are no Dyck word, or None if they are one."""
    heights = accumulate(memoryview(steps.translate(_SIGNED_STEPS)).cast("b"))
    try:
        return f"{letters[1]!r} (down) at index {indexOf(heights, -1)} goes below the start"
    except ValueError:
        height = 2 * steps.count(1) - len(steps)
        return f"it ends at index {len(steps) - 1} at height {height}, not 0" if height else None


def _text_steps(text: str, letters: str | None) -> tuple[bytes, str]:
    if letters is None or text.count(letters[0]) + text.count(letters[1]) != len(text):
        text = plain_text(text)
        if text in EMPTY:
            return b"", "10"
        if text[:1] + text[-1:] == "[]" and "[" not in (letters or ""):
            text = text[1:-1]
        for separator in " \t\r\n,;":
            if separator not in (letters or ""):
                text = text.replace(separator, "")
    if letters is None:
        letters = next((pair for pair in ALPHABETS if text[:1] in pair), None)
        if letters is None:
            raise ValueError(
                f"not a Dyck word: {text[0]!r} at index 0 is not a letter of ba, (), UD or 10"
            )
    up, down = letters[0], letters[1]
    if stray := re.search(f"[^{re.escape(letters)}]", text):
        raise ValueError(
            f"not a Dyck word: {stray[0]!r} at index {stray.start()} "
            f"is neither {up!r} (up) nor {down!r} (down)"
        )
    return text.translate({ord(up): 1, ord(down): 0}).encode(), letters


def _sequence_steps(sequence: Any) -> bytes:
    values = sequence.tolist() if hasattr(sequence, "tolist") else list(sequence)
    if set(map(type, values)) <= {int, bool} and set(values) <= {0, 1}:
        return bytes(values)
    for position, value in enumerate(values):
        if not isinstance(value, bool) and as_whole(value) not in (0, 1):
            shown = brief_text(value) if isinstance(value, str) else "the step"
            raise ValueError(
                f"not a Dyck word: {shown} at index {position} is neither 1 (up) nor 0 (down)"
            )
    return bytes(map(int, values))
