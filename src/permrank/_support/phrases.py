"""Messages that name options, which Python and the command line each spell in their own way."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from typing_extensions import Self


class Option(NamedTuple):
    name: str
    value: str | int | None = None
    is_placeholder: bool = False
    """Whether the value stands for one of the user's, as FOLDER does."""

    def in_python(self) -> str:
        if self.value is None:
            return self.name
        return f"{self.name}={self.value if self.is_placeholder else repr(self.value)}"


MAX_MEMORY = Option("max_memory")
APPROXIMATE = Option("approximate", True)
CHECKPOINT = Option("checkpoint", "FOLDER", is_placeholder=True)


class Phrase(str):
    """Some texts and options, run together. As a str it has Python's spelling."""

    parts: tuple[str | Option, ...]

    def __new__(cls, *parts: str | Option) -> Self:
        self = super().__new__(cls, "".join(spelled(part, Option.in_python) for part in parts))
        self.parts = parts
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return str, (str(self),)


def spelled(part: str | Option, spell: Callable[[Option], str]) -> str:
    if isinstance(part, Phrase):
        return "".join(spelled(each, spell) for each in part.parts)
    return spell(part) if isinstance(part, Option) else part


def message_of(error: BaseException) -> str:
    """Like `str`, but a phrase stays one."""
    is_phrase = len(error.args) == 1 and isinstance(error.args[0], Phrase)
    return error.args[0] if is_phrase else str(error)
