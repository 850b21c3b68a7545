"""Statistics and conditions on them, from their names and texts."""

from __future__ import annotations

import re
from collections.abc import Mapping

from permrank._notation.basis import read_pattern
from permrank._statistics.conditions import Condition
from permrank._statistics.statistic import NAMES, Statistic
from permrank._support.arguments import as_integer
from permrank._support.limits import MAX_BOUND, LimitError
from permrank._support.messages import brief_text

_USUAL_WORDS = {
    "derangement": "fixed_points=0",
    "cyclic": "cycles=1",
    "cycle": "cycles=1",
    "indecomposable": "components=1",
    "connected": "components=1",
    "alternating": "is_up_down or is_down_up",
    "involution": "is_involution",
    "simple": "is_simple",
    "grassmannian": "descents<=1",
    "unimodal": "valleys=0",
    **dict.fromkeys(("even", "odd"), "inversions=k for each k, or add up their distribution"),
}

_RELATION = re.compile(r"(<=|>=|==|[=<>]) ?(-?[0-9]+)(?: ?\.\. ?(-?[0-9]+))?\Z")
_SIGNS = str.maketrans({"≤": "<=", "≥": ">=", "−": "-"})
_LONGEST_CONDITION = 10_000


def read_statistic(name: object, known: Mapping[str, str] = NAMES) -> Statistic:
    """`known` has the native name of each statistic that is on offer."""
    if not isinstance(name, str):
        raise TypeError(f"statistics are names, or one function; not {type(name).__name__}")
    kind, colon, pattern = name.partition(":")
    key = kind.strip().lower().replace("-", "_").replace(" ", "_")
    if colon:
        key += ":PATTERN"
    if key in known:
        return Statistic("occurrences", read_pattern(pattern)) if colon else Statistic(known[key])
    usual = _USUAL_WORDS.get(key.removeprefix("is_").removesuffix("s")) if known is NAMES else None
    advice = f"write {usual}" if usual else f"the built-in ones are {', '.join(known)}"
    raise ValueError(f"unknown statistic {brief_text(name)}; {advice}")


def recorded_statistic(name: str) -> Statistic:
    """The one that is spelled so, be it of permutations or of Dyck words."""
    return read_statistic(name) if ":" in name else Statistic(name)


def read_condition(text: object) -> Condition:
    if not isinstance(text, str):
        raise TypeError(f"a condition is a text such as 'descents<=3', not {type(text).__name__}")
    if len(text) > _LONGEST_CONDITION:
        raise LimitError(f"a condition has at most {_LONGEST_CONDITION:,} characters")
    plain = " ".join(text.translate(_SIGNS).split())
    match = _RELATION.search(plain)
    name = plain[: match.start()] if match else plain
    is_garbled = ":" not in name and re.search("[=<>!,]", name)
    statistic = None if is_garbled else read_statistic(name)
    if statistic and not match and statistic.is_property:
        return Condition(statistic, 1, 1)
    if not statistic or not match or (match[3] and match[1][0] != "="):
        raise ValueError(
            f"cannot read the condition {brief_text(text)}: write one statistic and then "
            "=k, =a..b, <=k, >=k, <k or >k, with whole numbers"
        )
    first, last = (_checked(int(number[:4000])) for number in (match[2], match[3] or match[2]))
    bounds = {"<": (0, last - 1), "<=": (0, last), ">": (first + 1,), ">=": (first,)}
    return Condition(statistic, *bounds.get(match[1], (first, last)))


def keyword_condition(name: str, value: object) -> Condition:
    statistic = read_statistic(name)
    if isinstance(value, range):
        if value.step != 1:
            raise ValueError(f"the range for {name} must have the step 1, not {value.step}")
        return Condition(statistic, _checked(value.start), _checked(value.stop - 1))
    is_bool = type(value).__name__ in ("bool", "bool_")
    if (number := int(bool(value)) if is_bool else as_integer(value)) is None:
        raise TypeError(f"{name} takes an int, a bool or a range, not {type(value).__name__}")
    return Condition(statistic, _checked(number), number)


def _checked(bound: int) -> int:
    if abs(bound) > MAX_BOUND:
        raise LimitError("a bound in a condition is at most 10¹⁸; for none, write >=k")
    return bound
