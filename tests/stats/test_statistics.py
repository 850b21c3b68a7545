"""Occurrences, structural statistics and those of Dyck words."""

import random
from collections import Counter
from itertools import accumulate, combinations, permutations
from math import comb

import numpy as np
import pytest
from click.testing import CliRunner

from permrank import Av, DyckWords, LimitError, mesh, occurrences, standardize
from permrank._cli import main
from permrank._notation.statistics import read_statistic

from helpers.definitions import STATISTICS, value
from helpers.meshes import by_definition, random_mesh, random_perm

DEFINITIONS = [*STATISTICS, "occurrences:231", "occurrences:2-31"]


def joint(members):
    return Counter(tuple(value(name, perm) for name in DEFINITIONS) for perm in members)


@pytest.mark.parametrize("n", [0, 1, 2, 3, 6])
def test_by_definition(n):
    perms = Av().of_length(n, zero_based=n == 3)
    assert perms.distribution(*DEFINITIONS) == joint(permutations(range(1, n + 1)))


@pytest.mark.parametrize("n", [12, 64, 65])
def test_long_members(n):
    perms, rng = Av().of_length(n), random.Random(n)
    for rank in (rng.randrange(perms.size) for _ in range(12)):
        assert perms[rank : rank + 1].distribution(*DEFINITIONS) == joint([perms[rank]])


def test_published_numbers():
    def having(wanted, name):
        return [Av().of_length(n).distribution(name).get(wanted, 0) for n in range(1, 10)]

    assert having(1, "is_simple") == [1, 2, 0, 2, 6, 46, 338, 2926, 28146]
    assert having(1, "is_involution") == [1, 2, 4, 10, 26, 76, 232, 764, 2620]
    assert having(1, "components") == [1, 1, 3, 13, 71, 461, 3447, 29093, 273343]
    # The formulas of Bóna and of Noonan.
    assert having(1, "occurrences:132")[2:] == [comb(2 * n - 3, n - 3) for n in range(3, 10)]
    assert having(1, "occurrences:123") == [3 * comb(2 * n, n + 3) // n for n in range(1, 10)]


def test_occurrences_of_mesh_patterns():
    rng = random.Random(1)
    for _ in range(1500):
        entries, boxes = random_mesh(rng, rng.randint(1, 5))
        perm = random_perm(rng, rng.randint(0, 11))
        assert occurrences(mesh(entries, boxes), perm) == len(by_definition(entries, boxes, perm))


@pytest.mark.parametrize(("k", "n"), [(1, 5), (2, 64), (2, 65), (3, 64), (3, 65), (4, 20)])
def test_occurrences_of_classical_patterns(k, n):
    perm = random_perm(random.Random(n), n)
    found = Counter(tuple(sorted(c).index(v) + 1 for v in c) for c in combinations(perm, k))
    assert {p: occurrences(p, perm) for p in map(standardize, permutations(range(k)))} == found


def test_more_occurrences_than_a_word_holds():
    n = 5 * 10**6
    assert occurrences(123, np.arange(n, dtype=np.uint32)) == comb(n, 3) > 2**64
    with pytest.raises(LimitError, match="could pass"):
        read_statistic("occurrences:123").measure(n)


@pytest.mark.parametrize("n", [0, 1, 7])
def test_dyck_words(n):
    def of_word(word):
        heights = [0, *accumulate(1 if letter == "b" else -1 for letter in word)]
        area = sum(heights[i] for i, letter in enumerate(word) if letter == "b")
        return area, max(heights), heights.count(0) - 1

    words = DyckWords(n)
    assert words.distribution("area", "height", "returns") == Counter(map(of_word, words))


def test_carlitzs_numbers():
    assert list(DyckWords(4).distribution("area").values()) == [1, 3, 3, 3, 2, 1, 1]


def test_a_checkpoint_knows_the_pattern_however_it_is_spelled(tmp_path):
    def stop(done, size):
        if done:
            raise KeyboardInterrupt

    perms, path, starts = Av().of_length(7), tmp_path / "sweep.json", []
    with pytest.raises(KeyboardInterrupt):
        perms.distribution(r"occurrences:3\bar{5}241", checkpoint=path, progress=stop)
    with pytest.raises(ValueError, match="checkpoint"):
        perms.distribution("occurrences:3241", checkpoint=path)
    counts = perms.distribution(
        "Occurrences: mesh:3241:14", checkpoint=path, progress=lambda done, _: starts.append(done)
    )
    assert 0 < starts[0] < perms.size
    assert counts == Counter(occurrences("mesh:3241:14", perm) for perm in perms)


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ("all 3 occurrences:consecutive:21 is-simple", "0 0 1\n1 0 4\n2 0 1\n"),
        ("dyck 3 returns", "1 2\n2 2\n3 1\n"),
        ("all 3 occurrences:12,21", "Error: one pattern is needed here, not 2"),
        ("all 3 occurrences:", "Error: one pattern is needed here, not 0"),
        ("all 3 occurrences:122", "Error: pattern '122' is not a permutation"),
        *[(words, "Error: unknown") for words in ["all 3 area", "dyck 3 occurrences:12"]],
        *[(words, "Error: unknown") for words in ["all 3 occurrences", "all 3 peaks:12"]],
    ],
)
def test_the_command(arguments, expected):
    assert CliRunner().invoke(main, ["stats", *arguments.split()]).output.startswith(expected)
