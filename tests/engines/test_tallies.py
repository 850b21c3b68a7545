"""Distributions from a table, against the definitions, sweeps and classical numbers."""

import json
import random
from collections import Counter
from math import comb

import pytest
from click.testing import CliRunner

from permrank import Av, DyckWords, LimitError
from permrank._cli import main

from helpers import methods, reference
from helpers.definitions import STATISTICS, value
from helpers.parts import ways_to_read
from helpers.published import times


@pytest.mark.parametrize("basis", ["", "1", "231", "1342", "123,321", "2-41-3", "consecutive:132"])
def test_every_table_against_the_definitions(basis):
    rightwards = tuple(name for name in STATISTICS if "rightwards" in ways_to_read(name))
    choices = [*zip(STATISTICS), rightwards, ("valleys", "peaks", "is_simple", "peaks")]
    for n in (0, 1, 2, 6):
        members = reference.members(basis, n)
        for names in choices:
            expected = Counter(tuple(value(name, p) for name in names) for p in members)
            tables = methods.tallies(methods.TABLES, basis, n, names)
            assert bool(tables) == bool(ways_to_read(*names))
            assert all(table == expected for table in tables), names


@pytest.mark.parametrize("seed", range(20))
def test_tables_against_sweeps(seed):
    basis, rng = reference.random_basis(400 + seed), random.Random(seed)
    names = tuple(rng.sample(list(STATISTICS), rng.randint(1, 3)))
    swept = Av(basis).of_length(8)[::-1].distribution(names)
    tables = methods.tallies(methods.TABLES, basis, 8, names)
    assert bool(tables) == bool(ways_to_read(*names))
    assert all(table == swept for table in tables)


def test_narayana():
    n = 100
    expected = [(k, comb(n, k) * comb(n, k + 1) // n) for k in range(n)]
    for pattern in ("231", "132"):
        assert list(Av(pattern).of_length(n).distribution("descents").items()) == expected
    assert DyckWords(n).distribution("peaks") == {k + 1: count for k, count in expected}


def test_eulerian():
    n = 70
    expected = [
        sum((-1) ** j * comb(n + 1, j) * (k + 1 - j) ** n for j in range(k + 1)) for k in range(n)
    ]
    assert Av().of_length(n).distribution("descents") == dict(enumerate(expected))


@pytest.mark.parametrize("name", ["inversions", "major_index"])
def test_mahonian(name):
    expected = [1]
    for k in range(1, 31):
        expected = times(expected, [1] * k)
    assert Av().of_length(30, order="colex").distribution(name) == dict(enumerate(expected))


def test_carlitz():
    """C(n) is the sum of qᵏ·C(k)·C(n−1−k), and counts the inversions of 231-avoiders."""
    carlitz = [[1]]
    for n in range(1, 26):
        total = Counter()
        for k in range(n):
            total.update(dict(enumerate(times(carlitz[k], carlitz[n - 1 - k]), k)))
        carlitz.append([total[power] for power in range(len(total))])
    assert Av(231).of_length(25).distribution("inversions") == dict(enumerate(carlitz[-1]))


def test_a_table_leaves_a_finished_checkpoint(tmp_path):
    perms, path, reports = Av(321).of_length(40), tmp_path / "peaks.json", []
    counts = perms.distribution("peaks", checkpoint=path, progress=lambda *r: reports.append(r))
    assert sum(counts.values()) == int(json.loads(path.read_text())["done"], 16) == perms.size
    assert reports[-1] == (perms.size, perms.size)
    assert perms.distribution("peaks", checkpoint=path) == counts
    with pytest.raises(ValueError, match="another job"):
        perms.distribution("descents", checkpoint=path)


def test_a_table_that_does_not_fit_leaves_it_to_the_sweep():
    perms = Av(231).of_length(14, max_memory=1)
    assert perms.distribution("descents") == {
        k: comb(14, k) * comb(14, k + 1) // 14 for k in range(14)
    }


def test_the_command_counts_by_table():
    result = CliRunner().invoke(main, "stats 231 50 descents")
    assert result.output.splitlines()[25] == f"25 {comb(50, 25) * comb(50, 26) // 50}"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("n", "statistic"), [(28, "occurrences:1234"), (1000, min)])
def test_a_very_long_sweep_warns(n, statistic):
    with pytest.raises(RuntimeWarning, match=r"members would take about .* (hours|days|years)"):
        Av(231).of_length(n)[1:].distribution(statistic)


def test_a_sweep_that_could_never_end_is_refused():
    with pytest.raises(LimitError, match=r"would not end; lengths up to about \d\d fit"):
        Av("2413,3142").of_length(40, max_memory=10**7).distribution("peaks")
    fits = max(n for n in range(99) if reference.catalan(n) <= 10**11)
    with pytest.raises(LimitError, match=f"about {fits} fit"):
        Av(231).of_length(1000)[1:].distribution("cycles")
