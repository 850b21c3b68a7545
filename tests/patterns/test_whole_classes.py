"""Inclusion, symmetries, and bases from a function."""

from itertools import product

import pytest

from permrank import Av, LimitError

from helpers import reference

BASES = ["", "1", "12", "231", "321", "231,321", "2413,3142", "1342", "2341,3412", "123,321"]


def test_inclusion():
    """No pattern is longer than four, so the members up to there settle it."""
    members = {b: {p for n in range(5) for p in reference.members(b, n)} for b in BASES}
    for small, large in product(BASES, repeat=2):
        assert (
            (Av(small) <= Av(large))
            == (Av(large) >= Av(small))
            == (members[small] <= members[large])
        )


def test_what_cannot_be_compared():
    for other, cause in ((Av("2-41-3"), "not classical"), (Av("12").where(peaks=0), "conditions")):
        with pytest.raises(ValueError, match=cause):
            assert Av("231") <= other
        with pytest.raises(ValueError, match=cause):
            assert Av("231") >= other
    with pytest.raises(TypeError):
        assert Av("231") <= "231"


@pytest.mark.parametrize("basis", [*BASES, "1-23", "2-41-3,3-14-2", "mesh:132:01+22"])
def test_symmetries(basis):
    images = [frozenset(reference.members(basis, 5))]
    for move in (reference.inverse, lambda p: p[::-1], lambda p: tuple(6 - entry for entry in p)):
        images += [frozenset(map(move, image)) for image in images]
    found = Av(basis).symmetries()
    assert {frozenset(image.of_length(5)) for image in found} == set(images)
    assert len(set(found)) == len(found)
    assert Av(basis) in found
    assert all(image.symmetries() == found for image in found)


def test_symmetries_are_sorted():
    assert Av("312").symmetries() == [Av("132"), Av("213"), Av("231"), Av("312")]
    with pytest.raises(ValueError, match="has conditions"):
        Av("231").where(descents=1).symmetries()


def stack_sorted(perm):
    stack, out = [], []
    for entry in perm:
        while stack and stack[-1] < entry:
            out.append(stack.pop())
        stack.append(entry)
    return out + stack[::-1]


@pytest.mark.filterwarnings("error")
def test_from_predicate():
    assert Av.from_predicate(lambda p: stack_sorted(p) == sorted(p), 6) == Av("231")
    assert Av.from_predicate(lambda p: reference.occurrences(p, "consecutive:21") < 2, 6) == Av(
        "321,2143,3142"
    )
    assert Av.from_predicate(lambda p: True, 4) == Av.from_predicate(lambda p: False, 0) == Av()
    assert Av.from_predicate(lambda p: False, 3) == Av("1")
    with pytest.warns(RuntimeWarning, match="the last length, 4, still adds 1 to the basis"):
        assert Av.from_predicate(Av("123,2413,52341").__contains__, 4) == Av("123,2413")


def test_a_predicate_that_gives_no_class():
    """West's two-stack-sortable permutations hold 35241, but not its pattern 3241."""
    with pytest.raises(ValueError, match="accepts 3 5 2 4 1 but not its pattern 3 2 4 1"):
        Av.from_predicate(lambda p: stack_sorted(stack_sorted(p)) == sorted(p), 6)
    with pytest.raises(LimitError, match="limited to 11"):
        Av.from_predicate(bool, 12)
    with pytest.raises(TypeError, match="takes a function"):
        Av.from_predicate("231", 5)
