"""The commands that say what the counts are like: gf, guess and growth."""

from __future__ import annotations

from itertools import islice
from typing import TYPE_CHECKING, BinaryIO

import click

import permrank
from permrank._cli import options
from permrank._cli.answering import open_input
from permrank._cli.errors import NO, note
from permrank._cli.family import Family
from permrank._cli.output import open_output
from permrank._public.guess import guess_for_class, whole_terms
from permrank._support.limits import MAX_GUESSED_TERMS, refused

if TYPE_CHECKING:
    from permrank._files.terms import Term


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
@click.option("--equation", is_flag=True, help="Write a polynomial in x and F that equals 0.")
@options.output
@options.max_memory
def gf(
    family: Family, statistics: tuple[str, ...], equation: bool, output: str | None, max_memory: int
) -> None:
    """Write the generating function of the counts, in x, as SymPy and Sage read it.

    It is written only if it is proved. Otherwise the exit status is 2, and `permrank guess` may
    still find it.

    \b
    Examples:
      permrank gf 321
      permrank gf 231 --by descents
      permrank gf 1342,2431 --equation
      permrank gf 321,2341 --by descents --by left_to_right_maxima
    """
    if family.cls is None and statistics:
        raise ValueError("--by is for permutations, not Dyck words")
    with open_output(output) as out:
        text = family.counted.gf(*statistics, equation=equation, max_memory=max_memory)
        out.write(text.encode() + b"\n")


_terms = click.option(
    "--terms",
    metavar="N",
    callback=options.natural(),
    help="Use just so many counts, from length 0. By default it counts until something fits, "
    "or a fixed amount of work is spent.",
)
_terms_file = options.input_option(
    "In place of a BASIS, read the terms from this b-file or list. - is standard input.",
)


@click.command(short_help="Guess a formula for the counts.")
@options.optional_basis
@_terms
@click.option(
    "--spare",
    metavar="N",
    callback=options.natural(1),
    help="Hold back at least so many terms to test it (default: a quarter, and at least ten).",
)
@_terms_file
@options.output
@options.max_memory
def guess(
    family: Family | None,
    terms: int | None,
    spare: int | None,
    input_file: str | None,
    output: str | None,
    max_memory: int,
) -> None:
    """Look for an equation for the generating function, or else a recurrence, and the growth rate.

    The first line says whether the result is proved. If nothing fits, it says which degrees were
    ruled out, and the exit status is 1.

    \b
    Examples:
      permrank guess 1324,2431
      permrank guess 321 --where is_simple
      permrank guess 12345 --terms 100
      permrank stats 132 0..40 occurrences:213 --total | permrank guess --input -
    """
    from permrank._public.guess_report import described, spell_failure
    from permrank._series.guessing import Found, law_of_terms

    _check_source(family, input_file)
    with open_output(output) as out:
        if family:
            found, scale = guess_for_class(family.planner(max_memory), terms, spare), 1
        else:
            counts, scale = whole_terms(_read(input_file, terms, out), "guess")
            found = law_of_terms(counts, spare)
        text = described(found, scale) if isinstance(found, Found) else spell_failure(found, spare)
        out.write(str(text).encode() + b"\n")
    if not isinstance(found, Found):
        click.get_current_context().exit(NO)


@click.command(short_help="Say how fast the counts grow.")
@options.optional_basis
@_terms
@click.option(
    "--approximate",
    is_flag=True,
    help="Add the ratios of the counts at a few long lengths, from Markov chains.",
)
@_terms_file
@options.output
@options.max_memory
def growth(
    family: Family | None,
    terms: int | None,
    approximate: bool,
    input_file: str | None,
    output: str | None,
    max_memory: int,
) -> None:
    """Give the rate, the exponent and the constant in a(n) ~ C * rate^n * n^g.

    The first line says what they rest on: a proved formula, a guessed one, or only an estimate.

    \b
    Examples:
      permrank growth 1342
      permrank growth 25314 --terms 22
      permrank growth --input b061552.txt
    """
    _check_source(family, input_file)
    if approximate and not family:
        raise ValueError("--approximate needs a BASIS to run the chains on")
    with open_output(output) as out:
        if family:
            found = family.counted.growth(terms, approximate=approximate, max_memory=max_memory)
        else:
            found = permrank.growth(_read(input_file, terms, out))
        out.write(str(found).encode() + b"\n")


def _check_source(family: Family | None, input_file: str | None) -> None:
    if (family is None) == (input_file is None):
        raise click.UsageError("give either a BASIS or --input")
    if input_file and options.conditions(click.get_current_context()):
        raise ValueError("--where is for a BASIS, not for --input")


def _read(path: str | None, wanted: int | None, out: BinaryIO) -> list[Term]:
    from permrank._files.terms import read_terms

    most = MAX_GUESSED_TERMS + 1 if wanted is None else min(wanted, MAX_GUESSED_TERMS + 1)
    with open_input(path, "term", out) as read:
        terms = list(islice(read_terms(read, note), most))
    if len(terms) > MAX_GUESSED_TERMS:
        raise refused(
            f"a guess takes at most {MAX_GUESSED_TERMS:,} terms", "--terms takes the first"
        )
    if wanted is not None and not 0 < wanted == len(terms):
        raise ValueError(f"--terms is {wanted:,}, but the input has {len(terms):,} from length 0")
    return terms
