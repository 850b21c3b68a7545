"""Classes from classes: &, |, - and the comparisons."""

import pickle
import random
from itertools import permutations

import pytest

from permrank import Av, LimitError, standardize

from helpers import reference
from helpers.definitions import value


def random_basis(rng):
    lengths = [rng.choice([2, 3, 3, 3, 3]) for _ in range(rng.randint(1, 3))]
    return ",".join("".join(map(str, rng.sample(range(1, k + 1), k))) for k in lengths)


def least_outside(members, longest):
    """The basis of a class, from its definition."""
    return tuple(
        perm
        for n in range(1, longest + 1)
        for perm in permutations(range(1, n + 1))
        if perm not in members
        and all(standardize(perm[:i] + perm[i + 1 :]) in members for i in range(n))
    )


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("123", "132"),
        ("12", "21"),
        ("231", "231"),
        ("231", "2413,3142"),
        ("", "12"),
        ("1", "21"),
        ("1324", "321"),
    ]
    + [(random_basis(rng), random_basis(rng)) for rng in map(random.Random, range(14))],
)
def test_a_union_has_the_least_permutations_outside_both(first, second):
    longest = 7 if "4" in first else 6
    members = {
        p for n in range(longest + 1) for b in (first, second) for p in reference.members(b, n)
    }
    union = Av(first) | Av(second)
    assert union.basis == least_outside(members, longest)
    assert union == Av(union.basis) == Av(second) | Av(first)


def test_a_union_with_a_large_basis():
    first, second = Av("12345"), Av("2413")
    union = first | second
    assert pickle.loads(pickle.dumps(union)) == union
    for perm in map(tuple, Av().of_length(10).sample(300, seed=1).tolist()):
        assert (perm in union) == (perm in first or perm in second)


def test_a_crowd_of_short_patterns_still_rules_out_longer_ones():
    crowd = list(permutations(range(1, 6)))[2:]
    longer = [(1, 2, 3, 4, 5, 6), (1, 2, 3, 4, 6, 5), (2, 1, 3, 4, 5, 6)]
    assert Av(*crowd, *longer).basis == (*crowd, *longer[:2])


def test_an_intersection_takes_parts():
    both = Av("231").where(lambda p: p[:1] != (1,)) & Av("2-41-3,4-3-2-1").where("is_even")
    assert list(both.of_length(6)) == [
        p for p in reference.members("231,4321", 6) if value("is_even", p) and p[0] != 1
    ]
    assert Av("231") & Av("321") == Av("231,321")


@pytest.mark.parametrize(
    "second", ["1342", "123,321", "2-41-3", "mesh:12:00+11", "consecutive:123,3-2-1"]
)
def test_a_difference(second):
    difference = Av("2143").where("descents<=3") - Av(second)
    assert difference == Av("2143").where("descents<=3", f"occurrences({second})>=1")
    inside = set(reference.members(second, 6))
    assert list(difference.of_length(6)) == [
        p for p in reference.members("2143", 6) if value("descents", p) <= 3 and p not in inside
    ]


def test_nothing_is_left_without_all_permutations():
    assert (Av("231") - Av()).counts(3) == [0] * 4
    assert () not in Av() - Av()


def test_strict_comparisons():
    small, large = Av("231"), Av("2413,3142")
    assert (small < large, large > small, small < small, small > large) == (
        True,
        True,
        False,
        False,
    )
    assert not Av("123") < Av("321")


def test_refusals():
    fives = list(permutations(range(1, 6)))
    for error, message, call in [
        (ValueError, "united, .* conditions", lambda: Av("12") | Av("21").where("is_even")),
        (ValueError, "united, .* not classical", lambda: Av("1-23") | Av("21")),
        (ValueError, "compared", lambda: Av("1-23") < Av("21")),
        (ValueError, "taken away", lambda: Av() - Av("21").where("is_even")),
        (LimitError, "ways to merge", lambda: Av(fives[:20]) | Av(fives[20:40])),
        (LimitError, "ways to merge", lambda: Av("123456789") | Av("987654321")),
        (LimitError, "at most", lambda: Av() - Av(permutations(range(1, 7)))),
        (TypeError, "unsupported", lambda: Av("12") & "21"),
        (TypeError, "unsupported", lambda: Av("12") | "21"),
        (TypeError, "unsupported", lambda: Av("12") - 1),
        (TypeError, "not supported", lambda: Av("12") < 1),
    ]:
        with pytest.raises(error, match=message):
            call()
