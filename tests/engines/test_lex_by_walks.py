"""Lex and colex order from the insertion automaton."""

import random
from itertools import pairwise

import numpy as np
import pytest

from permrank import Av
from permrank._questions.ranks import Ranks

from helpers import methods, reference
from helpers.contract import check_order
from helpers.methods import METHODS

CLASSICAL = [reference.random_basis(seed) for seed in range(1, 60, 2)]
BASES = ["1", "12", "231", "1324", "2413", "2-41-3,3-14-2", "2-41-3", "3-41-2", "2-14-3"]


def one_direction(index):
    upward = METHODS["upward"]
    return upward._replace(answers={Ranks: lambda *asked: [*upward.offers(*asked)][index:][:1]})


both_ways = pytest.mark.parametrize("method", [*map(one_direction, (0, -1))], ids=["up", "down"])
both_orders = pytest.mark.parametrize("order", ["lex", "colex"])


@both_ways
@both_orders
@pytest.mark.parametrize("basis", BASES)
def test_against_brute_force(basis, order, method):
    for n in (1, 2, 5):
        check_order(methods.sequence(method, basis, n, order), reference.members(basis, n, order))


@both_ways
@pytest.mark.parametrize(
    ("basis", "n"), [*((basis, 11) for basis in BASES[2:] + CLASSICAL), ("1234", 48), ("4321", 30)]
)
def test_against_the_prefix_table(basis, n, method):
    order = ["lex", "colex"][len(basis) % 2]
    ours, theirs = (methods.sequence(each, basis, n, order) for each in (method, "prefix"))
    assert ours.size == theirs.size
    rows = theirs.sample(min(theirs.size, 5), seed=n)
    assert (ours.sample(len(rows), seed=n) == rows).all()
    assert (ours.rank_many(rows) == theirs.rank_many(rows)).all()


@pytest.mark.parametrize(
    ("basis", "perm"),
    [("consecutive:321,mesh:12:20+21+22", "2345671"), ("mesh:12:00+10+20+21+22", "2765431")],
)
def test_a_prefix_that_no_member_has(basis, perm):
    expected = reference.members(basis, 7).index(tuple(map(int, perm)))
    assert methods.sequence("upward", basis, 7).rank(perm) == expected


def test_a_batch_names_a_row_that_is_no_member():
    perms = methods.sequence("upward", "2143", 5)
    with pytest.raises(ValueError, match=r"row 1: .* contains 2143"):
        perms.rank_many(np.array([[1, 2, 3, 4, 5], [2, 1, 4, 3, 5]]))


@both_orders
@pytest.mark.parametrize(
    ("basis", "n"), [("231,4123", 150), ("1243", 45), ("2-41-3,3-14-2", 50), ("1234,2413", 100)]
)
def test_past_the_prefix_table(basis, n, order):
    perms, rng, key = Av(basis).of_length(n, order=order), random.Random(n), reference.ORDERS[order]
    ranks = sorted(rng.randrange(perms.size - 1) for _ in range(3))
    members = [perms.unrank(rank) for rank in [0, *ranks, perms.size - 1]]
    assert all(key(a) < key(b) for a, b in pairwise(members))
    assert all(member in Av(basis) for member in members)
    assert (perms.predecessor(members[0]), perms.successor(members[-1])) == (None, None)
    assert (perms.rank(members[0]), perms.rank(members[-1])) == (0, perms.size - 1)
    assert perms.rank(perms.successor(members[1])) == ranks[0] + 1
    assert list(perms[ranks[1] :][:2]) == [members[2], perms.unrank(ranks[1] + 1)]


def test_the_method_follows_the_work_asked_for():
    def built(work):
        log = []
        work(methods.sequence([methods.logged(m, log) for m in ("prefix", "upward")], 2143, 17))
        return log

    assert built(lambda perms: perms.unrank(10**9)) == ["upward ranks"]
    assert built(lambda perms: perms.sample(10**5, seed=1)) == ["prefix ranks"]
    one_by_one = built(lambda perms: [perms.unrank(10**9 + i) for i in range(20_000)])
    assert one_by_one == ["upward ranks", "prefix ranks"]


def test_the_size_waits_for_no_lex_table():
    log = []
    perms = methods.sequence([methods.logged(name, log) for name in METHODS], "1342,4213", 500)
    assert perms.size > 2**900
    assert log == ["insertion counts"]
