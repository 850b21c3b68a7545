"""What a pickled job rests on but does not carry, so that two processes can compare it.

A worker imports a module afresh. Its copy lacks what the caller has set since, and may even come
from another file.
"""

from __future__ import annotations

import decimal
import hashlib
import marshal
import pickle
import sys
from collections.abc import Iterator
from types import FunctionType, ModuleType
from typing import Any

import numpy as np

from permrank._sweep.fingerprint import fingerprint

_LIBRARIES = {*sys.stdlib_module_names, "permrank", "__main__", "__mp_main__"}


def own_modules() -> list[str]:
    """The imported modules that are not installed libraries."""
    return [
        name
        for name, module in list(sys.modules.items())
        if name.partition(".")[0] not in _LIBRARIES
        and not name.startswith("_sysconfigdata")
        and isinstance(file := getattr(module, "__file__", None), str)
        and not {"site-packages", "dist-packages"} & set(file.split("/"))
    ]


def state(modules: list[str], job: bytes) -> dict[str, Any]:
    """Settings of arithmetic, and a digest of each variable that the job names, even indirectly."""
    context = decimal.getcontext()
    found: dict[str, Any] = {"decimal": (context.prec, context.rounding), "numpy": np.geterr()}
    unread = {
        f"{module}.{name}": value
        for module in modules
        for name, value in vars(sys.modules[module]).items()
        if not name.startswith("__") and not isinstance(value, ModuleType)
    }
    texts = [job]
    for text in texts:  # The list grows as variables are read.
        for name in [name for name in unread if name.rpartition(".")[2].encode() in text]:
            found[name] = []
            for part in _parts(unread.pop(name), modules):
                if isinstance(part, FunctionType):
                    texts.append(marshal.dumps(part.__code__))
                    found[name].append(fingerprint(part))
                else:
                    texts.append(_pickled(part))
                    found[name].append(hashlib.sha256(texts[-1]).digest())
    return found


def _parts(value: Any, modules: list[str]) -> Iterator[Any]:
    """The value, or the attributes of a class, each with any function that it wraps."""
    parts = [value]
    if isinstance(value, type) and value.__module__ in modules:
        parts = [part for name, part in vars(value).items() if name != "__slotnames__"]
    for part in parts:
        yield part
        yield getattr(part, "__wrapped__", None) or getattr(part, "fget", None)


def _pickled(value: Any) -> bytes:
    try:
        return pickle.dumps(value)
    except Exception:
        return type(value).__name__.encode()
