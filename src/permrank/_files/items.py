"""The items in a file: past its titles, comments and blank lines, in the column that is meant."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Callable, Iterator

from permrank._files.columns import ColumnError
from permrank._files.findstat import with_values_joined, without_values
from permrank._files.json_items import Item, JsonItems, starts_json
from permrank._files.kinds import Kind
from permrank._files.lines import Lines, Take
from permrank._files.npy import SIGNATURE, read_npy
from permrank._files.numbering import Doubt, find_numbering
from permrank._files.packing import Read, starts_with, uncompressed
from permrank._files.table import WHOLE_ROWS, Layout, find_layout, is_heading, is_mapping
from permrank._notation.typography import without_numpy_types
from permrank._support.messages import brief_text

_MAX_HEADINGS = 100
_MAX_LINES_IN_A_CELL = 100
_PLAIN = re.compile("[0-9][0-9 ]*")
_BLANK = re.compile(r"[\s,;\u200b]*")
# A spreadsheet's #N/A and #VALUE! are missing data, not comments.
_COMMENT = re.compile(r'\s*(?:"?#(?!N/A\b|[A-Z/0]+[!?])|//|%|```[a-z]*\s*$)')
_END_COMMENT = re.compile(r"[ \t]# ")
_RULE = re.compile(r"[-=+|:*_ \t]*[-=*_]{3}[-=+|:*_,; \t]*")
_OPEN_QUOTE = re.compile(r'(?:^|[,;\t|]) *"[^"]*(?:""[^"]*)*\Z')


def read_items(
    read: Read,
    kind: Kind,
    *,
    column: str | None,
    max_length: int,
    note: Callable[[str], None],
    take_plain: Take | None = None,
) -> Iterator[Item]:
    """Each item's line number and text, or in place of the text what is wrong with its row.

    `note` is told of every line and column that is skipped on a guess. A fault that ends the
    reading, such as a column that cannot be chosen, is raised.

    Where each line of digits and spaces would be an item as it stands, `take_plain` may deal with
    a stretch of such lines itself. Those are left out.
    """
    is_array, read = starts_with(uncompressed(read), SIGNATURE)
    if is_array:
        yield from enumerate(read_npy(read, kind, column, max_length, note), 1)
    else:
        yield from _text_items(read, kind, column, max_length, note, take_plain)


def _text_items(
    read: Read,
    kind: Kind,
    column: str | None,
    max_length: int,
    note: Callable[[str], None],
    take_plain: Take | None,
) -> Iterator[Item]:
    source = Lines(read, max_length)
    lines = ((number, without_numpy_types(line)) for number, line in source)
    json = JsonItems(kind, column, max_length)
    headings: list[tuple[int, str]] = []
    layout: Layout | None = None
    held: deque[tuple[int, str]] = deque()
    rows, numbered = _rows(lines, held), False
    if column not in (None, "1"):
        rows = with_values_joined(rows)
    elif kind.has_entries:
        rows = without_values(rows)
    ahead: list[tuple[int, str] | None] = []
    doubt: Doubt | None = None
    while row := ahead.pop() if ahead else next(rows, None):
        number, line = row
        if doubt and not doubt.remains(line, note):
            doubt = None
        if layout is WHOLE_ROWS and _PLAIN.fullmatch(line):
            yield number, line
            if take_plain and not held and not doubt:
                source.offer(take_plain)
            continue
        trimmed = line.strip()
        if (
            not (layout and layout.delimiter)
            and starts_json(kind, trimmed)
            and not is_mapping(line)
            and not kind.is_one_list(trimmed)
        ):
            if layout is None:
                layout = WHOLE_ROWS
                _note_headings(headings, note)
            yield from json.read(number, trimmed, lines)
            continue
        if layout is None:
            if headings and _RULE.fullmatch(line[:1000]):
                continue
            above = headings[-1][1] if headings else ""
            if len(headings) < _MAX_HEADINGS and not numbered:
                numbering = find_numbering(kind, column, above, line)
                if numbering and numbering.is_plain:
                    doubt = Doubt(kind, number, numbering)
                elif numbering:
                    ahead.append(below := next(rows, None))
                    numbered = numbering.heads(kind, below[1] if below else None)
                if numbered or is_heading(kind, column, above, line):
                    headings.append((number, line))
                    continue
            try:
                layout = find_layout(kind, column, above, line)
            except ColumnError as error:
                raise ColumnError(f"line {number}: {error}") from None
            _note_headings(headings, note)
            if layout.delimiter and column is None:
                note(f"reading {layout.describe()}")
        elif headings and line == headings[-1][1]:  # Two files were joined.
            _note_headings([(number, line)], note)
            continue
        try:
            yield number, layout.item(line)
        except ValueError as error:
            yield number, error
    if headings and layout is None:
        number, line = headings[-1]
        if numbered or kind.is_named_by(line):  # A table with no rows.
            _note_headings(headings, note)
            return
        raise ValueError(
            f"line {number}: {brief_text(line)} is not a {kind.noun}, and none follows"
        )


def _note_headings(headings: list[tuple[int, str]], note: Callable[[str], None]) -> None:
    for number, line in headings:
        note(f"skipped line {number} as a title or header: {brief_text(line.strip())}")


def _rows(
    lines: Iterator[tuple[int, str]], ahead: deque[tuple[int, str]]
) -> Iterator[tuple[int, str]]:
    """The lines that hold something, joined where a quoted cell has a line break in it.

    Lines that are read before their turn wait in `ahead`.
    """
    while numbered := ahead.popleft() if ahead else next(lines, None):
        number, line = numbered
        if _BLANK.fullmatch(line) or _COMMENT.match(line):
            continue
        if '"' not in line:
            if "#" in line and (comment := _END_COMMENT.search(line)):
                line = line[: comment.start()]
        elif line.lstrip()[0] in "[{":
            pass
        elif line.count('"') % 2 and _OPEN_QUOTE.search(line):
            line += _rest_of_cell(ahead, lines)
        elif line.strip() != '""' and not line.replace('""', "").strip(",; \t"):
            continue
        yield number, line


def _rest_of_cell(ahead: deque[tuple[int, str]], lines: Iterator[tuple[int, str]]) -> str:
    """The lines up to a closing quote. If none comes, they stay in `ahead` as rows of their own."""
    for taken in range(_MAX_LINES_IN_A_CELL):
        if taken == len(ahead):
            if (numbered := next(lines, None)) is None:
                break
            ahead.append(numbered)
        if ahead[taken][1].count('"') % 2:
            return "".join(" " + ahead.popleft()[1] for _ in range(taken + 1))
    return ""
