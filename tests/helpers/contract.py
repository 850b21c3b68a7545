"""What every sequence promises: the behaviour of a plain list, whatever its order."""

import pickle
import random
from collections.abc import Sequence
from itertools import permutations

import numpy as np
import pytest

from permrank import Av

from helpers import reference


def as_list(batch):
    return batch.tolist() if batch.ndim == 1 else list(map(tuple, batch.tolist()))


def check_order(sequence, expected):
    size = len(expected)
    assert list(sequence) == expected
    assert list(reversed(sequence)) == expected[::-1]
    assert sequence.size == len(sequence) == size
    assert bool(sequence) == bool(expected)
    assert as_list(sequence.to_array()) == expected
    assert [item for batch in sequence.batches(97) for item in as_list(batch)] == expected
    assert as_list(sequence.unrank_many(range(size))) == expected
    assert sequence.rank_many(sequence.to_array()).tolist() == list(range(size))
    padded = [None, *expected, None]
    for rank in sorted({*range(0, size, size // 150 + 1), *range(size)[-1:]}):
        member = expected[rank]
        assert sequence.unrank(rank) == sequence[rank] == sequence[rank - size] == member
        assert sequence.rank(member) == sequence.index(member) == rank
        assert member in sequence
        assert sequence.predecessor(member) == padded[rank]
        assert sequence.successor(member) == padded[rank + 2]
    for rank in (-1, size):
        with pytest.raises(IndexError):
            sequence.unrank(rank)
    for index in (size, -size - 1):
        with pytest.raises(IndexError):
            sequence[index]
    assert sorted(as_list(sequence.sample(size, seed=1, replace=False))) == sorted(expected)
    if expected:
        assert {sequence.random(2), *as_list(sequence.sample(20, seed=3))} <= set(expected)
    else:
        with pytest.raises(IndexError, match="empty"):
            sequence.random()


def check_like_a_list(sequence, expected):
    assert isinstance(sequence, Sequence)
    rng, size = random.Random(len(expected)), len(expected)

    def random_slice():
        start, stop = (rng.choice([None, rng.randint(-size - 2, size + 2)]) for _ in "ab")
        return slice(start, stop, rng.choice([None, 1, -1, 2, -3, 40]))

    for _ in range(4):
        outer, inner = random_slice(), random_slice()
        part = sequence[outer]
        check_order(part, expected[outer])
        assert list(part[inner]) == expected[outer][inner]
        assert (part, hash(part)) == (sequence[outer], hash(sequence[outer]))
        assert (part == sequence) == (expected[outer] == expected)
        for member in [item for item in expected if item not in expected[outer]][:5]:
            assert member not in part
            assert part.count(member) == 0
            for call in (
                part.rank,
                part.successor,
                lambda m, part=part: part.rank_many(np.array([m])),
            ):
                with pytest.raises(ValueError, match="not in that part"):
                    call(member)


def check_pickles(sequence, expected):
    for key in (slice(None), slice(3, None), slice(None, None, -2)):
        part = sequence[key]
        copy = pickle.loads(pickle.dumps(part))
        assert (copy, hash(copy), list(copy)) == (part, hash(part), expected[key])


def check_members(sequence, expected):
    """What each class must get right. The rest of a sequence knows only the kind of ranker."""
    size, middle = len(expected), len(expected) // 2
    assert list(iter(sequence)) == expected
    assert sequence.size == size
    assert list(reversed(sequence)) == expected[::-1]
    assert as_list(rows := sequence.unrank_many(range(size))) == expected
    assert sequence.rank_many(rows).tolist() == list(range(size))
    padded = [None, *expected, None]
    for rank in {0, middle, size - 1} if expected else ():
        member = expected[rank]
        assert (sequence[rank], sequence.rank(member)) == (member, rank)
        assert [sequence.predecessor(member), sequence.successor(member)] == padded[
            rank : rank + 3 : 2
        ]
    if expected:
        assert set(as_list(sequence.sample(20, seed=3))) <= set(expected)


def check_outsiders(perms, expected):
    for perm in set(permutations(range(1, perms.n + 1))) - set(expected):
        assert perm not in perms
        with pytest.raises(ValueError, match="contains|fails"):
            perms.rank(perm)
        with pytest.raises(ValueError, match=r"row 0: .* (contains|fails)"):
            perms.rank_many(np.array([perm]))


def check_class(basis, order, longest):
    cls = Av(basis)
    sizes = [len(reference.members(basis, n)) for n in range(longest + 1)]
    for n in range(longest + 1):
        check_members(cls.of_length(n, order=order), reference.members(basis, n, order))
    assert cls.counts(longest) == [cls.count(n) for n in range(longest + 1)] == sizes
    check_outsiders(cls.of_length(5, order=order), reference.members(basis, 5))
