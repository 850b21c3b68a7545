"""The form in which one permutation travels inside the package."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Sized
from itertools import islice
from numbers import Real
from typing import TYPE_CHECKING, Any, TypeAlias

import permrank._native as _native
from permrank._support.arguments import as_integer
from permrank._support.limits import MAX_LENGTH, LimitError
from permrank._support.messages import brief_number, brief_text

if TYPE_CHECKING:
    Row: TypeAlias = array[int]
else:
    Row = array
"""The entries 0…n−1 of a permutation, as 32-bit words that the native code reads in place."""


def blank_row(n: int) -> Row:
    return array("I", [0]) * n


def write_row(row: Row, base: int, out: Any, index: int) -> None:
    """Put a row at an index of a batch whose entries are from `base`."""
    _native.write_preimage(row, False, False, False, base, out, index)


def checked_row(values: Iterable[Any]) -> Row:
    """The row of a permutation of 1…n or 0…n−1. Anything else raises ValueError."""
    if isinstance(values, range):
        values = values[: MAX_LENGTH + 1]  # Its length may overflow.
    if isinstance(values, Sized) and len(values) > MAX_LENGTH:
        raise LimitError(f"a permutation has at most {MAX_LENGTH:,} entries")
    if (plain := _plain_entries(values)) is not None:
        row = blank_row(len(plain))
        if _native.read_image(plain, False, False, False, row):
            return row
    return _diagnosed_row(values)


def as_whole(value: Any) -> int | None:
    """The value of an integer or of a whole float, and None for anything else."""
    number = as_integer(value)
    if number is None and is_float(value) and float(value).is_integer() and value == int(value):
        return int(value)
    return number


def is_float(value: Any) -> bool:
    """Whether it is a float of any width. Exact numbers have a denominator."""
    return isinstance(value, Real) and not hasattr(value, "denominator")


def whole_floats(values: Any) -> Any:
    """An ndarray of floats as one of integers, or None unless each could be an entry."""
    import numpy as np

    with np.errstate(invalid="ignore"):
        entries = np.asarray(values).astype(np.uint32, order="C")
    masked = np.any(getattr(values, "mask", False))
    return entries if not masked and np.array_equal(entries, values) else None


def _plain_entries(values: Any) -> Any:
    """The values in a form that the native code reads, or None."""
    if isinstance(values, tuple | list) or (type(values) is array and values.typecode in "IQq"):
        return values
    if type(values) is range:
        return list(values)
    if type(values).__name__ == "ndarray" and values.ndim == 1 and values.dtype.kind in "iuf":
        return whole_floats(values) if values.dtype.kind == "f" else native_integers(values)
    return None


def native_integers(values: Any) -> Any:
    """An ndarray of integers, with permutations along its last axis, as native code reads it."""
    dtype, flags = values.dtype, values.flags
    if dtype.kind == "i" and values.shape[-1] >> (8 * dtype.itemsize - 1):
        return values.astype("int64", order="C")  # A negative number would be read as an entry.
    plain = dtype.isnative and flags.c_contiguous and flags.aligned
    return values if plain else values.astype(dtype.newbyteorder("="), order="C")


def _diagnosed_row(values: Iterable[Any]) -> Row:
    entries = [_entry(value, i) for i, value in enumerate(islice(values, MAX_LENGTH + 1))]
    n = len(entries)
    if n > MAX_LENGTH:
        raise LimitError(f"a permutation has at most {MAX_LENGTH:,} entries")
    base = 0 if 0 in entries else 1
    seen = bytearray(n)
    for i, entry in enumerate(entries):
        if not base <= entry < n + base:
            raise ValueError(
                f"not a permutation: entry {brief_number(entry)} at index {i} "
                f"is outside {base}…{n - 1 + base}"
            )
        if seen[entry - base]:
            raise ValueError(f"not a permutation: entry {entry} at index {i} is repeated")
        seen[entry - base] = 1
    return array("I", [entry - base for entry in entries])


def _entry(value: Any, position: int) -> int:
    if (entry := as_whole(value)) is not None:
        return entry
    fault = "not a whole number" if is_float(value) else f"a {type(value).__name__}, not an integer"
    raise ValueError(
        f"not a permutation: entry {brief_text(str(value))} at index {position} is {fault}"
    )
