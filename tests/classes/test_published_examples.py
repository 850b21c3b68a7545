"""Hassler and Vajnovszki's table, figure and building blocks, and each misprint in the paper."""

from itertools import pairwise, permutations

import numpy as np
import pytest

from permrank import (
    Av,
    DyckWords,
    ballot,
    catalan,
    complement,
    direct_sum,
    from_dyck,
    inverse,
    left_to_right_maxima,
    reverse,
    skew_sum,
    standardize,
    to_dyck,
)

from helpers import reference

# OEIS A009766, which is the paper's table.
BALLOT_TABLE = [
    [1],
    [1, 1],
    [1, 2, 2],
    [1, 3, 5, 5],
    [1, 4, 9, 14, 14],
    [1, 5, 14, 28, 42, 42],
    [1, 6, 20, 48, 90, 132, 132],
    [1, 7, 27, 75, 165, 297, 429, 429],
]


def test_table():
    assert [[ballot(i, j) for j in range(i + 1)] for i in range(8)] == BALLOT_TABLE
    assert [catalan(n) for n in range(8)] == [row[-1] for row in BALLOT_TABLE]
    assert [ballot(3, 4), ballot(3, -1), ballot(-1, -1)] == [0, 0, 0]


@pytest.mark.parametrize(("i", "j"), [(299, 299), (301, 300), (700, 300), (9000, 4001)])
def test_long_ballot_numbers_keep_their_recurrence(i, j):
    assert ballot(i, j) == ballot(i - 1, j) + ballot(i, j - 1)
    assert catalan(i) == reference.catalan(i)
    assert type(ballot(i, j)) is int


def test_figure():
    assert Av(231).of_length(7).rank("2173546") == 162
    assert Av(231).of_length(7).unrank(162) == (2, 1, 7, 3, 5, 4, 6)
    assert Av(321).of_length(7).rank("2153746") == 164
    assert to_dyck("2153746") == DyckWords(7).unrank(164) == "bbaabbbaabbaaa"


def test_misprint_the_sum_in_the_231_rank_starts_at_zero():
    perms = Av(231).of_length(3)
    assert (perms.rank("132"), perms.rank("213")) == (1, 2)


def test_misprint_the_first_entry_in_the_231_unrank_is_one_more_than_k():
    assert [Av(231).of_length(3).unrank(rank)[0] for rank in range(5)] == [1, 1, 2, 3, 3]


def test_misprint_the_321_rank_uses_ballot_numbers():
    assert Av(321).of_length(3).rank("123") == 0
    n = 6
    for rank, perm in enumerate(reference.members("321", n)):
        peaks = [(0, 0)] + [(i + 1, perm[i]) for i in left_to_right_maxima(perm)]
        corrected = sum(
            ballot(n - m + 1, n - max(earlier, m)) - ballot(n - m + 1, n - top)
            for (_, earlier), (m, top) in pairwise(peaks)
        )
        assert corrected == rank == Av(321).of_length(n).rank(perm)


def test_misprint_dyck_unranking_counts_the_completions_after_a_down():
    words = [DyckWords(3).unrank(rank) for rank in range(5)]
    assert words == ["bababa", "babbaa", "bbaaba", "bbabaa", "bbbaaa"]


@pytest.mark.parametrize("pattern", ["213", "123"])
def test_misprint_unranking_ends_with_a_complement(pattern):
    perms = Av(pattern).of_length(5)
    assert not any(reference.contains(perms.unrank(rank), pattern) for rank in range(42))


def test_misprint_left_to_right_maxima_are_weak_excedances():
    for perm in reference.members("321", 6):
        assert left_to_right_maxima(perm) == tuple(i for i in range(6) if perm[i] >= i + 1)


@pytest.mark.parametrize("n", range(8))
def test_psi_keeps_lex_order(n):
    perms, words = reference.members("321", n), reference.dyck_words(n)
    assert list(map(to_dyck, perms)) == words
    assert list(map(from_dyck, words)) == perms


def test_psi_with_other_letters_and_bad_input():
    assert to_dyck((2, 1, 3), letters="()") == "(())()"
    assert from_dyck("UUDDUD") == from_dyck("xxyyxy", letters="xy") == (2, 1, 3)
    with pytest.raises(ValueError, match="contains 321"):
        to_dyck("4321")
    with pytest.raises(ValueError, match="not a Dyck word"):
        from_dyck("baab")


def test_sums():
    assert direct_sum(skew_sum("1", "1"), skew_sum("1", "1324")) == (2, 1, 7, 3, 5, 4, 6)
    assert skew_sum("12", "21", "1") == (4, 5, 3, 2, 1)
    assert direct_sum() == skew_sum() == direct_sum((), ()) == skew_sum((), ()) == ()


def test_symmetries_and_maxima_by_definition():
    for perm in permutations(range(1, 6)):
        assert reverse(perm) == perm[::-1]
        assert complement(perm) == tuple(6 - entry for entry in perm)
        assert tuple(perm[i - 1] for i in inverse(perm)) == (1, 2, 3, 4, 5)
        assert left_to_right_maxima(perm) == tuple(
            i for i in range(5) if perm[i] == max(perm[: i + 1])
        )


def test_standardize():
    assert standardize([7, -2, 10**30, 0.5]) == (3, 1, 4, 2)
    assert standardize(np.array([30, 10, 20])) == standardize("30, 4, 20") == (3, 1, 2)
    assert standardize("738") == (2, 1, 3)
    assert standardize([]) == ()
    for values in ([1, 2, 2], [1.0, float("nan"), 2.0]):
        with pytest.raises(ValueError, match="equal or have no order"):
            standardize(values)
