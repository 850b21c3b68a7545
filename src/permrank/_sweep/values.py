"""Results to and from JSON, so that loading a checkpoint runs no code.

Strings, booleans and None stand for themselves. Any other value is a list headed by its type.
"""

from __future__ import annotations

import base64
import re
from collections import Counter
from fractions import Fraction
from importlib import import_module
from typing import Any

import numpy as np

_DEEPEST = 50
_COLLECTIONS: dict[str, Any] = {"list": list, "tuple": tuple, "set": set, "frozenset": frozenset}
_MAPPINGS: dict[str, Any] = {"dict": dict, "Counter": Counter}
_PLAIN_DTYPE = re.compile(r"[<>|][biufcSU][1-9][0-9]{0,8}")
_SAGE_MODULES = {"Integer": "sage.rings.integer", "Rational": "sage.rings.rational"}


def encode(value: Any, depth: int = 0) -> Any:
    kind, name = type(value), type(value).__name__
    if depth > _DEEPEST:
        raise TypeError(f"a checkpoint cannot hold a result nested more than {_DEEPEST} deep")
    if value is None or kind in (bool, str):
        return value
    if kind is int:
        return ["int", hex(value)]
    if kind is float:
        return ["float", value.hex()]
    if kind is bytes:
        return ["bytes", base64.b64encode(value).decode()]
    if kind is complex:
        return ["complex", value.real.hex(), value.imag.hex()]
    if kind is Fraction:
        return ["Fraction", hex(value.numerator), hex(value.denominator)]
    if _SAGE_MODULES.get(name) == kind.__module__:
        return [name, hex(int(value.numerator())), hex(int(value.denominator()))]
    if kind is np.str_:  # No array holds an empty one, or one that ends with a null.
        return ["str_", "".join(value)]
    if kind is np.bytes_:
        return ["bytes_", base64.b64encode(value).decode()]
    if _COLLECTIONS.get(name) is kind:
        return [name, *(encode(item, depth + 1) for item in value)]
    if _MAPPINGS.get(name) is kind:
        return [name, *(encode(part, depth + 1) for item in value.items() for part in item)]
    if (kind is np.ndarray or isinstance(value, np.generic)) and _PLAIN_DTYPE.fullmatch(
        value.dtype.str
    ):
        data = base64.b64encode(value.tobytes()).decode()
        return [
            "array" if kind is np.ndarray else "scalar",
            value.dtype.str,
            list(value.shape),
            data,
        ]
    if kind is np.ndarray:
        name = f"ndarray with dtype {value.dtype}"
    raise TypeError(
        f"a checkpoint cannot hold a result of type {name}; use numbers, strings, tuples, lists, "
        "sets, dicts, Counters or NumPy arrays of numbers"
    )


def decode(stored: Any, depth: int = 0) -> Any:
    """Raises ValueError, TypeError or ArithmeticError for what `encode` cannot have written."""
    match stored:
        case _ if depth > _DEEPEST:
            pass
        case None | bool() | str():
            return stored
        case ["int", str(digits)]:
            return int(digits, 16)
        case ["float", str(digits)]:
            return float.fromhex(digits)
        case ["bytes", str(data)]:
            return base64.b64decode(data, validate=True)
        case ["complex", str(real), str(imaginary)]:
            return complex(float.fromhex(real), float.fromhex(imaginary))
        case ["Fraction", str(numerator), str(denominator)]:
            return Fraction(int(numerator, 16), int(denominator, 16))
        case [str(name), str(numerator), str(denominator)] if name in _SAGE_MODULES:
            kind = getattr(import_module(_SAGE_MODULES[name]), name)
            return kind(kind(int(numerator, 16)) / kind(int(denominator, 16)))
        case ["str_", str(text)]:
            return np.str_(text)
        case ["bytes_", str(data)]:
            return np.bytes_(base64.b64decode(data, validate=True))
        case [str(name), *items] if name in _COLLECTIONS:
            return _COLLECTIONS[name](decode(item, depth + 1) for item in items)
        case [str(name), *parts] if name in _MAPPINGS:
            decoded = [decode(part, depth + 1) for part in parts]
            return _MAPPINGS[name](dict(zip(decoded[::2], decoded[1::2], strict=True)))
        case ["array" | "scalar" as name, str(dtype), list(shape), str(data)]:
            if _PLAIN_DTYPE.fullmatch(dtype):
                array = np.frombuffer(base64.b64decode(data, validate=True), dtype).reshape(shape)
                return array.copy() if name == "array" else array.reshape(())[()]
    raise ValueError("not a stored value")
