"""Pictures of a permutation and of a class, on matplotlib axes. Needs the extra `plot`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from permrank._native import tally_cells
from permrank._notation.permutation import read_permutation
from permrank._patterns.pattern import Box
from permrank._public.cells import USUAL_BINS, Cells, cells_of
from permrank._public.permutations import Permutations
from permrank._support.arguments import as_integer
from permrank._support.messages import brief_number, brief_text

try:
    from matplotlib import colormaps
    from matplotlib.axes import Axes
    from matplotlib.colors import Colormap, LinearSegmentedColormap, LogNorm, Normalize, PowerNorm
    from matplotlib.patches import Rectangle
    from matplotlib.ticker import EngFormatter, MaxNLocator, StrMethodFormatter
except ImportError as error:
    raise ImportError(
        "pictures need matplotlib; in a clone of permrank, run: pip install '.[plot]'"
    ) from error

__all__ = ["diagram", "heatmap"]

_MAX_GRID = 40
_MAX_DOTS = 20_000
_MAX_PATH_CORNERS = 4000
_INK, _PATH, _MARK = "#1b2a41", "#0072b2", "#d55e00"


def diagram(
    perm: object, *, ax: Axes | None = None, dyck: bool = False, mark: Iterable[int] | None = None
) -> Axes:
    """Draw a dot at (i, π(i)) for i = 1…n, and return the axes.

    `dyck` adds the path of north and east steps that passes over the left-to-right maxima.
    For a permutation that avoids 321, that is the path of `to_dyck(perm)`.
    `mark` rings the entries at these indices, from 0, such as those that `Av.occurrence` gives.
    A long permutation is drawn as shaded cells, which are darker where they hold more dots.

    >>> from permrank import Av
    >>> ax = diagram("251463", mark=Av("231").occurrence("251463"))
    """
    row = np.frombuffer(read_permutation(perm), dtype=np.uint32)
    n = len(row)
    marked = np.array([_index(i, n) for i in (() if mark is None else mark)], dtype=np.intp)
    ax = _square_axes(ax, n)
    side = min(ax.bbox.width, ax.bbox.height) * 72 / ax.figure.dpi  # In points.
    # Half a cell while cells are large, and then shrinking slowly enough to stay visible.
    size = min(14, max(side / (2 * n + 2), side / (12 * (n + 1) ** 0.4), 1.3))
    if n <= _MAX_DOTS:
        ax.plot(np.arange(1, n + 1), row + 1, "o", color=_INK, ms=size, mew=0, zorder=3)
    else:
        _shade(ax, row)
    if n <= _MAX_GRID:
        edges = np.arange(1, n) + 0.5
        ax.hlines(edges, 0.5, n + 0.5, color="0.85", linewidth=0.6, zorder=1)
        ax.vlines(edges, 0.5, n + 0.5, color="0.85", linewidth=0.6, zorder=1)
    if dyck and n:
        width = 2.5 if n <= _MAX_GRID else 1
        ax.plot([0.5, n + 0.5], [0.5, n + 0.5], ":", color="0.6", linewidth=0.8, zorder=2)
        ax.plot(*_path_corners(row), color=_PATH, linewidth=width, clip_on=False, zorder=4)
    if len(marked):
        ring: dict[str, Any] = {"ms": max(9, 1.8 * size), "mfc": "none", "mec": _MARK, "mew": 2}
        ax.plot(marked + 1, row[marked] + 1, "o", clip_on=False, zorder=5, **ring)
    return ax


def heatmap(
    perms: Permutations | NDArray[Any],
    k: int = 10_000,
    *,
    ax: Axes | None = None,
    seed: int | np.random.Generator | None = None,
    progress: bool = False,
    approximate: bool = False,
    exact: bool = False,
    scale: str = "log",
    cmap: str | Colormap | None = None,
    bins: int | None = None,
) -> Axes:
    """Draw where `perms.sample(k, seed=seed)` puts its points, and return the axes.

    `perms` is a sequence from `Av.of_length`, or a slice of one. It may also be an array with a
    permutation in each row, which is drawn whole, whatever k and the seed. The colour of a cell is
    its density, where 1 is the density of unrestricted permutations. A cell that no sample touched
    is blank. The samples are not kept, so k may be large.

    `exact` draws all the members, from `perms.marginals()`. `approximate` is as for `sample`; if
    Markov chains serve, the title says "approximate", and members between their samples count too.

    `scale` is "log", "sqrt" or "linear", and `cmap` is a colour map of matplotlib or its name.
    `bins` is the most cells along a side, by default 400.

    >>> from permrank import Av
    >>> ax = heatmap(Av("231").of_length(100), 1000, seed=1)
    >>> ax = heatmap(Av("231").of_length(30), exact=True, scale="sqrt", cmap="Blues")
    """
    shading = _Shading(scale, cmap)
    sampling = {"seed": seed, "approximate": approximate}
    return shading.show(cells_of(perms, k, bins, exact=exact, progress=progress, **sampling), ax)


class _Shading:
    """How densities become colours. It is made first, so that a bad name wastes no work."""

    def __init__(self, scale: object, cmap: object) -> None:
        if not isinstance(scale, str) or scale not in ("log", "sqrt", "linear"):
            raise ValueError(
                f"scale must be 'log', 'sqrt' or 'linear', not {brief_text(str(scale))}"
            )
        if isinstance(cmap, str) and cmap not in colormaps:
            raise ValueError(f"matplotlib has no colour map {brief_text(cmap)}")
        if cmap is None:  # Its lightest shade is off white, which is for blank cells.
            shades = colormaps["magma_r"](np.linspace(0.02, 1, 256))
            cmap = LinearSegmentedColormap.from_list("density", shades)
        if not isinstance(cmap, str | Colormap):
            raise TypeError(f"cmap must be a colour map or its name, not {type(cmap).__name__}")
        self._scale, self._colours = scale, cmap

    def show(self, cells: Cells, ax: Axes | None) -> Axes:
        density = np.ma.masked_equal(cells.density, 0)
        ax = _square_axes(ax, cells.n)
        image = _show_cells(ax, density, cells.n, self._colours, self._norm(density))
        label = "density (1 = unrestricted)"
        ax.figure.colorbar(image, ax=ax, label=label, fraction=0.046, pad=0.04)
        if cells.check:
            ax.set_title("approximate")
        return ax

    def _norm(self, density: Any) -> Normalize:
        if self._scale == "linear":
            return Normalize(0, density.max())
        if self._scale == "sqrt":
            return PowerNorm(0.5, 0, density.max())
        # At least a decade, so that mere noise is not stretched into a shape.
        high = max(density.max(), 10**0.5)
        return LogNorm(min(max(density.min(), high / 1e6), high / 10), high)


def _shade_boxes(ax: Axes, row: Sequence[int], mark: Sequence[int], boxes: Iterable[Box]) -> None:
    """Shade boxes of the grid that passes through the marked entries of a row's diagram."""
    xs = [0.5, *(i + 1 for i in mark), len(row) + 0.5]
    ys = [0.5, *sorted(row[i] + 1 for i in mark), len(row) + 0.5]
    for x, y in sorted(boxes):
        size = xs[x + 1] - xs[x], ys[y + 1] - ys[y]
        ax.add_patch(Rectangle((xs[x], ys[y]), *size, color=_MARK, alpha=0.25, linewidth=0))


def _index(value: object, n: int) -> int:
    index = as_integer(value)
    if index is None:
        raise TypeError(f"mark takes integer indices, not {type(value).__name__}")
    if not 0 <= index < n:
        raise IndexError(f"cannot mark index {brief_number(index)} of {n:,} entries")
    return index


def _square_axes(ax: Axes | None, n: int) -> Axes:
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(layout="compressed").add_subplot()
    # Without a margin, the frame would hide what lies along the edges.
    margin = 0 if n <= _MAX_GRID else n / 100
    limits = (0.5 - margin, max(n, 1) + 0.5 + margin)
    ax.set(xlim=limits, ylim=limits, aspect="equal", xlabel="position", ylabel="value")
    for axis in (ax.xaxis, ax.yaxis):
        if n <= 12:
            axis.set_ticks(range(1, n + 1))
        else:
            axis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 2.5, 5, 10]))
        axis.set_major_formatter(StrMethodFormatter("{x:,.0f}") if n < 10**6 else EngFormatter())
    return ax


def _shade(ax: Axes, row: NDArray[np.uint32]) -> None:
    # A cell spans two pixels, or drawing could drop it.
    bins = min(max(1, int(min(ax.bbox.width, ax.bbox.height) / 2)), USUAL_BINS)
    grid = np.zeros((bins, bins), np.uint64)
    tally_cells(row.reshape(1, -1), 0, grid)
    # The lightest shade is well off white, so that a lone dot shows.
    colours = LinearSegmentedColormap.from_list("dots", ["#7d93b2", _INK])
    scale = LogNorm(1, max(2, int(grid.max())))
    _show_cells(ax, np.ma.masked_equal(grid, 0), len(row), colours, scale)


def _show_cells(ax: Axes, cells: Any, n: int, colours: Any, scale: Normalize) -> Any:
    extent = (0.5, n + 0.5, 0.5, n + 0.5)
    return ax.imshow(
        cells.T, colours, scale, origin="lower", extent=extent, interpolation="nearest"
    )


def _path_corners(row: NDArray[np.uint32]) -> tuple[NDArray[Any], NDArray[Any]]:
    heights = np.maximum.accumulate(row)
    starts = np.flatnonzero(heights == row)
    if len(starts) > _MAX_PATH_CORNERS:  # Steps finer than a pixel are merged.
        columns = starts * _MAX_PATH_CORNERS // len(row)
        starts = starts[np.r_[True, columns[1:] != columns[:-1]]]
    ends = np.r_[starts[1:], len(row)]
    xs = np.repeat(np.r_[0, ends], 2)[:-1]
    ys = np.repeat(np.r_[0, heights[ends - 1] + 1], 2)[1:]
    return xs + 0.5, ys + 0.5
