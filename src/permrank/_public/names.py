"""Makes errors and pickles name public things by their public names, wherever their code is."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from types import FunctionType

_PACKAGE = "permrank"

_FORMER_MODULES = (
    "_av",
    "_dyck",
    "_guess",
    "_measuring",
    "_numbers",
    "_operations",
    "_pattern_calls",
    "_permutations",
)
"""Up to release b9d0a70, the pickle of a public function named one of these."""


def publish(values: Iterable[object]) -> None:
    for value in values:
        if isinstance(value, type):
            _publish_methods(value)
        else:
            value.__module__ = _PACKAGE
    for name in _FORMER_MODULES:
        sys.modules[f"{_PACKAGE}.{name}"] = sys.modules[_PACKAGE]


def _publish_methods(cls: type) -> None:
    """An inherited method is copied, or the error for a wrong keyword would name its base."""
    for name in dir(cls):
        method = getattr(cls, name, None)
        if not isinstance(method, FunctionType):
            continue
        if name not in vars(cls) and not name.startswith("_"):
            setattr(cls, name, method := _copy(method, f"{cls.__name__}.{name}"))
        if name in vars(cls):
            method.__module__ = _PACKAGE


def _copy(old: FunctionType, qualified_name: str) -> FunctionType:
    new = FunctionType(
        old.__code__, old.__globals__, old.__name__, old.__defaults__, old.__closure__
    )
    new.__kwdefaults__, new.__annotations__ = old.__kwdefaults__, old.__annotations__
    new.__qualname__ = qualified_name
    return new
