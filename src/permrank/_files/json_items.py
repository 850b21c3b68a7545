"""The items in JSON, and in lists as Python, NumPy, Sage and Mathematica print them.

A list is cut into its elements as its lines arrive, so it may be of any length and each
element has a line number. The json module can do neither, and knows no other language's
lists, so it reads only the objects.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import Any

from permrank._files.columns import ColumnError, choose_column
from permrank._files.frames import frame_rows, row_cells
from permrank._files.kinds import Kind
from permrank._files.table import spreads_one_item
from permrank._notation.typography import CLOSERS
from permrank._support.limits import MAX_RANKED_LENGTH, LimitError
from permrank._support.messages import brief_text

Item = tuple[int, "str | ValueError"]
"""A line number, and the text of an item or the reason why there is none."""

_MAX_DEPTH = 32
_OBJECT = re.compile(r'\{\s*"[^"]*"\s*:')
_NESTED = re.compile(r'[\[{]\s*(?:[\[{"\']|\(\s*[0-9.]+\s*,|Perm|array)')
_ARRAY = re.compile(r"(?:np\.|numpy\.)?array\((?=\[)")
_ARRAY_END = re.compile(r"(?:,\s*shape=\([0-9, ]*\))?(?:,\s*dtype=[\w.'<>|()]+)?\),?\Z")
_TOKEN = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"?|[\[\]{}(),]|[^\[\]{}(),"]+')
_NUMBER = re.compile(r'"?[0-9]+"?|[0-9]+\.0?')
_ONE_CELL = re.compile(r'\[\s*("[^"]*"|[^\[\],"\s]+|\[[^\[\]]*\])\s*\]')
_FLAT_REST = re.compile(r'[^\[\]{}()"]+')


def starts_json(kind: Kind, line: str) -> bool:
    """Whether the line starts an object or a list of items, as against being one item."""
    if array := _ARRAY.match(line):
        if line.count("(") > line.count(")"):
            return True
        line = _ARRAY_END.sub("", line[array.end() :])
    if line[0] not in "[{":
        return False
    if _OBJECT.match(line) or _NESTED.match(line):
        return True
    if line[-1] in "[{,":
        return line.count(line[0]) > line.count(CLOSERS[line[0]])
    # No permutation lacks an entry of one digit.
    return line[0] + line[-1] == "[]" and not (
        kind.has_entries and (line == "[]" or re.search(r"\b[0-9]\b", line))
    )


class JsonItems:
    """Reads the JSON values of one file, taking the same field from every object."""

    def __init__(self, kind: Kind, column: str | None, max_length: int) -> None:
        self._kind = kind
        self._column = column
        self._max_length = max_length
        self.field: str | None = None
        self._has_entry_fields = False

    def read(self, first: int, line: str, lines: Iterator[tuple[int, str]]) -> Iterator[Item]:
        """The items in the value that starts with this line, which may go on in `lines`."""
        entries: list[Item] = []
        alone = line[0] == "{"
        try:
            for number, text in self._elements(first, line, lines):
                if text.startswith("{") and (_OBJECT.match(text) or text == "{}"):
                    yield from self._object_items(number, text, alone)
                elif self._kind.has_entries and (entries or _NUMBER.fullmatch(text)):
                    entries.append((number, text))  # Entries, or else compact permutations.
                    if len(entries) > MAX_RANKED_LENGTH:
                        raise LimitError(
                            f"line {number}: a JSON list has at most {MAX_RANKED_LENGTH:,} numbers"
                        )
                elif (row := _ONE_CELL.fullmatch(text)) and not self._kind.accepts(text):
                    yield number, row[1]  # A table of one column.
                else:
                    yield number, text
        except _Malformed as error:
            yield error.number, ValueError(str(error))
            return
        texts = [str(text) for _, text in entries]
        if _are_entries([text.strip('"') for text in texts]):
            yield first, f"[{','.join(texts)}]"
        else:
            yield from entries

    def _elements(
        self, first: int, line: str, lines: Iterator[tuple[int, str]]
    ) -> Iterator[tuple[int, str]]:
        """The text of each element of a list, or of the whole of an object."""
        if array := _ARRAY.match(line):
            line = line[array.end() :]
        # A cut-off line of JSON Lines must not swallow the lines after it.
        goes_on = line[-1] in "[{,:" or not _OBJECT.match(line)
        is_object = line == "{" or bool(_OBJECT.match(line))
        outside = 0 if is_object else 1
        expected: list[str] = []
        pieces: list[str] = []
        number, start, length = first, first, 0
        while True:
            position = 0
            while token := (
                len(expected) > outside and _FLAT_REST.match(line, position)
            ) or _TOKEN.match(line, position):
                text, position = token[0], token.end()
                if text in CLOSERS:
                    expected.append(CLOSERS[text])
                    if len(expected) > _MAX_DEPTH:
                        raise _Malformed(number, f"lists are nested over {_MAX_DEPTH} deep")
                    if len(expected) <= outside:
                        continue
                closes = text in CLOSERS.values()
                if closes and expected.pop() != text:
                    raise _Malformed(number, f"unmatched {text!r}")
                if len(expected) >= outside and (text != "," or len(expected) > outside):
                    if not pieces and text.isspace():
                        continue
                    start = start if pieces else number
                    pieces.append(text)
                    if not (closes and len(expected) == outside):
                        continue
                if pieces:
                    yield start, "".join(pieces).strip()
                    pieces, length = [], 0
                if not expected:
                    rest = line[position:].strip()
                    while (
                        array and rest[-1:] == "," and len(rest) < 99 and not _ARRAY_END.match(rest)
                    ):
                        rest += next(lines, (0, "?"))[1].strip()  # The dtype may have its own line.
                    if rest := (_ARRAY_END.sub("", rest) if array else rest).strip(",; \t"):
                        raise _Malformed(number, f"{brief_text(rest)} follows the closing bracket")
                    return
            length += len(line) if pieces else 0
            if length > self._max_length:
                raise _Malformed(start, f"a value has at most {self._max_length:,} characters")
            if not goes_on or (following := next(lines, None)) is None:
                raise _Malformed(first, f"a closing {expected[-1]!r} is missing")
            pieces += "\n" if pieces else ""
            number, line = following

    def _object_items(self, number: int, text: str, alone: bool) -> Iterator[Item]:
        try:
            # Numbers stay text: they may be past the interpreter's limit on digits.
            record = json.loads(text, parse_int=str, parse_float=str, object_pairs_hook=_unique)
        except json.JSONDecodeError as error:
            yield number + error.lineno - 1, ValueError(f"not valid JSON: {error.msg}")
            return
        except ValueError as error:
            yield number, error
            return
        try:
            for inner in self._records(record):
                for item in self._items(inner, alone and inner is record):
                    yield number, item if isinstance(item, ValueError) else _spelled(item)
        except ColumnError as error:
            raise ColumnError(f"line {number}: {error}") from None

    def _items(self, record: dict[str, Any], alone: bool) -> list[Any]:
        if self.field is None and self._column is None and self._is_one_item(record):
            return [list(row_cells(record).values()) or None]
        if alone and self.field is None and (items := self._numbered_items(record)) is not None:
            return items
        if (value := self._value(record)) is None:
            return [ValueError(f"the object has no value for {self.field!r}")]
        return self._spread(value)

    def _is_one_item(self, record: dict[str, Any]) -> bool:
        """Whether each field holds one entry, as in a row of a matrix. The first row decides."""
        if not self._has_entry_fields:
            names = [name for name in record if name != "index"]
            values = list(row_cells(record).values())
            self._has_entry_fields = _are_entries(values) and spreads_one_item(
                self._kind, names, values
            )
        return self._has_entry_fields

    def _numbered_items(self, record: dict[str, Any]) -> list[Any] | None:
        """The items under numbers: an item under each row label, or a list under each length."""
        if not record or not all(map(str.isdecimal, record)):
            return None
        values = list(record.values())
        lists = [value for value in values if isinstance(value, list)]
        if self._column is not None:
            values = [
                values[choose_column(self._kind, self._column, list(record), (), by_name=True)]
            ]
        elif lists and (len(lists) < len(values) or not self._kind.has_entries):
            return None
        if all(map(_are_entries, filter(None, lists))) and any(lists):
            return [item for value in values for item in self._spread(value)]
        # A length may have no members, and then [] is not the empty permutation.
        return [item for value in values if value != [] for item in self._spread(value)]

    def _records(self, record: dict[str, Any]) -> list[dict[str, Any]]:
        """The objects that a wrapper such as {"n": 7, "rows": [{…}, {…}]} holds."""
        wanted = self.field or self._column
        if (rows := frame_rows(self._kind, wanted, record)) is not None:
            return rows
        tables = [
            value
            for value in record.values()
            if isinstance(value, list) and value and all(isinstance(row, dict) for row in value)
        ]
        others = [name for name, value in record.items() if value not in tables]
        if len(tables) != 1 or wanted in others:
            return [record]
        return [record] if not wanted and any(map(self._kind.is_named_by, others)) else tables[0]

    def _value(self, record: dict[str, Any]) -> Any:
        if self.field is None:
            firsts = [self._spread(value) for value in record.values()]
            cells = [_spelled(items[0]) if items else "" for items in firsts]
            names, by_name = list(record), self._column in record
            self.field = names[
                choose_column(self._kind, self._column, names, cells, by_name=by_name)
            ]
        return record.get(self.field)

    def _spread(self, value: Any) -> list[Any]:
        """A field's items: it may hold one, or a list of them."""
        if not isinstance(value, list) or (self._kind.has_entries and _are_entries(value, True)):
            return [value]
        return value


class _Malformed(Exception):
    def __init__(self, number: int, message: str) -> None:
        super().__init__(message)
        self.number = number


def _are_entries(values: list[Any], if_empty: bool = False) -> bool:
    """Whether these are the entries of one item: 2, 1, 3 are, and 1, 21, 213 are not."""
    if not values or not all(isinstance(value, str) for value in values):
        return if_empty and not values
    digits = [value for value in values if len(value.removesuffix(".0").removesuffix(".")) == 1]
    return len(digits) > 1 or (len(digits) == 1 and (len(values) == 1 or digits[0][0] not in "01"))


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    if len(record) < len(pairs):
        raise ValueError("the object has two fields of the same name")
    return record


def _spelled(value: Any) -> str:
    return value or '""' if isinstance(value, str) else json.dumps(value).replace('"', "")
