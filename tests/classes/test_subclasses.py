"""Subclasses of the separable permutations, from the equations of their profiles."""

import math
import random
from functools import reduce
from itertools import islice, permutations

import pytest
from flint import fmpz_poly

from permrank import Av, LimitError
from permrank._classes.catalogue import is_rational_subclass
from permrank._classes.subclasses.equations import in_ratios, in_series
from permrank._classes.subclasses.profiles import system_of
from permrank._long.ratios import Ratio
from permrank._questions.counts import Count
from permrank._questions.samples import Samples
from permrank._series.rational import RationalFunction

from helpers import reference
from helpers.methods import planner, sequence
from helpers.sampling import assert_uniform, draw, tuples

SEPARABLE = "2413,3142"


def subclass(*patterns):
    return Av("2413", "3142", *patterns)


def random_subclass(seed):
    rng = random.Random(seed)
    lengths = [rng.randint(4, 7) for _ in range(rng.randint(1, 4))]
    return subclass(*(Av(SEPARABLE).of_length(k).random(rng.getrandbits(9)) for k in lengths))


def times(*factors):
    def product(a, b):
        terms = range(len(a) + len(b) - 1)
        return tuple(
            sum(x * b[k - i] for i, x in enumerate(a) if 0 <= k - i < len(b)) for k in terms
        )

    return reduce(product, factors)


SMALL = [
    "12",
    "132",
    "132,4321",
    "213,231",
    "123,3142,2413",
    "2413,3142,3412",
    "2413,3142,2143,45312",
]


@pytest.mark.parametrize("basis", SMALL)
def test_the_sampler_numbers_every_member_once(basis):
    for n in (5, 7):
        (offer,) = planner("subclass", basis, n).all_offers(Samples())
        sampler = offer.build()
        rows = (tuple(e + 1 for e in sampler.member(number)) for number in range(sampler.size))
        assert sorted(rows) == reference.members(basis, n)


@pytest.mark.parametrize("seed", range(25))
def test_counts_agree_with_the_automaton(seed):
    cls = random_subclass(seed)
    assert planner("subclass", cls, 11).sizes() == planner("insertion", cls, 11).sizes()


def test_far_counts_agree_with_formulas():
    assert planner("subclass", "231", 400).size() == reference.catalan(400)
    assert planner("subclass", "132,123", 400).size() == 2**399
    assert planner("subclass", "2413,3142,4321", 26).size() == 2992465580300  # A165521


def test_samples_are_uniform():
    basis = "2413,3142,3412"
    assert_uniform(tuples(draw("subclass", basis, 5, range(3000))), reference.members(basis, 5))


@pytest.mark.parametrize("patterns", [["3412"], ["624351"], ["2143", "45312"]])
def test_long_samples_are_members(patterns):
    cls = subclass(*patterns)
    rows = cls.of_length(150, order="any").sample(3, seed=1)
    assert all(row in cls for row in rows)
    assert len(set(tuples(rows))) == 3


def test_there_is_no_sample_of_an_empty_class():
    with pytest.raises(IndexError, match="empty"):
        draw("subclass", "2413,3142,123,321", 6, range(1))


def test_only_whole_subclasses_are_served():
    def is_served(cls):
        return bool(planner("subclass", cls, 9).all_offers(Count()))

    assert all(is_served("".join(p)) == (p[1] != "2") for p in permutations("123"))
    others = ["", SEPARABLE, "2413,1234", "2-41-3,3-14-2,1-2-3-4", "2-4-1-3,3-1-4-2,1-23"]
    assert not any(map(is_served, [*others, subclass("3412").where("peaks=2")]))


def test_a_part_has_its_own_generating_function():
    part = Av("231,4123").where("peaks=1")
    terms = list(islice(RationalFunction(*part.generating_function()).terms(), 2002))
    assert terms[:9] == [sum(1 for _ in part.of_length(n)) for n in range(9)]
    assert terms[2001] == part.count(2001) < Av("231,4123").count(2001)
    with pytest.raises(LimitError, match="cannot prove"):
        subclass("2143", "45312").where("fixed_points=1").generating_function()


def test_a_published_generating_function():
    """A165522, by Vatter."""
    above = times(*[(1, -1)] * 4, *[(1, -3, 2, -1)] * 2, (1, -7, 19, -28, 23, -12, 4, -1))
    signature = (18, -148, 743, -2564, 6488, -12536, 18999, -22992, 22474, -17876, 11622, -6189)
    below = (1, *(-c for c in (*signature, 2697, -957, 273, -61, 10, -1)))
    assert subclass("54321").generating_function() == (above, below)


def test_a_rational_subclass_with_no_finite_automaton():
    cls = subclass("2143", "45312")
    terms = list(islice(RationalFunction(*cls.generating_function()).terms(), 3101))
    assert terms[:13] == planner("insertion", cls, 12).sizes()
    assert terms[3100] == cls.count(3100)


def test_linear_equations_have_one_solution_in_both_forms():
    bases = [random_subclass(seed)._basis for seed in range(40)]
    linear = list(filter(is_rational_subclass, bases))
    assert 10 < len(linear) < len(bases)
    for basis in linear:
        system = system_of(basis, math.inf, 2**30)
        exact, series = in_ratios(system, math.inf, 2**30), in_series(system, 40, 110)
        assert exact.total.coefficients(40) == series.total.coefficients(40)


def test_ratios_come_in_lowest_terms():
    rng = random.Random(1)

    def factor():
        return (1, *(rng.randint(-(9**size), 9**size) for size in (1, 30)), rng.choice([-2, 1]))

    def ratio(above, below):
        return Ratio(fmpz_poly(list(above)), fmpz_poly(list(below)), lambda bits: None)

    for _ in range(10):
        a, b, c, d = (factor() for _ in range(4))
        product = ratio(times(a, b), c) * ratio(times(c, c), times(b, d))
        assert (tuple(product.above), tuple(product.below)) == (times(a, c), d)
        total = ratio(a, times(c, d)) + ratio(
            [y - x for x, y in zip(a, d, strict=True)], times(c, d)
        )
        assert (tuple(total.above), tuple(total.below)) == ((1,), c)


def test_refusals():
    with pytest.raises(LimitError, match="is not rational"):
        subclass("3412").generating_function()
    with pytest.raises(LimitError, match="rational, but .* too large"):
        subclass("2143", "45312").generating_function(max_memory=99)
    with pytest.raises(LimitError, match=r"max_memory.* up to about \d+ fit"):
        sequence("subclass", subclass("3412"), 1000, max_memory=10**6).random()
    crowded = subclass(*tuples(Av(SEPARABLE).of_length(12).sample(40, seed=1)))
    with pytest.raises(LimitError, match="max_memory"):
        planner("subclass", crowded, 100).size()
