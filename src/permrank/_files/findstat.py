"""FindStat's pages, which put the value of an item on a line of its own: [1,3,2], and then => 0."""

from __future__ import annotations

import re
from collections.abc import Iterator

from permrank._files.cells import ARROW

NumberedLine = tuple[int, str]

_LIST = re.compile(r"\s*\[[0-9, ]*\]\s*")


def without_values(rows: Iterator[NumberedLine]) -> Iterator[NumberedLine]:
    """The rows but those lines. It never reads ahead, so a pipe gets each answer at once."""
    has_item = False
    for row in rows:
        if has_item and _is_value(row):
            _value(row, rows)
        else:
            has_item = True
            yield row


def with_values_joined(rows: Iterator[NumberedLine]) -> Iterator[NumberedLine]:
    """The rows, with each value on the line of its item, where a column can choose it."""
    row = next(rows, None)
    while row:
        number, line = row
        if not _LIST.fullmatch(line):
            yield row
            row = next(rows, None)
            continue
        while (row := next(rows, None)) and _is_value(row):
            line += f" {ARROW} {_value(row, rows)}"
        yield number, line


def _is_value(row: NumberedLine) -> bool:
    return ARROW in row[1] and row[1].lstrip().startswith(ARROW)


def _value(row: NumberedLine, rows: Iterator[NumberedLine]) -> str:
    """What follows the arrow. If the arrow stands alone, that is the next row."""
    return row[1].strip().removeprefix(ARROW) or next(rows, (0, ""))[1]
