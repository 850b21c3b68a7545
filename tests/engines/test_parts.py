"""Parts of a class, from each method, against brute force and published counts."""

import random
from math import comb

import numpy as np
import pytest

from permrank import Av, LimitError
from permrank._notation.statistics import read_statistic
from permrank._planning.builder import Allowance
from permrank._questions.counts import Count
from permrank._questions.ranks import Steps
from permrank._questions.samples import AnySamples
from permrank._questions.tallies import Tallies

from helpers import methods, reference
from helpers.data import load_data
from helpers.definitions import STATISTICS, value
from helpers.parts import SERVING, check_part, members, random_bounds, ways_to_read
from helpers.published import times

PUBLISHED = load_data("published_parts")


NEED_VALUES = {"inversions", "major_index", "excedances", "fixed_points", "cycles", "is_involution"}
NEED_VALUES |= {"displacement", "crossings", "nestings", "is_even"}
"""A gap of unused values does not show these, so only the prefix automaton reads them."""


@pytest.mark.parametrize(
    "name", [*STATISTICS, "occurrences:132", "occurrences:1-32", "occurrences:mesh:12:00+11"]
)
def test_which_directions_read_a_statistic(name):
    """No two images of this basis are complementary, so no direction is left out as a twin."""
    ways = ways_to_read(name)
    for method, expected in (("prefix", ways), ("insertion", [] if name in NEED_VALUES else ways)):
        planner = methods.planner(method, "1342", 7)
        offers = planner.all_offers(Tallies((read_statistic(name),)))
        assert [offer.direction for offer in offers] == expected


@pytest.mark.parametrize("name", STATISTICS)
def test_each_statistic_in_each_direction(name):
    basis, n = "2-4-1-3,1-2-3-54", 6
    values = sorted({value(name, perm) for perm in reference.members(basis, n)})
    check_part(basis, {name: range(values[len(values) // 2], values[len(values) // 2] + 1)}, n)
    for allowed in (range(values[0] + 1), range(values[-1], 99), range(1, 3)):
        check_part("1342", {name: allowed}, n, orders=(), tallied=(name, "peaks"))


@pytest.mark.parametrize("seed", range(40))
def test_random_parts(seed):
    rng = random.Random(seed)
    basis = (reference.random_mesh_basis if seed % 4 == 0 else reference.random_basis)(900 + seed)
    n = rng.choice([1, 2, 5, 6, 6])
    perm = rng.choice(reference.members(basis, n) or reference.members("", n))
    names = rng.sample([*STATISTICS, "occurrences:mesh:12:00+11"], rng.randint(1, 3))
    orders = rng.sample(list(reference.ORDERS), 2)
    check_part(basis, random_bounds(rng, names, perm), n, orders, (rng.choice(list(STATISTICS)),))


@pytest.mark.parametrize("n", [0, 1, 2])
def test_the_shortest_lengths(n):
    for name in STATISTICS:
        for wanted in (0, 1):
            expected = members("", {name: [wanted]}, n)
            assert list(Av().where(**{name: wanted}).of_length(n)) == expected


@pytest.mark.parametrize("row", PUBLISHED, ids=lambda row: f"{row['basis']} {row['where']}")
def test_published_counts(row):
    is_hard = any(text.startswith("occ") or text == "is_involution" for text in row["where"])
    counts = dict(
        zip(range(row["first"], 12 if is_hard else 15, row["step"]), row["counts"], strict=False)
    )
    found = Av(row["basis"]).where(*row["where"]).counts(max(counts))
    assert {n: found[n] for n in counts} == counts


def test_classical_numbers_at_length():
    n, k = 80, 30
    assert Av(231).where(descents=k).count(n) == comb(n, k) * comb(n, k + 1) // n  # Narayana
    eulerian = sum((-1) ** j * comb(n + 1, j) * (k + 1 - j) ** n for j in range(k + 1))
    assert Av().where(ascents=k).count(n) == eulerian
    mahonian = [1]
    for size in range(1, 31):
        mahonian = times(mahonian, [1] * size)
    assert Av().where("inversions=150..200").count(30) == sum(mahonian[150:201])
    assert Av(321).where(components=1).count(300) == reference.catalan(299)


def test_long_ranks_are_in_lex_order():
    perms = Av().where(inversions=100).of_length(30)
    rng = random.Random(1)
    ranks = sorted(rng.randrange(perms.size) for _ in range(20))
    found = [perms[rank] for rank in ranks]
    assert found == sorted(found)
    assert {value("inversions", perm) for perm in found} == {100}
    assert [perms.rank(perm) for perm in found] == ranks
    assert perms[0] == (*range(1, 16), 25, *range(30, 25, -1), *range(24, 15, -1))


def test_no_method_for_a_whole_class_is_asked():
    for basis in ("", "231", "2413,3142", "1234", "1342", "2-41-3,3-14-2"):
        for name in set(methods.METHODS) - set(SERVING):
            planner = methods.planner(name, Av(basis).where(descents=3), 50)
            assert not planner.all_offers(Count()) + planner.offers(AnySamples())
        assert not methods.planner("prefix", Av(basis).where(descents=3), 50).all_offers(
            Steps("lex")
        )
        rows = Av(basis).where(descents=3).of_length(11).sample(20)
        assert {value("descents", tuple(row)) for row in rows.tolist()} == {3}


def test_a_part_that_is_a_class_is_drawn_by_rank():
    part, whole = Av().where("occurrences:231=0").of_length(60), Av(231).of_length(60)
    assert part[10**30] == whole[10**30]
    assert np.array_equal(part.sample(5, seed=1), whole[: whole.size].sample(5, seed=1))
    assert Av().where("longest_increasing_subsequence<3").count(3000) == reference.catalan(3000)


def test_seeded_samples_stay():
    perms = Av(231).where(descents=3).of_length(7)
    ranks = (
        Av(231)
        .of_length(7)[: perms.size]
        .rank_many(Av(231).of_length(7)[: perms.size].sample(9, seed=4))
    )
    expected = members("231", {"descents": [3]}, 7)
    assert list(map(tuple, perms.sample(9, seed=4).tolist())) == [expected[r] for r in ranks]


def test_an_impossible_condition_gives_an_empty_class():
    for cls in (
        Av(231).where(descents=-1),
        Av().where("peaks<2", "peaks>4"),
        Av().where(is_simple=2),
    ):
        assert cls.counts(5) == [0] * 6
        assert cls.count(10**6) == cls.of_length(10**6).size == 0
        assert cls.generating_function() == ((), (1,))
        assert () not in cls
    assert Av().where(descents=5000).counts(4000) == [0] * 4001


def test_generating_functions():
    # 2ⁿ − n − 1 permutations have one descent.
    assert Av().where(descents=1).generating_function() == ((0, 0, 1), (1, -4, 5, -2))
    assert Av().where(descents=1).count(5000) == 2**5000 - 5001
    assert Av("231,312").where("components<=2").generating_function() == ((1, -1, 1), (1, -2, 1))
    assert Av("123,321").where(descents=1).generating_function() == ((0, 0, 1, 4, 2), (1,))
    with pytest.raises(LimitError, match=r"Av\(231\) with components=1: no finite"):
        Av(231).where(components=1).generating_function()
    with pytest.raises(LimitError, match="can follow those conditions"):
        Av("231,312").where(fixed_points=0).generating_function()


def test_a_bound_past_every_pattern_still_counts_in_a_generating_function():
    numerator, denominator = Av("231,312").where("components<=20").generating_function()
    assert denominator == tuple((-1) ** k * comb(20, k) for k in range(21))
    assert sum(numerator) == 1


def test_a_filter_is_refused_with_the_length_that_fits():
    part = Av().where("occurrences:mesh:12:00=1")
    with pytest.raises(LimitError, match=r"lengths up to about 1\d fit"):
        part.count(30)
    with pytest.raises(LimitError, match="about [4-8] fit"):
        Av().where("occurrences:mesh:12:00>=3").of_length(10, max_memory=1000)[500]
    with pytest.raises(LimitError, match="with descents=9 has no special method"):
        Av(1324).where(descents=9).of_length(3000)


def test_threads_change_no_choice(monkeypatch):
    def work(cores):
        monkeypatch.setenv("PYTHON_CPU_COUNT", cores)
        part = Av("2413,3142,12345").where("peaks=4", "inverse_descents<=6")
        offers = methods.planner(methods.TABLES, part, 11).all_offers(Count())
        graphs = [o.estimator.build(range(11, 12), Allowance(int(cores))) for o in offers]
        return [(graph.work, graph.peak_memory, graph.states) for graph in graphs]

    assert work("1") == work("4")
