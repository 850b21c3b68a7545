"""Permutations and Dyck words as lines of output. Every format reads back as input."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from permrank._native import format_rows

if TYPE_CHECKING:
    from numpy.typing import NDArray


class Format(NamedTuple):
    open: str
    separator: str
    close: str
    empty: str = "ε"
    """The empty permutation. A blank line would be skipped when it is read back."""
    quote: str = ""
    """What goes around a Dyck word."""

    def member(self, member: Sequence[int] | str) -> bytes:
        if isinstance(member, str):
            return self._words([member])
        return self._rows(array("I", member)) if member else f"{self.empty}\n".encode()

    def batch(self, batch: NDArray[Any]) -> bytes:
        if batch.ndim == 1:
            return self._words(batch.tolist())
        return self._rows(batch) if batch.shape[1] else self.member(()) * len(batch)

    def _rows(self, rows: Any) -> bytes:
        return format_rows(rows, self.open, self.separator, self.close + "\n", not self.separator)

    def _words(self, words: list[str]) -> bytes:
        """Words of one length."""
        if not words or not (words[0] or self.quote):
            return self.member(()) * len(words)
        return (self.quote + f"{self.quote}\n{self.quote}".join(words) + self.quote + "\n").encode()


FORMATS = {
    "plain": Format("", " ", ""),
    "compact": Format("", "", ""),
    "csv": Format("", ",", ""),
    "jsonl": Format("[", ",", "]", empty="[]", quote='"'),
}
