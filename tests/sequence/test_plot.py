"""What the pictures show, read back from their axes, and the commands that save them."""

import itertools
import shlex

import matplotlib
import numpy as np
import pytest
from click.testing import CliRunner
from matplotlib.figure import Figure
from matplotlib.image import imread

from permrank import Av, DyckWords
from permrank._cli import main
from permrank.plot import diagram, heatmap


@pytest.fixture
def ax():
    return Figure().add_subplot()


def points(line):
    return [tuple(point) for point in line.get_xydata().tolist()]


def test_dots_and_marks(ax):
    assert diagram("1342", ax=ax, mark=(1, 2, 3)) is ax
    dots, rings = ax.lines
    assert points(dots) == [(1, 1), (2, 3), (3, 4), (4, 2)]
    assert points(rings) == [(2, 3), (3, 4), (4, 2)]


def test_the_path_of_the_papers_figure(ax):
    corners = diagram("2153746", ax=ax, dyck=True).lines[-1].get_xydata()
    assert corners[0].tolist() == [0.5, 0.5]
    steps = np.diff(corners, axis=0).astype(int)
    assert "".join("a" * east + "b" * north for east, north in steps) == "bbaabbbaabbaaa"


def test_a_long_permutation_loses_no_point(ax):
    n = 10**6
    diagram(np.roll(np.arange(n), -n // 4), ax=ax, dyck=True)
    cells = ax.images[0].get_array()
    assert cells.sum() == n
    assert np.flatnonzero(cells[:, 0].filled(0))[:1].tolist() == pytest.approx(
        [len(cells) / 4], abs=1
    )
    assert len(ax.lines[-1].get_xydata()) < 10_000


@pytest.mark.parametrize(
    ("mark", "error"), [([3], IndexError), ([-1], IndexError), ([1.0], TypeError)]
)
def test_bad_mark(ax, mark, error):
    with pytest.raises(error, match="mark"):
        diagram("213", ax=ax, mark=mark)


@pytest.mark.parametrize("zero_based", [False, True])
def test_heatmap_against_brute_force(ax, zero_based):
    members = [
        perm
        for perm in itertools.permutations(range(5))
        if not any(c < a < b for a, b, c in itertools.combinations(perm, 3))
    ]
    expected = np.zeros((5, 5))
    for perm in members:
        expected[perm, range(5)] += 5 / len(members)
    perms = Av("231").of_length(5, zero_based=zero_based)
    assert heatmap(perms, 100_000, ax=ax, seed=1) is ax
    np.testing.assert_allclose(ax.images[0].get_array(), expected, atol=0.03)


def test_cells_of_unequal_size_make_no_stripes(ax):
    density = heatmap(Av().of_length(500), 20_000, ax=ax, seed=1).images[0].get_array()
    np.testing.assert_allclose(density.mean(axis=0), 1, atol=0.05)


def test_heatmap_refusals(ax):
    for other in (Av("231"), DyckWords(4), [(1, 2)]):
        with pytest.raises(TypeError, match="of_length"):
            heatmap(other, ax=ax)
    with pytest.raises(ValueError, match="at least 1"):
        heatmap(Av("231").of_length(0), ax=ax)


def test_new_axes_come_from_pyplot():
    from matplotlib import pyplot

    figure = diagram("21").figure
    assert pyplot.gcf() is figure
    pyplot.close(figure)


def run(command, path):
    arguments = [*shlex.split(command), "-o", str(path)]
    return CliRunner().invoke(main, arguments, catch_exceptions=False)


@pytest.mark.parametrize(
    ("command", "name", "signature"),
    [
        ("plot 231 100 --seed 1", "out.png", b"\x89PNG"),
        ("plot 321 7 --rank 164 --dyck", "out.svg", b"<?xml"),
        ("plot 231 --perm 1342", "out.PDF", b"%PDF"),
        ("plot dyck 6", "out.png", b"\x89PNG"),
        ("plot 231 0", "out.png", b"\x89PNG"),
        ("heatmap 2-41-3,3-14-2 8 -k 100", "out.png", b"\x89PNG"),
    ],
)
def test_commands_write_pictures(tmp_path, command, name, signature):
    settings = dict.copy(matplotlib.rcParams)
    result = run(command, tmp_path / name)
    assert (result.exit_code, result.output) == (0, "")
    assert (tmp_path / name).read_bytes().startswith(signature)
    assert dict.copy(matplotlib.rcParams) == settings


@pytest.mark.parametrize("command", ["heatmap 2413,3142 12", "heatmap all 1000", "plot 231 1000"])
def test_no_label_runs_off_the_picture(tmp_path, command):
    assert run(f"{command} --seed 1", tmp_path / "out.png").exit_code == 0
    pixels = imread(tmp_path / "out.png")
    assert pixels[[0, -1]].min() == pixels[:, [0, -1]].min() == 1


@pytest.mark.parametrize(
    ("command", "name", "cause"),
    [
        ("plot 231 5", "out.txt", ".png, .svg or .pdf"),
        ("plot 231", "out.png", "--perm"),
        ("plot 231 5 --perm 213", "out.png", "length 3, not 5"),
        ("plot 231 5 --rank 1 --seed 1", "out.png", "only one"),
        ("plot 231 5 --rank 42", "out.png", "41"),
        ("heatmap dyck 5", "out.png", "321"),
        ("heatmap 123,321 5", "out.png", "empty"),
    ],
)
def test_a_failed_command_leaves_no_file(tmp_path, command, name, cause):
    result = run(command, tmp_path / name)
    assert result.exit_code == 2
    assert cause in result.stderr
    assert not list(tmp_path.iterdir())


def test_an_occurrence_is_drawn_with_its_shaded_boxes(tmp_path, monkeypatch):
    figures = []
    monkeypatch.setattr(Figure, "savefig", lambda self, *args, **options: figures.append(self))
    command = ["plot", "mesh:321:03+12", "--perm", "14325", "-o", str(tmp_path / "mesh.png")]
    assert CliRunner().invoke(main, command).exit_code == 0
    boxes = [tuple(patch.get_bbox().extents) for patch in figures[0].axes[0].patches]
    assert boxes == [(0.5, 4, 2, 5.5), (2, 3, 3, 4)]


def test_a_heatmap_of_an_array_is_that_of_the_same_sample(ax):
    perms = Av(231).of_length(12)
    rows = perms.sample(300, seed=1)
    expected = heatmap(perms, 300, seed=1, ax=ax).images[-1].get_array()
    for same in (rows, rows.astype(int) - 1, rows.astype(float)):
        assert (heatmap(same, ax=ax).images[-1].get_array() == expected).all()
    rows[7, 0] = 99
    with pytest.raises(ValueError, match="row 7: not a permutation"):
        heatmap(rows, ax=ax)
