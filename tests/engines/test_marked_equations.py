"""Statistics from equations: of sums and skew sums, and of locked slots."""

import hashlib
import random
from collections import Counter
from fractions import Fraction
from math import comb, prod

import numpy as np
import pytest

from permrank import Av, measure
from permrank._notation.weights import read_weights
from permrank._questions.counts import Terms
from permrank._questions.samples import Samples
from permrank._questions.weighted import WeightedSamples
from permrank._statistics.statistic import NAMES

from helpers import methods, reference
from helpers.definitions import value
from helpers.sampling import tuples

SEPARABLE = "2413,3142"
RECORDS = [f"{a}_{b}" for a in ("left_to_right", "right_to_left") for b in ("maxima", "minima")]
SHARED = ["descents", "ascents", "inverse_descents", "components", *RECORDS]
STATISTICS = {
    "marked-subclass": [*SHARED, "inversions", "fixed_points", "excedances"],
    "marked-stack": [*SHARED, "peaks", "valleys"],
}


def random_pattern(rng, length):
    return "".join(map(str, rng.sample(range(1, length + 1), length)))


def random_case(method, seed, n):
    """A part, its members of each length, and two of the method's statistics."""
    rng = random.Random(seed)
    extra = [random_pattern(rng, rng.choice([3, 4, 4, 5])) for _ in range(rng.randint(1, 2))]
    basis = ",".join(extra if method == "marked-stack" else [SEPARABLE, *extra[: seed % 3]])
    model = rng.choice(reference.members(basis, n) or [()])
    one, other, *rest = rng.sample(STATISTICS[method], 4)
    own, others = value(one, model), value(other, model)
    text, holds = rng.choice(
        [
            (f"{one}={own}", lambda a, b, length: a == own),
            (f"{one}<={min(own, 2)}", lambda a, b, length: a <= min(own, 2)),
            (f"{one}>={max(own, 1)}", lambda a, b, length: a >= max(own, 1)),
            (f"{one}!=2", lambda a, b, length: a != 2),
            (f"{one}-{other}={own - others}", lambda a, b, length: a - b == own - others),
            (f"({one}+n)%2=0", lambda a, b, length: (a + length) % 2 == 0),
        ]
    )
    members = [
        [p for p in reference.members(basis, k) if holds(value(one, p), value(other, p), k)]
        for k in range(n + 1)
    ]
    return Av(basis).where(text), members, rest


@pytest.fixture
def every_number(monkeypatch):
    """Each number below a sampler's total is drawn once, so frequencies are exact chances."""
    totals = []

    def draw_ranks(entropy, draws, size):
        totals.append(size)
        return list(draws)

    def chances(sampler, n):
        sampler.sample_into(np.empty((0, n), np.uint8), [0] * 4, range(0), 1, 1)
        rows = np.empty((total := totals[-1], n), np.uint8)
        sampler.sample_into(rows, [0] * 4, range(total), 1, 1)
        return {perm: Fraction(count, total) for perm, count in Counter(tuples(rows)).items()}

    monkeypatch.setattr("permrank._engines.marked.answers.draw_ranks", draw_ranks)
    return chances


@pytest.mark.parametrize("seed", range(16))
@pytest.mark.parametrize("method", STATISTICS)
def test_random_parts(method, seed, every_number):
    part, members, tallied = random_case(method, seed, n := 7 - seed % 2)
    planner = methods.planner(method, part, n)
    assert {tuple(offer.build()) for offer in planner.all_offers(Terms())} == {
        tuple(map(len, members))
    }
    tally = Counter(tuple(value(name, perm) for name in tallied) for perm in members[n])
    tallies = methods.tallies(method, part, n, tallied)
    assert tallies == [tally] * max(len(tallies), 1)
    offers = planner.all_offers(Samples())
    chances = every_number(offers[seed % len(offers)].build(), n)
    assert chances == {perm: Fraction(1, len(members[n])) for perm in members[n]}


@pytest.mark.parametrize(
    ("method", "name"), [(method, name) for method, names in STATISTICS.items() for name in names]
)
def test_weights(method, name, every_number):
    basis, n = SEPARABLE if method == "marked-subclass" else "1342", 4
    weights = {name: Fraction(2, 3) if name != "inversions" else Fraction(1, 2), "n": 5}
    members = [perm for perm in reference.members(basis, n) if value("components", perm) <= 2]
    each = [prod(Fraction(q) ** value(s, perm) for s, q in weights.items()) for perm in members]
    planner = methods.planner(method, Av(basis).where("components<=2"), n)
    offers = planner.all_offers(WeightedSamples(read_weights(weights, NAMES, n)))
    assert offers
    for offer in offers:
        chances = every_number(offer.build(), n)
        assert chances == {perm: own / sum(each) for perm, own in zip(members, each, strict=True)}


@pytest.mark.parametrize("name", STATISTICS["marked-stack"])
def test_readers_where_calls_nest(name):
    """Brute force ends before many slots are locked, so the plain automaton is the judge."""
    expected = methods.tallies("insertion", "1342", 13, [name])[0]
    assert methods.tallies("marked-stack", "1342", 13, [name]) == [expected] * 4


@pytest.mark.parametrize("basis", [SEPARABLE, "132", "213", "231", "231,312", f"{SEPARABLE},321"])
def test_fixed_points_alone(basis, every_number):
    """For a class that holds its inverses, only half the offsets are worked out."""
    tally = Counter((value("fixed_points", perm),) for perm in reference.members(basis, 7))
    assert methods.tallies("marked-subclass", basis, 7, ["fixed_points"]) == [tally]
    part = Av(basis).where(fixed_points=1)
    (offer,) = methods.planner("marked-subclass", part, 7).all_offers(Samples())
    assert sorted(every_number(offer.build(), 7)) == [
        perm for perm in reference.members(basis, 7) if value("fixed_points", perm) == 1
    ]


def test_published_counts():
    assert Av(SEPARABLE).where(components=1).count(40) == 1160541512681304496111863447  # A001003
    narayana = {(k,): comb(60, k) * comb(60, k + 1) // 60 for k in range(60)}
    assert methods.tallies("marked-subclass", "231", 60, ["descents"]) == [narayana]
    derangements = methods.planner("marked-subclass", Av(SEPARABLE).where(fixed_points=0), 8)
    assert derangements.sizes() == [1, 0, 1, 2, 7, 30, 124, 560, 2610]  # A393394


def test_the_continued_fraction_agrees_with_the_blocks():
    part = Av("312").where(fixed_points=0)
    sizes = methods.planner("derangements", part, 40).sizes()
    assert sizes[:9] == [1, 0, 1, 1, 4, 10, 31, 94, 303]  # A258041
    assert sizes == methods.planner("marked-subclass", part, 40).sizes()


def test_the_b_file_of_the_derangements_of_312():
    lines = "".join(
        f"{n} {c}\n" for n, c in enumerate(Av("312").where(fixed_points=0).counts(1000))
    )
    published = "fb1b4b054d5a35835c7d5574ffa8b4b54e21976670bb71a7f0bcd2853f887b6f"  # A258041
    assert hashlib.sha256(lines.encode()).hexdigest() == published


def test_long_members():
    part = Av(SEPARABLE).where(fixed_points=2, components=3).of_length(40)
    assert all(perm in part for perm in part.sample(3))
    drawn = Av(SEPARABLE).of_length(80).sample(3, weights={"descents": 1e-6})
    assert measure("descents", drawn).max() < 5


@pytest.mark.parametrize("basis", ["321", "321,2341", "321,3412", "21"])
@pytest.mark.parametrize("name", ["fixed_points", "excedances"])
def test_with_no_321_the_insertion_automaton_reads_the_diagonal(basis, name):
    tally = Counter((value(name, perm),) for perm in reference.members(basis, 7))
    tallies = methods.tallies("insertion", basis, 7, [name])
    assert tallies == [tally] * max(len(tallies), 1)
    for order in list(reference.ORDERS)[2:]:
        expected = [perm for perm in reference.members(basis, 7, order) if value(name, perm) <= 1]
        assert (
            list(methods.sequence("insertion", Av(basis).where(f"{name}<=1"), 7, order)) == expected
        )


def test_the_fine_numbers():
    """A000957: each Catalan number is twice a Fine number, plus the one before."""
    fine = Av("321").where(fixed_points=0).counts(120)
    assert all(2 * fine[n] + fine[n - 1] == reference.catalan(n) for n in range(1, 121))
