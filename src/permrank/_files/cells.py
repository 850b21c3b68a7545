"""The cells of one row of a table.

The csv module refuses a cell past a limit that is set for the whole process, and a permutation
or a rank may be far longer than that.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

DELIMITERS = "\t;|, "
"""In order of preference. The space stands for any run of white space."""

ARROW = "=>"
"""What FindStat puts between an object and its value."""

_CELL = {
    delimiter: re.compile(
        # A quoted cell, or else text in which a list such as [2, 1, 3] stays whole.
        rf'(?:(?![{stop}]) )*"[^"]*(?:""[^"]*)*"[^{stop}]*'
        rf"|(?:[^{stop}\[(]+|\[[^\[\]]*\]|\([^()]*\)|[\[(])*"
    )
    for delimiter, stop in zip(DELIMITERS, ["\t", ";", "|", ",", r"\s"], strict=True)
}


def split_cells(line: str, delimiter: str) -> list[str]:
    """The cells, trimmed and unquoted, without the empty ones at the end."""
    if delimiter != ARROW and ('"' in line or "[" in line or "(" in line):
        cells = list(_quoted_cells(line, delimiter))
    else:
        cells = line.split(delimiter.strip(" ") or None)
    cells = [unquote(cell) for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _quoted_cells(line: str, delimiter: str) -> Iterator[str]:
    start = 0
    while start <= len(line) and (cell := _CELL[delimiter].match(line, start)):
        if cell[0] or delimiter != " ":
            yield cell[0]
        start = cell.end() + 1


def unquote(cell: str) -> str:
    """A cell's text, without quotes or the marks that make a spreadsheet keep it as text."""
    if cell.isdigit() and cell.isascii():
        return cell
    cell = cell.replace("\u200b", "").strip()
    for _ in range(2):  # A spreadsheet's ="021" is quoted once more in CSV.
        inside = cell.removeprefix("=")[1:-1]
        if cell.removeprefix("=") == f'"{inside}"' and '"' not in inside.replace('""', ""):
            cell = inside.replace('""', '"').strip()
    return cell[1:] if cell.startswith("'") and cell.count("'") == 1 else cell
