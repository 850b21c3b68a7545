"""The Markov chain: its move, its check, and what it gives when it is forced."""

import math
import random
from collections import Counter
from fractions import Fraction
from itertools import combinations, permutations

import numpy as np
import pytest

from permrank import Av, LimitError, measure
from permrank._engines.chain import ensemble
from permrank._engines.chain.agreement import STATISTICS, Trace, compare
from permrank._engines.chain.draws import ChainDraws
from permrank._engines.chain.ensemble import CHAINS, Ensemble
from permrank._engines.chain.searches import Searches
from permrank._native import Chains, Overrun, chain_move

from helpers import reference
from helpers.sampling import assert_uniform, tuples

ENTROPY = [1, 2, 3, 4]


class UnscriptedError(Exception):
    pass


def outcomes(roles, member):
    """The chance of each member after one move, from every sequence of choices."""
    chances, scripts = Counter(), [((), Fraction(1))]
    while scripts:
        script, chance = scripts.pop()
        choices = list(script)

        def below(bound, choices=choices):
            if not choices:
                raise UnscriptedError(bound)
            return choices.pop(0)

        try:
            moved = chain_move(roles, [entry - 1 for entry in member], below)
        except UnscriptedError as more:
            (bound,) = more.args
            scripts += [((*script, choice), chance / bound) for choice in range(bound)]
        else:
            chances[tuple(entry + 1 for entry in moved)] += chance
    return chances


def shuffled_searches(basis, seed):
    """Every change is kept, so the orders end up at random."""
    searches = Searches(Av(basis)._basis)
    searches._random = random.Random(seed)
    searches.improve(lambda roles, least: 0, 10 * len(searches.roles))
    return searches


def settled(cls, n, threads=1):
    chains = Ensemble(cls._basis, n, ENTROPY, threads)
    for _ in chains.settling():
        pass
    return chains


def forced(cls, n, count):
    return ChainDraws(settled(cls, n), (), is_dense=False).take(count)


@pytest.mark.parametrize(
    ("basis", "n"), [("231", 5), ("1324", 4), ("321,2143", 5), ("123,321", 4), ("12", 3)]
)
def test_the_whole_transition_matrix_is_symmetric(basis, n):
    members, roles = reference.members(basis, n), shuffled_searches(basis, 0).roles
    matrix = {member: outcomes(roles, member) for member in members}
    for member, row in matrix.items():
        assert sum(row.values()) == 1
        assert set(row) <= set(members)
        assert all(chance == matrix[other][member] for other, chance in row.items())
    for first, second in combinations(members, 2):
        assert bool(matrix[first][second]) == bool(shorter(first) & shorter(second))


def shorter(perm):
    return {reference.shape(perm[:at] + perm[at + 1 :]) for at in range(len(perm))}


@pytest.mark.parametrize("seed", range(60))
def test_every_order_of_search_finds_the_open_gaps(seed):
    """A move that keeps its value is offered each open gap of that value in turn."""
    rng = random.Random(seed)
    lengths = [rng.choice([3, 4, 4, 5, 5, 6]) for _ in range(rng.choice([1, 1, 2]))]
    cls = Av([rng.sample(range(1, k + 1), k) for k in lengths])
    n = rng.choice([7, 12, 65, 66, 130, 260] if len(lengths) == 1 and lengths[0] < 6 else [4, 9])
    roles = shuffled_searches(cls.basis, seed).roles
    chains, rows = Chains(ENTROPY, 2), np.empty((2, n), np.uint16)
    chains.grow(Searches(cls._basis).roles, n, 200 * n, 2**60, 1)
    if chains.lengths() != [n, n]:
        assert cls.count(n) == 0
        return
    chains.run(roles, rows, 10, 2**60, 1)
    for member in rows.tolist():
        at = rng.randrange(n)
        value, others = member[at], member[:at] + member[at + 1 :]
        tries = [[*others[:gap], value, *others[gap:]] for gap in range(n)]
        expected = [each for each in tries if each in cls]
        for index, wanted in enumerate(expected):
            choices, bounds = [at, value, 0, index], []

            def below(bound, choices=choices, bounds=bounds):
                bounds.append(bound)
                return choices.pop(0)

            assert chain_move(roles, member, below) == wanted
            assert bounds == [n, n, len(expected), len(expected)]


def test_a_search_gives_up_past_its_probes():
    chains = Chains(ENTROPY, 2)
    with pytest.raises(Overrun):
        chains.grow(Searches(Av("25314")._basis).roles, 200, 10**5, 1000, 2)


def test_tuning_saves_probes():
    chains, searches = Chains(ENTROPY, 4), Searches(Av("1324")._basis)
    chains.grow(searches.roles, 200, 10**5, 2**60, 1)

    def probes(roles, least):
        return chains.extensions(roles, ENTROPY, 20, 2**60, 1)[0]

    assert probes(searches.roles, 0) > 2 * searches.improve(probes, 200)


@pytest.mark.parametrize(("basis", "n"), [("231", 5), ("2413,3142,4321", 5), ("123,4321", 5)])
def test_short_members_are_uniform(basis, n):
    members = reference.members(basis, n)
    assert_uniform(tuples(forced(Av(basis), n, 60 * len(members))), members)


@pytest.mark.parametrize("basis", ["231", "1342", "1234,1243"])
def test_means_are_those_of_exact_samples(basis):
    ours, exact = forced(Av(basis), 30, 1000), Av(basis).of_length(30, order="any").sample(4000, 1)
    for name in (statistic.spell() for statistic in STATISTICS):
        values = measure(name, exact)
        assert abs(measure(name, ours).mean() - values.mean()) <= 0.2 * values.std() + 0.01, name


def test_a_chain_s_samples_are_hardly_correlated():
    values = measure("inversions", forced(Av("1324"), 25, 60 * CHAINS)).reshape(-1, CHAINS)
    assert abs(np.corrcoef(values[:-1].ravel(), values[1:].ravel())[0, 1]) < 0.15


def test_phases_are_refused(monkeypatch):
    """The class has only the increasing and the decreasing members."""
    monkeypatch.setattr(ensemble, "MAX_CHAIN_SWEEPS", 100)
    with pytest.raises(LimitError, match=r"32 Markov chains do not agree on \w+ .*R-hat is inf"):
        settled(Av("132,213,231,312"), 20)


def test_chains_that_need_too_much_work_are_refused_while_short(monkeypatch):
    monkeypatch.setattr(ensemble, "MAX_CHAIN_WORK", 2e9)
    chains = Ensemble(Av("246135")._basis, 2000, ENTROPY, 1)
    with pytest.raises(LimitError, match="more than the limit"):
        list(chains.settling())
    assert max(chains._chains.lengths()) < 50


def test_a_class_with_no_such_member_is_refused():
    with pytest.raises(LimitError, match="found no member of length 8 to start 32 of the 32"):
        settled(Av("123,321"), 12)


def test_starts_get_past_members_that_cannot_be_extended():
    """Only the increasing members are longer than five."""
    cls = Av([p for p in permutations(range(1, 6)) if p != (1, 2, 3, 4, 5)])
    assert tuples(forced(cls, 9, 3)) == [tuple(range(1, 10))] * 3


def test_the_threads_make_no_difference():
    one, two = (settled(Av("2413"), 12, threads) for threads in (1, 2))
    assert (one.work, one.report()) == (two.work, two.report())
    assert (one.rounds(2, 5) == two.rounds(2, 5)).all()


def noise(seed=0):
    return np.random.default_rng(seed).normal(size=(2, 96, CHAINS))


def test_independent_values_agree_and_have_no_memory():
    comparison = compare(STATISTICS[0], noise(), 10)
    assert comparison.excess < 1
    assert 6 < comparison.memory < 15


def test_the_memory_of_repeated_values_is_measured():
    assert 40 < compare(STATISTICS[0], noise()[:, :16].repeat(6, axis=1), 10).memory < 85


def test_one_stray_chain_is_seen():
    values = noise()
    values[..., 7] += 3.5
    assert compare(STATISTICS[0], values, 1).r_hat > 1.1


def test_chains_that_creep_together_are_seen():
    values = noise()
    values[1] += 0.5
    comparison = compare(STATISTICS[0], values, 1)
    assert comparison.r_hat < 1.1
    assert comparison.excess > 1
    assert math.isclose(comparison.drift, 0.5, abs_tol=0.08)


def test_a_thinned_trace_keeps_its_moves():
    trace, rows = Trace(2, interval=5), np.array([[0, 1], [1, 0]] * 24, np.uint16)
    for _ in range(30):
        trace.add(rows, 1)
    assert trace.moves == 5 * 288 + (10 + 20 + 40) * 144
    assert trace.rounds < 288


def test_samples_come_from_the_compared_rounds_and_are_spaced():
    """Each round is a rotation, whose first entry says which round it is."""
    trace = Trace(2, interval=5)
    trace.add(np.array([np.roll(range(300), -i) for i in range(288)], np.uint16).repeat(2, 0), 1)
    assert trace.compared_rounds(moves=295)[::2, 0].tolist() == [287, 227, 167, 107]
