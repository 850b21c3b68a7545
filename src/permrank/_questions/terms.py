"""The counts of a class at one length after another: for ranges, `0..`, guesses and searches."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from itertools import repeat

from permrank._planning.description import EVERY_LENGTH
from permrank._planning.forecast import notice_for
from permrank._planning.planner import Planner
from permrank._planning.request import Request
from permrank._questions.counting import count, counted
from permrank._questions.counts import IN_MEMORY, Count, Resources, Terms
from permrank._questions.unfit import Unfit
from permrank._statistics.statistic import LENGTH
from permrank._support.limits import MAX_AUTOMATON_LENGTH, MAX_LENGTH, LimitError, cause_of, refused
from permrank._support.phrases import Phrase


def terms(
    planner: Planner, first: int, last: int | None = None, resources: Resources = IN_MEMORY
) -> Generator[int, None, None]:
    """The counts from the length `first` to `last`, each as soon as it is known.

    If they do not all fit, it gives those that do, and then raises LimitError. With no `last`, it
    goes on while the next count is expected to fit and a longer member may exist.
    """
    start, end = first, _last_with_members(planner, first, last)
    while start <= end and not planner.description.allows_length(start):
        start += 1
        yield 0
    due = start
    try:
        for size in _as_far_as_fits(planner, start, end, resources, has_end=last is not None):
            yield size if planner.description.allows_length(due) else 0
            due += 1
    except Unfit as unfit:
        if due == first:
            raise unfit.refusal() from None
        raise _ended(due - 1, unfit.cause(), unfit.spreading_advice()) from None
    except LimitError as error:
        if due == first:
            raise
        raise _ended(due - 1, cause_of(error)) from None
    yield from repeat(0, (first if last is None else last) + 1 - due)


def every_count(planner: Planner, resources: Resources = IN_MEMORY) -> list[int]:
    """Like `list(terms(planner, 0, n))`, but it is refused at once unless they all fit."""
    n, allows = planner.problem.n, planner.description.allows_length
    if (end := _last_with_members(planner, 0, n)) < 0:
        return [0] * (n + 1)
    counter = _for_all_lengths(planner, end, resources)
    try:
        sizes = enumerate(counted(counter, Terms(resources), notice_for(planner)))
        return [size if allows(length) else 0 for length, size in sizes] + [0] * (n - end)
    except Unfit as unfit:
        if counter.description.conditions != planner.description.conditions:
            unfit.request = Request(planner.at_length(end), Count())  # Advise an allowed length.
        raise unfit.refusal() from None


def counts_at(planner: Planner, first: int) -> list[int]:
    """From the length `first` to n, by whichever of those ways suits. It is all or nothing."""
    n = planner.problem.n
    if first == n:
        return [count(planner)]
    return (
        every_count(planner)[first:]
        if n <= MAX_AUTOMATON_LENGTH
        else list(terms(planner, first, n))
    )


def lengths_with_members(planner: Planner, lengths: range) -> Iterator[int]:
    """Leaves out those at which it takes no work to see that there is no member."""
    end = _last_with_members(planner, lengths.start, lengths[-1])
    return filter(planner.description.allows_length, range(lengths.start, end + 1))


def _ended(length: int, cause: str, advice: str = "") -> LimitError:
    return refused(Phrase(f"the counts end at length {length}: ", cause), advice)


def _last_with_members(planner: Planner, first: int, last: int | None) -> int:
    """As far as it takes no work to see. It is less than `first` if there is no such length."""
    description = planner.description
    plain = description.at_all_lengths()._replace(n=EVERY_LENGTH if last is None else last)
    bounds = [c.most for c in description.conditions if c.quantity == LENGTH and not c.is_negated]
    if (longest := planner.about(plain).problem.longest) is not None:
        bounds.append(longest)
    if last is None and not bounds:
        return MAX_LENGTH
    end = min([MAX_LENGTH if last is None else last, *bounds])
    while end >= first and not description.allows_length(end):
        end -= 1
    return end


def _for_all_lengths(planner: Planner, n: int, resources: Resources) -> Planner:
    """One that may be asked for `Terms`."""
    if resources.folder or planner.description.has_functions:
        return planner.following_length().at_length(n)
    return planner.about(planner.description.at_all_lengths()._replace(n=n))


def _as_far_as_fits(
    planner: Planner, first: int, last: int, resources: Resources, *, has_end: bool
) -> Iterator[int]:
    """Past the automata's length only formulas serve, and there each length is counted alone."""
    from permrank._questions.climb import Climb  # A single count needs none.

    singly = range(max(first, MAX_AUTOMATON_LENGTH + 1), last + 1)
    quick = resources._replace(executor=None, folder=None)
    # A range with an end meets any limit there, before its first term.
    at_end = {last: count(planner.at_length(last), resources)} if has_end and singly else {}
    if first <= (end := min(last, MAX_AUTOMATON_LENGTH)):
        own = quick if at_end else resources
        yield from Climb(_for_all_lengths(planner, end, own), first, end, own, has_end).terms()
    for n in singly:
        yield at_end[n] if n in at_end else count(planner.at_length(n), quick)
