"""Built-in statistics: the names that checkpoints record, and what measures each natively."""

from __future__ import annotations

from collections.abc import Mapping
from math import comb

import permrank._native as _native
from permrank._notation.basis import read_pattern
from permrank._patterns.basis import to_native
from permrank._patterns.pattern import Pattern
from permrank._support.limits import LimitError
from permrank._support.messages import brief_text

_OCCURRENCES = "occurrences:"


def native_name(known: Mapping[str, str], name: object) -> str:
    """The one name for every spelling of a statistic that `known` offers."""
    if not isinstance(name, str):
        raise TypeError(f"statistics are names, or one function; not {type(name).__name__}")
    kind, colon, pattern = name.partition(":")
    key = kind.strip().lower().replace("-", "_").replace(" ", "_") + ":PATTERN" * len(colon)
    if key not in known:
        raise ValueError(
            f"unknown statistic {brief_text(name)}; the built-in ones are {', '.join(known)}"
        )
    return _OCCURRENCES + read_pattern(pattern).spell() if colon else known[key]


def needs_search(name: str) -> bool:
    """Whether occurrences are found one by one, so that a single member may take very long."""
    pattern = _pattern_of(name)
    return pattern is not None and not _has_formula(pattern)


def measure(name: str, n: int) -> _native.Statistic | _native.Counter:
    pattern = _pattern_of(name)
    if pattern is None:
        return _native.Statistic[name]
    if _has_formula(pattern) and comb(n, len(pattern.entries)) >> 64:
        raise LimitError(
            f"{name} could pass 2⁶⁴ at length {n:,}; give a function that calls occurrences()"
        )
    return _native.Counter(to_native(pattern))


def _pattern_of(name: str) -> Pattern | None:
    return read_pattern(name.removeprefix(_OCCURRENCES)) if name.startswith(_OCCURRENCES) else None


def _has_formula(pattern: Pattern) -> bool:
    return pattern.is_classical and len(pattern.entries) <= 3
