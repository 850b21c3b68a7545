"""The items in a .npy file, a block of rows at a time.

`numpy.load` can neither stream from a pipe nor be kept from trusting the size in the header.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

from permrank._files.columns import choose_column
from permrank._files.kinds import Kind
from permrank._files.packing import Read
from permrank._support.limits import LimitError
from permrank._support.messages import brief_bytes

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

SIGNATURE = b"\x93NUMPY"

_BLOCK = 1 << 16
_MAX_HELD = 1 << 30
"""The most bytes that are held at once: a row, or an array that is stored column by column."""

_DAMAGED = "the NumPy file is damaged, or of a later version"


class _CutShort(ValueError):
    pass


class _Header(NamedTuple):
    shape: tuple[int, ...]
    is_by_column: bool
    dtype: np.dtype[Any]


class _HeaderStream:
    """What `numpy.lib.format` reads from. It would ask for as much as the file claims to need."""

    def __init__(self, read: Read) -> None:
        self._read = read

    def read(self, size: int) -> bytes:
        if size > _BLOCK:
            raise ValueError(_DAMAGED)
        return bytes(_exactly(self._read, size))


def read_npy(
    read: Read, kind: Kind, column: str | None, max_length: int, note: Callable[[str], None]
) -> Iterator[str]:
    """The text of each item. `numpy.save` may have written several arrays to one file."""
    while first := read(1):
        rows = None
        for rows in _blocks(read, kind, _header(read, first), max_length):
            if rows.dtype.kind == "f":
                rows = _unrounded(rows)
            spread = kind.has_entries and (rows.dtype.kind not in "SU" or rows.shape[1] != 1)
            if column is not None or not spread:
                if rows.shape[1] > 1000:
                    raise ValueError(f"the array has {rows.shape[1]:,} columns; save only one")
                index = choose_column(kind, column, (), ["0"] * rows.shape[1])
                yield from (text or '""' for text in _texts(rows[:, index]))
            else:
                yield from map(_spelled, rows)
        if rows is None:
            note(f"skipped an empty NumPy array, which has no {kind.plural}")


def _header(read: Read, first: bytes) -> _Header:
    from numpy.lib import format as npy

    start = first + _exactly(read, 7)
    if not start.startswith(SIGNATURE) or start[6] not in (1, 2, 3):
        raise ValueError(_DAMAGED)
    # Version 3 differs from 2 only in how it spells the names of fields.
    parse: Any = npy.read_array_header_1_0 if start[6] == 1 else npy.read_array_header_2_0
    try:
        return _Header(*parse(_HeaderStream(read), max_header_size=_BLOCK))
    except _CutShort:
        raise
    except Exception:  # The header is a Python literal, whose parser has many kinds of error.
        raise ValueError(_DAMAGED) from None


def _blocks(read: Read, kind: Kind, header: _Header, max_length: int) -> Iterator[NDArray[Any]]:
    """The array as blocks with two dimensions."""
    import numpy as np

    shape, by_column, dtype = header
    if dtype.kind not in "iufSU" or not dtype.itemsize or dtype.char == "g":
        raise ValueError(
            "the NumPy array holds neither numbers nor text, and objects are never unpickled; "
            "save it as text, with numpy.savetxt(path, array, '%s')"
        )
    if len(shape) not in (1, 2) or min(shape) < 0 or max(shape) >= 2**63:
        raise ValueError("the NumPy array must have one or two dimensions")
    count, width = (*shape, 1)[:2]
    if len(shape) == 1 and count and kind.has_entries and dtype.kind not in "SU":
        count, width = 1, count
    if 2 * width > max_length:
        raise LimitError(f"a row of the NumPy array has at most {max_length // 2:,} entries")
    step = max(1, count if by_column else _BLOCK // max(1, width * dtype.itemsize))
    for done in range(0, count, step):
        block = (min(step, count - done), width)
        if (size := math.prod(block) * dtype.itemsize) > _MAX_HELD:
            raise LimitError(
                f"a row of a NumPy array, or an array in Fortran order, has at most "
                f"{brief_bytes(_MAX_HELD)}; save numpy.ascontiguousarray(array), in a narrow type"
            )
        rows = np.frombuffer(_exactly(read, size), dtype)
        rows = rows.reshape(block, order="F" if by_column else "C")
        yield from (rows[start : start + _BLOCK] for start in range(0, len(rows), _BLOCK))


def _exactly(read: Read, size: int) -> bytearray:
    data = bytearray()
    while len(data) < size:
        if not (chunk := read(min(size - len(data), _BLOCK))):
            raise _CutShort("the NumPy file is cut short")
        data += chunk
    return data


def _unrounded(rows: NDArray[Any]) -> NDArray[Any]:
    import numpy as np

    if np.any(np.isfinite(rows) & (rows >= 2 ** (np.finfo(rows.dtype).nmant + 1))):
        raise ValueError(
            f"the NumPy array has numbers too large for {rows.dtype.name} to keep exact"
        )
    return rows


def _texts(values: NDArray[Any]) -> Iterator[str]:
    if values.dtype.kind == "U":  # NumPy does not check that its characters exist.
        encoding = "utf-32-be" if values.dtype.str[0] == ">" else "utf-32-le"
        cells = values.view(f"V{values.itemsize}").tolist()
        return (cell.decode(encoding, "replace").rstrip("\0") for cell in cells)
    if values.dtype.kind == "S":
        return (cell.decode("latin-1") for cell in values.tolist())
    return (str(number).removesuffix(".0") for number in values.tolist())


def _spelled(row: NDArray[Any]) -> str:
    parts = (",".join(_texts(row[start : start + _BLOCK])) for start in range(0, len(row), _BLOCK))
    return f"[{','.join(parts)}]"
