"""The prefix automaton: published counts, the special rankers, long counts and the budget."""

import gc
import random
import re
import threading
import time
import weakref
from concurrent.futures import ThreadPoolExecutor
from itertools import islice, pairwise, permutations
from math import comb

import pytest

from permrank import Av, LimitError, _native
from permrank._engines.automata.images import Image
from permrank._engines.graphs import GraphBuilder
from permrank._planning.builder import Allowance
from permrank._planning.estimator import Estimator

from helpers import methods, reference

# A term of each sequence, from the On-Line Encyclopedia of Integer Sequences.
PUBLISHED = [
    ("1234", "A005802", 24, 537935616492552297),
    ("1342", "A022558", 22, 5057282786190872),
    ("2413", "A022558", 17, 297864793993),
    ("1324", "A061552", 18, 3421888118907),
    ("123,4321", "A383449", 16, 0),
    ("321,1324", "A179257", 16, 8689),
    ("231,4123", "A116703", 16, 677894),
    ("132,2134", "A001519", 16, 1346269),
    ("1234,4321", "A206736", 16, 0),
    ("2314,4321", "A116708", 16, 20274288),
    ("4312,1324", "A165526", 16, 38833685),
    ("4123,2341", "A165531", 16, 245113705),
    ("1243,2341", "A165536", 16, 974870969),
    ("4213,3142", "A165541", 16, 1802399037),
    ("3412,2413", "A165546", 16, 5138618526),
    ("1243,2134", "A164651", 16, 585926818),
    ("1342,2314", "A032351", 16, 853829272),
    ("4321,4231", "A053617", 16, 5262988330),
    ("2413,3142", "A006318", 16, 3937603038),
    ("1243,1342", "A006318", 16, 3937603038),
    ("1342,2341", "A006318", 16, 3937603038),
    ("12345", "A047889", 20, 26525044132374656),
    ("35214", "A256197", 15, 148223240022),
    ("53241", "A256202", 15, 159820729208),
    ("53421", "A256207", 15, 174149184184),
    ("2-41-3,3-14-2", "A001181", 17, 105791986682),
    ("1-23", "A000110", 16, 10480142147),
    ("consecutive:123", "A049774", 16, 1516103040833),
    ("12-34", "A113226", 16, 3627845694283),
]


def prefix_graph(basis, n, foresight, threads=2):
    return methods.graph(Av(basis)._basis, n, methods.PREFIX, foresight=foresight, threads=threads)


def table_count(basis, n, foresight):
    return _native.count_paths(prefix_graph(basis, n, foresight), False, Allowance(2)).size(n)


@pytest.mark.parametrize(
    ("basis", "most"),
    [
        ("1234", 312),
        ("1342", 1571),
        ("1324", 5893),
        ("2413", 6145),
        ("2413,3142", 19203),
        ("2-41-3,3-14-2", 4190),
    ],
)
def test_equal_problems_meet_in_one_state(basis, most):
    """Worse merging would give the same answers, from more states than these."""
    assert prefix_graph(basis, 14, True).states <= most


def test_work_and_memory_do_not_depend_on_the_threads():
    graphs = [prefix_graph(1324, 15, True, threads) for threads in (1, 2, 5)]
    assert len({(graph.work, graph.peak_memory, graph.states) for graph in graphs}) == 1


@pytest.mark.parametrize(("basis", "sequence", "n", "count"), PUBLISHED)
def test_published_counts(basis, sequence, n, count):
    assert methods.planner("prefix", basis, n).size() == count, sequence


def test_small_published_counts():
    assert Av("12453,12543,13452,13542,23451,23541").count(6) == 596
    assert Av("1234,1324").count(6) == 396


@pytest.mark.parametrize("foresight", [False, True])
def test_every_pattern_of_length_four_in_its_own_orientation(foresight):
    """The three Wilf classes at n=11: A005802, A061552 and A022558."""
    like_1234 = "1234 1243 1432 2134 2143 2341 3214 3412 3421 4123 4312 4321"
    for pattern in map("".join, permutations("1234")):
        expected = 3763290 if pattern in like_1234 else 3475090
        expected = 3824112 if pattern in ("1324", "4231") else expected
        assert table_count(pattern, 11, foresight) == expected


@pytest.mark.parametrize("seed", range(25))
def test_foresight_against_brute_force(seed):
    basis = reference.random_basis(100 + seed)
    assert table_count(basis, 7, True) == len(reference.members(basis, 7))
    assert table_count(basis, 11, True) == table_count(basis, 11, False)


def gessel(n):
    """Gessel's formula for Av(1234)."""
    terms = (comb(2 * k, k) * comb(n + 1, k + 1) * comb(n + 2, k + 1) for k in range(n + 1))
    return sum(terms) // ((n + 1) ** 2 * (n + 2))


def test_counts_past_64_and_128_bits():
    expected = [gessel(n) for n in range(51)]
    assert Av(1234).counts(50) == methods.planner(methods.TABLES, 1234, 50).sizes() == expected
    assert gessel(50) > 2**128


@pytest.mark.parametrize(("basis", "n"), [("1243", 25), ("1243", 26), ("1234", 50), ("1-23", 40)])
def test_long_ranks_are_in_order(basis, n):
    perms, rng = Av(basis).of_length(n), random.Random(n)
    ranks = sorted([0, 1, perms.size - 1, *(rng.randrange(perms.size) for _ in range(30))])
    members = list(map(perms.unrank, ranks))
    assert all(a < b for a, b in pairwise(members))
    assert perms.rank_many(members).tolist() == ranks
    for rank, member in zip(ranks[1:], members[1:], strict=True):
        assert perms.predecessor(member) == perms.unrank(rank - 1)
    assert all(row in Av(basis) for row in perms.sample(20, seed=1))


def test_entries_past_one_byte():
    perms = Av("consecutive:123,consecutive:321").of_length(260)
    zigzags = [1]  # Entringer's triangle.
    for _ in range(260):
        zigzags = [0, *zigzags[::-1]]
        for i in range(1, len(zigzags)):
            zigzags[i] += zigzags[i - 1]
    member = perms.unrank(zigzags[-1])
    assert perms.size == 2 * zigzags[-1]
    assert (member[0], perms.predecessor(member)[0]) == (131, 130)


@pytest.mark.parametrize("basis", ["", "12", *reference.SETS_OF_THREES])
def test_against_every_special_ranker(basis):
    for order in ("lex", "colex"):
        n = 14 if "," not in basis else 18
        special = Av(basis).of_length(n, order=order)
        general = methods.sequence("prefix", basis, n, order)
        assert list(islice(general, 500)) == list(special[:500])
        assert general.size == special.size
        spread = slice(None, None, special.size // 300 + 1)
        assert list(general[spread]) == list(special[spread])


@pytest.mark.parametrize("basis", ["1324", "2413,3142", "2-41-3,3-14-2", "12-34"])
@pytest.mark.parametrize("order", ["lex", "colex"])
def test_listing_agrees_with_unranking(basis, order):
    perms = Av(basis).of_length(10, order=order)
    listed = next(perms.batches(10**7))
    assert (listed == perms.unrank_many(range(perms.size))).all()
    assert (perms[::-1].to_array() == listed[::-1]).all()


def test_long_patterns():
    assert Av((*range(2, 11), 1)).count(11) == 39916800 - (10**2 + 1)  # k² + 1 hold a pattern of k.
    assert Av(tuple(range(1, 17))).count(17) == 355687428096000 - (16**2 + 1)


def test_much_needs_no_table():
    builds = []
    perms = methods.sequence(methods.logged("prefix", builds), 1324, 100)
    head = tuple(range(1, 98))
    first = [(*head, 98, 99, 100), (*head, 98, 100, 99), (*head, 99, 100, 98)]
    assert list(islice(perms, 3)) == list(perms[:3]) == [perms[0], perms[1], perms[2]] == first
    assert next(reversed(perms)) == perms[-1] == tuple(range(100, 0, -1))
    assert perms.successor(first[1]) == first[2]
    assert perms
    assert first[2] in perms
    assert next(perms.batches(1000)).shape == (1000, 100)
    assert builds == []


def test_stepping_in_little_memory():
    basis = "1-2-3-4,4-3-21"  # It has many dead ends.
    perms = Av(basis).of_length(7, max_memory=1)
    assert list(iter(perms)) == reference.members(basis, 7)


def test_stepping_goes_on_when_a_table_appears():
    perms = Av("1-23").of_length(9)
    members = iter(perms)
    start = list(islice(members, 5000))
    assert perms.unrank(4999) == start[-1]
    assert start + list(members) == reference.members("1-23", 9)


def test_one_table_serves_every_thread_and_slice():
    builds, start = [], threading.Barrier(6)
    perms = methods.sequence(methods.logged("prefix", builds), 1324, 13)

    def work(rank):
        start.wait()
        return perms.rank_many(perms[rank : rank + 5000].to_array()).tolist()

    ranks = [10**6 * i for i in range(1, 7)]
    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(work, ranks)) == [list(range(rank, rank + 5000)) for rank in ranks]
    assert builds == ["prefix ranks"]


@pytest.mark.parametrize("basis", ["1324", "1342", "2413,3142"])
def test_a_size_and_then_a_member_build_one_table(basis):
    builds = []
    perms = methods.sequence(methods.logged("prefix", builds), basis, 14)
    assert perms.size > 5000
    assert perms[5000] == next(islice(iter(Av(basis).of_length(14)), 5000, None))
    assert builds == ["prefix ranks"]


def test_no_decision_reads_the_clock(monkeypatch, recwarn):
    """Only a notice does. This clock jumps by an hour whenever it is read."""

    def trials_and_count():
        planner = methods.planner(methods.TABLES, "3124", 14, max_memory=150_000)
        count = planner.size()
        return [each.trials for each in planner.estimators.values()], count

    expected, hours = trials_and_count(), iter(range(0, 10**12, 3600))
    for clock in ("monotonic", "perf_counter", "time", "process_time"):
        monkeypatch.setattr(time, clock, lambda: next(hours))
    found = trials_and_count()
    monkeypatch.undo()
    assert found == expected
    assert found[1] == 956560748  # A022558


def test_a_table_goes_with_its_owner():
    gc.disable()
    try:
        perms = Av(1324).of_length(10)
        part = perms[5000:]
        part.sample(3)
        ranker = weakref.ref(perms._span.ranker)
        del perms
        assert ranker() is not None
        del part
        assert ranker() is None
    finally:
        gc.enable()


@pytest.mark.parametrize("basis", ["1324", "2413,3142", "1234", "consecutive:123"])
def test_a_refusal_names_about_the_largest_length(basis):
    budget = 10**6
    with pytest.raises(LimitError, match="max_memory") as refusal:
        Av(basis).of_length(200, max_memory=budget).unrank(10**6)
    fits = int(re.search(r"about (\d+)", str(refusal.value))[1])
    slack = 1 + fits // 20
    assert Av(basis).of_length(fits - slack, max_memory=budget).unrank(10**4)
    with pytest.raises(LimitError):
        Av(basis).of_length(fits + slack + 1, max_memory=budget).unrank(10**4)


def test_a_hopeless_request_is_refused():
    with pytest.raises(LimitError, match=r"about 2\d fit"):
        Av(25314).count(200)


def test_a_budget_that_just_fits_is_tried():
    needed = prefix_graph(1324, 15, False).peak_memory
    assert (
        methods.planner("prefix", 1324, 15, max_memory=int(1.05 * needed)).size() == 8604450011
    )  # A061552
    with pytest.raises(LimitError):
        methods.planner("prefix", 1324, 15, max_memory=int(0.9 * needed)).size()


def test_an_image_with_too_many_suffixes_only_leaves_the_race():
    basis = Av(*(Av().of_length(16).random(seed) for seed in range(500)))._basis
    estimator = Estimator(GraphBuilder(methods.PREFIX, Image(basis), 30), 30, 2**30, 1)
    estimator.run_trial()
    assert estimator.expected(30).work == estimator.next_trial() == float("inf")
    with pytest.raises(LimitError, match="2,048 different suffixes"):
        methods.planner("prefix", [pattern.entries for pattern in basis], 30).size()
