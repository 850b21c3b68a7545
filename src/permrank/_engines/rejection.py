"""Samples of a part, by drawing from its class until a member meets the conditions.

That is exact for any conditions. A pilot run estimates the part's share. It has a fixed stream of
its own, so that the choice of a method is always the same, and cannot bias a sample.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any

from permrank._engines.inner import InnerOffer, inner_request
from permrank._engines.sieves import Sieve, passing_rows, sieves, testing_work
from permrank._native import OverBudget
from permrank._planning.description import Description
from permrank._planning.methods import Method
from permrank._planning.offers import UNKNOWN, Cost, Offer
from permrank._planning.plan import BRIEF_TRIALS
from permrank._planning.problem import Problem
from permrank._questions.ranks import USUAL_CALLS
from permrank._questions.samples import AnySamples, Samples
from permrank._rankers.contract import Entropy, Sampler
from permrank._statistics.conditions import Condition
from permrank._support.limits import MAX_AUTOMATON_LENGTH, MAX_LENGTH, LimitError

_PILOT_ENTROPY = (1, 2, 3, 4)

_BATCH_ENTRIES = 1 << 20

_NUMPY_WORK = 5e7
"""That of importing it, which keeps a tiny table ahead."""

_ENOUGH_HITS, _DEAR_PILOT = 8, BRIEF_TRIALS / 50
"""A pilot ends with so many members of the part, or with just one once it has been this dear."""

_LEAST_DRAWS, _MOST_DRAWS, _MOST_PILOT_WORK = 256, 10**6, BRIEF_TRIALS / 2
"""A part is too rare if a pilot of this size finds no member."""


class _Attempts:
    """Consecutive draws from a class, and those of them that are in the part."""

    def __init__(self, whole: Sampler, tested: Sequence[Condition], n: int) -> None:
        """It raises IndexError if the class is empty."""
        import numpy as np

        self._whole, self._tested, self._n = whole, tested, n
        whole.sample_into(np.empty((0, n), np.uint32), _PILOT_ENTROPY, range(0), 1, 1)

    def draw(self, entropy: Entropy, first: int, wanted: int, threads: int) -> tuple[Any, Any]:
        """At least one row and up to `wanted`, with entries from 1; and the indices that pass."""
        import numpy as np

        count = max(min(wanted, threads * _BATCH_ENTRIES // (self._n + 1)), 1)
        rows = np.empty((count, self._n), np.uint32)
        self._whole.sample_into(rows, entropy, range(first, first + count), 1, threads)
        return rows, passing_rows(self._tested, rows, threads)


class _RejectionSampler(Sampler):
    """Its draw number i is the ith draw from the class that passes, however the calls are cut."""

    def __init__(self, attempts: _Attempts, share: float) -> None:
        self._attempts, self._share = attempts, share
        self._latest: tuple[Entropy, int, int] = ((), 0, 0)
        """Where the last call ended: its entropy, its next draw, and the class's next."""

    def sample_into(
        self, out: Any, entropy: Entropy, draws: range, base: int, threads: int
    ) -> None:
        latest_entropy, found, tried = self._latest
        if latest_entropy != entropy or found > draws.start:
            found = tried = 0
        while draws and found < draws.stop:
            missing = draws.stop - found
            rows, passing = self._attempts.draw(
                entropy, tried, int(missing / self._share / 2), threads
            )
            passing = passing[:missing]
            kept = passing[max(draws.start - found, 0) :]
            found += len(passing)
            if len(kept):
                out[found - draws.start - len(kept) : found - draws.start] = rows[kept] - (1 - base)
            tried += int(passing[-1]) + 1 if found == draws.stop else len(rows)
        self._latest = entropy, found, tried


class _RejectionOffer(InnerOffer[Sampler]):
    """Its trials first plan for the class, then build its sampler, and then run the pilot."""

    is_search = may_have_few = True

    def __init__(self, whole: Description, tested: Sequence[Condition], max_memory: int) -> None:
        super().__init__("rejection", [inner_request(whole, max_memory, AnySamples(), USUAL_CALLS)])
        self._tested, self._n = tested, whole.n
        self._attempts: _Attempts | None = None
        self._draws = self._hits = 0
        self._is_hopeless = False

    def is_possible(self) -> bool:
        return self._n <= MAX_AUTOMATON_LENGTH or bool(self._requests[0].offers())

    def next_trial(self) -> float:
        if (planning := super().next_trial()) < math.inf:
            return planning
        if self._is_hopeless or self._has_ended():
            return math.inf
        building = 0 if self._attempts else self.inner_costs()[0].work + _NUMPY_WORK
        return building + (self._draws + 1) * self._attempt_work()

    def run_trial(self) -> float:
        if super().next_trial() < math.inf:
            return super().run_trial()
        work = self.next_trial()
        try:
            self._attempts = self._attempts or _Attempts(
                self.inner_products()[0], self._tested, self._n
            )
        except (OverBudget, IndexError):  # The class does not fit, or is empty.
            self._is_hopeless = True
            return work
        goal = 2 * self._draws + 1
        while self._draws < goal and not self._has_ended():
            rows, passing = self._attempts.draw(_PILOT_ENTROPY, self._draws, goal - self._draws, 1)
            self._draws, self._hits = self._draws + len(rows), self._hits + len(passing)
        return work

    def cost(self) -> Cost:
        if not self._hits:
            return UNKNOWN
        memory = self.inner_costs()[0].memory
        return Cost(0, self._attempt_work() * self._draws / self._hits, memory, memory)

    def obstacle(self) -> Exception | None:
        if self._hits or not self._has_ended():
            return None
        return LimitError(
            f"the part is too rare to draw from its class: it has none of {self._draws:,} "
            "random members"
        )

    def build(self, most_work: float = math.inf) -> Sampler:
        while not self._hits and self.next_trial() < math.inf:
            self.run_trial()
        if not (self._attempts and self._hits):
            raise OverBudget
        return _RejectionSampler(self._attempts, self._hits / self._draws)

    def _attempt_work(self) -> float:
        # A formula's offer states no cost for its calls.
        drawing = max(self.inner_costs()[0].per_call, 100 + 12 * self._n)
        return drawing + testing_work(self._tested, self._n)

    def _has_ended(self) -> bool:
        spent = self._draws * self._attempt_work()
        if self._hits:
            return self._hits >= _ENOUGH_HITS or spent > _DEAR_PILOT
        is_spent = self._draws >= _LEAST_DRAWS and spent > _MOST_PILOT_WORK
        return is_spent or self._draws >= _MOST_DRAWS


def _samples(problem: Problem, question: Samples) -> Iterator[Offer[Sampler]]:
    """From the class, and from any smaller part that a filter would list."""
    if not problem.conditions or problem.is_plainly_empty or not problem.n:
        return
    whole = Sieve(Description(problem.basis, problem.n, "any"), list(problem.conditions))
    for sieve in (whole, *(each for each in sieves(problem, "any") if each.swept.conditions)):
        offer = _RejectionOffer(*sieve, problem.max_memory)
        if offer.is_possible():
            yield offer


METHOD = Method({Samples: _samples}, longest=MAX_LENGTH, takes_shading=True, takes_conditions=True)
