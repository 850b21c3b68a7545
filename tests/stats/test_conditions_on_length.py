"""A condition on n alone chooses lengths, and leaves the class its methods."""

import json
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


def test_a_function_is_not_called_at_a_length_that_is_left_out():
    expected = [sum(p[2] > p[0] for p in reference.members("231", n)) for n in range(3, 7)]
    assert Av("231").where("n>=3", lambda p: p[2] > p[0]).counts(6) == [0, 0, 0, *expected]


def test_a_length_that_is_left_out_need_not_be_within_reach():
    assert output("count 1324 2001..2002 --where n>3000") == "2001 0\n2002 0\n"
    assert Av("1324").where("n>3000").counts(2001) == [0] * 2002
    result = run("count 1324 39.. --where n>40 --max-memory 100K")
    assert (result.exit_code, result.stdout) == (0, "39 0\n40 0\n")
    assert "the counts end at length 40: " in result.stderr


@pytest.mark.filterwarnings("error")
def test_a_checkpoint_has_0_for_a_length_that_is_left_out(tmp_path):
    """So it had in release b9d0a70, whose folders must still serve."""
    part, expected = Av("1324").where("n>=5"), [0, 0, 0, 0, 0, 103, 513]  # A061552
    assert part.counts(6, checkpoint=tmp_path) == expected
    stored = json.loads((tmp_path / "count.json").read_text())["counts"]
    assert [int(stored[str(n)], 16) for n in range(7)] == expected
    assert part.counts(6, checkpoint=tmp_path, verify=True) == expected
