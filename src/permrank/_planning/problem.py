"""What a question is about: a class at a length, in its simplest form, and a budget."""

from __future__ import annotations

from typing import NamedTuple

from permrank._patterns.basis import erdos_szekeres_bound, minimal_basis
from permrank._patterns.pattern import Basis, Pattern, spell_basis
from permrank._planning.description import EVERY_LENGTH, Description
from permrank._statistics.conditions import Conditions, as_patterns, never
from permrank._statistics.statistic import LENGTH
from permrank._support.limits import MAX_AUTOMATON_LENGTH
from permrank._support.messages import brief_text

_AS_CLASSICAL = frozenset({"2-13", "2-31", "13-2", "31-2", "consecutive:12", "consecutive:21"})
"""A permutation that holds one of these patterns with a gap also holds it without."""


class Problem(NamedTuple):
    """The basis is minimal, and has no pattern longer than n. Each condition can matter up to n.

    Conditions on the length alone are as a rule settled for n itself, and so left out.
    """

    basis: Basis
    n: int
    conditions: Conditions
    max_memory: int

    @property
    def longest(self) -> int | None:
        """A length that no member passes, if one is known. It is −1 if there is no member."""
        if any(condition.is_impossible for condition in self.conditions):
            return -1
        bounds = [
            condition.most
            for condition in self.conditions
            if condition.quantity == LENGTH
            and not condition.is_negated
            and condition.most <= MAX_AUTOMATON_LENGTH  # Callers go on to count every length.
        ]
        if (bound := erdos_szekeres_bound(self.basis)) is not None:
            bounds.append(bound)
        return min(bounds, default=None)

    @property
    def is_plainly_empty(self) -> bool:
        """Whether it takes no work to see that no member has length n."""
        return self.longest is not None and self.n > self.longest

    @property
    def has_functions(self) -> bool:
        """A user's function is called only at the lengths that are asked for, never in a trial."""
        return any(condition.is_function for condition in self.conditions)

    @property
    def has_shading(self) -> bool:
        return any(pattern.shading for pattern in self.basis)

    def spell(self) -> str:
        basis = spell_basis(self.basis)
        whole = f"Av({basis if len(basis) < 80 else brief_text(basis)})"
        if not self.conditions:
            return whole
        return f"{whole} with {' and '.join(condition.spell() for condition in self.conditions)}"


def problem_of(description: Description, max_memory: int, settles_length: bool) -> Problem:
    n, conditions = description.n, description.conditions
    if settles_length and n != EVERY_LENGTH:
        is_allowed = description.allows_length(n)
        conditions = description.at_all_lengths().conditions if is_allowed else (never(LENGTH),)
    basis, conditions = as_patterns(description.basis, conditions, n)
    plain = tuple(
        Pattern(pattern.entries)
        if pattern.shading and pattern.spell() in _AS_CLASSICAL
        else pattern
        for pattern in basis
        if len(pattern.entries) <= n
    )
    is_minimal = plain == description.basis[: len(plain)]
    basis = plain if is_minimal else minimal_basis(plain)
    return Problem(basis, n, conditions, max_memory)
