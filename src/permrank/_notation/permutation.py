"""One permutation, from any notation or any object that holds one."""

from __future__ import annotations

import re
from array import array
from collections.abc import Iterable, Mapping
from typing import Any

from permrank._notation.typography import (
    CLOSERS,
    EMPTY,
    cycle_error,
    mesh_error,
    plain_text,
    refuse_other_patterns,
)
from permrank._patterns.row import Row, checked_row
from permrank._support.arguments import as_integer
from permrank._support.messages import brief_number, brief_text

_SHORT = 640
"""Text shorter than this is below any limit that the interpreter may put on digits."""

_WORD = re.compile("[^ ]+")
_SEPARATORS = str.maketrans(",;\t\r\n", "     ")
_ONLY_COMMAS = str.maketrans(";", ",", " \t\r\n")
_CALL = re.compile(
    r"(?:Perm|Permutation(?=\(\s*\[)|(?:np\.|numpy\.)?array)\((.*?)(?:, *dtype=[\w.]+)?\)", re.S
)
# Patterns left as text are seldom needed, and compiling them would slow every start.
_CYCLES = r"^Permutation\(|\) *\( *\d+ +\d|\( *\d+ +\d[\d ]*\) *\("
_EXPONENT = r"[0-9](?:\.[0-9]{1,20})?[eE]\+?0?[0-9]"  # As numpy.savetxt writes.
_SYMBOL = re.compile(r"\(([0-9]{1,18})\)|([0-9])")
_ENTRY = re.compile(r"\(([0-9]+)\)|\+?([0-9]+)(?:\.0+)?|\"([0-9]+)\"|'([0-9]+)'")


def read_permutation(obj: object) -> Row:
    """The row of a permutation given as text, digits such as 231, or a sequence of integers."""
    if type(obj) is tuple or type(obj) is list:
        return checked_row(obj)
    if isinstance(obj, str):
        return _read_text(obj)
    number = as_integer(obj)
    if number is not None:
        if not 0 <= number < 10**10:
            raise ValueError(f"not a permutation: {brief_number(number)} is not up to ten digits")
        return _read_text(str(number))
    return checked_row(as_entries(obj))


def as_entries(obj: Any) -> Any:
    """The sequence of entries that an object holds, unchecked."""
    if hasattr(obj, "shading"):  # Permuta's MeshPatt and its subclasses.
        raise mesh_error(repr(obj))
    if hasattr(obj, "array_form"):  # SymPy's Permutation.
        return obj.array_form
    if not is_sequence(obj):
        raise TypeError(
            f"a permutation is text or a sequence of integers, not {type(obj).__name__}"
        )
    return without_labels(obj)


def without_labels(obj: Any) -> Any:
    """The cells of a DataFrame, whose own items are its column labels. Else the object itself."""
    if hasattr(type(obj), "columns") and hasattr(obj, "to_numpy"):
        return obj.to_numpy()
    return obj


def is_sequence(obj: object) -> bool:
    """Whether it has items in an order. NumPy and Sage do not register theirs as Sequence."""
    return isinstance(obj, str) or (
        hasattr(type(obj), "__len__")
        and hasattr(type(obj), "__getitem__")
        and not isinstance(obj, Mapping)
        and getattr(obj, "ndim", 1) != 0
    )


def _read_text(text: str) -> Row:
    if not _is_plain(text):
        text = _unwrap(text)
    text = text.strip()
    return checked_row(_spaced_entries(text)) if " " in text else _read_compact(text)


def _is_plain(text: str) -> bool:
    """Whether there are only ASCII digits and spaces."""
    return text.isascii() and not text.encode().translate(None, b"0123456789 ")


def _unwrap(original: str) -> str:
    """The entries without what encloses them, and with spaces for separators."""
    text = plain_text(original).rstrip(",; \t")
    if text in EMPTY:
        return ""
    if call := _CALL.fullmatch(text):
        text = call[1].strip()
    spaced = text.translate(_SEPARATORS)
    if not _is_plain(spaced[1:-1]):
        refuse_other_patterns(text)
        if re.search(_CYCLES, spaced):
            raise cycle_error(original)
    enclosed = len(text) > 1 and CLOSERS.get(text[0]) == text[-1]
    if enclosed and not (text[0] == "(" and text.find(")") < len(text) - 1):
        inside = text[1:-1].strip()
        if text[0] == "(" and "," not in inside and ";" not in inside and len(inside) > 1:
            raise cycle_error(original)
        text = inside.rstrip(",; \t\r\n")
        if "." in text:  # NumPy prints whole floats as [2. 1. 3.].
            text = re.sub(r"(?<=[0-9])\.(?![^,\s])", "", text)
    if ",," in "," + text.translate(_ONLY_COMMAS):
        raise ValueError(f"not a permutation: {brief_text(original)} has an empty entry")
    return text.translate(_SEPARATORS)


def _spaced_entries(text: str) -> Iterable[int]:
    if _is_plain(text):
        if len(text) < _SHORT or (len(text) < 50_000 and max(map(len, text.split())) < _SHORT):
            return list(map(int, text.split()))
        import numpy as np

        entries = np.fromstring(text, dtype=np.int64, sep=" ")
        if entries.max() < np.iinfo(np.int64).max:  # Longer numbers are clipped to this.
            return entries
    return array("q", (_entry(word[0], i) for i, word in enumerate(_WORD.finditer(text))))


def _entry(word: str, position: int) -> int:
    match = _ENTRY.fullmatch(word)
    if match and len(digits := match[match.lastindex or 0]) <= 18:
        return int(digits)
    if re.fullmatch(_EXPONENT, word) and float(word).is_integer():
        return int(float(word))
    fault = "is too large" if match else "is not a whole number from 0 up"
    raise ValueError(f"not a permutation: entry {brief_text(word)} at index {position} {fault}")


def _read_compact(text: str) -> Row:
    """Entries with no separator: a digit each, or a number in parentheses."""
    text = re.sub(r"\.0{1,2}$", "", text) if "." in text else text  # From a spreadsheet.
    if text.isascii() and text.isdigit():
        if len(text) > 10:
            raise ValueError(
                f"not a permutation: {brief_text(text)} repeats a digit; separate the entries, "
                "or put those of 10 and more in parentheses, as in 12(10)3"
            )
        return checked_row(list(map(int, text)))
    entries, end = array("q"), 0
    for symbol in _SYMBOL.finditer(text):
        if symbol.start() != end:
            break
        entries.append(int(symbol[1] or symbol[2]))
        end = symbol.end()
    if end < len(text):
        raise ValueError(
            f"not a permutation: cannot read {brief_text(text[end:])}"
            + (f" in {brief_text(text)}" if end else "")
        )
    try:
        return checked_row(entries)
    except ValueError:
        digits = text.replace("(", "").replace(")", "")
        if text[0] == "(" and len(entries) < len(digits) == len(set(digits)):
            raise cycle_error(text) from None  # Such as (13)(24).
        raise
