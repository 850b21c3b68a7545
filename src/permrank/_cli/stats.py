"""The command that sweeps a class."""

from __future__ import annotations

import os
from itertools import chain

import click

from permrank._cli import options
from permrank._cli.cluster import connected
from permrank._cli.family import Family
from permrank._cli.output import decimal, on_terminal, open_output
from permrank._questions.terms import lengths_with_members
from permrank._statistics.statistic import NAMES, NO_BOUND
from permrank._support.arguments import checked_length
from permrank._support.limits import LimitError
from permrank._support.phrases import Phrase, message_of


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
    """
    if checkpoint and output and os.path.realpath(checkpoint) == os.path.realpath(output):
        raise ValueError("--output would replace the checkpoint; give them different files")
    wanted, is_range = options.read_lengths(lengths), ".." in lengths
    if is_range:
        _check_range(wanted, start, stop, checkpoint)
    ranks = options.rank_range(start, stop)
    refusal: LimitError | None = None
    with open_output(output) as out, connected(scheduler) as client:
        # The first length is always asked for, so that bad input is an error even with no member.
        later = lengths_with_members(family.planner(max_memory), wanted[1:]) if wanted[1:] else ()
        for n in chain(wanted[:1], later):
            try:
                members = family.sequence(n, order=order, max_memory=max_memory)[ranks]
                counts = members.distribution(
                    names,
                    workers=workers,
                    executor=client,
                    checkpoint=checkpoint,
                    progress=on_terminal(),
                )
            except LimitError as error:
                if n == wanted.start:
                    raise
                refusal = LimitError(Phrase(f"at length {n:,}, ", message_of(error)))
                break
            for values, count in counts.items():
                fields = (n, *values, count) if is_range else (*values, count)
                out.write(b" ".join(map(decimal, fields)) + b"\n")
            out.flush()
    if refusal:  # Only now, so that a file keeps the lengths that fit.
        raise refusal


def _check_range(
    lengths: range, start: int | None, stop: int | None, checkpoint: str | None
) -> None:
    if lengths.stop == NO_BOUND:
        raise ValueError("with stats, a range needs an end")
    checked_length(lengths[-1])
    if (start, stop, checkpoint) != (None, None, None):
        raise ValueError("--start, --stop and --checkpoint are for one length, not a range")
