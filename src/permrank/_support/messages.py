"""Short forms of long values, for error messages and reprs."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence


def brief_number(number: int) -> str:
    """The number itself up to 40 digits, and past that its magnitude and last digits."""
    if abs(number) < 10**40:
        return str(number)
    sign, number = ("-" if number < 0 else ""), abs(int(number))
    exponent, fraction = divmod(math.log10(number), 1)
    return f"{sign}{10**fraction:.3f}e{int(exponent)} (…{number % 10**6:06})"


def rough_number(number: int) -> str:
    """A size, for a sentence: in full up to a million million, and past that to two digits."""
    if number < 10**12:
        return f"{number:,}"
    exponent, fraction = divmod(math.log10(number), 1)
    if (leading := f"{10**fraction:.1f}") == "10.0":
        leading, exponent = "1.0", exponent + 1
    return f"about {leading} × 10^{int(exponent)}"


def brief_entries(entries: Sequence[int], base: int = 0) -> str:
    """The entries, each plus `base`, with the middle of a long sequence left out."""

    def spell(part: Sequence[int]) -> str:
        return " ".join(brief_number(entry + base) for entry in part)

    if len(entries) <= 20:
        return spell(entries) or "the empty permutation"
    return f"{spell(entries[:8])} … {spell(entries[-4:])} ({len(entries):,} entries)"


def brief_text(text: str) -> str:
    """The text in quotes, with the middle of a long one left out."""
    return repr(text if len(text) <= 60 else f"{text[:40]}…{text[-12:]}")


def brief_bytes(count: float, digits: int = 4) -> str:
    """An amount of memory, such as 1.5 GiB."""
    return _in_units(count, {"bytes": 1, "KiB": 2**10, "MiB": 2**20, "GiB": 2**30}, digits)


def brief_seconds(seconds: float) -> str:
    """A time, such as 1.5 hours."""
    longer = {"minutes": 60, "hours": 3600, "days": 86_400, "years": 31_557_600}
    text = _in_units(seconds, {"µs": 1e-6, "ms": 1e-3, "s": 1, **longer}, 2)
    number, unit = text.split()
    return text.removesuffix("s") if number == "1" and unit in longer else text


def _in_units(amount: float, units: Mapping[str, float], digits: int) -> str:
    name = ([unit for unit, size in units.items() if size <= amount] or list(units)[:1])[-1]
    return f"{float(f'{amount / units[name]:.{digits}g}'):g} {name}"
