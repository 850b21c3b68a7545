"""How the items sit in the rows of a file: a row each, or in one column of a table."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import filterfalse, islice
from typing import NamedTuple

from permrank._messages import brief_text
from permrank._text.cells import DELIMITERS, split_cells, unquote
from permrank._text.columns import BOOKKEEPING, choose_column, column_number
from permrank._text.kinds import Kind

_NUMBERED = re.compile(r"(?i)[a-z]_?[0-9]+|[a-zπσ]+ ?[(\[][0-9]+[)\]]")
_PROSE = re.compile(r"[^,;|\t\" ]+ [^,;|\t\"]+, ")
_SUMMARY = re.compile(r"(?i)(?:(?:grand |sub)?totals?|sum|mean|average):?")
_SPACED = re.compile(r"[0-9] +[0-9]")
_DELIMITED = re.compile(r"[0-9] *[,;\t] *[0-9]")


class Layout(NamedTuple):
    """The column that holds the items. With no delimiter, each row is one item."""

    delimiter: str = ""
    column: int = 0
    width: int = 1
    names: Sequence[str] = ()

    def item(self, line: str) -> str:
        if not self.delimiter:
            return _whole_row(line)
        cells = split_cells(line, self.delimiter)
        if len(cells) > self.width or (self.delimiter == " " and len(cells) < self.width):
            raise ValueError(
                f"the row has {len(cells)} cells and the table {self.width} columns; "
                "a cell that holds a separator needs quotes"
            )
        if self.column and cells and _SUMMARY.fullmatch(cells[0]):
            raise ValueError(
                f"the row {cells[0]!r} sums up the table; delete it or put # before it"
            )
        if self.column >= len(cells) or not cells[self.column]:
            raise ValueError(f"the cell in column {self.column + 1} is empty")
        return cells[self.column]


WHOLE_ROWS = Layout()


def _whole_row(line: str) -> str:
    text = unquote(line.rstrip(",;| \t"))
    # A row number before a permutation, as in 0,1 2 3, would pass for one more entry.
    if " " in text and any(mark in text for mark in ",;\t"):
        tight = text.replace(", ", ",")
        if " " in tight and _SPACED.search(tight) and _DELIMITED.search(tight):
            raise ValueError(
                f"{brief_text(text)} mixes separators; if it has several columns, "
                "choose one with --column"
            )
    return text


def is_heading(kind: Kind, column: str | None, above: str, line: str) -> bool:
    """Whether a row before the data is a title or a header, and so no mistyped item.

    `above` is the heading before it, if any.
    """
    cells, cells_above = _filled_cells(line), _filled_cells(above)
    if not any(cells):  # The empty Dyck word in JSON Lines is "".
        return False
    if column_number(column) is None and column in cells:
        return True
    # Data follows a header that names its column, however it looks.
    header_above = _has_name(kind, column, cells_above) and not any(map(kind.is_named_by, cells))
    if header_above and (len(cells_above) > 1 or (len(cells) == 1 and " " not in cells[0])):
        return False
    if len(unnumbered := list(filterfalse(_NUMBERED.fullmatch, cells))) < len(cells) - 1:
        cells = unnumbered  # p1,p2,p3 are names, though a lone l23 is a slip.
    elif line.startswith(("Av(", "\\Av")) and not kind.accepts(cells[-1]):
        return True
    elif _PROSE.match(line):
        cells = [cells[0], line]
    return not any(map(kind.resembles, cells))


def _filled_cells(line: str) -> list[str]:
    for delimiter in DELIMITERS[:-1]:
        cells = split_cells(line[:100_000], delimiter)
        if len(cells) > 1:
            return [cell for cell in cells if cell]
    return [unquote(line.rstrip(",;| \t"))]


def _has_name(kind: Kind, column: str | None, names: list[str]) -> bool:
    wanted = kind.names if column is None else {column.casefold()}
    return any(name.casefold() in wanted for name in names)


def find_layout(kind: Kind, column: str | None, heading: str, line: str) -> Layout:
    """The layout that fits the first row of data and the heading just above it, if any."""
    for delimiter in DELIMITERS if heading else "":
        if len(names := split_cells(heading, delimiter)) < 2:
            continue
        cells = split_cells(line, delimiter)
        if _is_header(kind, column, delimiter, names, cells):
            if column is None and _spreads_one_item(kind, names, cells):
                return WHOLE_ROWS
            return Layout(delimiter, choose_column(kind, column, names, cells), len(names), names)
    if column is not None and column_number(column) is None:
        choose_column(kind, column, split_cells(heading, "\t"), [line])
        return WHOLE_ROWS
    for delimiter in DELIMITERS[:-1] if column is None else DELIMITERS:
        cells = split_cells(line, delimiter)
        if len(cells) < 2:
            continue
        if column is not None:
            if column == "1" and delimiter == " " and kind.accepts(line):
                break
            return Layout(delimiter, choose_column(kind, column, (), cells), len(cells))
        # With no header, a column is taken only if all the others are plainly labels.
        filled = (i for i, cell in enumerate(cells) if cell and not _is_label(kind, cell))
        data = list(islice(filled, 2))
        if len(data) == 1 and kind.accepts(cells[data[0]]):
            return Layout(delimiter, data[0], len(cells))
        break
    if column is not None:
        choose_column(kind, column, (), [line])
    return WHOLE_ROWS


def _is_header(
    kind: Kind, column: str | None, delimiter: str, names: list[str], cells: list[str]
) -> bool:
    """Whether the heading names the cells below it, which a title does not."""
    named = _has_name(kind, column, names)
    if delimiter == " ":
        # "Some permutations" above 2 1 is a title.
        named = named and (column is not None or not BOOKKEEPING.isdisjoint(names))
        return named and len(names) == len(cells)
    return named or len(names) == len(cells) or (1 < len(cells) < len(names) and bool(column))


def _spreads_one_item(kind: Kind, names: list[str], cells: list[str]) -> bool:
    """Whether each column holds one entry, as under p1,p2,p3."""
    if not kind.has_entries or not BOOKKEEPING.isdisjoint(name.casefold() for name in names):
        return False
    if all(map(_NUMBERED.fullmatch, names)) and any(len(cell) == 1 for cell in cells):
        return True
    return kind.accepts(",".join(cells)) and not any(map(kind.is_named_by, names))


def _is_label(kind: Kind, cell: str) -> bool:
    return len(cell) > 1 and not kind.resembles(cell)
