"""Bases as sentences and shells deliver them, and spellings that could be misread."""

import pickle

import pytest
import reference
from test_cli import output, run

from permrank import Av

pytestmark = pytest.mark.filterwarnings("error")

BOTH = "consecutive:123,consecutive:321"


@pytest.mark.parametrize(
    "text",
    [
        *["321 and 2143", "321, and 2143", "3 2 1 AND 2 1 4 3", "3,2,1 and 2,1,4,3", "321 & 2143"],
        *[
            "{321} and {2143}",
            "'321' and '2143'",
            "permutations avoiding the patterns 321 and 2143",
        ],
        *["321- and 2143-avoiding permutations", "(321, 2143)-avoiding", "321, 2143 and 4321"],
        *["'321,2143", 'Av("321", "2143")'],
    ],
)
def test_a_basis_in_words(text):
    assert Av(text).basis == ((3, 2, 1), (2, 1, 4, 3))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        *[(text, "prime") for text in ["2341,35'241", "35’241", "231',321'", "1'2'3", '35"241']],
        *[(text, "prime") for text in ["'35'241'", "[3, 5', 2, 4, 1]", '["35\'241"]', "3 '2 1"]],
        *[(text, "minus") for text in ["1 -2", "1 −2", "2 -1 -3", r"1\,-2", "[1, -2]", "12 -21"]],
        *[(text, "dash") for text in ["1,-2", "1\n-2"]],
        *[
            (text, "cannot read")
            for text in ["321 and", "and 321", "321 or 2143", "avoiding", "-1 2"]
        ],
        *[(text, "mixes") for text in ["consecutive:{1-23}"]],
    ],
)
def test_no_mark_is_dropped(text, cause):
    with pytest.raises(ValueError, match=cause):
        Av(text)


@pytest.mark.parametrize(
    "text",
    [
        *["consecutive:{123,321}", "Consecutive: [123, 321]", "consecutive:(123, 321)"],
        *["consecutive:{[1,2,3],[3,2,1]}", "Av(consecutive:{123 and 321})"],
        *["consecutive:{123},consecutive:{3,2,1}", "consecutive:123, consecutive:{321}"],
    ],
)
def test_a_group_of_consecutive_patterns(text):
    assert Av(text).basis == ("consecutive:123", "consecutive:321")


def test_a_group_ends_at_its_bracket():
    assert Av("{consecutive:{123}, 321}").basis == ("consecutive:123", (3, 2, 1))
    assert Av("321, consecutive:{123}").basis == ("consecutive:123", (3, 2, 1))


@pytest.mark.parametrize("text", ["consecutive:123,321", "consecutive:1 2 3; 3 2 1"])
def test_a_pattern_after_a_consecutive_one_warns(text):
    with pytest.warns(UserWarning, match=r"consecutive:\{123,321\}.*consecutive:123,3-2-1") as seen:
        cls = Av(text)
    assert [warning.filename for warning in seen] == [__file__]
    assert cls.count(5) == len(reference.members("consecutive:123,3-2-1", 5))
    assert Av(cls) == Av(cls.basis) == eval(repr(cls)) == pickle.loads(pickle.dumps(cls)) == cls
    perms = cls.of_length(5)
    assert eval(repr(perms)) == pickle.loads(pickle.dumps(perms)) == perms


def test_consecutive_patterns_on_the_command_line():
    result = run("count consecutive:123,321 5")
    (note,) = result.stderr.splitlines()
    assert int(result.stdout) == len(reference.members("consecutive:123,3-2-1", 5))
    assert note.startswith("Note: ")
    # Without quotes, a shell expands the braces to two words.
    for basis in ("consecutive:{123,321}", "consecutive:123 consecutive:321"):
        assert int(output(f"count {basis} 5")) == len(reference.members(BOTH, 5))


@pytest.mark.parametrize("command", ["count 231 321 7", "list 231, 321 7 --format csv"])
def test_patterns_in_separate_arguments_suggest_the_comma(command):
    result = run(command)
    assert result.exit_code == 2
    assert result.stderr.endswith("joined by commas, as in 231,321\n")


def test_other_extra_arguments_do_not():
    assert "comma" not in run("count 231 7 8").stderr
