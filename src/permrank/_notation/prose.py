"""The words and punctuation of a sentence that names a basis."""

from __future__ import annotations

import re

from permrank._support.messages import brief_text

# Patterns left as text are seldom needed, and compiling them would slow every start.
_QUOTED = r"""(?<![\w)}'"])(["'])([^"']*)\1(?![\w('"])"""
_SUBJECT = r"permutations(?: of (?:\[n\]|length n|size n)| in S_n)?"
_BEFORE = (
    rf"(?i)^(?:(?:the )?number of )?(?:{_SUBJECT} )?(?:avoiding|(?:that |which )?avoids?) "
    r"(?:simultaneously |both )?(?:the )?(?:two |three |four )?"
    r"(?:(?:set of )?(?:patterns?|permutations?) |set )?(?=.)"
)
_AFTER = rf"(?i)(?<=.)[- ]avoiding(?: {_SUBJECT})?$"
_CONSECUTIVE = r"(?i)^(?:the )?consecutive patterns? ([0-9{(].*)"
_CONTAINING = r"(?i)\bcontain(?:s|ing)?\b\D*(.*?)\.?$"
_AND = r"(?i)(?<=[^\s,]),?\s(?:and|&)\s(?=\S)"

_BASES_BY_NAME = {
    "separable": "2413,3142",
    "baxter": "2-41-3,3-14-2",
    "vexillary": "2143",
    "layered": "231,312",
    "smooth": "3412,4231",
    "skew-merged": "2143,3412",
    "boolean": "321,3412",
}
"""An error gives these. They are not read, since a word before one may change it, as "twisted"
does."""


def _refuse_names(text: str, original: str) -> None:
    lowered = text.lower()
    for name, basis in _BASES_BY_NAME.items():
        if name in lowered:
            raise ValueError(
                f"the basis {brief_text(original)} names a class; give its patterns, "
                f"which for {name!r} are {basis}"
            )


def _refuse_other_kinds(text: str, original: str) -> None:
    if "contain" in text.lower() and (found := re.search(_CONTAINING, text)):
        pattern = found[1] if re.fullmatch("[0-9-]{1,31}", found[1]) else "PATTERN"
        raise ValueError(
            f"a basis has the patterns to avoid, and {brief_text(original)} has one to contain; "
            f"give the basis 'all', or Av(), with the condition 'occurrences:{pattern}>=1'"
        )
    if "□" in text:
        raise ValueError(
            f"the basis {brief_text(original)} has a box; if a box is a gap of at least one entry, "
            f"write a partially ordered pattern, as in {_with_gaps(text)}; if it is any gap, with "
            "the other entries adjacent, write a dash, as in 1-23"
        )


def _with_gaps(text: str) -> str:
    """A box is one more entry, which is compared with no other."""
    shown = text if re.fullmatch("(?=(?:□*[1-9]){2})[1-9□]{3,9}", text) else "1□23"
    places = sorted((entry, place) for place, entry in enumerate(shown, 1) if entry != "□")
    return f"'pop:{len(shown)}:{'<'.join(str(place) for _, place in places)}' for {shown}"


def without_prose(text: str, original: str) -> str:
    """The patterns alone. A prime or a minus sign would change their meaning, and is refused."""
    _refuse_names(text, original)
    _refuse_other_kinds(text, original)
    if "'" in text or '"' in text:
        # A spreadsheet marks text with an apostrophe before it.
        text = re.sub(_QUOTED, r"\2", text).removeprefix("'")
        if "'" in text or '"' in text:
            raise ValueError(
                f"the basis {brief_text(original)} has a prime or an unmatched quote; "
                r"a barred entry is written as in 3\bar{5}241, and other marks are not supported"
            )
    if " -" in text and re.search(r" -+[0-9(]", text):
        raise ValueError(
            f"the basis {brief_text(original)} has a minus sign, and signed patterns are not "
            "supported; a vincular pattern has no space before its dashes, as in 2-41-3"
        )
    if "avoid" in text.lower():
        text, suffixes = re.subn(_AFTER, "", re.sub(_BEFORE, "", text.removesuffix(".")))
        if word := re.search(r"(?i)\w[- ]avoiding ([a-z]{4,})", text):
            raise ValueError(
                f"the basis {brief_text(original)} has the word {brief_text(word[1])}; give the "
                "patterns alone, and choose a part of their class with where() or --where"
            )
        if suffixes:  # As in "321- and 2143-avoiding".
            text = re.sub(r"-(?=,| and )", "", text)
    if "consecutive pattern" in text.lower():
        text = re.sub(_CONSECUTIVE, lambda found: f"consecutive:{{{found[1].strip('{}')}}}", text)
    return re.sub(_AND, ";", text) if "and" in text.lower() or "&" in text else text
