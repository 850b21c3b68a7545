"""The commands that need only a class and a length: list and sample."""

from __future__ import annotations

from typing import Any

import click

from permrank._cli import options
from permrank._cli.family import Family, note_check
from permrank._cli.output import batch_rows, write_batches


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
    members = family.to_rank(n, **settings)[options.rank_range(start, stop)]
    total = None if stop is None else stop - start
    write_batches(members._prompt_batches(batch_rows(n)), total, output_format, output)


@click.command(short_help="Draw members at random.")
@options.basis
@options.length
@click.option(
    "-k", metavar="INTEGER", default="1", callback=options.natural(), help="How many (default 1)."
)
@options.seed
@options.weight
@options.approximate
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
    weights: dict[str, str] | None,
    approximate: bool,
    distinct: bool,
    output_format: str,
    output: str | None,
    **settings: Any,
) -> None:
    """Write members of length N drawn exactly uniformly at random, or with weights, one a line.

    \b
    Examples:
      permrank sample 231 1000 -k 5 --seed 1
      permrank sample 2413,3142 12 -k 100 --distinct -o separable.txt
      permrank sample 231 50 -k 1000 --weight inversions=0.9
      permrank sample 1324 100 -k 100 --approximate
    """
    members = family.to_sample(n, None if weights or approximate else seed, **settings)
    batches = members._sample_batches(
        k, batch_rows(n), seed=seed, replace=not distinct, weights=weights, approximate=approximate
    )
    if approximate and k:
        note_check(batches.check)
    write_batches(batches, k, output_format, output)
