"""Parts of a class by brute force, and checks of every method against them."""

from collections import Counter
from itertools import permutations, product

from permrank import Av
from permrank._questions.counts import Count

from helpers import methods, reference
from helpers.contract import check_members
from helpers.definitions import value

SERVING = [name for name, method in methods.METHODS.items() if method.takes_conditions]


ACROSS = ["rightwards", "leftwards"]
EVERY_WAY = [*ACROSS, "upwards", "downwards"]
FEWER_WAYS = {
    "major_index": ACROSS,
    "first_entry": ["rightwards", "upwards", "downwards"],
    "last_entry": ["leftwards", "upwards", "downwards"],
    "position_of_max": [*ACROSS, "downwards"],
    "position_of_min": [*ACROSS, "upwards"],
    "is_centrosymmetric": [],
}


def ways_to_read(*names):
    """The directions in which the prefix automaton can follow all these statistics."""

    def ways(name):
        is_vincular = name.startswith("occurrences:") and ("-" in name or "consecutive" in name)
        return [] if "mesh" in name else ACROSS if is_vincular else FEWER_WAYS.get(name, EVERY_WAY)

    return [way for way in EVERY_WAY if all(way in ways(name) for name in names)]


def members(basis, bounds, n, order="lex"):
    return [
        perm
        for perm in reference.members(basis, n, order)
        if all(value(name, perm) in allowed for name, allowed in bounds.items())
    ]


def check_part(basis, bounds, n, orders=reference.ORDERS, tallied=("descents",)):
    """Every offer of every method that takes conditions."""
    cls = Av(basis).where(**bounds)
    sizes = [len(members(basis, bounds, length)) for length in range(n + 1)]
    assert cls.counts(n) == sizes
    tally = Counter(tuple(value(s, perm) for s in tallied) for perm in members(basis, bounds, n))
    assert cls.of_length(n).distribution(tallied) == tally
    planners = [methods.planner(name, cls, n) for name in SERVING]
    offers = [offer for planner in planners for offer in planner.all_offers(Count())]
    assert {tuple(offer.build()) for offer in offers} == {(sizes[-1],)}
    assert {tuple(each) for p in planners for each in p.sizes_by_each_offer()} == {tuple(sizes)}
    tables = [table for name in SERVING for table in methods.tallies(name, cls, n, tallied)]
    assert tables or not ways_to_read(*bounds, *tallied) or planners[0].problem.longest == -1
    assert all(table == tally for table in tables)
    for order in orders:
        expected = members(basis, bounds, n, order)
        forced = list(methods.every_sequence(cls, n, order, SERVING))
        assert forced
        for perms in (cls.of_length(n, order=order), *forced):
            check_members(perms, expected)
    assert [p for p in reference.members("", n) if p in cls] == members(basis, bounds, n)


def random_bounds(rng, names, perm):
    """Bounds that the permutation meets."""
    bounds = {}
    for name in names:
        middle = value(name, perm)
        below, above = rng.choice([(0, 0), (0, 0), (1, 1), (99, 0), (0, 99)])
        is_property = name.startswith("is_")
        bounds[name] = (
            range(middle, middle + 1) if is_property else range(middle - below, middle + above + 1)
        )
    return bounds


def spelt(entries, bonds):
    return "".join(str(e) + ("" if bond else "-") for e, bond in zip(entries, bonds, strict=False))


def patterns(k):
    """Every classical, vincular and consecutive pattern."""
    for entries, bonds in product(permutations(range(1, k + 1)), product((0, 1), repeat=k - 1)):
        yield "consecutive:" * all(bonds) + spelt(entries, (*bonds, 1))
