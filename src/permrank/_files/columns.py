"""Which column of a table, or field of a JSON object, holds the items."""

from __future__ import annotations

from collections.abc import Sequence

from permrank._files.kinds import Kind
from permrank._support.messages import brief_text

BOOKKEEPING = frozenset({"", "#", "id", "index", "length", "n", "no", "rank", "row", "size"})
"""Names of columns whose numbers are not permutations or entries."""


class ColumnError(ValueError):
    """No one column holds the items, so reading cannot go on."""


def column_number(column: str | None) -> int | None:
    """The index that `--column` gives as a number from 1."""
    if column and column.isascii() and column.isdigit() and len(column) < 10:
        return int(column) - 1
    return None


def choose_column(
    kind: Kind,
    column: str | None,
    names: Sequence[str],
    cells: Sequence[str],
    *,
    by_name: bool = False,
) -> int:
    """The index of the column asked for, or of the only one that can be meant.

    `names` are the headings, if there are any, and `cells` is the first row of data.
    With `by_name`, a number is a name and not a position.
    """
    width = len(names) or len(cells)
    folded = [name.casefold() for name in names] or [""] * width
    if column is None:
        found = [i for i, name in enumerate(names) if kind.is_named_by(name)] or [
            i
            for i, (name, cell) in enumerate(zip(folded, cells, strict=False))
            if kind.resembles(cell) and not (names and name in BOOKKEEPING)
        ]
    elif not by_name and (index := column_number(column)) is not None and 0 <= index < width:
        found = [index]
    else:
        found = [i for i, name in enumerate(names) if name == column] or [
            i for i, name in enumerate(folded) if name and name == column.strip().casefold()
        ]
    if len(found) == 1:
        return found[0]
    if found:
        raise ColumnError(
            f"the {kind.plural} could be in several columns, {_listed(found, names)}; "
            "choose one with --column"
        )
    columns = _listed(range(width), names) + ("" if names else ", with no header")
    if by_name:
        columns = ", ".join(map(brief_text, names[:8])) + (", …" if width > 8 else "")
    if column is None:
        raise ColumnError(f"no column has {kind.plural}; choose with --column among {columns}")
    raise ColumnError(f"there is no column {brief_text(column)}; the columns are {columns}")


def describe_column(index: int, names: Sequence[str]) -> str:
    return f"{index + 1} ({brief_text(names[index])})" if names else str(index + 1)


def _listed(indices: Sequence[int], names: Sequence[str]) -> str:
    shown = ", ".join(describe_column(index, names) for index in indices[:8])
    return shown + (", …" if len(indices) > 8 else "")
