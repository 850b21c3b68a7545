"""An int seed gives the same members in every release. Each digest is from a release."""

import hashlib
import json

import pytest

from permrank import Av, DyckWords
from permrank._engines.seeds import is_drawn_in_lex, longest_in_lex

from helpers.data import load_data

DIGESTS = load_data("released_samples")


def digest(basis, n, order):
    whole = DyckWords(n) if basis == "dyck" else Av(basis).of_length(n, order=order)
    size = whole.size
    draws = []
    for sequence in (whole, whole[size // 3 :], whole[::-3], whole[size // 2 :][:50]):
        draws.append(sequence.random(seed=1))
        draws.append(sequence.sample(12, seed=2**70).tolist())
        for k in (3, 40):  # Few of the members, and in a short slice most of them.
            draws.append(sequence.sample(min(k, sequence.size), seed=3, replace=False).tolist())
    return hashlib.sha256(json.dumps(draws).encode()).hexdigest()[:12]


@pytest.mark.parametrize("basis", DIGESTS)
def test_seeded_samples_are_the_released_ones(basis):
    for case, expected in DIGESTS[basis].items():
        order, n = case.split()
        assert digest(basis, int(n), order) == expected, case


BOUNDARIES = load_data("released_seeds")
"""The greatest length at which release b9d0a70 draws in lex order. `benchmarks/run.py seeds` checks
them all."""


@pytest.mark.parametrize("basis", [*BOUNDARIES][:6] + [*BOUNDARIES][6::12])
def test_a_seed_with_no_order_still_gives_lex_members(basis):
    simplest = Av(basis)._planner(2000, 2**31).problem.basis
    assert longest_in_lex(simplest, 2**31) == BOUNDARIES[basis]


def test_a_smaller_budget_does_not_move_that_boundary():
    basis = Av(1324)._basis
    found = [longest_in_lex(basis, max_memory) for max_memory in (1000, 2**31, 2**36)]
    assert found[0] == found[1] < found[2]
    assert is_drawn_in_lex(basis, found[0], 1000)
    assert not is_drawn_in_lex(basis, found[0] + 1, 1000)
