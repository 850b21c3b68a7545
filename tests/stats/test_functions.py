"""Functions as conditions, and beside names in a distribution."""

import pickle
from collections import Counter

import pytest

from permrank import Av, LimitError

from helpers import reference
from helpers.contract import check_order
from helpers.definitions import value


def starts_odd(perm):
    return perm[0] % 2


def test_chain_avoidance():
    def square(perm):
        return tuple(perm[entry - 1] for entry in perm)

    assert Av("312,4321").where(lambda perm: square(perm) in Av(231)).count(6) == 56


@pytest.mark.parametrize("order", ["lex", "colex", "insertion-up"])
def test_such_a_part_is_a_full_sequence(order):
    members = reference.members("1342", 6, order)
    expected = [perm for perm in members if value("peaks", perm) == 1 and starts_odd(perm)]
    check_order(Av(1342).where(starts_odd, peaks=1).of_length(6, order=order), expected)


def test_it_is_called_once_on_each_member_that_the_others_leave():
    """So it never sees the shorter members of a trial."""
    calls = []
    part = Av(231).where(lambda perm: calls.append(perm) or perm[9] > 5, "descents = 2")
    members = [perm for perm in reference.members("231", 10) if value("descents", perm) == 2]
    assert part.count(10) == sum(perm[9] > 5 for perm in members)
    assert calls == members
    calls.clear()
    assert (2, 3, 1, 5, 4) not in part
    with pytest.raises(LimitError, match="more than the limit"):
        Av(231).where(calls.append).count(40)
    assert calls == []


def test_its_errors_come_through():
    with pytest.raises(ZeroDivisionError):
        Av(231).where(lambda perm: 1 // (perm[0] - 3)).count(5)


def test_equality_and_pickles():
    part = Av(231).where(starts_odd)
    assert part == Av(231).where(starts_odd, starts_odd) == pickle.loads(pickle.dumps(part))
    assert hash(part) == hash(Av(231).where(starts_odd))
    assert part != Av(231).where(lambda perm: perm[0] % 2)
    assert repr(part) == "Av('231').where(<function starts_odd>)"
    assert list(pickle.loads(pickle.dumps(part.of_length(4)[1:]))) == list(part.of_length(4))[1:]
    with pytest.raises((pickle.PicklingError, AttributeError)):
        pickle.dumps(Av(231).where(lambda perm: True))
    with pytest.raises(ValueError, match="2 1 fails <function starts_odd>$"):
        part.of_length(2).rank("21")


def test_checkpoints_tell_functions_apart(tmp_path):
    def run(function):
        part = Av(231).where(function)
        by_peaks = part.of_length(5).distribution("peaks", checkpoint=tmp_path / "sweep.json")
        return part.count(5, checkpoint=tmp_path / "count"), sum(by_peaks.values())

    expected = sum(map(starts_odd, reference.members("231", 5)))
    assert run(starts_odd) == run(starts_odd) == (expected, expected)
    with pytest.raises(ValueError, match="its function differs"):
        run(lambda perm: perm[0] % 3)
    with pytest.raises(ValueError, match="its function differs"):
        Av(231).where(min).count(5, checkpoint=tmp_path / "count")


@pytest.mark.parametrize("workers", [1, 2])
def test_a_function_beside_names(workers):
    members = [perm for perm in reference.members("321", 7) if perm[-1] != 7]
    expected = Counter((value("peaks", p), p[0] % 2, 2 * value("cycles", p)) for p in members)
    perms = Av(321).where(lambda perm: perm[-1] != 7).of_length(7)
    assert perms.distribution("peaks", starts_odd, "2*cycles", workers=workers) == expected
    assert set(perms.distribution([starts_odd])) == {(0,), (1,)}
