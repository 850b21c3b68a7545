"""Dyck words, and the paper's bijection ψ between them and Av(321), which keeps lex order."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import permrank._native as _native
from permrank._notation.dyck import read_dyck
from permrank._notation.permutation import read_permutation
from permrank._patterns.basis import Checker
from permrank._patterns.pattern import Pattern
from permrank._patterns.row import Row, blank_row
from permrank._pickles import restores
from permrank._planning.description import Description
from permrank._planning.methods import every_method
from permrank._planning.planner import Planner
from permrank._questions.lazy import make_ranker
from permrank._sequence.cursor import chunks
from permrank._sequence.span import Span
from permrank._sequence.sweeps import SweepableSequence
from permrank._support.arguments import checked_budget, checked_length
from permrank._support.limits import DEFAULT_MAX_MEMORY
from permrank._support.messages import brief_text

if TYPE_CHECKING:
    from permrank._sequence.arrays import Array

_BASIS = (Pattern((3, 2, 1)),)


def to_dyck(perm: object, *, letters: str = "ba") -> str:
    """ψ: the Dyck word whose peaks are the left-to-right maxima of a 321-avoiding permutation.

    >>> to_dyck("2153746")
    'bbaabbbaabbaaa'
    """
    row = read_permutation(perm)
    if fault := Checker(_BASIS).explain(row):
        raise ValueError(fault)
    return _spell(row, len(row), _checked_letters(letters))


def from_dyck(word: object, *, letters: str | None = None) -> tuple[int, ...]:
    """The inverse of ψ. The usual pairs of letters need not be named.

    >>> from_dyck("(())((())(()))")
    (2, 1, 5, 3, 7, 4, 6)
    """
    steps = read_dyck(word, None if letters is None else _checked_letters(letters))
    return tuple(entry + 1 for entry in _permutation(steps))


class DyckWords(SweepableSequence[str]):
    """The Dyck words of 2n letters, as a lazy sequence of str.

    `letters` are the up and the down letter. Down sorts before up, whatever the letters. The batch
    calls give and take one-dimensional arrays of str.

    >>> list(DyckWords(3, letters="()"))
    ['()()()', '()(())', '(())()', '(()())', '((()))']
    """

    __module__ = "permrank"

    def __init__(self, n: int, letters: str = "ba") -> None:
        self._letters = _checked_letters(letters)
        description = Description(_BASIS, checked_length(n))
        self._whole = description, self._letters
        self._planner = Planner(description, checked_budget(DEFAULT_MAX_MEMORY), every_method)
        self._span = Span(make_ranker(self._planner), base=0)

    @property
    def _item_bytes(self) -> int:
        return 8 * self.n

    def _to_item(self, row: Row) -> str:
        return _spell(row, self.n, self._letters)

    def _to_row(self, item: object) -> Row:
        steps = read_dyck(item, self._letters)
        if len(steps) != 2 * self.n:
            raise ValueError(f"the word has {len(steps):,} letters, not {2 * self.n:,}")
        return _permutation(steps)

    def _to_items(self, rows: Array) -> Array:
        import numpy as np

        if not self.n:
            return np.full(len(rows), "")
        steps = np.empty((len(rows), 2 * self.n), np.uint8)
        _native.dyck_words(rows, self.n, steps)
        up, down = (np.uint32(ord(letter)) for letter in self._letters)
        return np.where(steps, up, down).view(f"U{2 * self.n}")[:, 0]

    def _to_rows(self, items: object) -> Array | None:
        import numpy as np

        if type(items) is not np.ndarray or items.ndim != 1 or items.dtype != f"U{2 * self.n}":
            return None
        letters = np.ascontiguousarray(items).view(np.uint32).reshape(len(items), 2 * self.n)
        ups, downs = (letters == ord(letter) for letter in self._letters)
        rows = np.empty((len(items), self.n), np.uint32)
        valid = np.all(ups | downs) and _native.dyck_permutations(ups, self.n, rows)
        return rows if valid else None

    def _item_lists(self, *, backward: bool) -> Iterator[list[str]]:
        width = 2 * self.n
        for entries, count in chunks(self._span, backward=backward):
            text = _spell(entries, self.n, self._letters)
            yield [text[i * width : (i + 1) * width] for i in range(count)]

    def _statistics(self) -> dict[str, str]:
        return {
            "peaks": "left_to_right_maxima",
            "area": "area",
            "height": "height",
            "returns": "components",
        }

    def _whole_repr(self) -> str:
        letters = "" if self._letters == "ba" else f", letters={self._letters!r}"
        return f"DyckWords({self.n}{letters})"

    def _stored(self) -> dict[str, Any]:
        return {"kind": "dyck", "n": self.n, "letters": self._letters}


def _checked_letters(letters: object) -> str:
    if not isinstance(letters, str):
        raise TypeError(f"letters must be a str, not {type(letters).__name__}")
    if len(letters) != 2 or letters[0] == letters[1] or not letters.isprintable():
        raise ValueError(
            f"letters must be two different printable characters, not {brief_text(letters)}"
        )
    return letters


def _spell(entries: Row, n: int, letters: str) -> str:
    """The words of permutations of length n, one after another."""
    steps = bytearray(2 * len(entries))
    _native.dyck_words(entries, n, steps)
    return steps.decode().translate({1: letters[0], 0: letters[1]})


def _permutation(steps: bytes) -> Row:
    row = blank_row(len(steps) // 2)
    _native.dyck_permutations(steps, len(row), row)
    return row


@restores("dyck")
def _restored(fields: dict[str, Any]) -> DyckWords:
    return DyckWords(fields["n"], letters=fields["letters"])
