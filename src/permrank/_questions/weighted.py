"""Something that draws members with weights: a table, unless a list of the members is quicker."""

from __future__ import annotations

import math
from collections.abc import Callable

from permrank._planning.forecast import build_announced
from permrank._planning.offers import SLIGHT_WORK, Offer
from permrank._planning.planner import Planner, Question
from permrank._planning.request import Request
from permrank._questions.counts import Count
from permrank._questions.ranks import USUAL_CALLS
from permrank._questions.refusals import length_advice
from permrank._rankers.contract import Sampler
from permrank._statistics.weights import Weights
from permrank._support.limits import LimitError, refused
from permrank._support.messages import brief_bytes
from permrank._support.notices import Notice
from permrank._support.phrases import MAX_MEMORY, Phrase

_CHEAP_COUNT = 30 * SLIGHT_WORK


class WeightedSamples(Question[Sampler]):
    def __init__(self, weights: Weights) -> None:
        self.weights = weights


def weighted_table(
    planner: Planner,
    weights: Weights,
    draws: int,
    listing_work: Callable[[], float],
    notice: Notice,
) -> tuple[Offer[Sampler], Sampler] | None:
    """None if the members should be listed, whose work is infinite if that would pass a limit.

    It has trials of its own, so that a seed gives the same members whatever came before.
    """
    fresh = planner.at_length(planner.problem.n)
    request = Request(fresh, WeightedSamples(weights), USUAL_CALLS)
    is_counted = Request(fresh, Count()).plan().total < _CHEAP_COUNT
    plan = request.plan(listing_work() if is_counted else math.inf)
    built = build_announced(request, plan, notice, draws)
    if built is None and listing_work() == math.inf:
        raise cannot_list(planner, "are too many", length_advice(request, plan))
    return built


def cannot_list(planner: Planner, fault: str, advice: str = "") -> LimitError:
    budget = brief_bytes(planner.problem.max_memory)
    tail = f", {budget}, and the members {fault} to list"
    return refused(Phrase("no table for these weights fits in ", MAX_MEMORY, tail), advice)
