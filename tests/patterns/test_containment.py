"""Membership, witnesses and minimal bases."""

import random
from itertools import permutations

import numpy as np
import pytest

from permrank import Av, occurrences

from helpers import reference


def check(pattern, perm):
    found = Av(pattern).occurrence(perm)
    if found is None:
        assert not reference.contains(perm, pattern), (pattern, perm)
    else:
        assert reference.is_occurrence(perm, found, pattern), (pattern, perm)


@pytest.mark.parametrize("k", [1, 2, 3, 4])
def test_every_short_pattern_in_every_short_permutation(k):
    for pattern in map("".join, permutations("1234"[:k])):
        for n in range(7):
            for perm in permutations(range(1, n + 1)):
                check(pattern, perm)


@pytest.mark.parametrize("seed", range(40))
def test_members_with_one_entry_moved(seed):
    """They hold few occurrences, so a search that prunes too much misses them."""
    rng = random.Random(seed)
    for pattern in reference.random_basis(seed).split(","):
        for member in Av(pattern).of_length(10).sample(25, seed=seed).tolist():
            check(pattern, member)
            member.insert(rng.randrange(10), member.pop(rng.randrange(10)))
            check(pattern, member)


@pytest.mark.parametrize("pattern", ["".join(p) for p in permutations("1234")])
def test_long_near_members(pattern):
    """An avoider of the first three entries avoids the pattern, until an occurrence is planted."""
    entries = tuple(map(int, pattern))
    shorter = "".join(map(str, reference.shape(entries[:3])))
    for n in (200, 1000):
        member = Av(shorter).of_length(n).random(n)
        assert member in Av(pattern)
        rng = random.Random(n)
        places, values = (sorted(rng.sample(range(n), 4)) for _ in "ab")
        spoilt = list(member)
        for place, entry in zip(places, entries, strict=True):
            spoilt[place] = values[entry - 1] + 0.5
        spoilt = reference.shape(spoilt)
        assert reference.is_occurrence(spoilt, Av(pattern).occurrence(spoilt), pattern)


@pytest.mark.parametrize("pattern", reference.THREES)
def test_a_million_entries(pattern):
    cls = Av(pattern)
    member = cls.of_length(10**6).sample(1, seed=1)[0]
    assert member in cls
    spoilt = np.concatenate([member, 10**6 + np.array(list(map(int, pattern)))])
    assert reference.is_occurrence(spoilt, cls.occurrence(spoilt), pattern)


@pytest.mark.parametrize(
    ("written", "basis"),
    [
        ("2341,231", ((2, 3, 1),)),
        ("321,231,231", ((2, 3, 1), (3, 2, 1))),
        ("4321,12", ((1, 2), (4, 3, 2, 1))),
        ("1-2-3,1-23,consecutive:123", ((1, 2, 3),)),
        ("1-23,consecutive:1234,1-2-3-4", ("1-23", (1, 2, 3, 4))),
        ("1-23,12-3", ("12-3", "1-23")),
        ("", ()),
    ],
)
def test_a_basis_is_minimal_and_sorted(written, basis):
    cls = Av(written)
    assert cls.basis == basis
    assert Av(cls.basis) == Av(*cls.basis) == eval(repr(cls)) == cls
    assert hash(Av(cls.basis)) == hash(cls)


def test_a_large_basis():
    assert len(Av(*permutations(range(1, 8)), "12").basis) == 2
    assert len(Av(*permutations(range(1, 8))).basis) == 5040


def test_what_is_no_permutation_is_in_no_class():
    for junk in ((1, 1), (2, 3), "1x", None, 2.5, [[1]]):
        assert junk not in Av(231)
        assert junk not in Av(231).of_length(2)
    with pytest.raises(ValueError, match="index 1"):
        Av(231).occurrence((1, 1))


BAXTER_LIKE = ["2-41-3", "3-14-2", "2-14-3", "3-41-2"]


@pytest.mark.parametrize("basis", ["2413,3142", "2413,3142,4321", *BAXTER_LIKE])
def test_the_linear_methods_on_every_short_permutation(basis):
    cls = Av(basis)
    for n in range(8):
        members = set(reference.members(basis, n))
        for perm in permutations(range(1, n + 1)):
            found = cls.occurrence(perm)
            assert (found is None) == (perm in members)
            if found:
                named = cls._fault(perm).split("contains ")[1].split(":")[0]
                assert reference.is_occurrence(perm, found, named)


@pytest.mark.parametrize("basis", ["2413,3142", *BAXTER_LIKE[:2]])
def test_a_million_entries_in_a_spiral_of_sums(basis):
    """Sums of single entries are separable, and so Baxter, and keep the most blocks apart."""
    n, rng = 10**6, np.random.default_rng(1)
    low = rng.random(n) < 0.5
    member = np.where(low, np.cumsum(low), n + 1 - np.cumsum(~low))
    assert member in Av(basis)
    pattern = basis.split(",")[0]
    for at in (0, n // 2, n - 1):  # One entry is inflated to the pattern.
        inflated = member + 3 * (member > member[at])
        planted = member[at] - 1 + np.array(reference.parse(pattern)[0])
        spoilt = np.concatenate([inflated[:at], planted, inflated[at + 1 :]])
        assert Av(basis).occurrence(spoilt) == tuple(range(at, at + 4))


@pytest.mark.parametrize("pattern", ["".join(p) for p in permutations("1234")])
def test_patterns_of_length_four_are_counted_by_pairs(pattern):
    rng = random.Random(pattern)
    for n in (8, 9, 13, 17):
        perm = rng.sample(range(1, n + 1), n)
        assert occurrences(pattern, perm) == reference.occurrences(perm, pattern)
    blocks = [100 * int(digit) - 100 + step for digit in pattern for step in range(100)]
    if pattern in ("2413", "3142", "4321"):  # No two of their entries can come from one block.
        assert occurrences(pattern, blocks) == 100**4
