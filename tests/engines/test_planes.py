"""Bit planes for patterns of three to six entries."""

import random

import pytest

from permrank import Av
from permrank._questions.counts import Terms

from helpers import methods, reference
from helpers.contract import check_members


def random_basis(seed, lengths):
    rng = random.Random(seed)
    return ",".join("".join(rng.sample("123456"[:k], k)) for k in lengths)


MIXES = [(6,), (6,), (6, 6), (6, 5), (6, 4), (6, 3), (6, 6, 5, 4), (5, 3), (3,), (3, 3, 4)]
BASES = [random_basis(seed, MIXES[seed % len(MIXES)]) for seed in range(60)]


def every_count(method, basis, n, name):
    offers = methods.planner(method, basis, n).all_offers(Terms())
    assert all(name in offer.name for offer in offers)
    return {tuple(offer.build()) for offer in offers}


@pytest.mark.parametrize("basis", BASES[:12])
def test_against_brute_force(basis):
    sizes = tuple(len(reference.members(basis, n)) for n in range(8))
    for method in ("planes", "frontier"):
        assert every_count(method, basis, 7, "planes") == {sizes}
    order = list(reference.ORDERS)[2 + BASES.index(basis) % 4]
    check_members(methods.sequence("planes", basis, 7, order), reference.members(basis, 7, order))


@pytest.mark.parametrize("basis", BASES)
def test_against_threats_where_patterns_overlap(basis):
    expected = tuple(methods.planner("insertion", basis, 11).sizes())
    for method in ("planes", "frontier"):
        assert every_count(method, basis, 11, "planes") == {expected}


def test_published_counts_of_length_six():
    """A047890 is Gessel's, and Backelin, West and Xin show that the other patterns match it."""
    for basis in ("123456", "213465", "432156"):
        assert (
            methods.planner("frontier", basis, 14).size()
            == methods.planner("monotone", "123456", 14).size()
        )


def test_all_sixteen_slots():
    """The members of length 32 with the most slots alternate low and high values."""
    cls = Av("321,456123")
    assert (
        methods.planner("frontier", cls, 32).size() == methods.planner("insertion", cls, 32).size()
    )
