"""Uniformity, and what a seed promises."""

from itertools import permutations
from math import comb, sqrt

import numpy as np
import pytest

from permrank import Av, DyckWords

from helpers import reference
from helpers.sampling import assert_uniform, tuples

ONE_OF_EACH_METHOD = ["", "231", "312", "321", "132", "312,321", "231,321", "231,312", "132,231"]
ONE_OF_EACH_METHOD += ["213,231", "132,312", "231,312,321", "132,321", "1324"]


@pytest.mark.parametrize("basis", ONE_OF_EACH_METHOD)
def test_uniform_by_rank(basis):
    assert_uniform(
        tuples(Av(basis).of_length(5).sample(30_000, seed=1)), reference.members(basis, 5)
    )


@pytest.mark.parametrize("basis", ONE_OF_EACH_METHOD[:-2])
@pytest.mark.parametrize("n", [3, 6])
def test_uniform_by_the_linear_samplers(basis, n):
    """Users meet them only past a word, where no test can see every member."""
    ranker, rows = Av(basis).of_length(n)._span.ranker, np.empty((30_000, n), np.uint8)
    ranker._views[1].sample([1, 2, 3, 4], 0, False, rows, 2)
    assert_uniform(tuples(rows), reference.members(basis, n))


@pytest.mark.parametrize("basis", [*ONE_OF_EACH_METHOD[:-1], "1-23"])
def test_long_samples_have_uniform_ranks(basis):
    perms = Av(basis).of_length(100 if "," in basis else 40)
    ranks = perms.rank_many(perms.sample(1600, seed=2)).tolist()
    assert_uniform([rank * 8 // perms.size for rank in ranks], range(8))


def test_descents_of_long_samples_follow_narayana():
    n, k = 300, 20_000
    rows = Av(231).of_length(n).sample(k, seed=3).astype(int)
    descents = (np.diff(rows) < 0).sum(axis=1)
    for value in range(140, 160):
        chance = comb(n, value) * comb(n, value + 1) // n / reference.catalan(n)
        assert abs((descents == value).sum() - k * chance) < 5 * sqrt(k * chance)


@pytest.mark.parametrize("k", [2, 3])
def test_distinct_samples_are_uniform_in_every_order(k):
    perms, rng = Av(231).of_length(3), np.random.default_rng(4)
    draws = [tuple(tuples(perms.sample(k, seed=rng, replace=False))) for _ in range(3000)]

    assert_uniform(draws, permutations(reference.members("231", 3), k))


def test_slices_are_sampled_uniformly():
    perms = Av(321).of_length(50)
    short = perms[10**20 : 10**20 + 70 : 10]
    assert_uniform(tuples(short.sample(700, seed=5)), list(short))
    assert sorted(tuples(short.sample(7, replace=False))) == list(short)
    long = perms[::-3]
    assert_uniform([r * 4 // long.size for r in long.rank_many(long.sample(400, seed=5))], range(4))


@pytest.mark.parametrize("n", [12, 60])
@pytest.mark.parametrize("replace", [True, False])
def test_a_seed_gives_the_same_rows_however_they_are_drawn(n, replace):
    perms = Av(312).of_length(n)
    rows = perms.sample(30_000, seed=6, replace=replace, threads=1)
    assert (rows == perms.sample(30_000, seed=6, replace=replace, threads=5)).all()
    assert (rows == perms.sample(30_000, seed=np.random.default_rng(6), replace=replace)).all()
    assert (rows[:10] == perms.sample(10, seed=6, replace=replace)).all()
    assert (
        rows == np.concatenate(list(perms._sample_batches(30_000, 999, seed=6, replace=replace)))
    ).all()
    assert perms.random(6) == tuple(rows[0])
    assert replace or len(set(tuples(rows))) == len(rows)
    assert (rows != perms.sample(30_000, seed=7, replace=replace)).any()


def stream(seed, row):
    """The documented stream, written out again: SplitMix64 into xoshiro256++."""
    mask, state = 2**64 - 1, []
    for i, word in enumerate(np.random.PCG64(seed).random_raw(4).tolist()):
        z = (word + (4 * row + i + 1) * 0x9E3779B97F4A7C15) & mask
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 & mask
        z = (z ^ z >> 27) * 0x94D049BB133111EB & mask
        state.append(z ^ z >> 31)
    a, b, c, d = state
    while True:
        total = (a + d) & mask
        yield ((total << 23 | total >> 41) + a) & mask
        c, d, shifted = c ^ a, d ^ b, b << 17 & mask
        a, b, c, d = a ^ d, b ^ c, c ^ shifted, (d << 45 | d >> 19) & mask


def test_seeded_ranks_come_from_the_documented_stream():
    ranks = [next(stream(1, row)) * 429 >> 64 for row in range(50)]
    assert tuples(Av(231).of_length(7).sample(50, seed=1)) == [
        reference.members("231", 7)[r] for r in ranks
    ]


def test_seeded_long_samples_come_from_the_documented_stream():
    n, words = 50, stream(1, 0)
    cycle, ups = "", n
    for left in range(2 * n + 1, 0, -1):
        up = next(words) * left >> 64 < ups
        cycle, ups = cycle + "ab"[up], ups - up
    cut = min(range(2 * n + 1), key=lambda i: 2 * cycle[: i + 1].count("b") - i)
    assert DyckWords(n).random(1) == cycle[cut + 1 :] + cycle[:cut]


def test_no_seed_gives_fresh_draws_and_a_generator_moves_on():
    perms, rng = Av(231).of_length(100), np.random.default_rng(0)
    assert perms.random() != perms.random()
    assert perms.random(rng) != perms.random(rng)


def test_bad_requests():
    perms = Av(231).of_length(3)
    assert perms.sample(0).shape == perms[:0].sample(0).shape == (0, 3)
    with pytest.raises(ValueError, match="6 distinct members from 5"):
        perms.sample(6, replace=False)
    with pytest.raises(ValueError, match="k must be at least 0"):
        perms.sample(-1)
    for seed in (1.5, True, "1"):
        with pytest.raises(TypeError, match="seed"):
            perms.random(seed)
