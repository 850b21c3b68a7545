"""The near-linear methods against the step-by-step ones, at sizes that cross every threshold."""

import random
from math import comb, factorial

import numpy as np
import pytest

from permrank import Av, DyckWords
from permrank._long import bigint, coder, decimal

from helpers import reference

ORDERS = [(pattern, order) for pattern in reference.THREES for order in ("lex", "colex")]
WORD_BOUNDARIES = [8, 9, 31, 32, 33, 35, 36, 37, 38, 63, 64, 65, 69, 70, 127, 128, 129]
NATIVE_BOUNDARIES = [255, 256, 257, 258, 490, 512, 513, 514, 700, 1024, 1025]


def hard_ranks(size, n, rng):
    """The ends, simple fractions, both sides of first entries' boundaries, and random ranks."""
    edges = [reference.catalan(n - 1), 2 * reference.catalan(n - 1), size // 2, size // 3]
    edges += [size - edge for edge in edges]
    ranks = {0, 1, size - 2, size - 1, *edges, *(edge - 1 for edge in edges)}
    return sorted(ranks | {rng.randrange(size), rng.getrandbits(size.bit_length() // 2)})


def hard_permutations(n, rng):
    """Deep trees and long extreme runs, under all the symmetries."""

    def layered(widths, block=lambda low, high: range(high, low, -1)):
        perm = []
        while len(perm) < n:
            perm += block(len(perm), min(n, len(perm) + widths()))
        return perm

    def greatest_first(low, high):
        return [high, *range(low + 1, high)]

    shapes = [layered(lambda width=width: width) for width in (1, 2, 30, 257, 300, n)]
    shapes.append(layered(lambda: rng.choice([1, 3, 40, 270, n // 4 + 1])))
    shapes += [layered(lambda width=width: width, greatest_first) for width in (25, 400)]
    shapes.append([i // 2 + 1 if i % 2 == 0 else n - i // 2 for i in range(n)])
    shapes += [perm[::-1] for perm in shapes]
    return [tuple(perm) for perm in shapes] + [tuple(n + 1 - v for v in perm) for perm in shapes]


def check_ranks(pattern, order, n, *, most=None):
    perms, rng = Av(pattern).of_length(n, order=order), random.Random(n)
    assert perms.size == reference.catalan(n)
    ranks = hard_ranks(perms.size, n, rng)
    for rank in rng.sample(ranks, most or len(ranks)):
        perm = perms.unrank(rank)
        assert perm in Av(pattern)
        assert reference.catalan_rank(pattern, perm, order) == rank == perms.rank(perm)
    members = sorted({perm for perm in hard_permutations(n, rng) if perm in Av(pattern)})
    for perm in [perms.random(n), *rng.sample(members, min(most or 99, len(members)))]:
        rank = reference.catalan_rank(pattern, perm, order)
        assert perms.rank(perm) == rank
        assert perms.unrank(rank) == perm


@pytest.mark.parametrize(("pattern", "order"), ORDERS)
def test_across_the_short_thresholds(pattern, order):
    for n in WORD_BOUNDARIES + NATIVE_BOUNDARIES:
        check_ranks(pattern, order, n, most=None if order == "lex" else 4)


@pytest.mark.parametrize(("pattern", "order"), ORDERS)
def test_batches_and_steps_across_the_word_boundary(pattern, order):
    for n in (30, 35, 36, 37, 38, 255, 256):
        perms, rng = Av(pattern).of_length(n, order=order), random.Random(n)
        ranks = hard_ranks(perms.size, n, rng) + [rng.randrange(perms.size) for _ in range(70)]
        rows = perms.unrank_many(ranks)
        assert rows.dtype == (np.uint8 if n < 256 else np.uint16)
        assert [reference.catalan_rank(pattern, row, order) for row in rows] == ranks
        found = perms.rank_many(rows)
        assert (found.tolist(), found.dtype) == (ranks, np.uint64 if n <= 36 else object)
        start = ranks[-1]
        for step in (1, -1, 3, 1000):
            expected = range(start, start + 40 * step, step)
            part = perms[start : expected.stop : step]
            assert [reference.catalan_rank(pattern, perm, order) for perm in part] == list(expected)
            assert part.rank_many(part.to_array()).tolist() == list(range(40))


@pytest.mark.parametrize("pattern", ["231", "321", "312"])
@pytest.mark.parametrize("n", [2500, 6000])
def test_recursive_decoding(pattern, n):
    check_ranks(pattern, "lex", n, most=None if n < 3000 else 5)


@pytest.mark.parametrize("pattern", ["231", "321"])
def test_with_low_thresholds(pattern, monkeypatch):
    """Short inputs then meet deep recursion and cancelling."""
    monkeypatch.setattr(coder, "LEAF_BITS", 200)
    monkeypatch.setattr(coder, "CANCEL_FROM", 0)
    for n in (1025, 1500, 2200):
        check_ranks(pattern, "lex", n)


def test_either_side_of_cancelling():
    for n in (coder.CANCEL_FROM // 2 - 1, coder.CANCEL_FROM // 2):
        check_ranks("321", "lex", n, most=2)
    perms = Av("231").of_length(coder.CANCEL_FROM)
    for perm in [p for p in hard_permutations(perms.n, random.Random(0)) if p in perms][1:4]:
        rank = reference.tree_rank(perm)
        assert (perms.rank(perm), perms.unrank(rank)) == (rank, perm)


@pytest.mark.parametrize("pattern", ["231", "312", "321"])
def test_neighbouring_ranks_are_neighbours_at_a_hundred_thousand(pattern):
    """Stepping shares no code with long ranks, so it vouches for their order."""
    perms, rng = Av(pattern).of_length(100_000), random.Random(5)
    hard = [perm for perm in hard_permutations(perms.n, rng) if perm in perms]
    for perm in [perms.random(1), *rng.sample(hard, 3)]:
        rank = perms.rank(perm)
        assert (perms.unrank(rank + 1) if rank + 1 < perms.size else None) == perms.successor(perm)
        assert (perms.unrank(rank - 1) if rank else None) == perms.predecessor(perm)


def test_first_entry_boundaries_at_a_hundred_thousand():
    n = 100_000
    perms, half = Av("231").of_length(n), reference.catalan(n) // 2
    assert perms.unrank(half) == (n // 2 + 1, *range(1, n // 2 + 1), *range(n // 2 + 2, n + 1))
    assert perms.unrank(half - 1) == (*range(n // 2, 0, -1), *range(n, n // 2, -1))


@pytest.mark.parametrize("n", [36, 37, 700, 5000])
def test_dyck_words(n):
    words = DyckWords(n)
    for rank in hard_ranks(words.size, n, random.Random(n)):
        word = words.unrank(rank)
        assert reference.dyck_rank(word) == rank == words.rank(word)


@pytest.mark.parametrize("n", [19, 20, 21, 22, 63, 64, 65, 500, 1024, 1025, 1056, 1057, 3000])
@pytest.mark.parametrize("order", ["lex", "colex"])
def test_unrestricted(n, order):
    perms, key = Av().of_length(n, order=order), reference.order_key(order)
    assert perms.size == factorial(n)
    for rank in hard_ranks(perms.size, n, random.Random(n)):
        perm = perms.unrank(rank)
        assert reference.lehmer_rank(key(perm)) == rank == perms.rank(perm)


def test_operations_on_a_side_thread(monkeypatch):
    monkeypatch.setattr(bigint, "_SLOW_BITS", 2000)
    monkeypatch.setattr(bigint, "_SHARED_BITS", 1000)
    monkeypatch.setattr(bigint, "usable_cores", lambda: 2)
    perms = Av().of_length(1100)
    assert reference.lehmer_rank(perms.unrank(perms.size // 7)) == factorial(1100) // 7
    check_ranks("231", "lex", 1500, most=2)


@pytest.mark.parametrize("leaves", [1, 3, 4])
def test_reading_ahead(leaves, monkeypatch):
    monkeypatch.setattr(coder, "PLANNED_LEAVES", leaves)
    monkeypatch.setattr(coder, "CANCEL_FROM", 0)
    monkeypatch.setattr(bigint, "_SHARED_BITS", 1000)
    monkeypatch.setattr(bigint, "usable_cores", lambda: 2)
    check_ranks("321", "lex", 1500, most=3)
    words, rng = DyckWords(6000), random.Random(leaves)
    for word in ("ba" * 6000, "b" * 6000 + "a" * 6000, words.random(leaves)):
        assert words.rank(word) == reference.dyck_rank(word)
    shuffles = Av("132,312").of_length(9000)
    for rank in (0, shuffles.size // 2, rng.randrange(shuffles.size - 1)):
        assert shuffles.rank(shuffles.successor(shuffles[rank])) == rank + 1


def test_factorial_past_one_call(monkeypatch):
    monkeypatch.setattr("permrank._long.factorial._ONE_CALL", 100)
    assert [Av().count(n) for n in (100, 101, 164, 165, 999)] == [
        factorial(n) for n in (100, 101, 164, 165, 999)
    ]


@pytest.mark.parametrize(("n", "k"), [(8000, 4000), (8001, 4001), (30_000, 4096), (20_011, 9000)])
def test_binomials_from_primes(n, k):
    assert bigint.binomial(n, k) == comb(n, k)


def test_decimal_text_in_pieces(monkeypatch):
    monkeypatch.setattr(decimal, "PIECE_DIGITS", 7)
    rng = random.Random(0)
    for digits in range(1, 70):
        for number in (10**digits - 1, 10**digits, rng.randrange(10 ** (digits - 1), 10**digits)):
            assert decimal.write_decimal(number) == str(number)
            assert decimal.read_decimal(str(number)) == number
