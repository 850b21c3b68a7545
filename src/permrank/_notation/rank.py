"""One rank, as people and spreadsheets write it."""

from __future__ import annotations

import re

from permrank._long.digits import from_decimal
from permrank._notation.typography import plain_text
from permrank._support.messages import brief_text

# Patterns left as text are seldom needed, and compiling them would slow every start.
_THIN_SPACE = r"(?<=[0-9])(?:[\u00a0\u2009\u202f]|\\,|\{,\})(?=[0-9])"
_DECIMAL = r"([0-9]+)(?:[.,]([0-9]*))?(?:[eE]\+?([0-9]{1,9}))?"
_EXACT_IN_A_FLOAT = 2**53


def read_rank(text: str) -> int:
    """The integer that the text spells exactly. The caller checks its range."""
    if text.isascii() and text.isdigit():
        return _value(text)
    number = plain_text(re.sub(_THIN_SPACE, ",", text))
    sign = -1 if number.startswith("-") else 1
    number = number[1:] if number.startswith(("+", "-")) else number
    whole, point, fraction = number.partition(".")
    if digits := _ungrouped(number):
        return sign * _value(digits)
    if digits := _ungrouped(whole):
        number = digits + point + fraction
    return sign * _read_decimal(number, brief_text(text.strip()))


def _value(digits: str) -> int:
    # 640 digits is the lowest limit that the interpreter can be given.
    return int(digits) if len(digits) <= 640 else from_decimal(digits)


def _ungrouped(number: str) -> str | None:
    """The digits of a whole number, without the marks between its groups of digits."""
    mark = number.lstrip("0123456789")[:1]
    digits = number.replace(mark, "")
    if not (digits.isascii() and digits.isdigit()) or mark not in "_,'. ":
        return None
    if not mark:
        return digits
    first, *rest = number.split(mark)
    if mark == "_":
        return digits if first and all(rest) else None
    sizes = set(map(len, rest[:-1]))
    if not 1 <= len(first) <= 3 or first[0] == "0" or len(rest[-1]) != 3:
        return None
    if sizes - {3} and not (mark == "," and sizes == {2} and len(first) < 3):  # As in 12,34,567.
        return None
    if mark == "." and len(rest) == 1:  # 1.234 may be a fraction.
        return None
    if mark == " " and min(rest) >= "1" and (len(rest) == 1 or len(first) == 3):
        return None  # 7 429 and 100 200 300 may be several numbers.
    return digits


def _read_decimal(number: str, shown: str) -> int:
    """A whole number that has been through floating point, such as 162.0 or 1.62E+02."""
    match = re.fullmatch(_DECIMAL, number)
    if not match or ("," in number and match[3] is None):
        raise ValueError(f"not a rank: {shown} is not one whole number")
    whole, fraction, exponent = match[1], match[2] or "", int(match[3] or 0)
    if match[3] is None and len(fraction) == 3 and len(whole) <= 3 and whole[0] != "0":
        raise ValueError(
            f"the rank {shown} is ambiguous: the point may mark thousands or a fraction; "
            "write the digits alone"
        )
    if fraction[exponent:].strip("0"):
        raise ValueError(f"not a rank: {shown} is not a whole number")
    digits = (whole + fraction[:exponent]).lstrip("0") or "0"
    if exponent > len(fraction) or len(digits) > 16 or int(digits) > _EXACT_IN_A_FLOAT:
        raise ValueError(
            f"the rank {shown} looks rounded, so digits were lost; write it out in full "
            "(in a spreadsheet, format the column as text)"
        )
    return int(digits)
