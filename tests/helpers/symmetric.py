"""The involutions and the centrosymmetric members of a class, from the definitions."""

import random
from functools import cache
from itertools import permutations, product

import numpy as np

from permrank import Av
from permrank._questions.counts import Terms

from helpers import methods, reference
from helpers.contract import check_members

KINDS = ["is_involution", "is_centrosymmetric"]


@cache
def _involutions(indices):
    """Each as its pairs of an index and its image."""
    if not indices:
        return [()]
    least, *others = indices
    return [
        ((least, partner), (partner, least), *rest)
        for partner in indices
        for rest in _involutions(tuple(index for index in others if index != partner))
    ]


@cache
def _all_of_kind(kind, n):
    if kind == "is_involution":
        pairings = _involutions(tuple(range(1, n + 1)))
        return [tuple(image for _, image in sorted(set(pairs))) for pairs in pairings]
    halves = (
        [n + 1 - entry if is_high else entry for entry, is_high in zip(lows, highs, strict=True)]
        for lows in permutations(range(1, n // 2 + 1))
        for highs in product((False, True), repeat=n // 2)
    )
    middle = [n // 2 + 1] * (n % 2)
    return [(*half, *middle, *(n + 1 - entry for entry in reversed(half))) for half in halves]


@cache
def _members(kind, basis, n):
    perms = _all_of_kind(kind, n)
    rows = np.array(perms, np.int8).reshape(len(perms), n)
    for pattern in filter(None, basis.split(",")):
        if pattern.startswith("mesh:"):
            rows = rows[[not reference.contains_mesh(row, pattern) for row in rows.tolist()]]
            continue
        for at in reference.placements(pattern, n):
            rows = rows[~(np.diff(rows[:, at]) > 0).all(axis=1)]
    return list(map(tuple, rows.tolist()))


def members(kind, basis, n, order="lex"):
    return sorted(_members(kind, basis, n), key=reference.order_key(order))


def random_basis(seed):
    rng = random.Random(seed)
    lengths = rng.choices([3, 4, 4, 5, 5, 6, 6, 7, 8], k=rng.randint(1, 3))
    return ",".join("".join(rng.sample("12345678"[:k], k)) for k in lengths)


def check_automata(kind, basis, n):
    """Every count from the automata of this kind, and both of their orders."""
    cls = Av(basis).where(kind)
    sizes = [len(members(kind, basis, length)) for length in range(n + 1)]
    for method in ("symmetric", "frontier"):
        offers = methods.planner(method, cls, n).all_offers(Terms())
        assert {tuple(offer.build()) for offer in offers} == {tuple(sizes)}
        assert all(kind[3:8] in offer.name for offer in offers)
    for order in ("lex", "colex"):
        (perms,) = methods.every_sequence(cls, n, order, ["symmetric"])
        check_members(perms, members(kind, basis, n, order))
