"""The name of one statistic, and what to write in place of a name that we do not have."""

from __future__ import annotations

from collections.abc import Mapping

from permrank._statistics.statistic import NAMES
from permrank._support.messages import brief_text

Known = Mapping[str, str]
"""The native name of each statistic that is on offer."""

_USUAL_WORDS = {
    "derangement": "fixed_points=0",
    "cyclic": "cycles=1",
    "cycle": "cycles=1",
    "indecomposable": "components=1",
    "connected": "components=1",
    "alternating": "is_up_down or is_down_up",
    "involution": "is_involution",
    "simple": "is_simple",
    "centrosymmetric": "is_centrosymmetric",
    "grassmannian": "descents<=1",
    "unimodal": "valleys=0",
    "even": "is_even",
    "odd": "is_even=0",
    "sign": "2*is_even - 1",
    "maj": "major_index",
    "inv": "inversions",
    "length": "n for the number of entries, or inversions for the Coxeter length",
    "size": "n",
    "des": "descents",
    "ides": "inverse_descents",
    "asc": "ascents",
    "exc": "excedances",
    "fix": "fixed_points",
    "fp": "fixed_points",
    "cyc": "cycles",
    "pk": "peaks",
    "val": "valleys",
    "lrmax": "left_to_right_maxima",
    "lrmin": "left_to_right_minima",
    "rlmax": "right_to_left_maxima",
    "rlmin": "right_to_left_minima",
    "record": "left_to_right_maxima",
    "lis": "longest_increasing_subsequence",
    "lds": "longest_decreasing_subsequence",
    "cr": "crossings",
    "nest": "nestings",
    "depth": "displacement, which is twice the depth",
    "weak_excedance": "excedances + fixed_points",
    "double_descent": "occurrences(consecutive:321)",
    "double_ascent": "occurrences(consecutive:123)",
    "occurrence": "occurrences(BASIS), such as occurrences(132)",
}


def plain_name(name: str) -> str:
    return name.strip().lower().replace("-", "_").replace(" ", "_")


def unknown_statistic(name: str, known: Known) -> ValueError:
    word = plain_name(name).removeprefix("is_")
    usual = _USUAL_WORDS.get(word) or _USUAL_WORDS.get(word.removesuffix("s"))
    if usual and known is NAMES:
        return ValueError(f"unknown statistic {brief_text(name)}; write {usual}")
    listed = ", ".join(known)
    return ValueError(f"unknown statistic {brief_text(name)}; the built-in ones are {listed}")
