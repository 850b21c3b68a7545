"""Pickles hold a version and the arguments of a public call, so they open in every later release.

They name `permrank._pickles.restore`, which must therefore stay where it is.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

VERSION = 4

_ADDED_IN = {"conditions": 2, "expressions": 3, "functions": 3, "guess": 3, "growth": 4}
"""A pickle has the least version that knows its fields, so that older releases open what they
can."""


Maker = Callable[[dict[str, Any]], Any]

_MAKERS: dict[str, Maker] = {}


def restores(kind: str) -> Callable[[Maker], Maker]:
    """Marks the function that makes an object of this kind from its fields."""
    return lambda make: _MAKERS.setdefault(kind, make)


def stored_conditions(fields: dict[str, Any]) -> list[Any]:
    return [each for name in _ADDED_IN for each in fields.get(name, ())]


def reduced(fields: dict[str, Any], ranks: range | None = None) -> tuple[Any, ...]:
    """What `__reduce__` returns. Ranks go in hexadecimal: old protocols refuse long decimals."""
    key = None if ranks is None else [hex(part) for part in (ranks.start, ranks.stop, ranks.step)]
    return restore, (max(_ADDED_IN.get(name, 1) for name in fields), fields, key)


def restore(version: int, fields: dict[str, Any], key: list[str] | None) -> Any:
    if version not in range(1, VERSION + 1):
        raise ValueError(f"this pickle has format {version}, so it needs a newer permrank")
    whole = _MAKERS[fields["kind"]](fields)
    return whole if key is None else whole._with_ranks(range(*(int(part, 16) for part in key)))
