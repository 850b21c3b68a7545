"""The command stats with a range of lengths."""

from collections import Counter

import pytest

from helpers import reference
from helpers.commands import output, run
from helpers.definitions import value


def lines(basis, lengths, *names):
    tally = Counter(
        (n, *(value(name, perm) for name in names))
        for n in lengths
        for perm in reference.members(basis, n)
    )
    return "".join(" ".join(map(str, (*key, tally[key]))) + "\n" for key in sorted(tally))


def test_each_line_starts_with_its_length():
    assert output("stats 1342 0..6 peaks cycles") == lines("1342", range(7), "peaks", "cycles")
    assert output("stats 231 4..4 descents") == lines("231", [4], "descents")


def test_a_published_triangle():
    """Rows of the OEIS's A304429, by Colin Defant."""
    rows = {4: [1, 10, 2], 5: [1, 20, 13], 6: [1, 35, 49, 4]}
    expected = [f"{n} {k} {count}" for n, row in rows.items() for k, count in enumerate(row)]
    assert output("stats 321,2341 4..6 descents").splitlines() == expected


def test_a_length_with_no_member_has_no_line():
    assert output("stats 123,321 4..7 descents") == lines("123,321", [4], "descents")


def test_dyck_words():
    assert output("stats dyck 2..3 peaks") == "2 1 1\n2 2 1\n3 1 1\n3 2 3\n3 3 1\n"


def test_a_file_keeps_the_lengths_that_fit(tmp_path):
    result = run(f"stats all 1999..2005 fixed_points --where cycles=2 -o {tmp_path}/rows")
    assert result.exit_code == 2
    assert "at length 2,001, no table fits" in result.stderr
    written = [line.split()[:2] for line in (tmp_path / "rows").read_text().splitlines()]
    assert written == [["1999", "0"], ["1999", "1"], ["2000", "0"], ["2000", "1"]]


def test_a_file_stays_as_it_was_if_no_length_fits(tmp_path):
    (tmp_path / "rows").write_text("old")
    assert run(f"stats all 2001..2005 fixed_points -o {tmp_path}/rows").exit_code == 2
    assert (tmp_path / "rows").read_text() == "old"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("1..", "a range needs an end"),
        ("5..3", "put the smaller length first"),
        ("1-5", "write a range as 0..10"),
        ("1..5 --start 0", "for one length, not a range"),
        ("1..5 --stop 3", "for one length, not a range"),
        ("1..5 --checkpoint saved", "for one length, not a range"),
        ("1..1000000000000", "length"),
    ],
)
def test_bad_ranges(arguments, message):
    result = run(f"stats 231 {arguments} descents")
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr
