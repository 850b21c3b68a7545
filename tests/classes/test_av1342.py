"""Av(1342) and Av(2413), in every symmetry: samples from planar maps, and lex ranks."""

import random
from array import array
from collections import Counter
from itertools import product

import pytest

from permrank import Av
from permrank._native import BonaSampler
from permrank._questions.ranks import AnyRanks, Ranks
from permrank._questions.samples import Samples

from helpers import reference
from helpers.methods import planner, sequence
from helpers.sampling import BONA_FOURS, assert_uniform, draw, tuples

FORMULAS = ["2413", "2431", "1342", "1423", "2314"]
"""One pattern for each formula. Complements give the others."""


@pytest.mark.parametrize("basis", ["2431", "2413"])
def test_the_inputs_of_an_attempt_give_each_member_equally_often(basis):
    for n in range(1, 8):
        sampler, row, found = BonaSampler(n, basis == "2413"), array("I", [0] * n), Counter()
        trees = [bytes(letter == "b" for letter in word) for word in reference.dyck_words(n)]
        for choices in product(trees, range(2**n), range(3)):
            if sampler.attempt(*choices, row):
                found[tuple(entry + 1 for entry in row)] += 1
        assert found == dict.fromkeys(reference.members(basis, n), 2 * (n + 2))


def test_an_attempt_checks_its_choices():
    for tree, colour in ((b"\0\1", 0), (b"\1\1", 0), (b"\1\0", 3)):
        with pytest.raises(ValueError, match="not the choices"):
            BonaSampler(1, False).attempt(tree, 0, colour, array("I", [0]))


@pytest.mark.parametrize("basis", BONA_FOURS)
def test_short_samples_are_uniform(basis):
    assert_uniform(tuples(draw("bona", basis, 5, range(20_000))), reference.members(basis, 5))


@pytest.mark.parametrize("basis", ["1342", "3142"])
def test_middling_samples_have_uniform_ranks(basis):
    perms = sequence("prefix", basis, 16)
    ranks = perms.rank_many(draw("bona", basis, 16, range(20_000))).tolist()
    assert_uniform([rank * 50 // perms.size for rank in ranks], range(50))


def test_samples_past_one_word_of_signs_have_uniform_ranks():
    perms = sequence("bona-lex", "1342", 70)
    ranks = map(perms.rank, draw("bona", "1342", 70, range(200)))
    assert_uniform([rank * 8 // perms.size for rank in ranks], range(8))


@pytest.mark.parametrize("basis", ["1342", "3241", "2413"])
def test_long_samples_are_members_for_any_threads(basis):
    perms = Av(basis).of_length(2001, order="any")
    rows = perms.sample(4, seed=1, threads=1)
    assert (rows == perms.sample(4, seed=1, threads=2)).all()
    assert all(row in perms for row in rows)
    assert len(set(tuples(rows))) == 4


@pytest.mark.parametrize("basis", FORMULAS)
def test_ranks_agree_with_brute_force(basis):
    perms, expected = sequence("bona-lex", basis, 7), reference.members(basis, 7)
    assert list(map(perms.unrank, range(0, perms.size, 3))) == expected[::3]
    assert list(map(perms.rank, expected[1::3])) == list(range(1, len(expected), 3))


@pytest.mark.parametrize("order", ["lex", "colex"])
@pytest.mark.parametrize("basis", BONA_FOURS)
def test_ranks_and_seeds_agree_with_the_prefix_table(basis, order):
    perms, table = (sequence(method, basis, 15, order) for method in ("bona-lex", "prefix"))
    rows = table.sample(20, seed=1)
    assert (perms.sample(20, seed=1) == rows).all()
    assert (perms.rank_many(rows) == table.rank_many(rows)).all()


@pytest.mark.parametrize("basis", FORMULAS)
def test_long_members_follow_each_other_as_stepping_says(basis):
    n, rng = 30 if basis == "1423" else 60, random.Random(basis)
    perms, stepped = sequence("bona-lex", basis, n), sequence("prefix", basis, n)
    assert perms.size == Av(basis).count(n)
    for rank in (0, rng.getrandbits(40), rng.randrange(perms.size), perms.size - 2):
        member = perms.unrank(rank)
        assert perms.rank(member) == rank
        assert perms.unrank(rank + 1) == stepped.successor(member)
    assert perms.unrank(perms.size - 1) == stepped[-1]


def test_no_other_class_or_order_is_ranked():
    for cls in (Av("1324"), Av("1342,4213"), Av("1-34-2"), Av("1342").where("peaks=2")):
        assert not planner("bona-lex", cls, 9).offers(AnyRanks())
        assert not planner("bona", cls, 9).all_offers(Samples())
    assert not planner("bona-lex", "1342", 9).offers(Ranks("insertion-up"))
