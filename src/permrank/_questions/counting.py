"""One count, from the choice of a method to the record in its folder."""

from __future__ import annotations

from collections.abc import Iterator

from permrank._planning.forecast import notice_for, stream_announced
from permrank._planning.offers import SLIGHT_WORK
from permrank._planning.planner import Planner
from permrank._planning.request import Request
from permrank._questions.counts import IN_MEMORY, Count, Counts, Resources
from permrank._questions.refusals import too_long
from permrank._questions.unfit import Unfit
from permrank._support.limits import MAX_AUTOMATON_LENGTH
from permrank._support.notices import Notice


def count(planner: Planner, resources: Resources = IN_MEMORY) -> int:
    planner = planner.following_length() if resources.folder else planner
    try:
        (size,) = counted(planner, Count(resources), notice_for(planner))
    except Unfit as unfit:
        raise unfit.refusal() from None
    return size


def counted(planner: Planner, question: Counts, notice: Notice) -> Iterator[int]:
    """Each size as soon as it is known. It raises `Unfit` if no offer gets to the end."""
    folder, lengths = question.resources.folder, question.lengths(planner.problem.n)
    if question.resources.is_verified:
        from permrank._questions.verification import verified_counts

        sizes = verified_counts(planner, question, notice)
    elif folder and all(length in folder.counts for length in lengths):
        sizes = (folder.counts[length] for length in lengths)
    else:
        sizes = _from_best_offer(planner, question, notice)
    # Longer counts are quicker to make than to read.
    is_kept = folder and planner.problem.n <= MAX_AUTOMATON_LENGTH
    found = []
    for size in sizes:
        if is_kept:
            found.append(size)
        yield size
    if is_kept:
        folder.counts.update(zip(lengths, found, strict=True))
        folder.save(None)


def _from_best_offer(planner: Planner, question: Counts, notice: Notice) -> Iterator[int]:
    request = Request(planner, question)
    if not (offers := request.offers()):
        raise too_long(planner, counting=True)
    plan = planner.plan(offers, ceiling=planner.work_left)
    if (yield from stream_announced(request, plan, notice)):
        return
    if len(offers) == 1 and offers[0].cost().work <= SLIGHT_WORK:  # It has hidden the others.
        plan = planner.plan(list(planner.every_offer(question)), ceiling=planner.work_left)
        if (yield from stream_announced(request, plan, notice)):
            return
    raise Unfit(request, plan)
