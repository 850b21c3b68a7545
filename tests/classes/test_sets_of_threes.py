"""Sets of patterns of length three, at lengths that brute force cannot reach."""

import random
from itertools import pairwise
from math import comb

import pytest

from permrank import Av

from helpers import reference

SETS = [basis for basis in reference.SETS_OF_THREES if "," in basis]
INFINITE = [basis for basis in SETS if not ("123" in basis and "321" in basis)]


def fibonacci(n):
    a, b = 0, 1
    for _ in range(n):
        a, b = b, a + b
    return a


def simion_schmidt(basis, n):
    """Simion and Schmidt's formulas, for n of 5 and more."""
    patterns = set(basis.split(","))
    if {"123", "321"} <= patterns:
        return 0
    if len(patterns) == 2:
        quadratic = ({"123", "231"}, {"123", "312"}, {"132", "321"}, {"213", "321"})
        return comb(n, 2) + 1 if patterns in quadratic else 2 ** (n - 1)
    if len(patterns) == 3:
        return fibonacci(n + 1) if patterns in ({"123", "132", "213"}, {"231", "312", "321"}) else n
    return 6 - len(patterns)


@pytest.mark.parametrize("basis", SETS)
def test_counts(basis):
    cls = Av(basis)
    assert cls.counts(130)[5:] == [simion_schmidt(basis, n) for n in range(5, 131)]
    for n in (63, 64, 65, 66, 91, 92, 93, 94, 1000, 30_000):
        assert cls.count(n) == simion_schmidt(basis, n)


@pytest.mark.parametrize("order", ["lex", "colex"])
@pytest.mark.parametrize("basis", INFINITE)
def test_sorted_ranks_give_sorted_members(basis, order):
    cls, key = Av(basis), reference.order_key(order)
    for n in (33, 64, 65, 66, 92, 93, 181, 183, 300, 3000):
        perms, rng = cls.of_length(n, order=order), random.Random(n)
        size = perms.size
        ranks = {0, 1, n - 1, n, size // 3, size // 2 - 1, size // 2, size - 2, size - 1}
        ranks |= {rng.randrange(size) for _ in range(5)} | {rng.getrandbits(size.bit_length() // 2)}
        ranks = sorted(rank for rank in ranks if 0 <= rank < size)
        members = [perms.unrank(rank) for rank in ranks]
        assert all(member in cls for member in members)
        assert all(key(a) < key(b) for a, b in pairwise(members))
        assert perms.rank_many(perms.unrank_many(ranks)).tolist() == ranks
        assert (perms.predecessor(members[0]), perms.successor(members[-1])) == (None, None)
        for rank, member in zip(ranks[1:], members[1:], strict=True):
            assert perms.rank(perms.predecessor(member)) == rank - 1
            assert perms.successor(perms.unrank(rank - 1)) == member


@pytest.mark.parametrize("n", [70, 500, 513, 25_000])
def test_shuffles_change_their_first_entry_at_sums_of_binomials(n):
    perms, before, words = Av("132,312").of_length(n), 0, 1
    for first in range(1, n + 1):
        if first in (2, 3, n // 10, n // 2 - 1, n // 2, n // 2 + 1, n // 2 + 2, n - 9, n):
            least = (*range(first, 0, -1), *range(first + 1, n + 1))
            greatest = (*range(first - 1, n + 1), *range(first - 2, 0, -1))
            assert (perms.unrank(before - 1), perms.unrank(before)) == (greatest, least)
            assert (perms.rank(greatest), perms.rank(least)) == (before - 1, before)
        before, words = before + words, words * (n - first) // first


def test_a_long_fibonacci_rank_is_a_sum_of_fibonacci_numbers():
    perms = Av("231,312,321").of_length(5000)
    worths = [0, 1]
    while len(worths) <= perms.n:
        worths.append(worths[-2] + worths[-1])
    for seed in range(3):
        perm = perms.random(seed)
        rank = sum(worths[perms.n - i] for i in range(perms.n) if perm[i] == i + 2)
        assert (perms.rank(perm), perms.unrank(rank)) == (rank, perm)


@pytest.mark.parametrize("basis", ["123,321", "1", "12,321", "1234,4321"])
def test_a_finite_class_is_empty_at_once(basis):
    perms = Av(basis).of_length(10**6)
    assert (perms.size, list(perms), perms.to_array().shape) == (0, [], (0, 10**6))
    for call in (lambda: perms.unrank(0), lambda: perms[-1], perms.random, lambda: perms.sample(1)):
        with pytest.raises(IndexError, match="empty"):
            call()
    with pytest.raises(ValueError, match="contains"):
        perms.rank(range(10**6))


def test_sizes_of_a_finite_class():
    assert Av("123,321").counts(7) == [1, 1, 2, 4, 4, 0, 0, 0]


@pytest.mark.parametrize("basis", ["231,2341", "2-31", "2-3-1,23-41"])
def test_a_redundant_basis_gets_the_special_method(basis):
    assert Av(basis).count(5000) == reference.catalan(5000)
