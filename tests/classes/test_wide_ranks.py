"""Native ranks of several words, wherever their number of words changes and where they end."""

import random

import numpy as np
import pytest

from permrank import Av

from helpers import methods, reference

LONGEST = {"": 1024, "231": 1024, "312": 1024, "321": 1024, "132,312": 512, "231,312,321": 2048}
LONGEST |= dict.fromkeys(["312,321", "231,321", "231,312", "132,231", "213,231"], 2048)


def edge_lengths(basis):
    longest = LONGEST[basis]
    words = [(size.bit_length() + 63) // 64 for size in Av(basis).counts(longest)]
    wider = [n for n in range(1, longest + 1) if words[n] > words[n - 1]]
    return sorted({*wider, *(n - 1 for n in wider), 512, 513, longest, longest + 1})


def edge_ranks(size, rng):
    word = 1 << (size.bit_length() - 1) // 64 * 64
    ranks = {0, 1, word - 1, word, size // 2 - 1, size // 2, size - 1, rng.randrange(size)}
    return sorted(rank for rank in ranks if rank < size)


@pytest.mark.parametrize("basis", LONGEST)
def test_against_the_long_path(basis):
    for n in edge_lengths(basis):
        perms = Av(basis).of_length(n, zero_based=True)
        ranker, ranks = perms._span.ranker, edge_ranks(perms.size, random.Random(n))
        assert (ranker.shortcuts(0) is None) == (n > LONGEST[basis])
        assert perms.size == ranker.count()
        expected = [ranker.unrank_image(rank).tolist() for rank in ranks]
        assert perms.unrank_many(ranks).tolist() == expected
        assert perms.rank_many(np.array(expected)).tolist() == ranks
        assert list(perms.unrank(ranks[-2])) == expected[-2]
        assert perms.rank(expected[-2]) == ranks[-2]
        with pytest.raises(IndexError, match="out of range"):
            perms.unrank(perms.size)


@pytest.mark.parametrize("pattern", reference.THREES)
def test_threads_and_slices_against_the_reference(pattern):
    perms, rng = Av(pattern).of_length(150, order="colex"), random.Random(1)
    ranks = [rng.randrange(perms.size) for _ in range(700)]
    rows = perms.unrank_many(ranks, threads=2)
    assert [reference.catalan_rank(pattern, row, "colex") for row in rows[::50]] == ranks[::50]
    assert perms.rank_many(rows, threads=2).tolist() == ranks
    for step in (2, -4, 5, 2**70):
        wanted = range(ranks[0], ranks[0] + 40 * step, step)
        listed = perms[wanted.start : wanted.stop : step].to_array()
        assert perms.rank_many(listed).tolist() == list(wanted)


@pytest.mark.parametrize("basis", [basis for basis in LONGEST if basis])
def test_a_batch_names_its_first_non_member(basis):
    cls, rng = Av(basis), random.Random(2)
    for n in (70, 93, 200):
        perms = cls.of_length(n)
        for seed in range(60):
            rows = perms.sample(3, seed=seed)
            i = rng.randrange(n - 1)
            j = rng.choice([i + 1, rng.randrange(n)])
            rows[1, [i, j]] = rows[1, [j, i]]
            if rows[1] in cls:
                assert np.array_equal(perms.unrank_many(perms.rank_many(rows)), rows)
                continue
            with pytest.raises(ValueError, match=r"row 1: .*contains"):
                perms.rank_many(rows)


@pytest.mark.parametrize("pattern", ["123", "321", "312"])
def test_a_table_searched_from_either_end(pattern):
    perms, rng = methods.sequence("prefix", pattern, 72), random.Random(3)
    ranks = edge_ranks(perms.size, rng) + [rng.randrange(perms.size) for _ in range(70)]
    rows = perms.unrank_many(ranks)
    assert [reference.catalan_rank(pattern, row) for row in rows] == ranks
    assert perms.rank_many(rows).tolist() == ranks


@pytest.mark.parametrize(
    ("method", "basis", "n", "order"),
    [
        ("prefix", "321", 110, "lex"),
        ("prefix", "231", 110, "colex"),
        ("insertion", "1234,1243", 130, "insertion-down"),
        ("insertion", "213", 110, "insertion-up"),
        ("insertion", "321,3412", 150, "insertion-right"),
    ],
)
def test_ranks_at_every_distance_from_a_boundary(method, basis, n, order):
    """There the leading bytes of a rank do not settle the move."""
    perms, rng = methods.sequence(method, basis, n, order), random.Random(n)
    key = reference.order_key(order)
    for depth in (2, n // 3):
        inside = rng.randrange(perms.size // 2, perms.size)
        prefix, first = key(perms[inside])[:depth], inside
        for bit in reversed(range(inside.bit_length())):
            if first >> bit and key(perms[first - 2**bit])[:depth] == prefix:
                first -= 2**bit
        assert not first or key(perms[first - 1])[:depth] < prefix
        near = {first + sign * 2**bit for bit in range(first.bit_length()) for sign in (-1, 1)}
        ranks = sorted(rank for rank in near | {first} if rank < perms.size)
        assert perms.rank_many(perms.unrank_many(ranks)).tolist() == ranks
