"""The brackets of a basis: those that make lists, and those that may mean something else."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TypeVar

from permrank._notation.typography import CLOSERS
from permrank._patterns.pattern import Pattern
from permrank._support.limits import MAX_PATTERNS, LimitError
from permrank._support.messages import brief_text

T = TypeVar("T")

_TOKEN = re.compile(r"((?:[^()\[\]{}]+|\([0-9]+\))+)|(.)", re.S)
# Patterns left as text are seldom needed, and compiling them would slow every start.
_NUMBERED_MESH = r"\((?<!consecutive:\() ?(12|21) ?, ?(0|[1-9][0-9]{0,2}) ?\)"
_FEW = r" ?[0-9](?: ?, ?[0-9])?,? ?"
_INDICES = (
    rf"[0-9\])], ?\{{(?! ?2, ?1| ?1, ?0){_FEW}\}}"  # 231,{1,2}
    r"|[0-9]{2}, ?\[ ?[0-9] ?\]"  # 231,[1]
    rf"|\( ?[0-9]{{2,}}, ?(?:[(\[]{_FEW}[)\]]|\{{ ?[01], ?[12], ?[23])"  # (12,(0,1)), (321,{1,2,3})
)
_CIRCULAR = r"\[ ?[0-9()]+(?: ?-+ ?[0-9()]+)+ ?\]"


def refuse_shadings(text: str, original: str) -> None:
    """Raise ValueError for a shading whose numbers would be taken for patterns.

    Those would have one or two entries, which leaves at most one member of each length.
    """
    for pair in re.finditer(_NUMBERED_MESH, text) if "(" in text else ():
        entries, number = pair.groups()
        is_pattern = "".join(sorted(number)) in ("1", "12", "123", "0", "01", "012")
        is_alone = text.strip("()[]{},; \n") == pair[0].strip("() ")
        if int(number) < 2**9 and not (is_pattern and is_alone):
            boxes = frozenset(divmod(bit, 3) for bit in range(9) if int(number) >> bit & 1)
            mesh = Pattern(tuple(map(int, entries)), boxes).spell_as_mesh()
            raise ValueError(
                f"{pair[0]} is how the OEIS numbers a mesh pattern; for that, write {mesh}"
                + ("; for two patterns, leave out the parentheses" if is_pattern else "")
            )
    if any(opener in text for opener in CLOSERS) and re.search(_INDICES, text):
        raise ValueError(
            f"the basis {brief_text(original)} seems to have a shading after a pattern; write "
            "(231,{1},{}) with the shaded columns and rows, or mesh:12:01+10 with the boxes, "
            "or for a list of patterns leave out the inner brackets"
        )


def circular_doubt(text: str) -> str:
    """A note on a dashed pattern that has square brackets to itself, or nothing."""
    if "-" not in text or "[" not in text or not (found := re.search(_CIRCULAR, text)):
        return ""
    return (
        f"{brief_text(found[0])} is read as a linear pattern; the OEIS writes circular patterns "
        "so, and those are not supported"
    )


def read_lists(
    text: str, original: str, read: Callable[[str, bool], list[T]]
) -> tuple[list[T], str]:
    """The patterns in the stretches between brackets, and a note if lists of them were joined.

    `read` takes a stretch, which is one pattern or a list, and whether it is in consecutive:{…}.
    """
    # Each such end is that of a pattern, and they are quicker to count than to read.
    if len(re.findall(r"[0-9][\]}]|, ?[0-9]+\)", text)) > MAX_PATTERNS:
        raise _too_many("patterns")
    found: list[T] = []
    opened: list[tuple[str, int]] = []  # The closer, and the number of patterns before.
    lists: set[tuple[int, int]] = set()  # The patterns before each one, and up to its end.
    consecutive_depth = 0
    previous = " "
    for match in _TOKEN.finditer(text):
        token, stretch, bracket = match[0], match[1] or "", match[2]
        following = text[match.end() : match.end() + 1]
        if opens_group := stretch.endswith("consecutive:") and following in CLOSERS:
            token = stretch = stretch.removesuffix("consecutive:")
        # Inflations such as 12[21, 1], and 2[41]3, must not be taken for lists.
        touching = (bracket in CLOSERS and previous[-1] not in "([{,; \n") or (
            stretch and previous in CLOSERS.values() and stretch[0] not in ",; \n"
        )
        if touching:
            raise ValueError(
                f"cannot read the basis {brief_text(original)} at {brief_text(previous + token)}; "
                "patterns are written as in 231,321 or [[2,3,1],[3,2,1]] or 2-41-3"
            )
        if bracket in CLOSERS:
            opened.append((CLOSERS[bracket], len(found)))
        elif bracket:
            closer, before = opened.pop() if opened else ("", 0)
            if closer != bracket:
                raise ValueError(f"the basis {brief_text(original)} has an unmatched {bracket!r}")
            if opened and previous in CLOSERS:
                read("", False)  # Inside a list, [] is the empty pattern.
            if not consecutive_depth and _ends_list(bracket, previous, len(found) - before):
                lists.add((before, len(found)))
            if len(opened) < consecutive_depth:
                consecutive_depth = 0
        elif stretch.strip(",; \n"):
            found += read(stretch.strip(",; \n"), consecutive_depth > 0)
        if len(found) > MAX_PATTERNS or len(opened) > MAX_PATTERNS:
            raise _too_many("patterns" if len(found) > MAX_PATTERNS else "open brackets")
        if opens_group and not consecutive_depth:
            consecutive_depth = len(opened) + 1
        previous = previous if not token or (token.isspace() and previous in CLOSERS) else token
    if opened:
        raise ValueError(f"the basis {brief_text(original)} lacks a closing {opened[-1][0]!r}")
    sizes = [end - start for start, end in lists if end - start < len(found)]
    if sizes in ([], [1]):  # Braces round just one of the patterns make no second basis.
        return found, ""
    return found, (
        f"{brief_text(original)} is read as one list of {len(found):,} patterns, as if it had no "
        "inner brackets; for many bases, give `permrank count --input` one on each line"
    )


def _ends_list(closer: str, previous: str, patterns: int) -> bool:
    """Whether a bracket ends a list, as in {123} and [[1,2,3]], and not just some entries."""
    if patterns != 1:
        return patterns > 1
    if previous in CLOSERS.values():
        return closer != ")"  # Perm((0, 1, 2)) has lost its name by now.
    return not re.search("[,; \n]", previous.strip(",; \n"))


def _too_many(things: str) -> LimitError:
    return LimitError(f"a basis has at most {MAX_PATTERNS:,} {things}")
