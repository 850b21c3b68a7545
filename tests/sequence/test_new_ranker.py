"""A ranker in plain Python, in an order that is not lex, gets the whole interface."""

from array import array
from collections import Counter
from math import factorial

import pytest

from permrank._planning.methods import Method
from permrank._planning.offers import Offer
from permrank._questions.ranks import Ranks
from permrank._rankers.contract import Ranker

from helpers.contract import check_like_a_list, check_order
from helpers.methods import sequence


class PlainChanges(Ranker):
    """All permutations, each one exchange of neighbours from the one before."""

    def count(self):
        return factorial(self.n)

    def rank(self, member):
        rank = 0
        for top in range(self.n):
            place = [entry for entry in member if entry <= top].index(top)
            rank = rank * (top + 1) + (place if rank % 2 else top - place)
        return rank

    def unrank(self, rank):
        member = array("I")
        for top in range(self.n):
            before, place = divmod(rank // (self.size // factorial(top + 1)), top + 1)
            member.insert(place if before % 2 else top - place, top)
        return member


def plain_changes(n, work):
    method = Method(
        {Ranks: lambda problem, _: [Offer("plain", lambda: PlainChanges(problem.n), work)]}
    )
    return sequence(method, "", n, "plain changes")


def by_definition(n):
    """The greatest entry sweeps to and fro across each permutation of the others."""
    members = [()]
    for top in range(1, n + 1):
        places = [range(top)[::-1], range(top)]
        members = [(*p[:at], top, *p[at:]) for i, p in enumerate(members) for at in places[i % 2]]
    return members


@pytest.mark.parametrize("work", [0, 10**9], ids=["at once", "lazily"])
@pytest.mark.parametrize("n", range(6))
def test_it_keeps_the_contract(n, work):
    perms, expected = plain_changes(n, work), by_definition(n)
    check_order(perms, expected)
    check_like_a_list(perms, expected)
    assert perms.find(lambda perm: perm == expected[-1]) == (len(expected) - 1, expected[-1])
    fixed_points = Counter(sum(v == i for i, v in enumerate(perm, 1)) for perm in expected)
    assert perms.distribution("fixed_points", workers=2) == fixed_points


def test_its_ranks_may_be_long():
    part = plain_changes(30, 0)[10**30 :: 10**10]
    rows = part.sample(5, seed=1)
    assert (part.unrank_many(part.rank_many(rows)) == rows).all()
    first, second = plain_changes(30, 0)[10**30 :][:2]
    assert sum(a != b for a, b in zip(first, second, strict=True)) == 2
