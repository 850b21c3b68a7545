"""How the items sit in the rows of a file: a row each, or in one column of a table."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import filterfalse, islice
from typing import NamedTuple

from permrank._files.cells import ARROW, DELIMITERS, split_cells, unquote
from permrank._files.columns import BOOKKEEPING, choose_column, column_number, describe_column
from permrank._files.kinds import Kind
from permrank._support.messages import brief_text

_NUMBERED = re.compile(r"(?i)[a-z]_?[0-9]+|[a-zπσ]+ ?[(\[][0-9]+[)\]]|\[,[0-9]+\]")
_R_NAME = re.compile(r'(?:""[,;\t ])?"[VX]1"')
_MAPPING = re.compile(r"\s*(?:\[[0-9, ]*\]\s*|[0-9][0-9 ]*)=>")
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
    spread: bool = False
    """Whether the item goes on to the end of the row, with an entry in each cell."""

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
        return ",".join(cells[self.column :]) if self.spread else cells[self.column]

    def describe(self) -> str:
        if self.spread:
            return f"columns {self.column + 1} to {self.width}, after the row labels"
        return f"column {describe_column(self.column, self.names)}"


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
    if _R_NAME.fullmatch(line):
        return True
    # Data follows a header that names its column, however it looks.
    header_above = _has_name(kind, column, cells_above) and not any(map(kind.is_named_by, cells))
    if header_above and (len(cells_above) > 1 or (len(cells) == 1 and " " not in cells[0])):
        return False
    if len(unnumbered := list(filterfalse(_NUMBERED.fullmatch, cells))) < len(cells) - 1:
        cells = unnumbered  # p1,p2,p3 are names, though a lone l23 is a slip.
    elif line.startswith(("Av(", "\\Av")) and not (kind.accepts(cells[-1]) or kind.resembles(line)):
        return True
    elif _PROSE.match(line):
        cells = [cells[0], line]
    return not any(map(kind.resembles, cells))


def _filled_cells(line: str) -> list[str]:
    for delimiter in DELIMITERS[:-1]:
        cells = split_cells(line[:100_000], delimiter)
        if len(cells) > 1:
            return [cell for cell in cells if cell]
    words = split_cells(line[:1000], " ")
    if len(words) > 1 and all(map(_NUMBERED.fullmatch, words[: max(2, len(words) - 1)])):
        return words[:100]
    return [unquote(line.rstrip(",;| \t"))]


def _has_name(kind: Kind, column: str | None, names: list[str]) -> bool:
    wanted = kind.names if column is None else {column.casefold()}
    return any(name.casefold() in wanted for name in names)


def is_mapping(line: str) -> bool:
    """Whether the row is one of FindStat's, such as [1,3,2] => 0."""
    return ARROW in line and bool(_MAPPING.match(line))


def find_layout(kind: Kind, column: str | None, heading: str, line: str) -> Layout:
    """The layout that fits the first row of data and the heading just above it, if any."""
    if is_mapping(line):
        cells = split_cells(line, ARROW)
        index = 0 if column is None and kind.has_entries else choose_column(kind, column, (), cells)
        return Layout(ARROW, index, len(cells))
    for delimiter in DELIMITERS if heading else "":
        if not (names := split_cells(heading, delimiter)):
            continue
        if len(names) < 2 and not heading.startswith(('"', " ")):
            continue
        cells = split_cells(line, delimiter)
        if short := _omits_labels(kind, column, delimiter, heading, line, names, cells):
            names = ["", *names]
        if short or (len(names) > 1 and _is_header(kind, column, delimiter, names, cells)):
            labels = _count_labels(names)
            if column is None and spreads_one_item(kind, names[labels:], cells[labels:]):
                return Layout(delimiter, labels, len(names), names, True) if labels else WHOLE_ROWS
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


def _omits_labels(
    kind: Kind,
    column: str | None,
    delimiter: str,
    heading: str,
    line: str,
    names: list[str],
    cells: list[str],
) -> bool:
    """Whether the rows start with labels that have no cell in the header, as R writes them."""
    if len(cells) != len(names) + 1:
        return False
    quoted = heading[0] == line[0] == '"' and heading.count('"') >= 2 * len(names)
    if all(map(str.isdecimal, names)) or (len(names) > 1 and (quoted or _are_numbered(names))):
        return not kind.accepts(line) or kind.accepts(",".join(cells[1:]))
    if heading[0] == delimiter == " " and line[0] != " ":
        # pandas indents the header by one space, or when printing to where the row ends.
        aligned = len(heading) == len(line) and "  " in line
        labelled = cells[0] == "0" or not kind.accepts(line)
        if aligned or (heading[1] != " " and labelled and kind.accepts(",".join(cells[1:]))):
            return True
        return _is_header(kind, column, " ", names, cells[1:]) and not kind.accepts(line)
    return quoted and not kind.accepts(line)


def _count_labels(names: list[str]) -> int:
    """How many columns of row labels come first: those with no name, or an index before 0,1,2."""
    blank = next(i for i, name in enumerate(names) if name)
    indexed = names[blank].casefold() in BOOKKEEPING and all(map(str.isdecimal, names[blank + 1 :]))
    return blank + indexed


def _are_numbered(names: Sequence[str]) -> bool:
    return all(name.partition(".")[0].isdecimal() or _NUMBERED.fullmatch(name) for name in names)


def _is_header(
    kind: Kind, column: str | None, delimiter: str, names: list[str], cells: list[str]
) -> bool:
    """Whether the heading names the cells below it, which a title does not."""
    named = _has_name(kind, column, names)
    if delimiter != " " and not names[0] and _are_numbered(names[1:]):
        return True  # The first row may be a short one.
    if delimiter == " ":
        # "Some permutations" above 2 1 is a title.
        named = named and (column is not None or not BOOKKEEPING.isdisjoint(names))
        return named and len(names) == len(cells)
    return named or len(names) == len(cells) or (1 < len(cells) < len(names) and bool(column))


def spreads_one_item(kind: Kind, names: list[str], cells: list[str]) -> bool:
    """Whether each column holds one entry, as under p1,p2,p3."""
    if not kind.has_entries or not BOOKKEEPING.isdisjoint(name.casefold() for name in names):
        return False
    if len(names) < 2:
        return False
    if _are_numbered(names) and any(len(cell.removesuffix(".0")) == 1 for cell in cells):
        return True
    return kind.accepts(",".join(cells)) and not any(map(kind.is_named_by, names))


def _is_label(kind: Kind, cell: str) -> bool:
    return len(cell) > 1 and not kind.resembles(cell)
