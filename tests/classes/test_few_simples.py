"""A class with no simple member at two lengths in a row has no longer one."""

import pytest

from permrank import Av
from permrank._questions.counts import Count

from helpers import methods, reference
from helpers.definitions import value


def test_the_separable_permutations():
    simple = Av("2413,3142").where("is_simple")
    assert simple.counts(30, max_memory=10**5) == [1, 1, 2] + [0] * 28
    assert simple.generating_function() == ((1, 1, 2), (1,))
    assert not simple.of_length(10**6)
    assert simple.of_length(500).distribution("peaks") == {}


@pytest.mark.parametrize("basis", ["132", "321,3412", "2413,4321,1234", "2413,41352,415263"])
def test_against_brute_force(basis):
    expected = [sum(value("is_simple", p) for p in reference.members(basis, n)) for n in range(8)]
    assert Av(basis).where("is_simple").counts(15)[:8] == expected


def test_one_length_with_none_is_not_enough():
    """The simple members of this class are parallel alternations, which have even lengths."""
    simple = Av("321,3142,2143").where("is_simple")
    assert methods.planner("insertion", simple, 8).sizes()[4:] == [1, 0, 1, 0, 1]
    assert not methods.planner("few-simples", simple, 30).all_offers(Count())
    assert simple.count(30) == 1


def test_a_part_that_is_not_simple_is_left_alone():
    assert not methods.planner("few-simples", Av(132).where(is_simple=0), 30).all_offers(Count())


def test_an_empty_part_has_the_same_numerator_as_an_empty_class():
    empty = Av(132).where("is_simple", descents=5)
    assert empty.generating_function() == Av(132).where("descents<0").generating_function()
