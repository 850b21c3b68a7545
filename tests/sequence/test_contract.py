"""What every ranker promises: the behaviour of a plain list, whatever its order.

Only `reference.members` knows what an order is.
"""

from collections import Counter
from functools import partial
from itertools import pairwise

import numpy as np
import pytest

from permrank import Av, DyckWords
from permrank._questions.counts import Count, Terms
from permrank._questions.moments import Marginals
from permrank._questions.ranks import Ranks
from permrank._questions.samples import Samples

from helpers import methods, reference
from helpers.contract import (
    as_list,
    check_class,
    check_like_a_list,
    check_members,
    check_order,
    check_outsiders,
    check_pickles,
)
from helpers.definitions import value

SHORT_AND_REDUNDANT = ["", "1", "12", "21", "12,21", "12,321", "21,1234", "231,2341", "2-31"]
LONGER = ["1324", "1342", "2413,3142", "123,4321", "231,4123", "25314"]
VINCULAR = ["2-41-3,3-14-2", "consecutive:123", "1-23", "12-34", "consecutive:12", "23-1,1-2-3-4"]


FORMULAS = ["", "231", "312", "321", "312,321", "132,312", "231,312,321", "132,321"]
ROWS = {
    "empty": ["123,321", "1-2,2-1,1-32"],
    "formula": FORMULAS,
    "all-moments": [""],
    "planes": ["1324", "25314", "2413,3142,12345"],
    "frontier": ["231", "21435", "2-41-3"],
    "prefix": ["1324", "2-41-3"],
    "insertion": ["2413,3142", "12-34"],
    "locked": ["1342"],
    "upward": ["2-41-3"],
    "sorted": ["1-23"],
    "separable": ["2413,3142"],
    "separable-lex": ["2413,3142"],
    "baxter": ["2-41-3,3-14-2"],
    "monotone": ["1234", "21354"],
    "box": ["1234,321"],
    "bona": ["2413", "1342"],
    "bona-lex": ["2413", "2431", "1342", "1423", "2314"],
    "links": ["1324", "4231"],
    "subclass": ["2413,3142,3412", "2413,3142,4321"],
    "rational": ["231,4123"],
    "filtered": ["1342"],
    "few-simples": ["2413,3142"],
    "cycle-types": [""],
    "symmetric": ["1342"],
    "longest": [""],
    "derangements": ["231", "312"],
    "marked-subclass": ["2413,3142", "132"],
    "marked-stack": ["1342"],
    "complement": ["321"],
    "rejection": ["2-41-3"],
}
"""For each method, a basis for each kind of ranker that it has."""

NEEDED_STATISTICS = {
    "filtered": "peaks",
    "few-simples": "is_simple",
    "cycle-types": "fixed_points",
    "symmetric": "is_involution",
    "marked-subclass": "fixed_points",
    "marked-stack": "peaks",
    "complement": "occurrences:132",
    "rejection": "peaks",
    "longest": "longest_decreasing_subsequence",
}
"""These methods serve only parts, such as the members for which this is not 0."""


def class_of(name, basis):
    """A class that the method serves, and a function that lists it."""
    if name == "derangements":
        return Av(basis).where(fixed_points=0), lambda *shape: [
            perm for perm in reference.members(basis, *shape) if not value("fixed_points", perm)
        ]
    if (statistic := NEEDED_STATISTICS.get(name)) is None:
        return Av(basis), partial(reference.members, basis)
    return Av(basis).where(f"{statistic}>=1"), lambda *shape: [
        perm for perm in reference.members(basis, *shape) if value(statistic, perm)
    ]


@pytest.mark.parametrize("name", methods.METHODS)
def test_every_offer_of_a_method(name):
    method, n = methods.METHODS[name]._replace(shortest=0), 9 if name == "few-simples" else 6
    for basis in ROWS[name]:
        cls, members_of = class_of(name, basis)
        planner, members = methods.planner(method, cls, n), members_of(n)
        sizes = [len(members_of(length)) for length in range(n + 1)]
        checked = 0
        for offer in planner.all_offers(Count()):
            assert list(offer.build()) == sizes[-1:], (basis, str(offer))
            checked += 1
        for offer in planner.all_offers(Terms()):
            assert list(offer.build()) == sizes, (basis, str(offer))
        for offer in planner.all_offers(Samples()):
            offer.build().sample_into(rows := np.empty((30, n), np.uint8), [1] * 4, range(30), 1, 1)
            assert set(as_list(rows)) <= set(members), (basis, str(offer))
            checked += 1
        for offer in planner.all_offers(Marginals()):
            points = [[sum(p[i] == j + 1 for p in members) for j in range(n)] for i in range(n)]
            assert offer.build() == points, (basis, str(offer))
            checked += 1
        descents = Counter((sum(a > b for a, b in pairwise(perm)),) for perm in members)
        for tally in methods.tallies(method, cls, n, ["descents"]):
            assert tally == descents, basis
        for order in reference.ORDERS:
            for perms in methods.every_sequence(cls, n, order, [name]):
                check_members(perms, members_of(n, order))
                checked += 1
        assert checked, f"{name} makes no offer for {basis}"


@pytest.mark.parametrize(
    ("name", "basis", "order"),
    [
        (name, basis, order)
        for name, bases in ROWS.items()
        for basis in bases
        for order in ("lex", "colex", "insertion-down")[: 1 if name == "bona-lex" else 3]
        if methods.planner(name, class_of(name, basis)[0], 5).offers(Ranks(order))
    ],
)
def test_each_kind_of_ranker_behaves_like_a_list(name, basis, order):
    cls, members_of = class_of(name, basis)
    perms, expected = methods.sequence(name, cls, 5, order), members_of(5, order)
    check_order(perms, expected)
    check_like_a_list(perms, expected)
    check_pickles(perms, expected)
    check_outsiders(perms, expected)
    zero_based = methods.sequence(name, cls, 5, order, zero_based=True)
    check_order(zero_based, [tuple(entry - 1 for entry in perm) for perm in expected])
    for n in (1, 2, 7) if name != "empty" else ():
        check_order(cls.of_length(n, order=order), members_of(n, order))


@pytest.mark.parametrize("order", ["lex", "colex"])
@pytest.mark.parametrize(
    "basis", reference.SETS_OF_THREES + SHORT_AND_REDUNDANT + LONGER + VINCULAR
)
def test_class(basis, order):
    check_class(basis, order, 8)


@pytest.mark.parametrize("order", ["lex", "colex"])
@pytest.mark.parametrize("basis", [reference.random_basis(seed) for seed in range(30)])
def test_random_basis(basis, order):
    check_class(basis, order, 7)


SOME = ["", "1", "12", "231", "132,321", *LONGER, *VINCULAR]


@pytest.mark.parametrize("order", list(reference.ORDERS)[2:])
@pytest.mark.parametrize("basis", [*SOME, *map(reference.random_basis, range(12))])
def test_insertion_orders(basis, order):
    check_class(basis, order, 6)


@pytest.mark.parametrize("letters", ["ba", "()", "UD", "10", "↗↘"])
def test_dyck_words(letters):
    for n in range(9):
        expected = [w.translate(str.maketrans("ba", letters)) for w in reference.dyck_words(n)]
        check_order(DyckWords(n, letters=letters), expected)
        if n in (0, 1, 5):
            check_like_a_list(DyckWords(n, letters=letters), expected)
            check_pickles(DyckWords(n, letters=letters), expected)


@pytest.mark.parametrize("order", ["lex", "colex"])
@pytest.mark.parametrize("basis", reference.SETS_OF_THREES)
def test_listing_by_copied_blocks(basis, order):
    """Blocks are copied only past length 8, and only once one of their kind has been seen."""
    expected = reference.members(basis, 10, order)
    perms = Av(basis).of_length(10, order=order)
    for _ in range(2):
        assert as_list(perms.to_array()) == expected
        assert as_list(perms[::-1].to_array()) == expected[::-1]
        assert [perm for batch in perms.batches(45) for perm in as_list(batch)] == expected
