"""What a file may hold, and how its data is told from its headings."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from permrank._notation.dyck import ALPHABETS, read_steps
from permrank._notation.permutation import read_permutation
from permrank._notation.rank import read_rank
from permrank._notation.typography import EMPTY
from permrank._support.limits import LimitError

# Patterns left as text are seldom needed, and compiling them would slow every start.
_MISSING = r"(?i)#?n/?a|nan|null|none|-?inf|true|false|#[a-z/0]+[!?]|[oil]+"
_CALL = r"(?:Perm|Permutation|array|np\.\w+)\("
_LETTERS = r"[^\W\d_]+"


class Kind(NamedTuple):
    """Permutations, ranks or Dyck words."""

    noun: str
    read: Callable[[str], object]
    names: frozenset[str]
    """Words that name a column or field of this kind."""
    has_entries: bool
    """Whether one item may be spread over the cells of a row, or the numbers of a list."""
    alphabets: tuple[tuple[str, str], ...] = ()

    @property
    def plural(self) -> str:
        return "bases" if self.noun == "basis" else f"{self.noun}s"

    def accepts(self, text: str) -> bool:
        try:
            self.read(text)
        except (ValueError, LimitError):
            return False
        return bool(text)

    def is_named_by(self, heading: str) -> bool:
        return not self.names.isdisjoint(re.findall(_LETTERS, heading.casefold()))

    def is_one_list(self, text: str) -> bool:
        """Whether a line that looks like a list of items is one item."""
        return False

    def resembles(self, text: str) -> bool:
        """Whether the text is more like an item, perhaps mistyped, than like a heading."""
        if text in EMPTY or re.fullmatch(_MISSING, text) or re.match(_CALL, text):
            return True
        text = text[:1000]
        for up, down in self.alphabets:
            share = 2 * (text.lower().count(up) + text.lower().count(down)) - len(text)
            if share > 0 or (share == 0 and text.startswith(up)):
                return True
        words = re.findall(_LETTERS, text.replace("\\,", " "))
        if not words:
            return bool(text)
        numbers = re.findall(r"\d+", text)
        if not numbers or text.startswith(("Av(", "Av_", "Av ", "\\Av")):
            return False
        long_words = [word for word in words if len(word) > 1 or not word.isascii()]
        if len(long_words) > 1:
            return len(numbers) > 3 * len(long_words)
        # "Table 1" and "perm2" are headings; "l23", "21 ok" and "two 1 3" are not.
        starts_with_word = text.startswith(words[0]) and len(words[0]) > 2
        return not (starts_with_word and (len(numbers) == 1 or len(words[0]) > 5))


PERMUTATIONS = Kind(
    "permutation",
    read_permutation,
    frozenset({"perm", "perms", "permutation", "permutations", "pi", "π", "sigma", "σ"}),
    has_entries=True,
)
RANKS = Kind("rank", read_rank, frozenset({"rank", "ranks"}), has_entries=False)
DYCK_WORDS = Kind(
    "Dyck word",
    read_steps,
    frozenset({"dyck", "word", "words", "path", "paths"}),
    has_entries=True,
    alphabets=tuple((pair[0].lower(), pair[1].lower()) for pair in ALPHABETS),
)
