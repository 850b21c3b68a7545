"""The one place where work is put off: a ranker that builds nothing until a call needs it."""

from __future__ import annotations

from array import array
from collections.abc import Callable
from contextlib import ExitStack
from typing import Any, TypeVar
from weakref import WeakValueDictionary

from permrank._native import Stalled
from permrank._patterns.row import Row
from permrank._planning.forecast import build_announced
from permrank._planning.offers import SLIGHT_WORK, Identity
from permrank._planning.plan import BRIEF_TRIALS
from permrank._planning.planner import Planner
from permrank._planning.request import Request
from permrank._questions.counts import Count
from permrank._questions.on_demand import OnDemand
from permrank._questions.orders import (
    OwnRanks,
    RanksForSamples,
    SeededSamples,
    concrete_order,
    seeded_draw,
)
from permrank._questions.ranks import Steps, free_ranks
from permrank._questions.refusals import refusal, too_long
from permrank._questions.samples import AnySamples, Samples
from permrank._rankers.contract import Entropy, RankBatch, Ranker, Sampler, Shortcuts, Stepper
from permrank._support.concurrency import cached_property
from permrank._support.limits import MAX_AUTOMATON_LENGTH, check_ranked_length
from permrank._support.phrases import Option, Phrase
from permrank._support.progress import working

Found = TypeVar("Found")

_MOST_STEPS = 100
"""A member this near an end is reached by stepping, sooner than build a table for it."""

_MOST_WALKED = 10**8
"""To learn whether there are so many members, listing this many entries beats a table."""

_WALK_WORK = 4
"""The work of listing one entry."""

_STILL_SEARCHING = Phrase(
    "the search for the next member meets many dead ends, and it is not known how long it will "
    "take; ",
    Option("order", "any"),
    " may be quicker",
)


def make_ranker(planner: Planner) -> Ranker:
    if not planner.description.conditions and (offer := free_ranks(planner)):
        return offer.build()
    is_long = planner.problem.n > MAX_AUTOMATON_LENGTH
    if is_long and not Count().offers(planner) and not Samples().offers(planner):
        raise too_long(planner)
    return LazyRanker(planner)


class LazyRanker(Ranker):
    """It steps from the ends with no table, and otherwise passes each call to what it has built."""

    def __init__(self, planner: Planner) -> None:
        super().__init__(planner.problem.n)
        self._planner, self._wasted = planner, 0

        shelf: WeakValueDictionary[Identity, Any] = WeakValueDictionary()
        self._ranks = OnDemand(planner, OwnRanks(), shelf)
        self._unseeded = OnDemand(planner, AnySamples(), shelf)
        self._seeded = OnDemand(planner, SeededSamples(), shelf)

    def count(self) -> int:
        return self._count(for_ranks=False)

    def size_up_to(self, bound: int) -> int:
        is_long = self.n > MAX_AUTOMATON_LENGTH
        samplers = Samples().offers(self._planner) if is_long and bound <= 2**64 else []
        if not all(offer.may_have_few for offer in samplers):
            return bound
        may_walk = self._size is None and bound * self.n <= _MOST_WALKED and self._is_stepping()
        if may_walk and not self._ranks.beats(_WALK_WORK * bound * self.n, 0):
            return self._walk(bound)
        if self._size is None:  # Whoever asks this will go on to ask for members.
            check_ranked_length(self.n)
            self._size = self._count(for_ranks=True)
        return min(self._size, bound)

    def _count(self, *, for_ranks: bool) -> int:
        """From a table of ranks, if that is there or costs little more than a count.

        With `for_ranks`, a refusal advises a length at which ranks fit, and not only a count.
        """
        planner = self._planner
        request: Request[Any] = Request(planner, Count())
        if self._ranks.built is not None or not (plan := request.plan()).costs:
            return self._ranks.get(0).size
        # With the order "any", even to name the order would cost more than a slight count.
        is_slight = plan.total < SLIGHT_WORK and planner.description.order == "any"
        if plan.choices and not is_slight and self._ranks.beats(plan.total + 10 * SLIGHT_WORK, 0):
            return self._ranks.get(0).size
        if built := build_announced(request, plan, self._ranks.notice):
            return int(next(iter(built[1])))
        if for_ranks:
            request = Request(planner, OwnRanks(), 1)
            plan = request.plan(most_trials=BRIEF_TRIALS / 4)
        raise refusal(request, plan)

    def member_at(self, index: int) -> Row | None:
        if self._ranks.built is not None or not (
            -_MOST_STEPS <= index < _MOST_STEPS and self._stepper
        ):
            return self._ranks.get(1).member_at(index)
        member = self.end(first=index >= 0)
        for _ in range(max(index, ~index)):
            if self._ranks.built is not None:
                return self._ranks.get(1).member_at(index)
            member = None if member is None else self.step(member, forward=index >= 0)
        return member

    def end(self, *, first: bool) -> Row | None:
        return self._search(lambda stepper: stepper.end(first=first))

    def step(self, member: Row, *, forward: bool) -> Row | None:
        return self._search(lambda stepper: stepper.step(member, forward=forward))

    def list_into(
        self, out: Any, indices: range, previous: Row | None, base: int, threads: int
    ) -> tuple[int, Row | None]:
        if abs(indices.step) > 1 or not self._is_stepping():
            return self._ranks.get(len(indices)).list_into(out, indices, previous, base, threads)
        forward, count = indices.step > 0, len(indices)
        first = (
            self.member_at(indices[0]) if previous is None else self.step(previous, forward=forward)
        )
        if first is None:
            return 0, None
        return self._search(lambda stepper: stepper.list_from(out, first, count, forward, base))

    def rank(self, member: Row) -> int:
        return self._ranks.get(1).rank(member)

    def unrank(self, rank: int) -> Row:
        member = self.member_at(rank)
        assert member is not None
        return member

    def precedes(self, member: Row, other: Row) -> bool:
        return (self._stepper or self._ranks.get(2)).precedes(member, other)

    def unrank_into(self, out: Any, ranks: RankBatch, base: int, threads: int) -> None:
        self._ranks.get(len(ranks)).unrank_into(out, ranks, base, threads)

    def rank_batch(self, rows: Any, threads: int) -> RankBatch:
        return self._ranks.get(len(rows)).rank_batch(rows, threads)

    def sample_into(
        self, out: Any, entropy: Entropy, draws: range, base: int, threads: int
    ) -> None:
        self._ranks.get(len(draws)).sample_into(out, entropy, draws, base, threads)

    def sampler(self, draws: int, *, seeded: bool) -> Sampler | None:
        if not seeded:
            return self._unseeded.get(draws)
        planner = self._planner
        if self.has_own_draw():
            return self._seeded.get(draws)
        ranker = self._ranks.get(draws, RanksForSamples())
        # A part that is a class of its own may have a formula, which would not draw by rank.
        return None if planner.description.conditions and free_ranks(planner) else ranker

    def has_own_draw(self) -> bool:
        draw = seeded_draw(self._planner)
        is_ranker = draw is None or bool(draw.order)
        return not is_ranker

    def expect(self, calls: int) -> None:
        self._ranks.prepare(calls)

    def shortcuts(self, base: int) -> Shortcuts | None:
        return None if self._ranks.built is None else self._ranks.built.shortcuts(base)

    @cached_property
    def _stepper(self) -> Stepper | None:
        for offer in Steps(concrete_order(self._planner)).offers(self._planner):
            stepper: Stepper = offer.build()
            stepper.set_patience(SLIGHT_WORK)
            return stepper
        return None

    def _is_stepping(self) -> bool:
        built = self._ranks.built
        return (built is None or built.steps_by_rank) and self._stepper is not None

    def _search(self, call: Callable[[Stepper], Found]) -> Found:
        """Call the stepper until it answers, or until a table has become the better way."""
        if not self._is_stepping():
            return call(self._ranks.get(1))
        assert self._stepper is not None
        wasted = 0  # By this call alone.
        with ExitStack() as stack:
            while True:
                try:
                    return call(self._stepper)
                except Stalled as stall:
                    self._wasted += stall.args[0]
                    wasted += stall.args[0]
                    self._planner.charge(stall.args[0])
                stack.enter_context(working("Searching"))
                if self._ranks.beats(self._wasted, 2):
                    # From now on no step wastes more than a rank and an unrank would cost.
                    self._stepper.set_patience(2 * self._ranks.per_call)
                    return call(self._ranks.get(2))
                if wasted > BRIEF_TRIALS:
                    self._ranks.notice.give(_STILL_SEARCHING)
                # A search forgets dead ends, so one call's patience must grow without end.
                self._stepper.set_patience(max(wasted, min(self._wasted, BRIEF_TRIALS / 2)))

    def _walk(self, bound: int) -> int:
        """Count up to `bound` members by listing them."""
        scratch, found, last = array("H", [0]) * (min(bound, 4096) * self.n), 0, None
        while found < bound and self._ranks.built is None:
            listed, last = self.list_into(scratch, range(found, bound)[:4096], last, 0, 1)
            if not listed:
                return found
            found += listed
        return bound if found == bound else min(self.size, bound)
