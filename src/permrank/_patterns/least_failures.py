"""The basis of a class that is known only by a test of its members."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Iterator
from itertools import permutations
from math import factorial

from permrank._patterns.basis import Checker
from permrank._patterns.pattern import Basis, Pattern
from permrank._support.limits import MAX_PATTERNS, MAX_PREDICATE_LENGTH, LimitError
from permrank._support.messages import brief_entries
from permrank._support.notices import Notice, say
from permrank._support.progress import report_share

Test = Callable[[tuple[int, ...]], object]

_CALLS_PER_REPORT = 256


def least_failures(is_member: Test, n: int) -> Basis:
    """The permutations up to length n that fail, and hold no shorter one that does."""
    if n > MAX_PREDICATE_LENGTH:
        raise LimitError(
            "the function is called on every permutation, "
            f"so the length is limited to {MAX_PREDICATE_LENGTH}"
        )
    basis: list[Pattern] = []
    with Notice().watching():
        for length in range(1, n + 1):
            for pattern in _new_failures(is_member, Checker(tuple(basis)), length, n):
                basis.append(pattern)
                if len(basis) > MAX_PATTERNS:
                    raise LimitError(f"the basis would have more than {MAX_PATTERNS:,} patterns")
    if longest := sum(len(pattern.entries) == n for pattern in basis):
        say(
            f"the last length, {n}, still adds {longest:,} to the basis; if longer patterns are "
            "missing, counts past that length are too high"
        )
    return tuple(basis)


def _new_failures(is_member: Test, shorter: Checker, length: int, n: int) -> Iterator[Pattern]:
    """Those of one length, on the way to n."""
    before, total = (sum(map(factorial, range(end))) for end in (length, n + 1))
    pairs = zip(permutations(range(1, length + 1)), permutations(range(length)), strict=True)
    for calls, (perm, row) in enumerate(pairs, before):
        if not calls % _CALLS_PER_REPORT:
            report_share(calls / total)
        passes, found = is_member(perm), shorter.find(array("I", row))
        if passes and found:
            pattern = [entry - 1 for entry in found[0].entries]
            raise ValueError(
                f"the function accepts {brief_entries(row, 1)} but not its pattern "
                f"{brief_entries(pattern, 1)}, so what it accepts is no class; "
                "Av().where(function) takes any function"
            )
        if not passes and not found:
            yield Pattern(perm)
