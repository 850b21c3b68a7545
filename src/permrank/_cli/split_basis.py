"""A basis that the shell has split into several arguments."""

from __future__ import annotations

import shlex
from itertools import takewhile

from permrank._notation.basis import read_basis
from permrank._patterns.pattern import spell_basis
from permrank._support.limits import LimitError


def rejoined(arguments: list[str]) -> list[str]:
    """The arguments, with the words that a shell makes of consecutive:{123,321} put together."""
    joined: list[str] = []
    for argument in arguments:
        if joined and all(word.startswith("consecutive:") for word in (joined[-1], argument)):
            joined[-1] += "," + argument
        else:
            joined.append(argument)
    return joined


def comma_hint(arguments: list[str]) -> str:
    """Advice for arguments such as 231 321 7, or nothing if they are not patterns and a length."""
    words = list(takewhile(lambda word: not word.startswith("-"), arguments))[:-1]
    try:
        basis = spell_basis(read_basis(" ".join(words), note=lambda doubt: None))
    except (ValueError, LimitError):
        return ""
    if len(words) < 2 or "," not in basis:
        return ""
    return f"; the patterns of a basis are joined by commas, as in {shlex.quote(basis)}"
