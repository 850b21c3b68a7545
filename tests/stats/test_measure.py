"""`measure`, on one permutation and on batches."""

import numpy as np
import pytest

import permrank
from permrank import Av, measure

from helpers import reference
from helpers.commands import output
from helpers.definitions import STATISTICS, value


@pytest.mark.parametrize("name", [*STATISTICS, "occurrences:1-32", "occurrences:mesh:12:00"])
def test_against_the_definitions(name):
    members = [*reference.members("", 5), *(Av().of_length(5).random(seed) for seed in range(3))]
    expected = [value(name, perm) for perm in members]
    assert [measure(name, perm) for perm in members] == expected
    found = measure(name, np.array(members, np.uint8))
    assert (found.tolist(), found.dtype) == (expected, np.int64)
    assert measure(name, ()) == value(name, ())
    long = Av().of_length(70).random(1)
    assert measure(name, np.array([long]) - 1).tolist() == [value(name, long)]


def test_every_form_of_a_batch():
    rows = np.array([[2, 1, 3], [2, 1, 0]])
    for batch in (
        rows,
        rows.tolist(),
        rows.astype(float),
        ["213", "321"],
        iter(rows),
        rows.T.copy().T,
    ):
        assert measure("descents", batch).tolist() == [1, 2]
    assert measure("descents", ["21", "4321"]).tolist() == [1, 3]
    assert measure("descents", Av(231).of_length(3)[::2]).tolist() == [0, 1, 2]
    assert measure("descents", rows[:0]).tolist() == []
    assert (measure(max, "213"), measure(max, rows).tolist()) == (3, [3, 3])
    assert measure(np.sum, rows).dtype == np.int64
    assert type(measure("descents", rows[0])) is int


def test_values_past_a_word_are_ints():
    rows = np.arange(1, 201).reshape(1, -1)
    assert measure(f"{10**18} * ascents", rows).tolist() == [199 * 10**18]


@pytest.mark.parametrize("entry", [2, 7, -1])
def test_a_row_that_is_no_permutation_is_named(entry):
    rows = np.tile([1, 2, 3], (9000, 1))
    rows[[8000, 8500], 2] = entry
    for batch in (rows, rows.tolist()):
        with pytest.raises(ValueError, match="row 8000: not a permutation"):
            measure("cycles", batch)


def test_help_lists_every_statistic():
    for name in STATISTICS:
        assert name in permrank.measure.__doc__
        assert name in output("stats --help")
