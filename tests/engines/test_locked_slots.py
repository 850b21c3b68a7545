"""The insertion automaton with a stack."""

import random
from itertools import pairwise

import numpy as np
import pytest

from permrank import Av, _native
from permrank._engines.automata.declaration import DIRECTIONS
from permrank._engines.automata.images import rules_of
from permrank._planning.builder import Allowance
from permrank._questions.samples import Samples

from helpers import methods, reference
from helpers.contract import check_order
from helpers.published import PUBLISHED, schroeder
from helpers.sampling import assert_uniform, tuples

CLASSICAL = [
    ",".join("".join(rng.sample("12345"[:k], k)) for k in (rng.randint(3, 4), 4, rng.randint(4, 5)))
    for rng in map(random.Random, range(30))
]
CLASSICAL += ["23451,42153,21435"]
BASES = ["231", "1342", "1324", "1324,4231", "1342,1423", "12453", "2413,3142", "123,4321"]


def draw(offer, n, k):
    rows = np.empty((k, n), np.uint8)
    offer.build().sample_into(rows, [1, 2, 3, n], range(k), 1, 2)
    return rows


def samplers(basis, n):
    return methods.planner("locked", basis, n).all_offers(Samples())


@pytest.mark.parametrize("order", DIRECTIONS)
@pytest.mark.parametrize("basis", ["1", "12", "231", "1342"])
def test_against_brute_force(basis, order):
    for n in (1, 2, 6):
        check_order(methods.sequence("locked", basis, n, order), reference.members(basis, n, order))


@pytest.mark.parametrize("basis", BASES + CLASSICAL)
def test_against_the_plain_automaton(basis):
    n = 10 if len(basis) < 17 else 8
    assert (
        methods.planner("locked", basis, n).sizes()
        == methods.planner("insertion", basis, n).sizes()
    )
    for order in DIRECTIONS:
        ours, plain = (methods.sequence(name, basis, n, order) for name in ("locked", "insertion"))
        assert ours.size == plain.size
        rows = plain.sample(min(plain.size, 20), seed=1)
        assert (ours.sample(len(rows), seed=1) == rows).all()
        assert (ours.rank_many(rows) == plain.rank_many(rows)).all()


def test_a_batch_names_a_row_that_is_no_member():
    perms = methods.sequence("locked", "1342", 5, "insertion-right")
    for perm in set(reference.members("", 5)) - set(reference.members("1342", 5)):
        with pytest.raises(ValueError, match=r"row 0: .* contains 1342"):
            perms.rank_many(np.array([perm]))


def test_large_counts():
    assert (
        methods.planner("locked", "1342", 70).sizes() == methods.planner("bona", "1342", 70).sizes()
    )
    assert methods.planner("locked", "1342,1423", 40).size() == schroeder(39)  # Kremer
    assert methods.planner("locked", "231", 500).size() == reference.catalan(500)
    sequence, n, count = PUBLISHED["1324,4231"]
    assert methods.planner("locked", "1324,4231", n).size() == count, sequence


@pytest.mark.parametrize(
    ("basis", "pairs"), [("231", 7), ("1342", 424), ("1324,4231", 2263), ("12453", 6702)]
)
def test_nodes_merge(basis, pairs):
    rules = rules_of(Av(basis)._basis, foresight=True)
    assert _native.pair_graph(rules, [], 24, 2**30, Allowance(1)).pairs <= pairs


@pytest.mark.parametrize("basis", ["231", "1342", "2413", "1324,4231"])
def test_every_sampler_is_uniform(basis):
    for offer in samplers(basis, 6)[::3]:
        assert_uniform(tuples(draw(offer, 6, 8000)), reference.members(basis, 6))


def test_samples_have_uniform_ranks():
    perms = methods.sequence("insertion", "1342", 18, "insertion-up")
    ranks = perms.rank_many(draw(samplers("1342", 18)[0], 18, 3000)).tolist()
    assert_uniform([rank * 30 // perms.size for rank in ranks], range(30))


def test_there_is_no_sample_of_an_empty_class():
    with pytest.raises(IndexError, match="empty"):
        draw(samplers("123,321", 6)[0], 6, 1)


@pytest.mark.parametrize("basis", ["1342", "4213"])
def test_long_samples_are_members(basis):
    assert all(row in Av(basis) for row in methods.sequence("locked", basis, 70).sample(20))


def test_long_ranks_are_in_order():
    perms = Av(1342).of_length(60, order="any")
    ranks = [0, *(perms.size * i // 7 for i in range(1, 7)), perms.size - 1]
    members = list(map(perms.unrank, ranks))
    assert all(a < b for a, b in pairwise(map(reference.ORDERS[perms.order], members)))
    assert all(member in Av(1342) for member in members)
    assert list(map(perms.rank, members)) == ranks
