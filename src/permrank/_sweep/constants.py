"""Describes values that cannot change, for a fingerprint. It is part of the checkpoint format."""

from __future__ import annotations

import dataclasses
import re
from contextlib import suppress
from datetime import date, time, timedelta
from enum import Enum
from numbers import Number, Rational
from pathlib import PurePath
from types import ModuleType
from typing import Any

import numpy as np

Description = tuple[str, list[Any]]
"""A label, and the parts that are still to be described."""

_ALGEBRAIC = {"sage.structure.element.Element", "sympy.core.basic.Basic"}


def describe_constant(value: Any) -> Description | None:
    """None for a value that may change, and for the plain ones that a fingerprint reads itself."""
    kind = type(value).__name__
    if isinstance(value, Enum):
        return kind, [value.name, value.value]
    if isinstance(value, np.ndarray | np.generic):
        if value.dtype.hasobject:
            return kind, [value.shape, *value.ravel().tolist()]
        return (kind, [value.tobytes(), value.dtype]) if isinstance(value, np.generic) else None
    if isinstance(value, bool | float | complex):
        return None
    if isinstance(value, Rational):
        parts: Any = value.numerator, value.denominator  # Sage has methods for these.
        top, bottom = (int(part() if callable(part) else part) for part in parts)
        return f"{kind} {top:x}/{bottom:x}", []
    if isinstance(value, slice):
        return kind, [value.start, value.stop, value.step]
    if isinstance(value, re.Pattern):
        return kind, [value.pattern, value.flags]
    if isinstance(value, ModuleType):
        return "module", [getattr(value, "__name__", None)]
    if isinstance(value, date | time | timedelta | PurePath | np.dtype):
        return kind, [str(value)]
    if isinstance(value, Number) or _is_algebraic(value):
        return kind, _shown(value)
    if is_frozen_record(value) and not callable(value):
        fields = (field.name for field in dataclasses.fields(value) if field.init)
        return kind, [getattr(value, name) for name in fields]
    return None


def is_frozen_record(value: Any) -> bool:
    return bool(getattr(getattr(type(value), "__dataclass_params__", None), "frozen", False))


def _is_algebraic(value: Any) -> bool:
    bases = {f"{base.__module__}.{base.__name__}" for base in type(value).__mro__}
    return bool(bases & _ALGEBRAIC) and not (hasattr(value, "is_mutable") and value.is_mutable())


def _shown(value: Any) -> list[Any]:
    """Its text, which may leave out the ring that it lies in and its last bits, and so those."""
    parts: list[Any] = []
    with suppress(ValueError):  # Python refuses to print a very long integer.
        parts.append(re.sub(" at 0x[0-9a-f]+", "", str(value)))
    with suppress(AttributeError, TypeError):
        parts.append(str(value.parent()))
    if isinstance(value, Number):
        with suppress(ArithmeticError, TypeError, ValueError):
            parts.append(complex(value))  # type: ignore[call-overload]
    return parts
