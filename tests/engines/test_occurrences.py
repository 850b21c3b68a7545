"""Parts with a given number of occurrences, against brute force and published formulas."""

import random
from collections import Counter
from itertools import product
from math import comb, factorial

import pytest

from permrank import Av, LimitError
from permrank._engines.tallies import TallyOffer
from permrank._questions.counts import Count
from permrank._questions.tallies import Tallies

from helpers import methods, reference
from helpers.definitions import value
from helpers.parts import check_part, patterns, random_bounds


def counts(method, part, n):
    return [next(iter(o.build())) for o in methods.planner(method, part, n).all_offers(Count())]


@pytest.mark.parametrize("k", [1, 2, 3, 4])
def test_every_short_pattern_in_every_direction(k):
    for pattern in patterns(k) if k < 4 else random.Random(4).sample(list(patterns(4)), 40):
        name = f"occurrences:{pattern}"
        tally = Counter(value(name, perm) for perm in reference.members("", 6))
        for method in methods.TABLES:
            tables = methods.tallies(method, "", 6, [name])
            assert tables
            assert all(table == {(r,): count for r, count in tally.items()} for table in tables)
            for r in (1, 2) if k > 1 else (6,):
                assert set(counts(method, Av().where(f"{name}={r}"), 6)) == {tally[r]}


@pytest.mark.parametrize("pattern", ["2413", "2-41-3", "13-2-4", "25314", "3-1-45-2", "153426"])
def test_longer_patterns_with_a_basis(pattern):
    name = f"occurrences:{pattern}"
    check_part("4321", {name: range(1, 3)}, 7, orders=["lex"], tallied=(name,))


@pytest.mark.parametrize("seed", range(25))
def test_several_patterns_and_other_conditions(seed):
    rng = random.Random(seed)
    basis = reference.random_basis(700 + seed) if seed % 2 else ""
    perm = rng.choice(reference.members(basis, 6) or reference.members("", 6))
    names = [f"occurrences:{rng.choice(list(patterns(k)))}" for k in rng.choices((2, 3, 4), k=2)]
    names += rng.sample(["descents", "inversions", "is_simple", "fixed_points"], seed % 3)
    orders = rng.sample(list(reference.ORDERS), 2)
    check_part(basis, random_bounds(rng, names, perm), 6, orders, (names[0],))


def test_a_pattern_of_adjacent_values_is_read_in_the_inverse():
    name = "occurrences:mesh:132:01+11+21+31"
    assert len(counts("insertion", Av().where(f"{name}=2"), 6)) == 2
    check_part("", {name: range(2, 3)}, 6)


def test_formulas_at_length():
    n = 50  # Rows are then longer than a vector.
    noonan, bona = 3 * comb(2 * n, n + 3) // n, comb(2 * n - 3, n - 3)
    assert Av().where("occurrences:123=1").count(n) == noonan
    assert Av().where("occurrences:132=1").count(n) == bona
    assert Av().where("occurrences:2-13=1").count(20) == comb(40, 17)  # Claesson and Mansour
    assert set(counts("prefix", Av().where("occurrences:321=1"), 20)) == {3 * comb(40, 23) // 20}


def test_prices_past_one_byte():
    """In a member of this class, the occurrences of 123 follow from the sizes of its layers."""
    n, tally = 18, Counter()
    for cuts in product((0, 1), repeat=n - 1):
        one = two = three = 0
        for size in map(len, "".join("|x" if cut else "x" for cut in (0, *cuts)).split("|")):
            one, two, three = one + size, two + one * size, three + two * size
        tally[three] += 1
    layered = Av("231,312")
    for method in methods.TABLES:
        table = methods.planner(method, layered, n).all_offers(
            Tallies((Av().where("occurrences:123=1")._conditions[0].quantity,))
        )[0]
        assert isinstance(table, TallyOffer)
        assert table.build() == {(r,): count for r, count in tally.items()}
    expected = sum(count for r, count in tally.items() if 200 <= r <= 300)
    assert set(counts("insertion", layered.where("occurrences:123=200..300"), n)) == {expected}


def test_a_consecutive_pattern_has_a_whole_distribution_at_length():
    n = 25
    table = Av().of_length(n).distribution("occurrences:consecutive:1342")
    assert sum(table.values()) == factorial(n)
    assert sum(r * count for r, count in table.items()) == (n - 3) * factorial(n) // 24
    assert table[0] == Av("consecutive:1342").count(n)


def test_what_cannot_fit_is_refused():
    with pytest.raises(LimitError, match="lengths up to about"):
        Av().where("occurrences:1324=1").count(60, max_memory=2**20)
