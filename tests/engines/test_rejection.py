"""Samples of a part by drawing from its class, and counts from a complement."""

from collections import Counter
from math import factorial

import numpy as np
import pytest

from permrank import Av, LimitError, measure
from permrank._classes.monotone.longest import _within
from permrank._questions.counts import Terms
from permrank._questions.samples import Samples

from helpers import methods, reference
from helpers.commands import output, run
from helpers.definitions import value
from helpers.sampling import assert_uniform, tuples


def samplers(part, n):
    return [offer.build() for offer in methods.planner("rejection", part, n).all_offers(Samples())]


def drawn(sampler, n, draws, base=1):
    sampler.sample_into(rows := np.empty((len(draws), n), np.uint8), [5, 6, 7, 8], draws, base, 2)
    return rows


@pytest.mark.parametrize(
    ("basis", "conditions", "holds"),
    [
        ("123", ["fixed_points=0"], lambda p: not value("fixed_points", p)),
        (
            "2-41-3",
            ["is_even", "peaks>=2"],
            lambda p: value("is_even", p) and value("peaks", p) > 1,
        ),
        ("1324", [lambda p: p[0] > p[-1] + 2], lambda p: p[0] > p[-1] + 2),
        (
            "1342",
            ["is_involution", "descents=2"],
            lambda p: value("is_involution", p) and value("descents", p) == 2,
        ),
    ],
)
def test_it_is_uniform(basis, conditions, holds):
    members = list(filter(holds, reference.members(basis, 6)))
    found = samplers(Av(basis).where(*conditions), 6)
    assert found
    for sampler in found:
        assert_uniform(tuples(drawn(sampler, 6, range(40 * len(members)))), members)


def test_a_draw_does_not_depend_on_how_the_calls_are_cut():
    (sampler,) = samplers(Av("231").where(fixed_points=0), 20)
    whole = drawn(sampler, 20, range(50))
    for draws in (range(0), range(1), range(1, 7), range(7, 50), range(30, 33), range(3, 4)):
        assert (drawn(sampler, 20, draws, base=0) + 1 == whole[draws.start : draws.stop]).all()


@pytest.mark.parametrize(
    ("basis", "condition"),
    [
        ("321", "fixed_points=0"),
        ("2413", "is_even"),
        ("2413,3142", "components=1"),
        ("", "occurrences:1342>=1"),
    ],
)
def test_a_common_part_reaches_as_far_as_its_class(basis, condition):
    part = Av(basis).where(condition)
    perms = part.of_length(20_000, order="any")
    rows = perms.sample(3, seed=1, replace=False)
    assert (rows == perms.sample(3, seed=1)).all()
    assert len(set(tuples(rows))) == 3
    if basis:
        assert all(part._conditions[0].allows(measure(condition.partition("=")[0], rows)))
    else:
        assert all(Av("1342").occurrence(row) for row in rows)


def test_a_function_defines_a_long_part():
    rows = Av("231").where(lambda p: p[0] == 1).of_length(5000).sample(4)
    assert rows[:, 0].tolist() == [1] * 4


def test_a_rare_part_goes_to_a_table_or_is_refused():
    assert Av("231").where(descents=1).of_length(100).sample(1).shape == (1, 100)
    with pytest.raises(IndexError, match="empty"):
        Av("231").where(descents=5, ascents=5).of_length(40).random()
    with pytest.raises(LimitError, match="too rare to draw from its class: it has none of"):
        Av("231").where(descents=1).of_length(3000).random()


def test_a_seed_in_lex_order_is_told_of_the_order_any():
    result = run("sample 123 5000 --where fixed_points=0 --seed 1")
    assert (result.exit_code, "--order any" in result.stderr) == (2, True)
    assert output("sample 123 5000 --where fixed_points=0 --seed 1 --order any").count(" ") == 4999


@pytest.mark.parametrize("basis", ["", "1324", "2-41-3"])
@pytest.mark.parametrize(
    ("conditions", "holds"),
    [
        (["occurrences:231>=1"], lambda p: value("occurrences:231", p)),
        (
            ["occurrences(1-23,3-2-1)>=1", "descents=2"],
            lambda p: (
                value("descents", p) == 2
                and value("occurrences:1-23", p) + value("occurrences:321", p)
            ),
        ),
        (
            ["longest_increasing_subsequence>=3", "occurrences:2143>=1"],
            lambda p: (
                value("longest_increasing_subsequence", p) > 2 and value("occurrences:2143", p)
            ),
        ),
    ],
)
def test_complements(basis, conditions, holds):
    members = [list(filter(holds, reference.members(basis, n))) for n in range(7)]
    part = Av(basis).where(*conditions)
    (offer,) = methods.planner("complement", part, 6).all_offers(Terms())
    assert offer.build() == list(map(len, members))
    tally = Counter((value("peaks", perm),) for perm in members[6])
    assert methods.tallies("complement", part, 6, ["peaks"]) == [tally]


def test_long_complements():
    for n in (40, 5000):
        assert Av().where("occurrences:1342>=1").count(n) == factorial(n) - Av("1342").count(n)
    long = Av().where("longest_increasing_subsequence>=15")
    assert long.count(30) == 4634136282168760818748363080  # A269021


@pytest.mark.parametrize(
    "bounds", [range(1), range(2), range(3, 4), range(2, 5), range(4, 99), range(1, 99)]
)
def test_a_bound_on_the_longest_subsequence_needs_no_pattern(bounds):
    name = "longest_decreasing_subsequence"
    sizes = [sum(value(name, p) in bounds for p in reference.members("", n)) for n in range(7)]
    upper, lower = _within(bounds[-1], 6), _within(bounds[0] - 1, 6)
    assert [a - b for a, b in zip(upper, lower, strict=True)] == sizes


def test_bounds_past_the_longest_pattern():
    """Only the identity and the (n − 1)² permutations one move from it have so long a rise."""
    assert Av().where("longest_increasing_subsequence>=39").count(40) == 39**2 + 1
    assert Av().where("longest_decreasing_subsequence<=39").count(40) == factorial(40) - 1
