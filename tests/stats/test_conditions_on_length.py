"""A condition on n alone chooses lengths, and leaves the class its methods."""

import subprocess
import sys

import pytest

from permrank import Av

from helpers import reference
from helpers.commands import output, run


def test_a_count_keeps_its_formula():
    assert output("count 231 3000 --where n>=1") == output("count 231 3000")
    assert Av("231").where("n%2=0").count(3000) == reference.catalan(3000)


def test_a_length_that_is_left_out_is_empty_at_once():
    part = Av("1324").where("n%2=0")
    assert (part.count(41), list(part.of_length(41)), part.count(10**6 + 1)) == (0, [], 0)
    assert part.of_length(41).distribution("descents") == {}


@pytest.mark.parametrize(
    ("command", "end"),
    [
        ("count 231 0.. --where n<=5", "4 14\n5 42\n"),
        ("stats 123,321 0..100000000 descents", "4 1 2\n4 2 2\n"),
    ],
)
def test_a_range_ends_after_the_last_member(command, end):
    call = [sys.executable, "-m", "permrank", *command.split()]
    assert subprocess.run(call, capture_output=True, text=True, timeout=60).stdout.endswith(end)


@pytest.mark.parametrize("basis", ["", "231", "1324", "123,4321", "2-41-3"])
@pytest.mark.parametrize(
    ("condition", "holds"),
    [
        ("n>=3", lambda n: n >= 3),
        ("n%2=0", lambda n: n % 2 == 0),
        ("n!=7", lambda n: n != 7),
        ("n=2..5", lambda n: 2 <= n <= 5),
        ("n<0", lambda n: False),
    ],
)
def test_against_brute_force(basis, condition, holds):
    part = Av(basis).where(condition)
    members = [reference.members(basis, n) if holds(n) else [] for n in range(8)]
    sizes = list(map(len, members))
    assert part.counts(7) == [part.count(n) for n in range(8)] == sizes
    assert [list(part.of_length(n)) for n in (4, 5)] == members[4:6]
    lines = run(f"count {basis or 'all'} 2..7 --where {condition}").stdout
    assert lines == "".join(f"{n} {sizes[n]}\n" for n in range(2, 8))


def test_a_generating_function_heeds_it():
    assert Av("231").where("n<=3").gf() == "1 + x + 2*x**2 + 5*x**3"
    assert Av("231,312").where("n%2=1").gf() == "x/(1 - 4*x**2)"
    assert Av("231").where("n<=2").gf("descents") == "1 + x + x**2 + x**2*descents"
