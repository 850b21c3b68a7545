"""`total`, `mean`, `variance` and `marginals`, and the commands that use them."""

import statistics
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from math import comb, factorial

import numpy as np
import pytest
from matplotlib.colors import LogNorm, Normalize, PowerNorm
from matplotlib.figure import Figure

from permrank import Av, DyckWords, LimitError
from permrank._questions import tallies
from permrank._statistics.catalogue import OF_PERMUTATIONS
from permrank.plot import heatmap

from helpers import reference
from helpers.commands import output, run
from helpers.definitions import value


def check(sequence, statistic, values, **options):
    values = list(map(Fraction, values))
    assert sequence.total(statistic, **options) == sum(values)
    assert sequence.mean(statistic, **options) == statistics.mean(values)
    assert sequence.variance(statistic, **options) == statistics.pvariance(values)


@pytest.fixture
def no_sweeps(monkeypatch):
    """At short lengths a sweep is the quickest, and would hide the tables."""
    monkeypatch.setattr(tallies, "_WORTH_A_PLAN", -1)
    monkeypatch.setattr("permrank._statistics.statistic.Statistic.work", lambda self, n: 1e12)


@pytest.mark.parametrize("name", OF_PERMUTATIONS)
def test_every_statistic(name, no_sweeps):
    values = [value(name, perm) for perm in reference.members("2413", 6)]
    check(Av("2413").of_length(6), name, values)


def test_each_summand_takes_its_own_method(no_sweeps):
    def mixed(p):
        return value("peaks", p) - 2 * value("fixed_points", p) + 3 * (value("cycles", p) % 2) + 5

    text = "peaks - 2*fixed_points + 3*(cycles%2) + 5"
    check(Av("321").of_length(6), text, map(mixed, reference.members("321", 6)))


def test_published_values():
    perms = Av("132").of_length(30)
    assert perms.total("occurrences:231") == perms.total("occurrences:213") == 2179831018587286896
    assert Av("321").of_length(70).mean("fixed_points") == 1
    assert Av().of_length(30).variance("inversions") == Fraction(30 * 29 * 65, 72)
    assert Av().of_length(5000).mean("occurrences:1-32") == Fraction(comb(4999, 2), 6)
    assert (Av().of_length(40).marginals() == factorial(39)).all()


def test_the_types():
    perms = Av("231").of_length(20)
    answers = (perms.total("is_up_down"), perms.total("fixed_points"), perms.mean("n"))
    assert list(map(type, answers)) == [int, int, Fraction]
    assert Av("231").of_length(36).marginals().dtype == np.uint64
    assert type(Av("231").of_length(37).marginals()[0, 0]) is int


def test_slices_functions_and_executors():
    perms, members = Av("1324").of_length(6, zero_based=True), reference.members("1324", 6)
    check(perms[400:10:-3], "inversions", [value("inversions", p) for p in members[400:10:-3]])
    check(perms, lambda p: p[0] / 4, [Fraction(p[0] - 1, 4) for p in members])
    check(perms, lambda p: np.bool_(p[0]), [p[0] > 1 for p in members])
    with ThreadPoolExecutor(2) as pool:
        check(perms, "peaks", [value("peaks", p) for p in members], executor=pool)
    part = Av("1324").where(lambda p: p[1] == 2).of_length(6, order="colex")
    for sequence, own in ((perms[7:99], members[7:99]), (part, [p for p in members if p[1] == 2])):
        expected = [[sum(p[i] == j for p in own) for j in range(1, 7)] for i in range(6)]
        assert (sequence.marginals().tolist(), sequence.marginals().dtype) == (expected, np.uint64)


def test_dyck_words():
    check(DyckWords(6), "peaks", [word.count("ba") for word in reference.dyck_words(6)])
    assert DyckWords(3).total("area") == 0 + 1 + 1 + 2 + 3
    assert DyckWords(100).mean("peaks") == Fraction(101, 2)
    assert DyckWords(60).mean("returns") == Fraction(3 * 60, 62)


@pytest.mark.parametrize(
    "perms", [Av("123,321").of_length(9), Av("123,321").of_length(3000), Av().of_length(9)[:0]]
)
def test_an_empty_sequence(perms):
    assert perms.total("inversions + 1") == 0
    assert not perms.marginals().any()
    for call in (perms.mean, perms.variance):
        with pytest.raises(ValueError, match="an empty sequence has no"):
            call("descents")


def test_length_zero():
    check(Av("231").of_length(0), "descents + 2", [2])
    assert Av("231").of_length(0).marginals().shape == (0, 0)


@pytest.mark.parametrize(
    ("statistic", "error", "message"),
    [
        (["descents"], TypeError, "a name or an expression"),
        ("132", ValueError, "written as occurrences:231"),
        ("descent", ValueError, "descents"),
        (str, TypeError, "must give numbers, not str"),
        (lambda p: float("nan"), ValueError, "has no sum"),
    ],
)
def test_bad_statistics(statistic, error, message):
    with pytest.raises(error, match=message):
        Av("231").of_length(4).total(statistic)


def test_refusals_advise_a_length():
    perms = Av("1324").of_length(60, max_memory=1 << 20)
    for call in (perms.marginals, lambda: perms.total("occurrences:231")):
        with pytest.raises(LimitError, match=r"lengths up to about 1\d fit"):
            call()
    with pytest.raises(LimitError, match="one call returns at most"):
        Av("231").of_length(10**6).marginals()


def test_the_command():
    totals = [4 ** (n - 1) - comb(2 * n - 1, n) if n else 0 for n in range(41)]
    b_file = "".join(f"{n} {total}\n" for n, total in enumerate(totals))
    assert output("stats 321 0..40 inversions --total") == b_file
    assert output("stats 231 4 inversions --mean") == "37/14\n"
    assert output("stats 231 3..4 descents --variance") == "3 2/5\n4 15/28\n"
    assert output("stats 321 29..30 fixed_points --mean") == "29 1\n30 1\n"
    assert output("stats 231 3 --mean -- -descents") == "-1\n"
    assert output("stats dyck 40..41 peaks --mean") == "40 41/2\n41 21\n"
    assert output("stats 231 3 inversions --total --start 3") == "5\n"


def test_lengths_with_no_member_have_a_total_but_no_mean():
    assert output("stats 123,321 3..6 n --total") == "3 12\n4 16\n5 0\n6 0\n"
    assert output("stats 123,321 3..6 n --mean") == "3 3\n4 4\n"
    assert output("stats 231 29..32 n --mean --where n%2=0") == "30 30\n32 32\n"
    assert output("stats 231 31..33 n --total --where n%2=0").split()[1::4] == ["0", "0"]


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("stats 231 5 peaks --mean --total", "only one of"),
        ("stats 231 5 peaks cycles --mean", "--mean is of one statistic"),
        ("stats 123,321 9 peaks --mean", "an empty sequence has no mean"),
        ("heatmap 231 9 --exact --approximate -o x.png", "only one of --exact and --approximate"),
        ("heatmap 231 9 --exact --weight peaks=2 -o x.png", "takes no --weight"),
        ("heatmap 231 9 --cmap none -o x.png", "no colour map"),
        ("heatmap 123,321 9 --exact -o x.png", "empty sequence"),
    ],
)
def test_bad_commands(command, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    done = run(command)
    assert (done.exit_code, message in done.stderr, list(tmp_path.iterdir())) == (2, True, [])


def image(perms, *arguments, **options):
    return heatmap(perms, *arguments, ax=Figure().add_subplot(), **options).images[0]


@pytest.mark.parametrize("bins", [None, 3, 1, 100])
def test_an_exact_heatmap_is_that_of_all_the_members(bins):
    perms = Av("1342").of_length(7)
    exact = image(perms, exact=True, bins=bins).get_array()
    listed = image(np.array(reference.members("1342", 7)), bins=bins).get_array()
    assert exact.shape == (min(bins or 7, 7),) * 2
    assert np.allclose(exact, listed)


def test_an_exact_heatmap_of_vast_counts():
    assert np.allclose(image(Av().of_length(200), exact=True).get_array(), 1)


def test_scales_and_colours():
    perms = Av("231").of_length(8)
    for scale, norm in (("log", LogNorm), ("sqrt", PowerNorm), ("linear", Normalize)):
        drawn = image(perms, 10, scale=scale, cmap="viridis")
        assert (type(drawn.norm), drawn.cmap.name) == (norm, "viridis")
    for options in ({"scale": "cubic"}, {"bins": 0}, {"exact": True, "approximate": True}):
        with pytest.raises(ValueError, match="scale|bins|exact"):
            image(perms, **options)
