"""Samples that may be approximate: from Markov chains, unless exact ones are about as quick."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress

from permrank._engines.chain.draws import ChainDraws
from permrank._engines.chain.ensemble import Ensemble
from permrank._notation.weights import read_weights
from permrank._planning.forecast import LONG_WORK, expecting, notice_for
from permrank._planning.planner import Planner
from permrank._planning.request import Request
from permrank._questions.samples import AnySamples
from permrank._sequence.arrays import Array, blank_rows
from permrank._sequence.sampling import (
    Batches,
    Wanted,
    check_distinct,
    distinct_rows,
    entropy_of,
    pieces,
)
from permrank._sequence.span import Span
from permrank._statistics.statistic import NAMES
from permrank._support.limits import (
    MAX_CHAIN_LENGTH,
    MAX_CHAIN_WORK,
    LimitError,
    refused,
    with_advice,
)
from permrank._support.phrases import Option, Phrase
from permrank._support.progress import working

_ABOUT_AS_QUICK = 2
"""Exact samples may take this many times the work that the chains expect."""

_LEAST_CHAIN_WORK = 1e8
"""Even short chains take about this much to start and to compare."""


def approximate_batches(
    planner: Planner, span: Span, wanted: Wanted, exact: Callable[[], Batches]
) -> Batches:
    if not wanted.k or not span.n:
        return exact()
    if not (obstacle := _obstacle(planner, span, wanted)):
        return _Race(planner, span, wanted, exact).batches()
    try:
        if span.ranks is not None and wanted.weights is None:
            span.ranker.expect(wanted.k)  # A slice would be refused only at its first member.
        return exact()
    except LimitError as error:
        raise with_advice(error, f"approximate samples {obstacle}") from None


def with_chain_advice(
    error: LimitError, planner: Planner, span: Span, wanted: Wanted, allowing: str | Option
) -> LimitError:
    """For a refusal of exact samples."""
    if _obstacle(planner, span, wanted):
        return error
    if not wanted.replace:
        check_distinct(wanted.k, span)  # Chains are no help with that.
    condition = ", unless the part is rare" if planner.problem.conditions else ""
    return with_advice(error, Phrase(allowing, f" would try Markov chains{condition}"))


def _obstacle(planner: Planner, span: Span, wanted: Wanted) -> str:
    """Why chains cannot serve. It is empty if they may."""
    if wanted.weights is not None and read_weights(wanted.weights, NAMES, span.n):
        return "take no weights"
    if span.ranks is not None:
        return "are of a whole sequence, not of a slice"
    if planner.problem.has_shading and any(each.shading for each in planner.description.basis):
        return "need a classical basis"
    return f"are limited to length {MAX_CHAIN_LENGTH:,}" if span.n > MAX_CHAIN_LENGTH else ""


class _Race:
    """The chains run by stages. Whenever they expect much more work, exact samples are weighed."""

    def __init__(
        self, planner: Planner, span: Span, wanted: Wanted, exact: Callable[[], Batches]
    ) -> None:
        # Trials of its own give a seed the same members, whatever came before.
        fresh = planner.about(planner.description._replace(order="any"))
        self._request = Request(fresh, AnySamples(), wanted.k)
        self._span, self._wanted = span, wanted
        self._exact: Callable[[], Batches] | None = exact
        self._ceiling, self._notice = 0.0, notice_for(planner)

    def batches(self) -> Batches:
        if exact := self._exact_within(_LEAST_CHAIN_WORK):
            return exact
        planner, wanted = self._request.planner, self._wanted
        if not wanted.replace:
            check_distinct(wanted.k, self._span)
        # A condition may have become a pattern with shading, which only rejection can serve.
        asked = planner.description if planner.problem.has_shading else planner.problem
        chains = Ensemble(asked.basis, asked.n, entropy_of(wanted.seed), wanted.threads)
        try:
            with working("Running Markov chains"):
                if exact := self._settle(chains):
                    return exact
                draws = ChainDraws(chains, asked.conditions, is_dense=wanted.is_dense)
        except LimitError:
            if exact := self._exact_within(MAX_CHAIN_WORK):
                return exact
            raise
        total = wanted.k * draws.rows_per_sample
        if exact := self._exact_within(work := draws.work(total)):
            return exact
        if work >= LONG_WORK:
            self._notice.give(f"the Markov chains agree, and {expecting(work)}", work / 1e9)
        return Batches(self._drawn(draws, total), total, chains.report())

    def _settle(self, chains: Ensemble) -> Batches | None:
        for expected in chains.settling():
            if exact := self._exact_within(expected):
                return exact
            chains.tell(expected, self._notice)
        return None

    def _exact_within(self, chain_work: float) -> Batches | None:
        if self._exact is None or chain_work < 2 * self._ceiling:
            return None
        self._ceiling = chain_work
        if self._request.plan(_ABOUT_AS_QUICK * chain_work).surely_fitting():
            exact, self._exact = self._exact, None
            with suppress(LimitError):  # An estimate was too hopeful.
                return exact()
        return None

    def _drawn(self, draws: ChainDraws, total: int) -> Iterator[Array]:
        def draw(first: int, count: int) -> Array:
            if first > 30 * total + 1000:  # To meet all of k members takes about k·ln k draws.
                raise refused(f"the Markov chains did not find {total:,} different members")
            out = blank_rows(self._span, count)
            with working("Sampling"):
                out[:] = draws.take(count) - (1 - self._span.base)
            return out

        rows = self._wanted.rows
        if self._wanted.replace:
            return (draw(piece.start, len(piece)) for piece in pieces(total, rows))
        return distinct_rows(draw, total, rows or total)
