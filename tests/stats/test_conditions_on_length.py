"""A condition on n alone chooses lengths, and leaves the class its methods."""

import subprocess
import sys

import pytest

from permrank import Av

from helpers import reference
from helpers.commands import output

pytestmark = pytest.mark.xfail(strict=True, reason="such a condition goes to the automata")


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
        ("stats 123,321 0..100000000 descents", "4 1 1\n4 2 2\n"),
    ],
)
def test_a_range_ends_after_the_last_member(command, end):
    call = [sys.executable, "-m", "permrank", *command.split()]
    assert subprocess.run(call, capture_output=True, text=True, timeout=5).stdout.endswith(end)
