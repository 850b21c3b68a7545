"""Samples with weights: from a table if an automaton can follow them, and else from a list."""

from __future__ import annotations

import math
from bisect import bisect_right
from functools import partial
from itertools import accumulate

import numpy as np

from permrank._planning.forecast import LONG_WORK, expecting, notice_for
from permrank._planning.planner import Planner
from permrank._questions.weighted import cannot_list, weighted_table
from permrank._rankers.contract import Entropy, Sampler, draw_ranks
from permrank._sequence.arrays import Array, batches, blank_rows, unrank_rows
from permrank._sequence.span import Span
from permrank._statistics.batches import measured
from permrank._statistics.weights import Weights, whole_weights
from permrank._support.arguments import usable_cores
from permrank._support.limits import MAX_FILTER_WORK, LimitError

_BATCH_ENTRIES = 1 << 19

_MEMBER_BYTES, _MEMBER_WORK = 16, 300
"""What a list takes for each member, beside measuring it."""

_GROUP_BYTES, _VALUE_BYTES = 250, 40
"""What it takes for each different weight, beside two long numbers, and for each power in one."""

_LISTED_DRAW_WORK = 3000


class WeightedSource:
    """What draws the members of a span with some weights."""

    def __init__(self, planner: Planner, span: Span, weights: Weights, draws: int) -> None:
        self.weights, self._span, self._notice = weights, span, notice_for(planner)
        listing_work = partial(self._listing_work, planner)
        is_whole = span.ranks is None and span.n > 0
        self._source: Sampler | _List
        if is_whole and (
            built := weighted_table(planner, weights, draws, listing_work, self._notice)
        ):
            self._source, self._draw_work = built[1], built[0].cost().per_call
            return
        if (work := listing_work()) == math.inf:
            raise cannot_list(planner, "are too many")
        if work >= LONG_WORK:
            self._notice.give(expecting(work))
        self._source, self._draw_work = _List(span, weights, planner), _LISTED_DRAW_WORK

    def expect(self, draws: int) -> None:
        if (work := draws * self._draw_work) >= LONG_WORK:
            self._notice.give(expecting(work), work / 1e9)

    def draw(self, entropy: Entropy, draws: range, threads: int) -> Array:
        if isinstance(self._source, _List):
            return unrank_rows(self._span, self._source.ranks(entropy, draws), threads)
        rows = blank_rows(self._span, len(draws))
        self._source.sample_into(rows, entropy, draws, self._span.base, threads)
        return rows

    def _listing_work(self, planner: Planner) -> float:
        """It is infinite if the list would pass a limit."""
        try:
            size, n = self._span.size, self._span.n
        except LimitError:
            return math.inf
        if size * _MEMBER_BYTES > planner.problem.max_memory:
            return math.inf
        work = size * (_MEMBER_WORK + sum(weight.quantity.work(n) for weight in self.weights))
        return work if work <= MAX_FILTER_WORK else math.inf


class _List:
    """The ranks of all the members, grouped by the values that their weight depends on."""

    def __init__(self, span: Span, weights: Weights, planner: Planner) -> None:
        quantities, threads = [weight.quantity for weight in weights], usable_cores()
        numbers: dict[tuple[int, ...], int] = {}
        groups, ends = [np.empty(0, np.int32)], np.empty((0, len(weights)), np.int64)
        for rows in batches(span, min(_BATCH_ENTRIES // (span.n + 1) + 1, span.size), threads):
            values = np.stack(measured(quantities, rows, threads), axis=1).astype(np.int64)
            distinct, places = np.unique(values, axis=0, return_inverse=True)
            own = [numbers.setdefault(tuple(each), len(numbers)) for each in distinct.tolist()]
            groups.append(np.array(own, np.int32)[places.reshape(-1)])
            ends = np.vstack([*ends, distinct.min(axis=0), distinct.max(axis=0)])
            ends = np.stack([ends.min(axis=0), ends.max(axis=0)])
            needed = span.size * _MEMBER_BYTES + len(numbers) * _group_bytes(weights, ends)
            if needed > planner.problem.max_memory:
                raise cannot_list(planner, "have too many different weights")
        group_of = np.concatenate(groups)
        del groups
        sizes = np.bincount(group_of).tolist()
        self._ranks = np.argsort(group_of, kind="stable").view(np.uint64)
        self._firsts = list(accumulate(sizes, initial=0))
        ratios = [(weight.above, weight.below) for weight in weights]
        self._weights = whole_weights(numbers, ratios)
        shares = (size * weight for size, weight in zip(sizes, self._weights, strict=True))
        self._starts = list(accumulate(shares, initial=0))

    def ranks(self, entropy: Entropy, draws: range) -> Array:
        places = []
        for number in draw_ranks(entropy, draws, self._starts[-1]):
            group = bisect_right(self._starts, number) - 1
            places.append(
                self._firsts[group] + (number - self._starts[group]) // self._weights[group]
            )
        found: Array = self._ranks[np.array(places, np.intp)]
        return found


def _group_bytes(weights: Weights, ends: Array) -> float:
    """`ends` has the least and the greatest power of each weight that have been met."""
    bits: float = sum(
        (most - least) * math.log2(max(weight.above, weight.below))
        for weight, least, most in zip(weights, *ends.tolist(), strict=True)
    )
    return _GROUP_BYTES + _VALUE_BYTES * len(weights) + 2 * bits / 7.5  # An int has 30 bits in 32.
