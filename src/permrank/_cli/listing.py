"""The commands that need only a class and a length: count, list and sample."""

from __future__ import annotations

from typing import Any

import click

from permrank._cli import options
from permrank._cli.family import Family
from permrank._cli.output import batch_rows, decimal, open_output, write_batches
from permrank._support.messages import brief_text


@click.command(short_help="Count the members of a length.")
@options.basis
@click.argument("lengths", metavar="N")
@options.output
@options.max_memory
def count(family: Family, lengths: str, output: str | None, max_memory: int) -> None:
    """Write how many members have length N.

    For a range such as 0..10, which includes both ends, each line is "n count",
    as in an OEIS b-file.

    \b
    Examples:
      permrank count 231 7
      permrank count 1324 0..12
    """
    start, dots, stop = lengths.partition("..")
    first = options.read_natural(start, "the length")
    last = options.read_natural(stop, "the end of the range") if dots else first
    if last < first:
        raise ValueError(f"the range {brief_text(lengths)} is empty: put the smaller length first")
    with open_output(output) as out:
        if not dots:
            out.write(decimal(family.count(first, max_memory)) + b"\n")
            return
        for n, size in enumerate(family.counts(first, last, max_memory), first):
            out.write(b"%d %b\n" % (n, decimal(size)))
            out.flush()


@click.command("list", short_help="List the members of a length, in order.")
@options.basis
@options.length
@click.option(
    "--start", metavar="RANK", default="0", callback=options.natural(), help="The first rank."
)
@click.option("--stop", metavar="RANK", callback=options.natural(), help="The rank to stop before.")
@options.order
@options.zero_based
@options.output_format
@options.output
@options.max_memory
def list_members(
    family: Family,
    n: int,
    start: int,
    stop: int | None,
    output_format: str,
    output: str | None,
    **settings: Any,
) -> None:
    """Write the members of length N in order, one a line.

    \b
    Examples:
      permrank list 231 4
      permrank list 231 30 --start 1,000,000 --stop 1,000,010 --format csv
      permrank list 1324 100 | head
    """
    members = family.sequence(n, **settings)[options.rank_range(start, stop)]
    total = None if stop is None else stop - start
    write_batches(members._prompt_batches(batch_rows(n)), total, output_format, output)


@click.command(short_help="Draw members uniformly at random.")
@options.basis
@options.length
@click.option(
    "-k", metavar="INTEGER", default="1", callback=options.natural(), help="How many (default 1)."
)
@options.seed
@click.option("--distinct", is_flag=True, help="Draw no member twice.")
@options.order
@options.zero_based
@options.output_format
@options.output
@options.max_memory
def sample(
    family: Family,
    n: int,
    k: int,
    seed: int | None,
    distinct: bool,
    output_format: str,
    output: str | None,
    **settings: Any,
) -> None:
    """Write members of length N drawn exactly uniformly at random, one a line.

    \b
    Examples:
      permrank sample 231 1000 -k 5 --seed 1
      permrank sample 2413,3142 12 -k 100 --distinct -o separable.txt
    """
    members = family.to_sample(n, seed, **settings)
    batches = members._sample_batches(k, batch_rows(n), seed=seed, replace=not distinct)
    write_batches(batches, k, output_format, output)
