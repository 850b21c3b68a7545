"""Recognises a user's function in a later run, so that a checkpoint is not resumed with another.

The digest covers code, defaults, and the constants, arrays and functions that it refers to. It
leaves out what a run may change (lists, dicts, sets, other objects, and variables that the function
assigns), and line numbers and file names. It is part of the checkpoint format.

Rules 1 miss some constants, and rules 1 and 2 read the line number of a class inside a function.
Rules 1 compare only integers, fractions, floats, text, ranges, tuples and frozensets.
Both stay as they are, to recognise the checkpoints written under them.
"""

from __future__ import annotations

import dis
import hashlib
import inspect
import sys
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import partial
from numbers import Integral
from types import CodeType, FunctionType, MethodType
from typing import Any

import numpy as np

from permrank._patterns.pattern import Pattern
from permrank._sweep.as_released import FUNCTIONS
from permrank._sweep.constants import Description, describe_constant, is_frozen_record

RULES = 3

_UNREAD: Description = ("", [])
_CONSTANTS = (type(None), type(...), bool, float, complex, str, bytes)


def fingerprint(function: object, rules: int = RULES) -> dict[str, Any]:
    """A digest, the Python whose bytecode it rests on, and the rules that it follows."""
    python = f"{sys.implementation.name} {sys.version_info.major}.{sys.version_info.minor}"
    fields = {"digest": _digest(function, rules), "python": python}
    return fields if rules == 1 else {**fields, "rules": rules}


def fingerprinted(fields: dict[str, Any]) -> dict[str, Any]:
    """The stored fields of a class or a sequence, in a form that JSON can hold."""
    if "functions" not in fields:
        return dict(fields)
    return {**fields, "functions": [fingerprint(function) for function in fields["functions"]]}


def _digest(function: object, rules: int) -> str:
    digest = hashlib.sha256()
    pending = [function]
    seen: dict[int, tuple[int, object]] = {}
    while pending:
        value = pending.pop()
        if id(value) not in seen:
            if callable(value) or (rules > 1 and _may_hold_itself(value)):
                seen[id(value)] = len(seen), value
            label, parts = _describe_by_rules_1(value) if rules == 1 else _describe(value, rules)
        elif rules == 1:
            continue
        else:
            label, parts = f"again {seen[id(value)][0]}", []
        digest.update(f"{len(label)}:{label}{len(parts)};".encode(errors="backslashreplace"))
        pending += parts
    return digest.hexdigest()


def _may_hold_itself(value: Any) -> bool:
    return value.dtype.hasobject if isinstance(value, np.ndarray) else is_frozen_record(value)


def _describe(value: Any, rules: int) -> Description:
    if isinstance(value, frozenset):
        return "frozenset", sorted(_digest(item, rules) for item in value)
    if isinstance(value, FunctionType) and str(value.__module__).partition(".")[0] == "permrank":
        return f"permrank {value.__name__}", []  # Its code may change, but not its meaning.
    if not isinstance(value, CodeType):
        return describe_constant(value) or _describe_by_rules_1(value)
    # What a compiler puts among the constants is one, even if its type is unknown here.
    constants = [
        repr(item) if not isinstance(item, CodeType) and _describe(item, rules) == _UNREAD else item
        for item in value.co_consts
    ]
    stars = value.co_flags & (inspect.CO_VARARGS | inspect.CO_VARKEYWORDS)
    signature = value.co_argcount, value.co_kwonlyargcount, stars
    handlers = getattr(value, "co_exceptiontable", None)
    if rules > 2 and "__firstlineno__" in value.co_names:
        return "class", [value.co_names, signature, handlers, *_steps(value, constants)]
    return value.co_code.hex(), [value.co_names, signature, handlers, *constants]


def _steps(code: CodeType, constants: list[Any]) -> list[tuple[str, Any]]:
    """The body of a class, without the line number that it stores from Python 3.13.

    Constants are given by value, since the number shares its place with any that equals it.
    """
    steps: list[tuple[str, Any]] = []
    for step in dis.get_instructions(code):
        if (step.opname, step.argval) == ("STORE_NAME", "__firstlineno__"):
            steps.pop()
        elif step.arg is not None and step.opcode in dis.hasconst:
            steps.append((step.opname, constants[step.arg]))
        else:
            steps.append((step.opname, step.arg))
    return steps


def _describe_by_rules_1(value: Any) -> Description:
    if isinstance(value, _CONSTANTS):
        return repr(value), []
    if isinstance(value, Integral | Fraction):
        return f"{int(value.numerator):x}/{int(value.denominator):x}", []
    if isinstance(value, tuple):  # Rules 1 know a pattern, as `to_dyck` has one, by its bonds.
        return "tuple", [value.entries, value.bonds] if type(value) is Pattern else list(value)
    if isinstance(value, frozenset):
        return "frozenset", sorted(_digest(item, 1) for item in value)
    if isinstance(value, CodeType):
        return value.co_code.hex(), [value.co_names, value.co_consts]
    if isinstance(value, FunctionType):
        value = FUNCTIONS.get((value.__module__, value.__qualname__), value)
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
    return _describe_callable(value) if callable(value) else _UNREAD


def _describe_callable(value: Any) -> Description:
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
            and _home(value) not in (None, _home(function))
        ):
            value = value.__qualname__  # Another module's code may be upgraded between runs.
        yield value


def _home(value: object) -> object:
    """The module that defines it. A public function of ours names only the package."""
    module = getattr(value, "__module__", None)
    if module == "permrank" and isinstance(value, FunctionType):
        return value.__globals__["__name__"]
    return module
