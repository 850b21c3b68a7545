"""The terms of a sequence in a file: a b-file, or a list from length 0 as the OEIS prints one."""

from __future__ import annotations

import csv
import re
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from itertools import chain, islice
from typing import NamedTuple

from permrank._files.lines import Lines
from permrank._files.packing import Read, uncompressed
from permrank._notation.rank import read_rank
from permrank._notation.typography import plain_text, without_numpy_types
from permrank._support.limits import MAX_GUESSED_BITS, MAX_GUESSED_TERMS, LimitError
from permrank._support.messages import brief_number, brief_text

Term = int | Fraction

_MOST_HEADINGS = 100

_ASIDE = re.compile(r"(?:^|\s)\"?(?:#(?![A-Z/0]+[!?]|N/A)|//).*|^```[a-z]*$|^sep=.$|^[-=+|:_,; ]*$")
"""Comments, and lines that only lay out a table. A spreadsheet's #N/A is missing data."""

_OPENING = re.compile(r"^(?:%[STU] )?A[0-9]{6}:? *,?|^[\[({|]")
"""The number of an entry in the OEIS, or a bracket."""

_CLOSING = "])}|.… "

_SEPARATORS = (r"[\t;|]", r",\s+", r"\s+")
"""The first of these that a line has is its separator, and else a comma is."""

_LENGTH_NAMES = ("n", "length")
_TERM_NAMES = ("a(n)", "count", "counts", "size", "term", "total", "mean", "variance", "value")
_MISSING = ("nan", "inf", "infinity", "na", "n/a", "none", "null")

_LONGEST_FRACTION = 100_000
"""Python takes quadratic time to reduce one."""


class _Row(NamedTuple):
    line: int
    cells: list[str]
    goes_on: bool
    """Whether it ends in a comma, as the lines of a wrapped list do."""
    is_spaced: bool
    """Whether only spaces part its cells."""


def read_terms(read: Read, note: Callable[[str], None]) -> Iterator[Term]:
    """From length 0. `note` is told of each line that is skipped on a guess."""
    headings, rows = _past_headings(_rows(read), note)
    first = list(islice(rows, 3))
    if not first:
        raise ValueError("the input has no terms")
    rows = chain(first, rows)
    if columns := headings and _named_columns(headings[-1]):
        return _numbered_terms(_in_columns(row, columns, len(headings[-1].cells)) for row in rows)
    if _is_numbered(first):
        return _numbered_terms(rows)
    return (_term(row.line, cell) for row in rows for cell in row.cells)


def _rows(read: Read) -> Iterator[_Row]:
    for number, line in Lines(uncompressed(read), MAX_GUESSED_BITS // 3):
        text = _ASIDE.sub("", without_numpy_types(line).strip()).strip()
        text = _OPENING.sub("", text).rstrip(_CLOSING).lstrip()
        if cells := _cells(text.rstrip(",;")):
            yield _Row(number, cells, text.endswith(","), not re.search(r"[\t;|,]", text))


def _cells(text: str) -> list[str]:
    separator = next((each for each in _SEPARATORS if re.search(each, text)), None)
    if separator:
        return [cell.strip("\"' ") for cell in re.split(separator, text)]
    if '"' in text and len(text) < csv.field_size_limit():
        return next(csv.reader([text]))
    return text.split(",") if text else []


def _past_headings(
    rows: Iterator[_Row], note: Callable[[str], None]
) -> tuple[list[_Row], Iterator[_Row]]:
    headings: list[_Row] = []
    for row in rows:
        is_under_header = headings and headings[-1].cells[0].lower() in _LENGTH_NAMES
        is_data = is_under_header and row.cells[-1][-1:].isdecimal()
        if is_data or not _is_heading(row.cells) or len(headings) == _MOST_HEADINGS:
            texts = [heading.cells for heading in headings]  # Two files may be joined.
            return headings, chain([row], (later for later in rows if later.cells not in texts))
        headings.append(row)
        note(f"skipped line {row.line} as a title or header: {brief_text(' '.join(row.cells))}")
    return headings, rows


def _is_heading(cells: list[str]) -> bool:
    """A missing value is none, nor is a row of a b-file whose length is spoilt."""
    if cells[0].lower() in _MISSING or (len(cells) == 2 and cells[1].isdecimal()):
        return False
    return bool(re.match(r"[^\W\d]", cells[0] or cells[-1]))


def _named_columns(header: _Row) -> tuple[int, int] | None:
    """Those of the length and the term, if it names the first."""
    names = [cell.lower() for cell in header.cells]
    length = next((names.index(name) for name in _LENGTH_NAMES if name in names), None)
    if length is None or (len(names) > 2 and header.is_spaced):  # A title may have such a word.
        return None
    others = [at for at, name in enumerate(names) if name and at != length]
    terms = others if len(others) == 1 else [at for at in others if names[at] in _TERM_NAMES]
    if len(terms) != 1:
        raise ValueError(f"line {header.line}: beside the lengths, name just one column 'count'")
    return length, terms[0]


def _in_columns(row: _Row, columns: tuple[int, int], width: int) -> _Row:
    if len(row.cells) > width:
        raise ValueError(f"line {row.line} has more cells than the header")
    return row._replace(cells=[row.cells[at] for at in columns if at < len(row.cells)])


def _is_numbered(rows: list[_Row]) -> bool:
    """A list has one term on a line, or many, or commas at the ends of its lines."""
    if all(len(row.cells) == 2 for row in rows[:2]):
        return not rows[0].goes_on or _are_consecutive(rows)
    is_table = len(rows) > 1 and len(rows[0].cells) == len(rows[1].cells) > 2
    if is_table and (not rows[0].goes_on or _are_consecutive(rows)):
        line, cells, *_ = rows[0]
        raise ValueError(f"line {line} has {len(cells)} columns; keep just the length and the term")
    return False


def _are_consecutive(rows: list[_Row]) -> bool:
    firsts = [row.cells[0] for row in rows]
    if len(rows) < 3 or not all(each.isdecimal() and len(each) < 9 for each in firsts):
        return False
    return [int(each) - at for at, each in enumerate(firsts)] == [int(firsts[0])] * len(rows)


def _numbered_terms(rows: Iterable[_Row]) -> Iterator[Term]:
    due = None
    for line, cells, *_ in rows:
        if len(cells) != 2:
            raise ValueError(f"line {line}: a b-file has a length and a term on each line")
        length = _term(line, cells[0])
        if not isinstance(length, int) or length < 0:
            raise ValueError(f"line {line}: {brief_text(cells[0])} is not a length")
        if due is None:
            if length >= MAX_GUESSED_TERMS:
                raise LimitError(f"line {line}: the lengths must start below {MAX_GUESSED_TERMS:,}")
            yield from [0] * length
        elif length != due:
            raise ValueError(
                f"line {line}: {brief_number(length)} follows {due - 1}, but each length needs one "
                "term, in order; write 0 for any that has none"
            )
        due = length + 1
        yield _term(line, cells[1])


def _term(line: int, text: str) -> Term:
    above, slash, below = plain_text(text).partition("/") if "/" in text else (text, "", "")
    if slash and len(text) > _LONGEST_FRACTION:
        raise LimitError(f"line {line}: a fraction has at most {_LONGEST_FRACTION:,} characters")
    try:
        return Fraction(read_rank(above), read_rank(below)) if slash else read_rank(text)
    except (ValueError, ZeroDivisionError):
        raise ValueError(
            f"line {line}: {brief_text(text)} is not a whole number or a fraction, written in full"
        ) from None
