"""The counts of a class at one length after another: for ranges, `0..`, guesses and searches."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Iterator
from itertools import repeat

from permrank._planning.description import EVERY_LENGTH
from permrank._planning.forecast import notice_for
from permrank._planning.planner import Planner
from permrank._questions.climb import Climb
from permrank._questions.counting import count, counted
from permrank._questions.counts import IN_MEMORY, Resources, Terms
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
    plain, end = _class_and_end(planner, first, last)
    sizes = _as_far_as_fits(plain, first, end, resources, has_end=last is not None)
    yield from _at_allowed_lengths(planner, first, sizes)
    yield from repeat(0, (max(end, first) if last is None else last) - max(end, first - 1))


def every_count(planner: Planner, resources: Resources = IN_MEMORY) -> list[int]:
    """Like `list(terms(planner, 0, n))`, but it is refused at once unless they all fit."""
    n = planner.problem.n
    plain, end = _class_and_end(planner, 0, n)
    sizes = counted(plain, Terms(resources), notice_for(plain)) if end >= 0 else ()
    try:
        return [*_at_allowed_lengths(planner, 0, sizes), *repeat(0, n - end)]
    except Unfit as unfit:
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
    _, end = _class_and_end(planner, lengths.start, lengths[-1])
    return filter(planner.description.allows_length, range(lengths.start, end + 1))


def _class_and_end(planner: Planner, first: int, last: int | None) -> tuple[Planner, int]:
    """The last length that may have a member, or −1; and for that length, a planner without the
    conditions on the length."""
    description, end = planner.description, MAX_LENGTH if last is None else last
    for condition in description.conditions:
        if condition.quantity == LENGTH and not condition.is_negated:
            end = min(end, condition.most)
    plain = description.at_all_lengths()
    longest = planner.about(
        plain._replace(n=EVERY_LENGTH if last is None else last)
    ).problem.longest
    end = max(end if longest is None else min(end, longest), -1)
    while first <= end <= MAX_AUTOMATON_LENGTH and not description.allows_length(end):
        end -= 1
    return planner.about(plain._replace(n=max(end, 0))), end


def _at_allowed_lengths(planner: Planner, first: int, sizes: Iterable[int]) -> Iterator[int]:
    allows = planner.description.allows_length
    return (size if allows(n) else 0 for n, size in enumerate(sizes, first))


def _as_far_as_fits(
    planner: Planner, first: int, last: int, resources: Resources, *, has_end: bool
) -> Iterator[int]:
    """Past the automata's length only formulas serve, and there each length is counted alone."""
    singly = range(max(first, MAX_AUTOMATON_LENGTH + 1), last + 1)
    quick = resources._replace(executor=None, folder=None)
    # A range with an end meets any limit there, before its first term.
    at_end = {last: count(planner.at_length(last), resources)} if has_end and singly else {}
    end = min(last, MAX_AUTOMATON_LENGTH)
    yield from Climb(planner, first, end, quick if at_end else resources, has_end).terms()
    for n in singly:
        try:
            yield at_end[n] if n in at_end else count(planner.at_length(n), quick)
        except LimitError as error:
            if n == first:
                raise
            raise refused(Phrase(f"the counts end at length {n - 1}: ", cause_of(error))) from None
