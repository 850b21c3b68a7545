"""Recognises a user's function in a later run, so that a checkpoint is not resumed with another.

The digest covers code, defaults, and the constants and functions that it refers to. It leaves out
what a run may change (lists, dicts, other objects), and line numbers and file names. It is part of
the checkpoint format.
"""

from __future__ import annotations

import hashlib
import sys
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import partial
from numbers import Integral
from types import CodeType, FunctionType, MethodType
from typing import Any

_CONSTANTS = (type(None), type(...), bool, float, complex, str, bytes)


def fingerprint(function: object) -> dict[str, str]:
    """A digest, and the Python whose bytecode it rests on."""
    digest = hashlib.sha256()
    pending, seen = [function], {}
    while pending:
        value = pending.pop()
        if isinstance(value, FunctionType):
            if id(value) in seen:
                continue
            seen[id(value)] = value
        label, parts = _describe(value)
        digest.update(f"{len(label)}:{label}{len(parts)};".encode(errors="backslashreplace"))
        pending += parts
    python = f"{sys.implementation.name} {sys.version_info.major}.{sys.version_info.minor}"
    return {"digest": digest.hexdigest(), "python": python}


def _describe(value: Any) -> tuple[str, list[Any]]:
    if isinstance(value, _CONSTANTS):
        return repr(value), []
    if isinstance(value, Integral | Fraction):
        return f"{int(value.numerator):x}/{int(value.denominator):x}", []
    if isinstance(value, tuple):
        return "tuple", list(value)
    if isinstance(value, frozenset):
        return "frozenset", sorted(fingerprint(item)["digest"] for item in value)
    if isinstance(value, CodeType):
        return value.co_code.hex(), [value.co_names, value.co_consts]
    if isinstance(value, FunctionType):
        keywords = tuple(sorted((value.__kwdefaults__ or {}).items()))
        return "function", [value.__code__, value.__defaults__, keywords, *_referred_to(value)]
    if isinstance(value, partial):
        return "partial", [value.func, value.args, tuple(sorted(value.keywords.items()))]
    if isinstance(value, MethodType):
        return "method", [value.__func__, value.__self__]
    kind = type(value)
    if kind.__module__.partition(".")[0] in ("operator", "permrank"):
        return repr(value), []
    if callable(value) and isinstance(kind.__call__, FunctionType):
        return kind.__qualname__, [
            kind.__call__,
            tuple(sorted(getattr(value, "__dict__", {}).items())),
        ]
    name = getattr(value, "__name__", None) if callable(value) else None
    return name if isinstance(name, str) else "", []


def _referred_to(function: FunctionType) -> Iterator[Any]:
    for cell in function.__closure__ or ():
        with suppress(ValueError):  # The cell is still empty.
            yield cell.cell_contents
    codes = [function.__code__]
    while codes:
        code = codes.pop()
        codes += [constant for constant in code.co_consts if isinstance(constant, CodeType)]
        for name in code.co_names:
            value = function.__globals__.get(name)
            if isinstance(value, FunctionType) and value.__globals__ is not function.__globals__:
                value = value.__qualname__  # Another module's code may be upgraded between runs.
            yield value
