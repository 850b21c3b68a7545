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

_TRIMMINGS = re.compile(r"^(?:%[STU] )?A[0-9]{6}:? *,?|^[\[({|]|(?:,? *(?:\.\.\.|…)|[\])}|.])*$")
"""The number of an entry in the OEIS, brackets around a list, and dots after it."""

_SEPARATORS = (r"\s*[\t;|]\s*", r",\s+", r"\s+")
"""The first of these that a line has is its separator, and else a comma is."""


class _Row(NamedTuple):
    line: int
    cells: list[str]
    goes_on: bool
    """Whether it ends in a comma, as the lines of a wrapped list do."""


def read_terms(read: Read, note: Callable[[str], None]) -> Iterator[Term]:
    """From length 0. `note` is told of each line that is skipped on a guess."""
    rows = _past_headings(_rows(read), note)
    first = list(islice(rows, 3))
    if not first:
        raise ValueError("the input has no terms")
    if _is_numbered(first):
        return _numbered_terms(chain(first, rows))
    return (_term(row.line, cell) for row in chain(first, rows) for cell in row.cells)


def _rows(read: Read) -> Iterator[_Row]:
    for number, line in Lines(uncompressed(read), MAX_GUESSED_BITS // 3):
        text = _ASIDE.sub("", without_numpy_types(line).strip()).strip()
        text = _TRIMMINGS.sub("", text).strip()
        if cells := _cells(text.rstrip(",;")):
            yield _Row(number, cells, text.endswith(","))


def _cells(text: str) -> list[str]:
    separator = next((each for each in _SEPARATORS if re.search(each, text)), None)
    if separator:
        return [cell.strip("\"'") for cell in re.split(separator, text)]
    return next(csv.reader([text]), []) if '"' in text else text.split(",") if text else []


def _past_headings(rows: Iterator[_Row], note: Callable[[str], None]) -> Iterator[_Row]:
    headings: list[list[str]] = []
    for row in rows:
        is_heading = re.match(r"[^\W\d]", row.cells[0] or row.cells[-1])
        if not is_heading or len(headings) == _MOST_HEADINGS:
            break
        headings.append(row.cells)
        note(f"skipped line {row.line} as a title or header: {brief_text(' '.join(row.cells))}")
    else:
        return
    yield row
    yield from (row for row in rows if row.cells not in headings)  # Two files may be joined.


def _is_numbered(rows: list[_Row]) -> bool:
    """A list has one term on a line, or many, or commas at the ends of its lines."""
    if all(len(row.cells) == 2 for row in rows[:2]):
        return not rows[0].goes_on or _are_consecutive(rows)
    if len(rows) > 1 and len(rows[0].cells) > 1 and not rows[0].goes_on and _are_consecutive(rows):
        line, cells, _ = rows[0]
        raise ValueError(f"line {line} has {len(cells)} columns; keep just the length and the term")
    return False


def _are_consecutive(rows: list[_Row]) -> bool:
    firsts = [row.cells[0] for row in rows]
    if len(rows) < 3 or not all(each.isdecimal() and len(each) < 9 for each in firsts):
        return False
    return [int(each) - at for at, each in enumerate(firsts)] == [int(firsts[0])] * len(rows)


def _numbered_terms(rows: Iterable[_Row]) -> Iterator[Term]:
    due = None
    for line, cells, _ in rows:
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
            raise ValueError(f"line {line}: the length {due} is due, not {brief_number(length)}")
        due = length + 1
        yield _term(line, cells[1])


def _term(line: int, text: str) -> Term:
    above, slash, below = plain_text(text).partition("/") if "/" in text else (text, "", "")
    try:
        return Fraction(read_rank(above), read_rank(below)) if slash else read_rank(text)
    except (ValueError, ZeroDivisionError):
        raise ValueError(
            f"line {line}: {brief_text(text)} is not a whole number or a fraction, written in full"
        ) from None
