"""Guesses from few terms, from fractions, and from files."""

import gzip
import re
from fractions import Fraction

import pytest

from permrank import Av, guess
from permrank._files.terms import read_terms

from helpers import reference
from helpers.commands import output, run

CATALANS = list(map(reference.catalan, range(20)))


def test_fewer_spare_terms_make_a_tentative_guess():
    assert guess(CATALANS[:13]) is None
    found = guess(CATALANS[:9], spare=3)
    assert (found.equation, found.spare >= 3) == ("x*F**2 - F + 1", True)
    assert "tentative" in repr(found)
    assert "tentative" not in repr(guess(CATALANS, spare=3))
    assert guess(CATALANS, spare=17) is None
    assert Av("1234").guess(terms=15, spare=2).kind == "recurrence"


@pytest.mark.parametrize("spare", [0, -1, 20, 1.5])
def test_bad_spare(spare):
    with pytest.raises((ValueError, TypeError), match="spare|more than 20 terms"):
        guess(CATALANS, spare=spare)


def test_fractions():
    halves = guess([Fraction(c, 3 * 2**n) for n, c in enumerate(CATALANS)])
    assert (halves.equation, halves.growth_rate) == ("9*x*F**2 - 6*F + 2", 2)
    assert halves.closed_form == "(1 - sqrt(1 - 2*x))/(3*x)"
    harmonic = guess([Fraction(1, n + 1) for n in range(20)])
    assert harmonic.equation == "(1 + n)*a(n) - n*a(n - 1)"
    with pytest.raises(TypeError):
        guess([0.5] * 20)


@pytest.mark.parametrize("name", ["occurrences:213", "inversions", "peaks"])
def test_the_command_says_how_many_more_terms_it_needs(name):
    lines = output(f"stats 132 0..40 {name} --total").splitlines(keepends=True)
    enough = next(n for n in range(5, 41) if not run("guess -i -", "".join(lines[:n])).exit_code)
    for lacking in (1, 3):
        said = run("guess -i -", "".join(lines[: enough - lacking])).stdout
        assert re.search(f"it needs {lacking} more terms?, or a lower --spare", said)
    assert "tentative" in output("guess -i - --spare 2", "".join(lines[: enough - 1]))


def terms_of(data, notes=None):
    chunks = [data if isinstance(data, bytes) else data.encode(), b""]
    return list(read_terms(lambda size: chunks.pop(0) if chunks else b"", (notes or []).append))


@pytest.mark.parametrize(
    "text",
    [
        "0 0\n1 1\n2 -2\n3 1430\n",
        "# A000000\n\n1 1\r\n2 -2  # odd\r\n3 1430",
        'n,a(n)\n1,1\n2,-2\n3,"1,430"\n',
        "| n | count |\n|---|---|\n| 1 | 1 |\n| 2 | -2 |\n| 3 | 1,430 |\n",
        "1\t1\t\n2\t−2\t\n3\t1430.0\t\n",
        ",count,n,note\n0,1,1,a\n1,-2,2,\n2,1430,3,c\n",
        "The terms for each length n\n0\n1\n-2\n1430\n",
        "1,1,\n2,-2,\n3,1430,\n",
        "0, 1, -2, 1430, ...",
        "0, 1,\n-2, 1,430.\n",
        "A000000 ,0,1,-2,1430,",
        "%S A000000 0,1,\n%T A000000 -2,1430",
        "[0, 1, -2, 1430]",
        "[\n  0,\n  1,\n  -2,\n  1430\n]\n",
        "0\n1\n-2\n1430\n",
        "0 1 -2 2860/2",
    ],
)
def test_files_as_people_save_them(text):
    for data in (
        text,
        text.encode("utf-16"),
        text.encode("utf-8-sig"),
        gzip.compress(text.encode()),
    ):
        assert terms_of(data) == [0, 1, -2, 1430]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no terms"),
        ("0 1\n1 1\n3 5\n", "line 3: 3 follows 1, but each length needs"),
        ("-1 1\n0 1\n", "line 1: '-1' is not a length"),
        ("0 1\n1 1\n2\n", "line 3: a b-file has a length and a term"),
        ("0 0 1\n1 0 1\n2 0 1\n", "3 columns"),
        ("1 0 1\n2 0 1\n2 1 1\n", "3 columns"),
        ("1, 1, 2.5", "'2.5' is not a whole number"),
        ("1, 1, 1/0", "'1/0' is not"),
        ("0,1\n1,1.23457E+25\n", "written in full"),
        ("n,count\nNaN,1\n1,1\n", "line 2: 'NaN' is not"),
        ("n,count\nabout 0,1\n1,1\n", "line 2: 'about' is not"),
        ("nan\n1\n2\n", "line 1: 'nan' is not"),
        ("n,count\n0,\n1,\n", "line 2: a b-file has a length and a term"),
        ("n,even,odd\n0,1,0\n", "name just one column 'count'"),
        ("n,count\n0,1,430\n", "more cells than the header"),
        ("0,1\n1,#N/A\n", "line 2"),
        ("1, 2, " + "." * 5000 + "x", "is not a whole number"),
        ("1/" + "3" * 10**5, "a fraction has at most"),
        ("1000000000 1\n", "must start below 2,000"),
    ],
    ids=lambda text: text[:20],
)
def test_bad_files(text, message):
    done = run("guess --input -", text)
    assert (done.exit_code, message in done.stderr) == (2, True), done.stderr


def test_a_long_file_needs_terms():
    text = "".join(f"{n} {n * n}\n" for n in range(3000))
    assert "at most 2,000 terms; --terms takes the first" in run("guess -i -", text).stderr
    assert "It fits 30 terms" in output("guess -i - --terms 30", text)
    assert "the input has 2 from" in run("guess -i - --terms 30", "1\n1\n").stderr
