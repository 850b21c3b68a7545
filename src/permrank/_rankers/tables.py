"""Building a table of counts within a memory budget.

Trial builds at small lengths show which symmetry is cheapest and how fast its table grows, so a
hopeless request is refused before any memory is filled.
"""

from __future__ import annotations

import math
import time
from bisect import bisect_right
from contextlib import suppress

from permrank import _native
from permrank._arguments import usable_cores
from permrank._limits import LimitError
from permrank._messages import brief_bytes
from permrank._patterns.basis import to_native
from permrank._patterns.pattern import Basis
from permrank._progress import progress_bar, show_builds

_TRIAL_SECONDS = 3.0
"""Trials stop here. The clock decides only what is tried, never an answer."""

_HOPELESS = 2.0
"""A table that is expected to need this many times the budget is not tried."""


def rules_of(basis: Basis, *, foresight: bool = False) -> _native.Rules:
    try:
        return _native.Rules([to_native(pattern) for pattern in basis], foresight)
    except ValueError:
        raise LimitError(
            "the basis is too large: its patterns may have at most 2,048 different suffixes"
        ) from None


class _Candidate:
    """One symmetry of a basis, and what its trials have cost."""

    def __init__(self, basis: Basis) -> None:
        self.basis = basis
        self.rules = rules_of(basis, foresight=True)
        self.origin = min((len(pattern.entries) for pattern in basis), default=2) - 2
        self.trials: list[tuple[int, int]] = []  # The length, and the number of moves.
        self.memory = 0  # The last trial's.

    def moves(self, n: int, *, at_least: bool = False) -> float:
        """The expected moves at length n, from the fit a·bⁿ·nᵈ to the last three trials.

        With `at_least`, growth is taken to be polynomial from here on.
        """
        points = [(k, math.log(k - self.origin), math.log(y)) for k, y in self.trials[-3:]]
        if len(points) < 2:
            return float(self.trials[-1][1]) if points else 0.0
        (k1, x1, y1), (k2, x2, y2) = points[-2:]
        rate = 0.0
        if len(points) == 3 and not at_least:
            k0, x0, y0 = points[0]
            bend = (y2 - y1) / (x2 - x1) - (y1 - y0) / (x1 - x0)
            rate = bend / ((k2 - k1) / (x2 - x1) - (k1 - k0) / (x1 - x0))
            rate = max(0.0, min(rate, (y2 - y1) / (k2 - k1)))
        degree = (y2 - y1 - rate * (k2 - k1)) / (x2 - x1)
        return math.exp(min(y2 + rate * (n - k2) + degree * (math.log(n - self.origin) - x2), 600))

    def bytes(self, n: int, *, at_least: bool = False) -> float:
        if not self.trials:
            return 0.0
        return self.moves(n, at_least=at_least) * self.memory / self.trials[-1][1]

    def drop_useless_foresight(self, max_memory: int) -> None:
        """Foresight slows every move, so it stays only if a trial without it is larger."""
        plain = rules_of(self.basis)
        length, moves = self.trials[-2] if len(self.trials) > 1 else (0, 0)
        with suppress(_native.OverBudget):
            trial = _native.Table(plain, length, False, max_memory, usable_cores(), lambda _: None)
            if trial.moves <= 1.02 * moves:
                self.rules = plain


class _OutOfTime(Exception):
    pass


def build_cheapest(
    bases: list[Basis], n: int, max_memory: int, *, every_length: bool
) -> tuple[Basis, _native.Table]:
    """The table for one of these equivalent bases. The first wins unless another is much better."""
    best = _cheapest([_Candidate(basis) for basis in bases], n, max_memory)
    if best.bytes(n) <= _HOPELESS * max_memory or best.bytes(n, at_least=True) <= max_memory / 2:
        best.drop_useless_foresight(max_memory)
        expected = int(best.moves(n)) if len(best.trials) > 2 else None
        try:
            with progress_bar("counting", " moves", enabled=show_builds.get()) as report:
                return best.basis, _native.Table(
                    best.rules,
                    n,
                    every_length,
                    max_memory,
                    usable_cores(),
                    lambda done: report(done, expected and max(expected, done)),
                )
        except _native.OverBudget:
            pass
    fits = 0
    if best.trials:
        tried = best.trials[-1][0]
        ahead = range(tried + 1, n) if len(best.trials) > 1 else range(0)
        fits = tried + bisect_right(ahead, float(max_memory), key=best.bytes)
    raise LimitError(
        f"the table for this class at length {n} needs more than max_memory, "
        f"{brief_bytes(max_memory)}; "
        + (f"lengths up to about {fits} fit" if fits else "that is too little for any table")
    )


def _cheapest(candidates: list[_Candidate], n: int, max_memory: int) -> _Candidate:
    first = best = candidates[0]
    deadline = time.monotonic() + _TRIAL_SECONDS

    def check_clock(moves: int) -> None:
        if time.monotonic() > deadline:
            raise _OutOfTime

    length = first.origin + 3
    while length < n:
        results = {}
        for candidate in candidates:
            try:
                table = _native.Table(
                    candidate.rules, length, False, max_memory, usable_cores(), check_clock
                )
            except _native.OverBudget:
                continue
            except _OutOfTime:
                return best
            results[candidate] = table.moves, table.peak_memory
            del table
        if not results:
            return best
        for candidate, (moves, candidate.memory) in results.items():
            candidate.trials.append((length, moves))
        cost = {c: moves * (0.8 if c is first else 1) for c, (moves, _) in results.items()}
        best = min(cost, key=cost.__getitem__)
        candidates = [c for c in cost if cost[c] <= 2 * cost[best] or cost[c] < 20_000]
        # The next trial is about twice the work, and all of them cost little beside the build.
        now, last = best.trials[-1][1], length
        length += 1
        while length < 1.3 * last and len(best.trials) > 2 and best.moves(length) < 1.8 * now:
            length += 1
        worth_it = 12 * len(candidates) * best.moves(length) < best.moves(n)
        if (now > 2000 and not worth_it) or time.monotonic() > deadline - _TRIAL_SECONDS / 2:
            break
    return best
