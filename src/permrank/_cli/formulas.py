"""The commands that give a formula for the counts: gf and guess."""

from __future__ import annotations

import click

from permrank._cli import options
from permrank._cli.errors import NO
from permrank._cli.family import Family
from permrank._cli.output import open_output
from permrank._public.guess import guess_for_class


@click.command(short_help="Prove a generating function.")
@options.basis
@click.option(
    "--by",
    "statistics",
    metavar="STATISTIC",
    multiple=True,
    shell_complete=options.complete_statistic,
    help="Mark this statistic with a variable of its name. It may be repeated.",
)
@options.output
@options.max_memory
def gf(family: Family, statistics: tuple[str, ...], output: str | None, max_memory: int) -> None:
    """Write the generating function of the counts, in x, as SymPy and Sage read it.

    It is written only if it is proved: for a finite class, a finite insertion automaton, a rational
    subclass of the separable permutations, or a class whose closed form is published. Otherwise the
    exit status is 2, and `permrank guess` may still find it.

    \b
    Examples:
      permrank gf 321
      permrank gf 231,4123
      permrank gf 321,2341 --by descents --by left_to_right_maxima
    """
    if family.cls is None and statistics:
        raise ValueError("--by is for permutations, not Dyck words")
    with open_output(output) as out:
        text = family.counted.gf(*statistics, max_memory=max_memory)
        out.write(text.encode() + b"\n")


@click.command(short_help="Guess a formula for the counts.")
@options.basis
@click.option(
    "--terms",
    metavar="N",
    callback=options.natural(),
    help="Use just so many counts, from length 0. By default it counts until something fits, "
    "or a fixed amount of work is spent.",
)
@options.output
@options.max_memory
def guess(family: Family, terms: int | None, output: str | None, max_memory: int) -> None:
    """Look for an equation for the generating function, or else a recurrence, and the growth rate.

    The first line says whether the result is proved. If nothing fits, it says which degrees were
    ruled out, and the exit status is 1.

    \b
    Examples:
      permrank guess 1324,2431
      permrank guess 321 --where is_simple
      permrank guess 12345 --terms 100
    """
    with open_output(output) as out:
        found = guess_for_class(family.planner(max_memory), terms)
        out.write(str(found).encode() + b"\n")
    if isinstance(found, str):
        click.get_current_context().exit(NO)
