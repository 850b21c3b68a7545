"""Av(1324) by link patterns."""

import numpy as np
import pytest

from permrank import Av, LimitError, measure
from permrank._native import LinkLevels, OverBudget
from permrank._planning.builder import Allowance
from permrank._planning.request import Request
from permrank._questions.counts import Count, Resources, Terms
from permrank._questions.samples import Samples

from helpers import methods, reference
from helpers.commands import run
from helpers.sampling import assert_uniform, tuples

PUBLISHED = {
    20: 198244731603623,
    25: 6087537591051072864,
    28: 3313004165660965754922,
    29: 27424185239545986820514,
    30: 228437994561962363104048,
}
"""A061552. From length 26 on, they need more than a word."""


def drawn(basis, n, count):
    (offer,) = methods.planner("links", basis, n).all_offers(Samples())
    rows = np.empty((count, n), np.uint8)
    offer.build().sample_into(rows, [1, 2, 3, 4], range(count), 1, 2)
    return rows


@pytest.mark.parametrize("n", [4, 5, 19, 20])
def test_counts_are_those_of_the_planes(n):
    expected = methods.planner("frontier", "1324", n).sizes()
    assert methods.planner("links", "4231", n).sizes() == expected


@pytest.mark.parametrize("workers", [1, 3])
def test_published_counts(workers):
    counts = Av("1324").counts(30, workers=workers, max_memory=32 << 20)
    assert {n: counts[n] for n in PUBLISHED} == PUBLISHED


@pytest.mark.parametrize(("basis", "n"), [("1324", 4), ("1324", 7), ("4231", 6)])
def test_samples_are_uniform(basis, n):
    members = reference.members(basis, n)
    assert_uniform(tuples(drawn(basis, n, 40 * len(members))), members)


def test_long_samples_are_members_with_the_exact_means():
    rows, perms = drawn("1324", 17, 20_000), Av("1324").of_length(17)
    assert all(row in perms for row in rows[:2000])
    for name in ("descents", "inversions", "left_to_right_minima", "first_entry"):
        values = measure(name, rows)
        assert abs(values.mean() - perms.mean(name)) < 4 * values.std() / len(rows) ** 0.5


def test_samples_past_a_word():
    """The members that start with n are as many as those of length n − 1."""
    rows = drawn("1324", 29, 20_000)
    assert all(row in Av("1324") for row in rows[:2000])
    share = PUBLISHED[28] / PUBLISHED[29]
    assert abs(np.mean(rows[:, 0] == 29) - share) < 4 * (share / len(rows)) ** 0.5


@pytest.mark.parametrize("question", [Terms(), Samples()])
@pytest.mark.parametrize("n", [5, 12, 21, 24, 27])
def test_the_stated_memory_is_enough_and_not_far_too_much(n, question):
    (offer,) = methods.planner("links", "1324", n).all_offers(question)
    levels = LinkLevels(n, 2**30, isinstance(question, Samples))
    for _ in range(n):
        levels.advance(Allowance(1))
    assert levels.peak_memory <= offer.cost().memory <= 1.3 * levels.peak_memory + 5000


def test_a_level_past_the_budget_stops():
    levels = LinkLevels(24, 100_000, False)
    with pytest.raises(OverBudget):
        [levels.advance(Allowance(2)) for _ in range(24)]


@pytest.mark.parametrize("n", [39, 61, 2000])
def test_a_refusal_advises_a_length_that_it_reaches(n):
    with pytest.raises(LimitError, match=r"lengths up to about 3[67] "):
        Av("1324").count(n)


def test_it_is_checked_by_a_method_that_shares_nothing():
    done = run("count 1324 20 --verify")
    assert done.stdout == f"{PUBLISHED[20]}\n"
    assert "link patterns" in done.stderr
    assert "bit planes" in done.stderr


@pytest.mark.parametrize(
    ("n", "max_memory", "name"),
    [
        (12, 2**31, "frontier of the bit planes"),
        (28, 2**20, "frontier of the bit planes"),
        (28, 2**31, "link patterns"),
        (40, 2**34, "link patterns"),
    ],
)
def test_a_count_spreads_only_if_it_is_short_or_the_links_do_not_fit(n, max_memory, name):
    request = Request(Av("1324")._planner(n, max_memory), Count(Resources(executor=object())))
    assert request.plan().choices[0].name == name


def test_each_level_is_told_and_a_folder_keeps_the_counts(tmp_path):
    told = []
    Av("1324").count(20, progress=lambda level, n: told.append(level))
    assert told == list(range(1, 21))
    assert Av("1324").counts(30, checkpoint=tmp_path)[30] == PUBLISHED[30]
