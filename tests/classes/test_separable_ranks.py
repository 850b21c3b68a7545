"""Lex and colex ranks of separable permutations, from the stack of blocks."""

import random
import re

import pytest

from permrank import Av, LimitError

from helpers import reference
from helpers.contract import check_like_a_list, check_order
from helpers.methods import logged, sequence

SEPARABLE = "2413,3142"

both_orders = pytest.mark.parametrize("order", ["lex", "colex"])


@both_orders
def test_it_agrees_with_brute_force(order):
    for n in range(4, 8):
        perms = sequence("separable-lex", SEPARABLE, n, order)
        expected = reference.members(SEPARABLE, n, order)
        assert list(map(perms.unrank, range(perms.size))) == expected
        assert list(map(perms.rank, expected)) == list(range(len(expected)))
    perms = sequence("separable-lex", SEPARABLE, 5, order)
    check_order(perms, reference.members(SEPARABLE, 5, order))
    check_like_a_list(perms, reference.members(SEPARABLE, 5, order))


@both_orders
def test_it_agrees_with_the_prefix_table(order):
    perms, table = (
        sequence(method, SEPARABLE, 15, order) for method in ("separable-lex", "prefix")
    )
    rows = table.sample(300, seed=1)
    assert (perms.sample(300, seed=1) == rows).all()
    assert (perms.rank_many(rows) == table.rank_many(rows)).all()


@both_orders
def test_long_members_come_in_order(order):
    n, rng = 150, random.Random(2)
    perms = Av(SEPARABLE).of_length(n, order=order)
    key = reference.order_key(order)
    near_the_start = [rng.getrandbits(bits) for bits in (20, 100, 300)]
    ranks = sorted([*near_the_start, *(rng.randrange(perms.size - 1) for _ in range(8))])
    members = list(map(perms.unrank, ranks))
    assert members == sorted(members, key=key)
    assert list(map(perms.rank, members)) == ranks
    assert list(map(perms.successor, members)) == [perms.unrank(rank + 1) for rank in ranks]
    ends = sorted([tuple(range(1, n + 1)), tuple(range(n, 0, -1))], key=key)
    assert list(map(perms.rank, ends)) == [0, perms.size - 1]
    assert list(map(tuple, perms.unrank_many([0, perms.size - 1]).tolist())) == ends


def test_deep_stacks_and_blocks_that_grow_on_both_sides():
    perms = Av(SEPARABLE).of_length(61)
    deep = (*range(2, 61, 2), *range(61, 0, -2))
    spiral = (1, *(31 + (i + 1) // 2 * (-1) ** i for i in range(59)), 61)
    for member in (deep, spiral):
        rank = perms.rank(member)
        assert perms.unrank(rank) == member
        assert perms.unrank(rank + 1) == perms.successor(member)


def test_the_table_is_built_only_for_many_calls():
    stack, table = [], []
    perms = sequence([logged("prefix", table), logged("separable-lex", stack)], SEPARABLE, 15)
    member = perms.unrank(10**8)
    assert (stack, table) == (["separable-lex ranks"], [])
    assert tuple(perms.unrank_many([10**8] * 20_000)[-1]) == member
    assert (stack, table) == (["separable-lex ranks"], ["prefix ranks"])


@pytest.mark.parametrize("basis", [SEPARABLE, "2413", "1342", "1423", "2314"])
def test_formulas_for_prefixes_keep_to_max_memory(basis):
    def unrank(n):
        return sequence(["separable-lex", "bona-lex"], basis, n, max_memory=2**20).unrank(10**6)

    with pytest.raises(LimitError, match="max_memory") as refusal:
        unrank(1000)
    fits = int(re.search(r"up to about (\d+) fit", str(refusal.value))[1])
    assert len(unrank(fits)) == fits
    with pytest.raises(LimitError, match="max_memory"):
        unrank(fits + 1)
