"""Samples with weights, against their exact chances."""

import math
from collections import Counter
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from permrank import Av, DyckWords, LimitError, measure
from permrank._notation.weights import read_weights
from permrank._questions.weighted import WeightedSamples
from permrank._statistics.statistic import NAMES

from helpers import methods, reference
from helpers.commands import output, run
from helpers.expressions import evaluate
from helpers.sampling import tuples

CASES = [
    ("231", [], {"inversions": Fraction(2, 3)}),
    ("", [], {"descents": 2, "fixed_points": Fraction(1, 2)}),
    ("321", ["peaks >= 1"], {"excedances - cycles": Fraction(3, 2)}),
    ("1342", [], {"is_even": 3, "is_simple": 2}),
    ("1324", ["descents != 1"], {"descents % 2 + first_entry": Fraction(1, 2)}),
    ("1-23", [], {"occurrences(1-32)": 3, "1 - is_up_down": Fraction(1, 2)}),
]


def chances(basis, conditions, weights, n):
    members = [p for p in reference.members(basis, n) if all(evaluate(c, p) for c in conditions)]
    each = [
        math.prod(Fraction(q) ** evaluate(text, p) for text, q in weights.items()) for p in members
    ]
    return {perm: weight / sum(each) for perm, weight in zip(members, each, strict=True)}


def every_draw(monkeypatch, module):
    """Each number below the total is drawn once, so that frequencies are the exact chances."""
    totals = []

    def draw_ranks(entropy, draws, size):
        totals.append(size)
        return list(draws)

    monkeypatch.setattr(f"permrank.{module}.draw_ranks", draw_ranks)
    return totals


@pytest.mark.parametrize(("basis", "conditions", "weights"), CASES)
def test_every_table_gives_the_exact_chances(basis, conditions, weights, monkeypatch):
    n, totals = 4, every_draw(monkeypatch, "_engines.weighted")
    planner = methods.planner([*methods.TABLES, "planes"], Av(basis).where(*conditions), n)
    offers = planner.all_offers(WeightedSamples(read_weights(weights, NAMES, n)))
    assert offers
    for offer in offers:
        sampler = offer.build()
        sampler.sample_into(np.empty((0, n), np.uint8), [0] * 4, range(0), 1, 1)
        total = totals[-1]
        sampler.sample_into(rows := np.empty((total, n), np.uint8), [0] * 4, range(total), 1, 1)
        found = {perm: Fraction(count, total) for perm, count in Counter(tuples(rows)).items()}
        assert found == chances(basis, conditions, weights, n), offer


@pytest.mark.parametrize(
    ("basis", "conditions", "weights"), [*CASES, ("231", [], {"is_centrosymmetric": 5})]
)
def test_a_list_gives_the_exact_chances(basis, conditions, weights, monkeypatch):
    totals = every_draw(monkeypatch, "_sequence.weighted")
    perms = Av(basis).where(*conditions).of_length(4)[::-1]
    perms.sample(1, weights=weights)
    rows = perms.sample(total := totals[-1], weights=weights)
    found = {perm: Fraction(count, total) for perm, count in Counter(tuples(rows)).items()}
    assert found == chances(basis, conditions, weights, 4)


def test_the_mean_of_mallows_permutations():
    """Entry i adds a geometric number of inversions, cut off at i."""
    n, k, q = 40, 2000, 0.8
    laws = [
        np.array([q**j for j in range(i)]) / sum(q**j for j in range(i)) for i in range(1, n + 1)
    ]
    means = [law @ np.arange(len(law)) for law in laws]
    variance = sum(
        law @ (np.arange(len(law)) - mean) ** 2 for law, mean in zip(laws, means, strict=True)
    )
    rows = Av().of_length(n).sample(k, seed=1, weights={"inversions": q})
    assert abs(measure("inversions", rows).mean() - sum(means)) < 4 * math.sqrt(variance / k)


def test_a_seed_repeats_whatever_came_before():
    perms = Av(231).of_length(20)
    first = perms.sample(30, seed=5, weights={"inversions": 0.9})
    assert all(row in Av(231) for row in first)
    perms.sample(3, weights={"descents": 2})
    for q in (0.9, Fraction(9, 10), Decimal("0.90"), np.float32(0.9), "9/10"):
        assert (perms.sample(10, seed=5, weights={"inversions": q}) == first[:10]).all()
    zero_based = Av(231).of_length(20, zero_based=True).sample(30, 5, weights={"inversions": 0.9})
    assert (zero_based + 1 == first).all()
    assert output("sample 231 20 -k 30 --seed 5 --weight inversions=0.9").split() == [
        str(entry) for entry in first.flat
    ]


def test_edges():
    perms = Av(231).of_length(6)
    assert (perms.sample(9, 1, weights={"peaks": 1}) == perms.sample(9, 1)).all()
    assert perms.sample(0, weights={"peaks": 2}).shape == (0, 6)
    assert Av(231).of_length(0).sample(2, weights={"peaks": 2}).shape == (2, 0)
    assert set(DyckWords(6).sample(20, weights={"area": 1e-30})) == {"ba" * 6}
    for empty in (
        perms[:0],
        Av("123,321").of_length(30),
        Av(321).where("peaks=descents+1").of_length(30),
    ):
        with pytest.raises(IndexError, match="empty"):
            empty.sample(1, weights={"peaks": 2})


@pytest.mark.parametrize("q", [0, -1, -0.5, math.inf, math.nan, "x", "1/0", "1e99999"])
def test_a_weight_must_be_a_positive_rational(q):
    with pytest.raises(ValueError, match="'peaks' must be a positive rational"):
        Av().of_length(4).sample(1, weights={"peaks": q})


def test_other_mistakes():
    perms = Av(231).of_length(50)
    for weights in ([("peaks", 2)], {"peaks": None}, {"peaks": True}, {len: 2}):
        with pytest.raises(TypeError):
            perms.sample(1, weights=weights)
    with pytest.raises(ValueError, match="with replacement"):
        perms.sample(2, replace=False, weights={"peaks": 2})
    with pytest.raises(LimitError, match="bits"):
        perms.sample(1, weights={f"{10**18}*peaks": 2})
    with pytest.raises(LimitError, match="too many to list"):
        perms.sample(1, weights={"is_centrosymmetric": 2})
    with pytest.raises(LimitError, match=r"lengths up to about \d+ fit"):
        Av(1324).of_length(50, max_memory=10**6).sample(1, weights={"descents": 2})
    assert "STATISTIC=Q" in run("sample 231 5 --weight peaks").stderr


def test_a_list_is_charged_for_its_long_weights():
    """These 40,319 members have thousands of weights, each of about 40,000 bits."""
    ratio = Fraction(2**200 + 1, 2**200 - 1)
    weights = dict.fromkeys(
        ["major_index", "occurrences:132", "occurrences:321", "nestings"], ratio
    )
    with pytest.raises(LimitError, match="too many different weights"):
        Av().of_length(8, max_memory=2**22)[1:].sample(1, weights=weights)
    assert Av().of_length(8, max_memory=2**22)[1:].sample(1, weights={"cycles": ratio}).shape == (
        1,
        8,
    )


@pytest.mark.parametrize("basis", ["231", "1324"])
def test_a_vast_factor_on_a_statistic_that_is_still_constant(basis):
    rows = Av(basis).of_length(2).sample(40, seed=1, weights={"1000000000*peaks": 3})
    assert set(tuples(rows)) == {(1, 2), (2, 1)}
