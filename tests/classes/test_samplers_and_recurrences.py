"""Counts and samplers for the classes with a known structure."""

import hashlib
from array import array
from bisect import bisect
from collections import Counter
from itertools import permutations
from math import comb, factorial, prod

import numpy as np
import pytest

from permrank import Av, LimitError
from permrank._native import Layers
from permrank._questions.counts import Count

from helpers import reference
from helpers.methods import planner, sequence
from helpers.sampling import BONA_FOURS, assert_uniform, draw, tuples

SEPARABLE, BAXTER = "2413,3142", "2-41-3,3-14-2"
MONOTONE_FOURS = [
    "1234",
    "4321",
    "1243",
    "2134",
    "3421",
    "4312",
    "1432",
    "3214",
    "2341",
    "4123",
    "2143",
    "3412",
]
MONOTONE_FIVES = ["12345", "12354", "12543", "15432", "21354", "21543"]


def with_methods(*monotone):
    cases = [("separable", SEPARABLE), ("baxter", BAXTER), *(("monotone", b) for b in monotone)]
    return pytest.mark.parametrize(("method", "basis"), cases)


@pytest.mark.parametrize(
    ("method", "basis", "n", "term"),
    [
        ("separable", SEPARABLE, 25, 15521467648875090),  # A006318
        ("baxter", BAXTER, 24, 62522506583844272),  # A001181
        ("bona", "1342", 24, 259423620328055093),  # A022558
        ("monotone", "1234", 24, 537935616492552297),  # A005802
        ("monotone", "12345", 21, 304856947930144656),  # A047889
    ],
)
def test_published_counts(method, basis, n, term):
    assert planner(method, basis, n).size() == planner(method, basis, n).sizes()[n] == term


def test_counts_agree_with_the_automaton():
    cases = [("separable", SEPARABLE), ("baxter", BAXTER), *(("bona", b) for b in BONA_FOURS)]
    longer = [*MONOTONE_FIVES, "45321", "123456", "321654", "2134765", "87654321"]
    for method, basis in cases + [("monotone", b) for b in MONOTONE_FOURS + longer]:
        assert planner(method, basis, 10).sizes() == planner("insertion", basis, 10).sizes(), basis


def test_no_other_basis_is_taken_for_one_of_them():
    def served(method, bases):
        return {basis for basis in bases if planner(method, basis, 9).all_offers(Count())}

    fours, fives = (["".join(p) for p in permutations("12345"[:k])] for k in (4, 5))
    others = ["1-23-4", "consecutive:1234", "1-34-2", "2-41-3", "1234,1342", "2413,3142,4321"]
    others += ["2-14-3,3-41-2", "2-41-3,3-1-4-2", "24-1-3,31-4-2"]
    assert served("monotone", fours + others) == set(MONOTONE_FOURS)
    assert served("bona", fours + fives + others) == set(BONA_FOURS)
    assert served("separable", fours + others) == served("baxter", fours + others) == set()
    relatives = served("monotone", fives)
    assert relatives >= set(MONOTONE_FIVES)
    assert len({planner("insertion", basis, 9).size() for basis in relatives}) == 1


def test_far_counts_agree_with_their_sums():
    n = 3001  # Past the terms that are reached one by one.

    def binomials(m):
        row = [1]
        for k in range(m):
            row.append(row[-1] * (m - k) // (k + 1))
        return row

    c = binomials(n + 1)
    assert Av(BAXTER).count(n) == sum(c[k] * c[k + 1] * c[k + 2] for k in range(n)) // (c[1] * c[2])
    c = binomials(n - 1)
    assert Av(SEPARABLE).count(n) == sum(c[k] * c[k - 1] << k for k in range(1, n)) // (n - 1)
    for basis in ("1342", "1234"):
        assert Av(basis).count(n) == Av(basis).counts(n)[n]


def partitions(n, rows, most):
    if not n:
        yield ()
    for first in range(min(n, most), 0, -1) if rows else ():
        yield from ((first, *rest) for rest in partitions(n - first, rows - 1, first))


def tableaux(shape):
    """The hook length formula."""
    cells = [(i, j) for i, length in enumerate(shape) for j in range(length)]
    hooks = (shape[i] - j + sum(below > j for below in shape[i + 1 :]) for i, j in cells)
    return factorial(len(cells)) // prod(hooks)


@pytest.mark.parametrize("k", [5, 8, 16])
def test_monotone_counts_are_pairs_of_tableaux(k):
    expected = sum(tableaux(shape) ** 2 for shape in partitions(22, k - 1, 22))
    assert planner("monotone", [tuple(range(1, k + 1))], 22).size() == expected


@with_methods(*MONOTONE_FOURS, "12345", "21354", "34512")
def test_short_samples_are_uniform(method, basis):
    for n in (5, 6):
        assert_uniform(tuples(draw(method, basis, n, range(12_000))), reference.members(basis, n))


@pytest.mark.parametrize("basis", ["1243", "2134", "1432", "3214", "2143", *MONOTONE_FIVES[1:]])
def test_the_bijection_reaches_every_member(basis):
    k, first, last = len(basis), int(basis[0]), len(basis) + 1 - int(basis[-1])
    layers = Layers(first, k - first - last, last)
    images = []
    for member in Av("12345"[:k]).of_length(7, zero_based=True):
        row = array("I", member)
        layers.from_increasing(row)
        images.append(tuple(row))
    assert sorted(images) == list(Av(basis).of_length(7, zero_based=True))


@pytest.mark.parametrize(
    ("method", "basis", "n"),
    [
        ("separable", SEPARABLE, 16),
        ("baxter", BAXTER, 30),
        ("monotone", "1234", 30),
        ("monotone", "2143", 24),
        ("monotone", "4123", 14),
        ("monotone", "123456", 16),
    ],
)
def test_middling_samples_have_uniform_ranks(method, basis, n):
    perms = sequence("insertion", basis, n, "insertion-right")
    ranks = perms.rank_many(draw(method, basis, n, range(10_000))).tolist()
    assert_uniform([rank * 50 // perms.size for rank in ranks], range(50))


def assert_follows(values, weights):
    """Pearson's test, with the rare values as one outcome."""
    counts, total = Counter(values), sum(weights.values())
    expected = {value: len(values) * weight / total for value, weight in weights.items()}
    common = [value for value in weights if expected[value] >= 10]
    pairs = [(counts[value], expected[value]) for value in common]
    pairs.append([len(values) - sum(column) for column in zip(*pairs, strict=True)])
    statistic = sum((seen - mean) ** 2 / max(mean, 1) for seen, mean in pairs)
    assert statistic < len(pairs) + 5 * (2 * len(pairs)) ** 0.5


def test_descents_of_baxter_samples_follow_their_formula():
    n = 200
    descents = (np.diff(draw("baxter", BAXTER, n, range(20_000)).astype(int)) < 0).sum(axis=1)
    weights = {k: prod(comb(n + 1, k + i) for i in range(3)) for k in range(n)}
    assert_follows(descents.tolist(), weights)


def test_inner_nodes_of_separable_samples_follow_their_formula():
    def inner_nodes(perm):
        stack, nodes = [], 0
        for value in perm:
            low, high, sign = value, value, None
            while stack and (stack[-1][1] + 1 == low or stack[-1][0] - 1 == high):
                other_low, other_high, other_sign = stack.pop()
                low, high, sign = min(low, other_low), max(high, other_high), other_low < low
                nodes += sign != other_sign
            stack.append((low, high, sign))
        return nodes

    n = 60
    nodes = list(map(inner_nodes, draw("separable", SEPARABLE, n, range(5000)).tolist()))
    assert_follows(nodes, {k: comb(n + k - 1, k - 1) * comb(n - 2, k - 1) / k for k in range(1, n)})


@pytest.mark.parametrize(("basis", "n"), [("4321", 90), ("654321", 30), ("87654321", 12)])
def test_shapes_have_their_exact_weights(basis, n):
    def shape(perm):
        rows = [[] for _ in basis]
        for value in perm:
            for row in rows:
                at = bisect(row, value)
                if at == len(row):
                    row.append(value)
                    break
                row[at], value = value, row[at]
        return tuple(len(row) for row in rows if row)

    shapes = list(map(shape, draw("monotone", basis, n, range(5000)).tolist()))
    assert_follows(shapes, {s: tableaux(s) ** 2 for s in partitions(n, len(basis) - 1, n)})


@pytest.mark.parametrize(
    ("basis", "n"),
    [
        (SEPARABLE, 200_000),
        (BAXTER, 200_000),
        ("1234", 50_000),
        ("7654321", 20_000),
        *((basis, 500) for basis in ("1243", "2341", "3412")),
        *((basis, 100) for basis in ("21543", "45312", "321654")),
    ],
)
def test_long_samples_are_members(basis, n):
    cls = Av(basis)
    assert cls.of_length(n, order="any").sample(1, seed=1)[0] in cls
    assert cls.of_length(n).sample(1)[0] in cls


@with_methods("1234", "2143")
def test_each_draw_has_its_own_stream(method, basis):
    rows = draw(method, basis, 300, range(1000), threads=2)
    assert (draw(method, basis, 300, range(600, 700)) == rows[600:700]).all()


def test_a_seed_gives_the_same_rows_on_every_machine():
    digest = hashlib.sha256()
    for basis in (SEPARABLE, BAXTER, "1234", "654321", "21543"):
        rows = Av(basis).of_length(3000, order="any").sample(3, seed=1)
        digest.update(str(rows.tolist()).encode())
    assert digest.hexdigest()[:12] == "14d27fcbd154"


def test_long_distinct_samples_need_no_count():
    perms = Av("12345").of_length(5000)
    assert perms
    assert len(set(tuples(perms.sample(3, replace=False)))) == 3


def test_refusals_name_the_limits():
    with pytest.raises(LimitError, match="10,000,000, samples .* 100,000,000, and ranks to 2,000"):
        Av(SEPARABLE).of_length(2001).random(seed=1)
    with pytest.raises(LimitError, match="counts are limited to length 10,000,000$"):
        Av(BAXTER).count(10**7 + 1)
    with pytest.raises(LimitError, match="counts are limited to length 2,000$"):
        Av("12345").count(2001)
    with pytest.raises(LimitError, match="order=.any. to 10,000,000,"):
        Av("2143").of_length(10**7 + 1)
    with pytest.raises(LimitError, match="length 10,000,000, and ranks to 2,000$"):
        Av("1342,4213").of_length(2001).random()
