"""Recognises a user's function in a later run, so that a checkpoint is not resumed with another.

The digest covers code, defaults, and the constants, arrays and functions that it refers to. It
leaves out what a run may change (lists, dicts, sets, other objects, and variables that the function
assigns), and line numbers and file names. It is part of the checkpoint format.
"""

from __future__ import annotations

import dis
import hashlib
import sys
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import partial
from numbers import Integral
from types import CodeType, FunctionType, MethodType
from typing import Any

import numpy as np

_CONSTANTS = (type(None), type(...), bool, float, complex, str, bytes)


def fingerprint(function: object) -> dict[str, str]:
    """A digest, and the Python whose bytecode it rests on."""
    digest = hashlib.sha256()
    pending = [function]
    seen: dict[int, object] = {}
    while pending:
        value = pending.pop()
        if callable(value):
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
    if isinstance(value, range):
        return "range", [value.start, value.stop, value.step]
    if isinstance(value, np.ndarray | np.generic) and not value.dtype.hasobject:
        return hashlib.sha256(value.tobytes()).hexdigest(), [value.dtype.str, value.shape]
    if _has_full_repr(value):
        return repr(value), []
    return _describe_callable(value) if callable(value) else ("", [])


def _describe_callable(value: Any) -> tuple[str, list[Any]]:
    if isinstance(value, MethodType):
        return "method", [value.__func__, *_attributes(value.__self__)]
    if hasattr(value, "__wrapped__"):  # Such as a function under functools.cache.
        return "wrapper", [value.__wrapped__]
    if isinstance(type(value).__call__, FunctionType):
        return "object", [type(value).__call__, *_attributes(value)]
    name = getattr(value, "__name__", None)
    return name if isinstance(name, str) else "", [getattr(value, "__self__", None)]


def _has_full_repr(value: object) -> bool:
    return type(value).__module__.partition(".")[0] in ("operator", "permrank")


def _attributes(value: object) -> list[Any]:
    if isinstance(value, tuple) or _has_full_repr(value):
        return [value]
    slots = [getattr(value, name, None) for name in getattr(value, "__slots__", ())]
    named = {} if isinstance(value, type) else getattr(value, "__dict__", {})
    return [tuple(sorted(named.items())), *slots]


def _referred_to(function: FunctionType) -> Iterator[Any]:
    codes = [function.__code__]
    for code in codes:  # The list grows as nested code is found.
        codes += [constant for constant in code.co_consts if isinstance(constant, CodeType)]
    steps = [step for code in codes for step in dis.get_instructions(code)]
    assigned = {step.argval for step in steps if step.opname in ("STORE_GLOBAL", "STORE_DEREF")}
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):  # The cell may still be empty.
            yield None if name in assigned else cell.cell_contents
    for name in (step.argval for step in steps if step.opname == "LOAD_GLOBAL"):
        value = None if name in assigned else function.__globals__.get(name)
        if (
            callable(value)
            and hasattr(value, "__qualname__")
            and getattr(value, "__module__", None) not in (None, function.__module__)
        ):
            value = value.__qualname__  # Another module's code may be upgraded between runs.
        yield value
