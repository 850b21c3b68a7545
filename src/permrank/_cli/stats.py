"""The command for the distribution of statistics, and for their moments."""

from __future__ import annotations

import os
from itertools import chain
from typing import TYPE_CHECKING, Any

import click

from permrank._cli import options
from permrank._cli.cluster import connected
from permrank._cli.family import Family
from permrank._cli.output import decimal, on_terminal, open_output
from permrank._notation.statistics import read_statistic
from permrank._planning.planner import Planner
from permrank._questions.terms import lengths_with_members
from permrank._statistics.statistic import NAMES, NO_BOUND
from permrank._support.arguments import checked_length
from permrank._support.limits import LimitError
from permrank._support.phrases import Phrase, message_of

if TYPE_CHECKING:
    from permrank._questions.moments import PowerSums

_Sweep = dict[str, Any]
"""The keywords of a sweep."""


@click.command(
    epilog=f"The statistics are {', '.join(NAMES)} and occurrences(BASIS). "
    "Dyck words have peaks, area, height and returns."
)
@options.basis
@click.argument("lengths", metavar="N")
@click.argument(
    "names",
    metavar="STATISTIC...",
    nargs=-1,
    required=True,
    shell_complete=options.complete_statistic,
)
@click.option("--total", is_flag=True, help="Write the sum over all members.")
@click.option("--mean", is_flag=True, help="Write the mean, as a fraction.")
@click.option("--variance", is_flag=True, help="Write the variance, as a fraction.")
@click.option("--start", metavar="RANK", callback=options.natural(), help="Begin at this rank.")
@click.option("--stop", metavar="RANK", callback=options.natural(), help="End before this rank.")
@options.order
@options.workers
@options.scheduler
@click.option(
    "--checkpoint", type=click.Path(), help="Save progress to this file, and resume from it."
)
@options.output
@options.max_memory
def stats(
    family: Family,
    lengths: str,
    names: tuple[str, ...],
    total: bool,
    mean: bool,
    variance: bool,
    start: int | None,
    stop: int | None,
    order: str | None,
    workers: int | None,
    scheduler: str | None,
    checkpoint: str | None,
    max_memory: int,
    output: str | None,
) -> None:
    """Count the members of length N by the value of a statistic.

    Each line is a value and its count. Several statistics give their joint distribution. A
    statistic may be an expression, with +, -, brackets, and * or % by a whole number.

    With --total, --mean or --variance, it writes that one number for one statistic.

    For a range such as 1..10, which includes both ends, each line starts with its length.
    If only some of those lengths fit, they are written and the rest is refused.

    \b
    Examples:
      permrank stats 231 12 descents
      permrank stats 321,2341 1..10 descents
      permrank stats 1324 10 inversions cycles
      permrank stats 321 20 'crossings + 2*nestings'
      permrank stats all 9 occurrences:132
      permrank stats 231 20 peaks --checkpoint peaks.json
      permrank stats 132 0..60 occurrences:213 --total
    """
    if checkpoint and output and os.path.realpath(checkpoint) == os.path.realpath(output):
        raise ValueError("--output would replace the checkpoint; give them different files")
    wanted, is_range = options.read_lengths(lengths), ".." in lengths
    if is_range:
        _check_range(wanted, start, stop, checkpoint)
    moment = _chosen_moment(names, total=total, mean=mean, variance=variance)
    ranks = options.rank_range(start, stop)
    # The first length is always asked for, so that bad input is an error even with no member.
    later = lengths_with_members(family.planner(max_memory), wanted[1:]) if wanted[1:] else ()
    asked = wanted if total else chain(wanted[:1], later)
    refusal: LimitError | None = None
    with open_output(output) as out, connected(scheduler) as client:
        sweep = {
            "workers": workers,
            "executor": client,
            "checkpoint": checkpoint,
            "progress": on_terminal(),
        }
        report: _Distributions | _Moments = _Distributions(names, sweep)
        if moment:
            longest = family.planner(max_memory, wanted[-1]) if wanted[1:] and not client else None
            report = _Moments(moment, names[0], sweep, longest, is_range)
        for n in asked:
            try:
                lines = report.lines(family.sequence(n, order=order, max_memory=max_memory)[ranks])
            except LimitError as error:
                if n == wanted.start:
                    raise
                refusal = LimitError(Phrase(f"at length {n:,}, ", message_of(error)))
                break
            for fields in lines:
                out.write(b" ".join([decimal(n), *fields] if is_range else fields) + b"\n")
            out.flush()
    if refusal:  # Only now, so that a file keeps the lengths that fit.
        raise refusal


def _chosen_moment(names: tuple[str, ...], **flags: bool) -> str | None:
    chosen = [name for name, is_given in flags.items() if is_given]
    if len(chosen) > 1:
        raise ValueError("give only one of --total, --mean and --variance")
    if chosen and len(names) > 1:
        raise ValueError(f"--{chosen[0]} is of one statistic; quote an expression such as 'a + b'")
    return next(iter(chosen), None)


class _Distributions:
    def __init__(self, names: tuple[str, ...], sweep: _Sweep) -> None:
        self._names, self._sweep = names, sweep

    def lines(self, members: Any) -> list[list[bytes]]:
        counts = members.distribution(self._names, **self._sweep)
        return [list(map(decimal, (*values, count))) for values, count in counts.items()]


class _Moments:
    def __init__(
        self, moment: str, name: str, sweep: _Sweep, longest: Planner | None, is_range: bool
    ) -> None:
        """One pass may serve every length up to that of `longest`."""
        self._moment, self._name, self._sweep = moment, name, sweep
        self._longest, self._is_range = longest, is_range
        self._known: dict[int, PowerSums] = {}

    def lines(self, members: Any) -> list[list[bytes]]:
        from permrank._questions.moments import sums_in_one_pass
        from permrank._sequence.moments import mean_of, variance_of

        with_squares = self._moment == "variance"
        if longest := self._longest:
            quantity, self._longest = read_statistic(self._name, members._statistics()), None
            self._known = sums_in_one_pass(longest, quantity, with_squares, members.n)
        sums = self._known.get(members.n)
        sums = sums or members._power_sums(self._name, with_squares, **self._sweep)
        if self._moment == "total":
            return [[decimal(sums.total)]]
        if self._is_range and not sums.size:
            return []
        ratio = (variance_of if with_squares else mean_of)(sums)
        below = b"" if ratio.denominator == 1 else b"/" + decimal(ratio.denominator)
        return [[decimal(ratio.numerator) + below]]


def _check_range(
    lengths: range, start: int | None, stop: int | None, checkpoint: str | None
) -> None:
    if lengths.stop == NO_BOUND:
        raise ValueError("with stats, a range needs an end")
    checked_length(lengths[-1])
    if (start, stop, checkpoint) != (None, None, None):
        raise ValueError("--start, --stop and --checkpoint are for one length, not a range")
