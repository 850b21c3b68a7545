"""Planes of bits, frontiers in memory, and equivalent patterns."""

import random
from collections import Counter
from itertools import permutations

import pytest
from click.testing import CliRunner

from permrank import Av, LimitError, _native
from permrank._cli import main
from permrank._engines.automata.images import Image
from permrank._engines.frontier.levels import FrontierSpec, InMemory
from permrank._patterns.wilf import equivalents
from permrank._planning.builder import Allowance
from permrank._questions.counts import Count, Terms

from helpers import methods, reference

# Clisby, Conway, Guttmann and Inoue: the counts at length 13.
HARD = {
    "25314": 1535336290,  # A256195
    "31524": 1563027614,  # A256196
    "35214": 1573625606,  # A256197
    "35124": 1599499163,  # A256198
    "53124": 1609282391,  # A256199
    "42351": 1610345257,  # A256200
}


def spell(entries):
    return "".join(map(str, entries))


def paths(basis, n, **options):
    table = _native.count_paths(methods.graph(Av(basis)._basis, n, **options), False, Allowance(1))
    return [table.size(length) for length in range(n + 1)]


def every_count(basis, n, method="frontier"):
    offers = methods.planner(method, basis, n).all_offers(Terms())
    return {tuple(offer.build()) for offer in offers}


@pytest.mark.parametrize("k", [4, 5])
def test_planes_agree_with_threats_on_every_pattern(k):
    for pattern in map(spell, permutations(range(1, k + 1))):
        expected = paths(pattern, 10)
        assert paths(pattern, 10, automaton=methods.PLANES) == expected
        offer = methods.planner("frontier", pattern, 10).all_offers(Terms())[0]
        assert (str(offer), offer.build()) == ("frontier of the bit planes, rightwards", expected)


@pytest.mark.parametrize("seed", range(30))
def test_planes_of_several_patterns(seed):
    rng = random.Random(seed)
    lengths = rng.choices([4, 5, 5], k=rng.randint(2, 6))
    basis = ",".join(spell(rng.sample(range(1, k + 1), k)) for k in lengths)
    expected = paths(basis, 10)
    assert expected[6] == len(reference.members(basis, 6))
    assert every_count(basis, 10) == every_count(basis, 10, "planes") == {tuple(expected)}


def completions(automaton, key, left):
    level = Counter({key: 1})
    for still_left in range(left, 0, -1):
        level, sources = Counter(), level
        for source, count in sources.items():
            for target in automaton.moves(source, still_left).values():
                level[target] += count
    return level.total()


def deep_walk(automaton, rng, slots, n):
    """The moves to a state with so many slots. Each splits a slot in two."""
    while True:
        key, walk = automaton.first_key(n), []
        while splits := [m for m in automaton.moves(key, n - len(walk)).items() if all(m[0][1:])]:
            move, key = rng.choice(splits)
            walk.append(move)
            if len(walk) + 1 == slots:
                return walk


@pytest.mark.parametrize("slots", [7, 12, 16])
@pytest.mark.parametrize("basis", ["1324", "1342", "25314", "52341", "13254,1432", "21354,35241"])
def test_planes_agree_with_threats_from_deep_states(basis, slots):
    n, rng = 2 * slots, random.Random(slots)
    threats, planes = (
        FrontierSpec(automaton, Image(Av(basis)._basis), n).portable()
        for automaton in (methods.INSERTION, methods.PLANES)
    )
    found = []
    while sum(map(bool, found)) < 3:
        walk, counts = deep_walk(threats, rng, slots, n), []
        for automaton in (threats, planes):
            key = automaton.first_key(n)
            for depth, move in enumerate(walk):
                key = key and automaton.moves(key, n - depth).get(move)
            counts.append(completions(automaton, key, n - len(walk)) if key else 0)
        assert counts[0] == counts[1]
        found.append(counts[0])


def test_all_sixteen_slots():
    for basis in ("1234", "12345"):
        offer = methods.planner("frontier", basis, 32).all_offers(Terms())[0]
        assert offer.build() == methods.planner("monotone", basis, 32).sizes()
    assert "planes" not in str(methods.planner("frontier", "1234", 33).all_offers(Count())[0])


@pytest.mark.parametrize(("pattern", "count"), HARD.items())
def test_published_counts_in_every_direction(pattern, count):
    assert {counts[-1] for counts in every_count(pattern, 13)} == {count}


def test_a_published_file_on_the_command_line():
    lines = CliRunner().invoke(main, ["count", "25314", "0..20", "--workers", "2"]).output
    assert lines.splitlines()[-2:] == ["19 1484090443264936", "20 15499968503875136"]


@pytest.mark.parametrize("seed", range(25))
def test_any_basis(seed):
    basis = (reference.random_mesh_basis if seed % 2 else reference.random_basis)(300 + seed)
    assert every_count(basis, 6) == {tuple(len(reference.members(basis, n)) for n in range(7))}


def test_counts_of_several_words():
    assert every_count("231", 60) == {tuple(map(reference.catalan, range(61)))}


def test_equivalent_patterns_have_equal_counts():
    classes = {}
    for pattern in map(spell, permutations(range(1, 6))):
        found = equivalents(Av(pattern)._basis)
        assert (
            len({paths(spell(basis[0].entries), 8, automaton=methods.PLANES)[8] for basis in found})
            == 1
        )
        classes[paths(pattern, 9, automaton=methods.PLANES)[9]] = len(found)
    # The 23 classes under symmetry fall into the 16 Wilf classes.
    assert (len(classes), sum(classes.values())) == (16, 23)
    assert len(equivalents(Av("231564")._basis)) > 1


def test_a_part_takes_no_equivalent_pattern():
    offers = methods.planner("frontier", Av("12354").where(descents=2), 9).all_offers(Count())
    assert offers
    assert not [offer for offer in offers if " on " in str(offer)]


def test_threads_change_neither_work_nor_refusals(monkeypatch):
    def outcome(cores, max_memory):
        monkeypatch.setenv("PYTHON_CPU_COUNT", cores)
        offer = methods.planner("frontier", "32541", 15, max_memory=max_memory).all_offers(Count())[
            0
        ]
        try:
            return offer.estimator.build(range(15, 16), Allowance(int(cores))).work
        except _native.OverBudget:
            return None

    found = [[outcome(cores, size << 16) for size in (2, 5, 7, 9, 40)] for cores in "14"]
    assert found[0] == found[1]
    assert (found[0][0], found[0][-1] > 0) == (None, True)


def test_progress_is_told_each_level():
    calls = []
    assert Av(25314).count(18, progress=lambda *call: calls.append(call)) == 143689133196008
    assert calls == [(level, 18) for level in range(1, 19)]


def test_each_line_is_written_as_soon_as_it_is_known(monkeypatch):
    def advance(levels, real=InMemory.advance):
        if (levels.spec.n, levels.depth) == (19, 9):
            raise KeyboardInterrupt
        return real(levels)

    monkeypatch.setattr(InMemory, "advance", advance)
    done = CliRunner().invoke(main, ["count", "25314", "7..19"])
    assert (done.exit_code, done.stdout) == (130, "7 4578\n8 33184\n9 258757\n")


def test_a_refusal_names_the_checkpoint():
    with pytest.raises(LimitError, match="fit; with checkpoint=FOLDER"):
        Av(25314).count(24, max_memory=2**18)
    done = CliRunner().invoke(main, ["count", "25314", "24", "--max-memory", "256K"])
    assert "with --checkpoint FOLDER" in done.stderr


@pytest.mark.parametrize(
    ("options", "error"),
    [({"workers": 0}, ValueError), ({"executor": 3}, TypeError), ({"checkpoint": 3}, TypeError)],
)
def test_bad_options(options, error):
    with pytest.raises(error, match="workers|executor|checkpoint"):
        Av(231).count(5, **options)
