"""Among all permutations: conditions on fixed points, cycles, sign and being an involution."""

from collections import Counter
from functools import cache
from math import comb, factorial

import numpy as np
import pytest
from sympy import subfactorial
from sympy.combinatorics import Permutation
from sympy.functions.combinatorial.numbers import stirling

from permrank import Av, LimitError, measure
from permrank._classes.cycle_types.census import CensusSampler
from permrank._classes.cycle_types.general import general_completions
from permrank._classes.cycle_types.lex import CycleTypeRanker
from permrank._patterns.symmetry import IDENTITY
from permrank._questions.counts import Terms
from permrank._questions.samples import Samples

from helpers import methods, reference
from helpers.contract import as_list
from helpers.definitions import value
from helpers.sampling import assert_uniform, tuples

NAMES = ["fixed_points", "cycles", "is_even", "is_involution"]

PARTS = {
    "fixed_points=0": lambda f, c, even, inv: f == 0,
    "fixed_points=2": lambda f, c, even, inv: f == 2,
    "fixed_points>=1": lambda f, c, even, inv: f >= 1,
    "fixed_points!=1": lambda f, c, even, inv: f != 1,
    "fixed_points%2=1": lambda f, c, even, inv: f % 2 == 1,
    "is_even": lambda f, c, even, inv: even,
    "is_even=0": lambda f, c, even, inv: not even,
    "is_even; fixed_points=0": lambda f, c, even, inv: even and f == 0,
    "is_even=0; fixed_points=1..3": lambda f, c, even, inv: not even and 1 <= f <= 3,
    "is_even; fixed_points>=3": lambda f, c, even, inv: even and f >= 3,
    "cycles=1": lambda f, c, even, inv: c == 1,
    "cycles<=1": lambda f, c, even, inv: c <= 1,
    "cycles=1; is_even": lambda f, c, even, inv: c == 1 and even,
    "is_involution": lambda f, c, even, inv: inv,
    "is_involution; fixed_points=0": lambda f, c, even, inv: inv and f == 0,
    "is_involution; fixed_points>=2": lambda f, c, even, inv: inv and f >= 2,
    "is_involution; is_even=0": lambda f, c, even, inv: inv and not even,
    "is_involution; cycles=4": lambda f, c, even, inv: inv and c == 4,
    "is_involution=0": lambda f, c, even, inv: not inv,
    "cycles=2": lambda f, c, even, inv: c == 2,
    "cycles>=3; is_even": lambda f, c, even, inv: c >= 3 and even,
    "cycles<=3; fixed_points=1": lambda f, c, even, inv: c <= 3 and f == 1,
    "cycles=2*fixed_points": lambda f, c, even, inv: c == 2 * f,
    "is_even+is_involution=1": lambda f, c, even, inv: even + inv == 1,
    "1000000000000000000*cycles-999999999999999999*fixed_points>1000000000000000000": (
        lambda f, c, even, inv: 10**18 * c - (10**18 - 1) * f > 10**18
    ),
}


def part(text):
    return Av().where(*text.split("; "))


@cache
def statistics(perm):
    return tuple(value(name, perm) for name in NAMES)


def members(text, n, order="lex"):
    return [perm for perm in reference.members("", n, order) if PARTS[text](*statistics(perm))]


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("fixed_points = n - 3", lambda n, f, c, even, inv: f == n - 3),
        ("2*fixed_points >= n; is_even", lambda n, f, c, even, inv: 2 * f >= n and even),
        ("2*cycles = n", lambda n, f, c, even, inv: 2 * c == n),
        ("is_involution; 3*fixed_points < n", lambda n, f, c, even, inv: inv and 3 * f < n),
        ("cycles = 1; n % 2 = 0", lambda n, f, c, even, inv: c == 1 and n % 2 == 0),
        ("n >= 3; cycles <= 4", lambda n, f, c, even, inv: n >= 3 and c <= 4),
        ("1000000000000000000*n > 7*cycles", lambda n, f, c, even, inv: 10**18 * n > 7 * c),
    ],
)
def test_conditions_on_the_length(text, holds):
    cls = part(text)
    by_length = [
        [p for p in reference.members("", n) if holds(n, *statistics(p))] for n in range(7)
    ]
    assert methods.planner("cycle-types", cls, 6).sizes() == list(map(len, by_length))
    assert list(methods.sequence("cycle-types", cls, 6, "lex")) == by_length[6]
    tally = Counter((6 - value("cycles", perm),) for perm in by_length[6])
    assert methods.tallies("cycle-types", cls, 6, ["n - cycles"]) == [tally]
    drawn = cls.of_length(6, order="any").sample(30, seed=1)
    assert set(tuples(drawn)) <= set(by_length[6])


@pytest.mark.parametrize("text", PARTS)
def test_counts_ranks_and_tallies(text):
    cls = part(text)
    (offer,) = methods.planner("cycle-types", cls, 7).all_offers(Terms())
    assert offer.build() == [len(members(text, n)) for n in range(8)]
    tally = Counter(map(statistics, members(text, 7)))
    assert methods.tallies("cycle-types", cls, 7, NAMES) == [tally]
    for n, order in [*((n, "lex") for n in range(7)), (5, "colex")]:
        expected = members(text, n, order)
        assert list(cls.of_length(n, order=order)) == expected
        for perms in methods.every_sequence(cls, n, order, ["cycle-types"]):
            assert list(perms) == expected
            assert [perms.rank(perm) for perm in expected[::3]] == list(range(0, len(expected), 3))


@pytest.mark.parametrize("text", PARTS)
def test_samples(text):
    expected = members(text, 5)
    sampler = CensusSampler(part(text)._conditions, 5, 5)
    numbered = [tuple(entry + 1 for entry in sampler.member(i)) for i in range(len(expected))]
    assert sorted(numbered) == expected
    (offer,) = methods.planner("cycle-types", part(text), 5).all_offers(Samples())
    rows = np.empty((40 * len(expected), 5), np.uint8)
    if len(expected) > 1:
        offer.build().sample_into(rows, [1, 2, 3, 4], range(len(rows)), 1, 1)
        assert_uniform(tuples(rows), expected)
    elif not expected:
        with pytest.raises(IndexError, match="empty"):
            part(text).of_length(5).random()


@pytest.mark.parametrize(
    "text", ["fixed_points=0", "is_even=0; fixed_points=1..3", "cycles=1", "is_involution"]
)
def test_the_two_formulas_give_the_same_ranks(text):
    perms = methods.sequence("cycle-types", part(text), 40)
    general = CycleTypeRanker(40, general_completions(part(text)._conditions, 40, 40), IDENTITY)
    assert general.size == perms.size
    for rank in (perms.size // 7, perms.size - 5):
        assert tuple(entry + 1 for entry in general.unrank(rank)) == perms[rank]


def test_counts_that_have_names():
    assert Av().where(fixed_points=0).count(1500) == subfactorial(1500)
    assert Av().where(fixed_points=7).count(2500) == comb(2500, 7) * subfactorial(2493)
    assert Av().where(cycles=1).count(2500) == factorial(2499)
    assert Av().where("is_even").count(2500) == factorial(2500) // 2
    assert Av().where(cycles=30).count(100) == stirling(100, 30, kind=1)
    assert Av().of_length(60).distribution("cycles") == {
        k: stirling(60, k, kind=1) for k in range(1, 61)
    }
    pairings = (factorial(300) // (factorial(300 - 2 * a) * factorial(a) << a) for a in range(151))
    assert Av().where("is_involution").count(300) == sum(pairings)


def test_long_ranks_are_in_order():
    """The least and the greatest cycle are plain to see, and so is where p(1) first changes."""
    n = 2100
    cycles = Av().where(cycles=1).of_length(n)
    assert cycles[0] == (*range(2, n + 1), 1)
    assert (cycles[factorial(n - 2) - 1][0], cycles[factorial(n - 2)][0]) == (2, 3)
    derangements = Av().where(fixed_points=0).of_length(n)
    assert derangements[-1] == tuple(range(n, 0, -1))
    rank = derangements.size // 3
    assert derangements[rank] < derangements[rank + 1]
    assert derangements.rank(derangements[rank]) == rank


@pytest.mark.parametrize(
    ("text", "name", "expected"),
    [
        ("fixed_points=0", "fixed_points", 0),
        ("fixed_points=99990", "fixed_points", 99990),
        ("cycles=1", "cycles", 1),
        ("is_even=0", "is_even", 0),
        ("is_involution", "is_involution", 1),
        ("is_involution; fixed_points=0", "cycles", 50000),
    ],
)
def test_long_samples(text, name, expected):
    for order, seed in (("lex", None), ("any", 5)):
        rows = part(text).of_length(10**5, order=order).sample(3, seed=seed)
        assert measure(name, rows).tolist() == [expected] * 3
        assert len(set(as_list(rows))) == 3


def test_the_sign_is_sympys():
    for perm in as_list(part("is_even; fixed_points=0").of_length(50).sample(20)):
        assert Permutation([entry - 1 for entry in perm]).is_even


def test_long_parts_with_few_members_or_none():
    transpositions = Av().where(fixed_points=2498).of_length(2500)
    assert len(transpositions) == comb(2500, 2)
    assert measure("fixed_points", transpositions.random()) == 2498
    assert Av().where(fixed_points=10**5).of_length(10**5).random() == tuple(range(1, 10**5 + 1))
    for empty in map(
        part, ["fixed_points=2499", "is_involution; fixed_points=1", "cycles=1; is_even"]
    ):
        assert empty.count(2500) == 0
        with pytest.raises(IndexError, match="empty"):
            empty.of_length(2500).random()


def test_past_the_limits():
    with pytest.raises(LimitError, match=r"samples .* to 100,000,000, and ranks to \d\d\d,\d\d\d"):
        Av().where(fixed_points=0).of_length(10**7).sample(1, seed=1)
    with pytest.raises(LimitError, match="limited to"):
        Av().where("cycles=2*fixed_points").count(10**6)
    with pytest.raises(LimitError, match="ranks to 2,000; order='lex' would reach"):
        Av().where(fixed_points=0).of_length(2001, order="insertion-up")[5]


def test_advice_knows_how_far_a_formula_reaches():
    with pytest.raises(LimitError, match="lengths up to about 2000 fit"):
        Av().of_length(2001).distribution("fixed_points")
    with pytest.raises(LimitError, match=r"lengths up to about \d{4} fit"):
        Av().where(cycles=2).of_length(10**4, max_memory=2**24)[5]
