"""The commands that draw: plot and heatmap."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import click

from permrank import from_dyck
from permrank._cli import options
from permrank._cli.errors import note
from permrank._cli.family import Family, note_check
from permrank._cli.output import on_terminal, open_output
from permrank._notation.permutation import read_permutation
from permrank._patterns.pattern import spell_basis
from permrank._support.messages import brief_number, brief_text

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_picture_file = click.option(
    "-o",
    "--output",
    required=True,
    type=click.Path(dir_okay=False, readable=False),
    help="The picture to write: a .png, .svg or .pdf file.",
)


@click.command(short_help="Draw one permutation's diagram.")
@options.basis
@click.argument("n", required=False, callback=options.read_length)
@click.option("--rank", metavar="RANK", callback=options.natural(), help="Draw this member.")
@click.option("--perm", metavar="PERM", help="Draw this permutation; N may be left out.")
@click.option("--dyck", is_flag=True, help="Add the Dyck path over the left-to-right maxima.")
@options.seed
@options.weight
@options.approximate
@options.order
@_picture_file
@options.max_memory
def plot(
    family: Family,
    n: int | None,
    rank: int | None,
    perm: str | None,
    dyck: bool,
    seed: int | None,
    weights: dict[str, str] | None,
    approximate: bool,
    output: str,
    **settings: Any,
) -> None:
    """Draw the dot diagram of a random member of length N, or of --rank or --perm.

    If --perm is not a member, one forbidden occurrence is marked, with its shaded boxes.
    A Dyck word is drawn as its path around the 321-avoiding permutation that it stands for.

    \b
    Examples:
      permrank plot 231 1000 -o random.png
      permrank plot 321 7 --rank 164 --dyck -o path.svg
      permrank plot 231 --perm 251463 -o occurrence.pdf
    """
    if sum(choice is not None for choice in (rank, perm, seed)) > 1:
        raise ValueError("give only one of --rank, --perm and --seed")
    if (weights or approximate) and (rank, perm) != (None, None):
        option = "--weight" if weights else "--approximate"
        raise ValueError(f"{option} is for a random member, not for --rank or --perm")
    with _picture(output, width=5) as ax:
        from permrank.plot import _shade_boxes, diagram

        mark, is_member = None, True
        if perm is not None:
            length, member = family.read(perm)
            if n not in (None, length):
                raise ValueError(f"--perm has length {length:,}, not {brief_number(n or 0)}")
            if family.cls is not None:
                row = read_permutation(member)
                is_member = row in family.cls
                if found := family.cls._checker.find(row):
                    pattern, mark = found
                    _shade_boxes(ax, row, mark, pattern.shading)
            title = f"{'A' if is_member else 'Not a'} member of {_name(family)}, n = {length:,}"
        elif n is None:
            raise ValueError("give the length N, or a permutation with --perm")
        elif rank is not None:
            members = family.sequence(n, **settings)
            member, order = members.unrank(rank), members.order.capitalize()
            title = f"{order} rank {brief_number(rank)} in {_name(family)}, n = {n:,}"
        else:
            members = family.to_sample(n, None if weights or approximate else seed, **settings)
            drawn = members._sample_batches(
                1, None, seed=seed, weights=weights, approximate=approximate
            )
            if approximate:
                note_check(drawn.check)
            member = next(iter(drawn))[0]
            title = f"A random member of {_name(family)}, n = {n:,}"
            title += " (approximate)" if drawn.check else ""
        if family.cls is None:
            member, dyck = from_dyck(member), True
        diagram(member, ax=ax, dyck=dyck, mark=mark)
        _set_title(ax, title)


@click.command(short_help="Draw where random members put their points.")
@options.basis
@options.length
@click.option(
    "-k",
    metavar="INTEGER",
    default="10000",
    callback=options.natural(1),
    help="How many members to draw (default 10,000).",
)
@options.seed
@options.weight
@options.approximate
@click.option("--exact", is_flag=True, help="Draw all the members, with no samples.")
@click.option(
    "--scale",
    type=click.Choice(["log", "sqrt", "linear"]),
    default="log",
    help="How the colour follows the density (default log).",
)
@click.option("--cmap", metavar="NAME", help="A colour map of matplotlib, such as viridis.")
@click.option(
    "--bins",
    metavar="INTEGER",
    callback=options.natural(1),
    help="The most cells along a side (default 400).",
)
@options.order
@_picture_file
@options.max_memory
def heatmap(
    family: Family,
    n: int,
    k: int,
    seed: int | None,
    weights: dict[str, str] | None,
    approximate: bool,
    exact: bool,
    scale: str,
    cmap: str | None,
    bins: int | None,
    output: str,
    **settings: Any,
) -> None:
    """Draw how often uniformly random members of length N have a point in each cell.

    \b
    Examples:
      permrank heatmap 231 300 -k 100000 -o shape.png
      permrank heatmap 2413,3142 14 --seed 1 -o separable.pdf
      permrank heatmap 1324 100 -k 100 --approximate -o 1324.png
      permrank heatmap 231 100 --exact --scale sqrt -o exact.png
    """
    if family.cls is None:
        raise ValueError("a heatmap is of permutations; those of 321 stand for the Dyck words")
    if exact and weights:
        raise ValueError("--exact draws every member once, and takes no --weight")
    if exact and seed is not None:
        note("--exact draws no samples, so --seed and -k have no effect")
    members = family.to_sample(n, None if weights or approximate or exact else seed, **settings)
    with _picture(output, width=6) as ax:
        from permrank._public.cells import cells_of
        from permrank.plot import _Shading

        shading = _Shading(scale, cmap)
        sampling = {"seed": seed, "weights": weights, "approximate": approximate}
        cells = cells_of(members, k, bins, exact=exact, progress=on_terminal(), **sampling)
        if approximate:
            note_check(cells.check)
        shading.show(cells, ax)
        kind = "weighted " if weights else "approximate " if cells.check else ""
        drawn = "exact" if exact else f"{k:,} {kind}{'samples' if k > 1 else 'sample'}"
        _set_title(ax, f"{_name(family)}, n = {n:,}: {drawn}")


def _set_title(ax: Axes, title: str) -> None:
    """A long title breaks before its length, and not inside it."""
    shown = title.replace(", n = ", ",\nn = ") if len(title) > 46 else title
    ax.set_title(shown, parse_math=False, wrap=True)


def _name(family: Family) -> str:
    if family.cls is None:
        return "the Dyck words"
    basis = spell_basis(family.cls._basis).replace(",", ", ")
    conditions = ", ".join(family.cls.conditions)
    whole = f"Av({_cut(basis)})"
    return f"{whole} with {_cut(conditions)}" if conditions else whole


def _cut(text: str) -> str:
    return text if len(text) <= 60 else text[:59] + "…"


@contextmanager
def _picture(path: str, *, width: float) -> Iterator[Axes]:
    """Axes that are saved at the end. What could stop the saving is found before the work."""
    file_format = os.path.splitext(path)[1][1:].lower()
    if file_format not in ("png", "svg", "pdf"):
        raise ValueError(f"the picture's name must end in .png, .svg or .pdf: {brief_text(path)}")
    try:
        from permrank import plot  # noqa: F401  Its error gives the install command.
    except ImportError as error:
        raise ValueError(error) from None
    from matplotlib.figure import Figure

    figure = Figure(figsize=(width, 5), dpi=160, layout="compressed")
    with open_output(path) as file:
        yield figure.add_subplot()
        figure.savefig(file, format=file_format, dpi="figure")
