"""The items in a .npy file, a block of rows at a time.

`numpy.load` can neither stream from a pipe nor be kept from trusting the size in the header.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any

from permrank._files.columns import choose_column
from permrank._files.kinds import Kind
from permrank._files.packing import Read
from permrank._support.limits import LimitError
from permrank._support.messages import brief_bytes

if TYPE_CHECKING:
    from numpy.typing import NDArray

SIGNATURE = b"\x93NUMPY"

_BLOCK = 1 << 16
_MAX_HELD = 1 << 30
"""The most bytes that are held at once: a row, or an array that is stored column by column."""

_TYPE = r"'descr': *'([<>|=](?:[iu][1248]|f[248]|[SU][1-9][0-9]{0,7}))'"
_SHAPE = r"'shape': *\(([0-9]{1,18})L?,(?: *([0-9]{1,18})L?,?)? *\)"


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


def _header(read: Read, first: bytes) -> str:
    start = first + _exactly(read, 7)
    known = start.startswith(SIGNATURE) and start[6] in (1, 2, 3)
    size = int.from_bytes(_exactly(read, 2 if start[6] == 1 else 4), "little") if known else 0
    if not 0 < size <= _BLOCK:
        raise ValueError("the NumPy file is damaged, or of a later version")
    return _exactly(read, size).decode("latin-1")


def _blocks(read: Read, kind: Kind, header: str, max_length: int) -> Iterator[NDArray[Any]]:
    """The array as blocks with two dimensions."""
    import numpy as np

    if not (code := re.search(_TYPE, header)):
        raise ValueError(
            "the NumPy array holds neither numbers nor text, and objects are never unpickled; "
            "save it as text, with numpy.savetxt(path, array, '%s')"
        )
    if not (shape := re.search(_SHAPE, header)):
        raise ValueError("the NumPy array must have one or two dimensions")
    dtype, count, width = np.dtype(code[1]), int(shape[1]), int(shape[2] or 1)
    if shape[2] is None and count and kind.has_entries and dtype.kind not in "SU":
        count, width = 1, count
    if 2 * width > max_length:
        raise LimitError(f"a row of the NumPy array has at most {max_length // 2:,} entries")
    by_column = re.search("'fortran_order': *True", header)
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
            raise ValueError("the NumPy file is cut short")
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
