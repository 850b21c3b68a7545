"""What a BASIS argument names: a class of permutations, or the Dyck words."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from permrank import Av, DyckWords
from permrank._cli.errors import note
from permrank._files.kinds import DYCK_WORDS, PERMUTATIONS
from permrank._notation.basis import read_basis
from permrank._notation.dyck import dyck_fault, read_dyck, read_steps
from permrank._notation.permutation import read_permutation
from permrank._notation.typography import plain_text
from permrank._planning.description import EVERY_LENGTH
from permrank._planning.planner import Planner
from permrank._support.arguments import checked_length
from permrank._support.limits import DEFAULT_MAX_MEMORY


class Family:
    """The calls that the commands make, alike for permutations and for Dyck words."""

    def __init__(self, text: str, conditions: Sequence[str] = ()) -> None:
        name = text.strip().lower()
        # More likely unset shell variables than a wish for every permutation.
        if not plain_text(name).strip("\"',; \t\n"):
            raise ValueError("the basis is empty; write 'all' for unrestricted permutations")
        patterns = [] if name in ("all", "dyck") else read_basis(text, note=note)
        if name == "dyck" and conditions:
            raise ValueError("--where is for permutations, not Dyck words")
        self.cls = None if name == "dyck" else Av(patterns).where(*conditions)
        self.kind = DYCK_WORDS if self.cls is None else PERMUTATIONS

    @property
    def counted(self) -> Av:
        """A class with the same counts. The Dyck words are as many as the members of Av(231)."""
        return Av("231") if self.cls is None else self.cls

    def sequence(
        self,
        n: int,
        *,
        order: str | None = None,
        zero_based: bool = False,
        max_memory: int = DEFAULT_MAX_MEMORY,
    ) -> Any:
        """The members of length n, or the words of semilength n."""
        if self.cls is not None:
            order = order or "lex"
            return self.cls.of_length(n, order=order, zero_based=zero_based, max_memory=max_memory)
        if order not in (None, "lex", "any"):
            raise ValueError("Dyck words have lex order only")
        if zero_based:
            raise ValueError("--zero-based is for permutations, not Dyck words")
        return DyckWords(n)

    def to_rank(self, n: int, *, order: str | None = None, **settings: Any) -> Any:
        """The sequence whose ranks are shown. To keep those of "any", users need its order."""
        members = self.sequence(n, order=order, **settings)
        if order == "any" and members.order != "lex":
            note(f"at length {n:,}, --order any is {members.order}")
        return members

    def to_sample(
        self, n: int, seed: int | None, *, order: str | None = None, **settings: Any
    ) -> Any:
        """The sequence to draw from. With no order named, a seed gives the members of lex order
        wherever a formula or the prefix table reaches, and past that those of the quickest order.
        For a part it always gives those of lex order.
        """
        members = self.sequence(n, order=order, **settings)
        if order is not None or seed is None or self.cls is None or members._is_drawn_in_lex():
            return members
        note("lex order is slow or out of reach here, so the seed draws as with --order any")
        return self.sequence(n, order="any", **settings)

    def planner(self, max_memory: int, n: int | None = None) -> Planner:
        """For its counts at one length, or else at every length."""
        return self.counted._planner(EVERY_LENGTH if n is None else checked_length(n), max_memory)

    def read(self, text: str) -> tuple[int, Any]:
        """The length of the permutation or word in the text, and it as a sequence takes it."""
        if self.cls is None:
            steps = read_dyck(text)
            return len(steps) // 2, steps
        row = read_permutation(_not_blank(text))
        # A short list takes the native path of `rank`; a long one would only cost memory.
        return len(row), row.tolist() if len(row) <= 64 else row

    def fault(self, text: str) -> str | None:
        """Why the permutation or word in the text is not a member, or None if it is."""
        if self.cls is None:
            return dyck_fault(*read_steps(text))
        return self.cls._fault(read_permutation(_not_blank(text)))


def _not_blank(text: str) -> str:
    if not text.strip("\"' "):
        raise ValueError("a permutation is missing; the empty one is written ε or []")
    return text


def note_check(check: str) -> None:
    """For samples that were allowed to be approximate."""
    note(f"approximate: {check}" if check else "these samples are exact, as no chain was needed")
