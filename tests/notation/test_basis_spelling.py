"""Bases as sentences and shells deliver them, and spellings that could be misread."""

import pickle
import random
from itertools import combinations, permutations

import pytest

from permrank import Av, LimitError

from helpers import reference
from helpers.commands import output, run

pytestmark = pytest.mark.filterwarnings("error")

BOTH = "consecutive:123,consecutive:321"


@pytest.mark.parametrize(
    "text",
    [
        *["321 and 2143", "321, and 2143", "3 2 1 AND 2 1 4 3", "3,2,1 and 2,1,4,3", "321 & 2143"],
        *[
            "avoiding the permutations 321 and 2143",
            "permutations that avoid both the two patterns 321 and 2143",
            "avoiding the set of permutations {321, 2143}",
            "'321' and '2143'",
            "permutations avoiding the patterns 321 and 2143",
            "Number of permutations of [n] that avoid the patterns 321, and 2143.",
            "permutations of length n avoiding simultaneously the patterns 321 and 2143",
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


def test_the_numbered_mesh_pattern_of_the_oeis():
    mesh = "mesh:12:00+02+11+20+21"  # 213 has the bits 0, 2, 4, 6 and 7.
    assert f"write {mesh};" in run("count '321 and (12, 213)' 8").stderr
    assert output(f"count 321,{mesh} 8") == "365\n"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("(21, 123), (12, 213)", r"write mesh:21:00\+01\+10\+11\+12\+20;"),
        *[(text, r"mesh:12:01\+02\+10\+12\+21$") for text in ["(12, 174)", "Av(321, (12,174))"]],
        *[
            (text, "shading after a pattern")
            for text in [
                *["231,{1},{1}", "Av(231,{1},{1})", "(231,{1})", "(231, {1, 2})", "(231,[1],[1])"],
                *["321 and (12,(0,1),(1,0))", "[231,[1],[1]]", "(4321,{1,2,3})", "([2,3,1],{1})"],
            ]
        ],
        *[(text, "no pattern") for text in [",", " ; ", "{,}", "Av(,)", "'',''"]],
        *[(text, "repeated") for text in ["1,1;231", "1 1, 231", "1,1, 3 1 2"]],
        ("1,12,1", "not a permutation"),
        ("*pop:3:1>2", "'.pop:3:1>2'"),
    ],
)
def test_no_other_class_is_read(text, cause):
    with pytest.raises(ValueError, match=cause):
        Av(text)


@pytest.mark.parametrize(
    ("text", "basis"),
    [
        *[(text, "12") for text in ["(12, 213)", "Av((12, 213))", "231, {12}, 213", "{1,2}"]],
        *[(text, "12,321") for text in ["321,[1,2]", "{{3,2,1},{1,2}}", "((3,2,1),(1,2))"]],
        *[(text, "1") for text in ["1,1-3-4-2,1", "0 021 0", "1, 1, 231", "[[1,2],[1]]"]],
        *[(text, "23-1-4") for text in ["['23-1-4']", "{23-1-4}", "[23-1-4, 23-1-4]"]],
        ("21, consecutive:(12, 213)", "2-1,consecutive:12"),
        ("123, {2,1}", "123,21"),
        *[(text, "123,321") for text in ["{{123, 321}}", "{1 2 3}, {3 2 1}", "{[1,2,3], [3,2,1]}"]],
        ("Perm((0, 1, 2)), Perm((2, 1, 0))", "123,321"),
        ("[Permutation([1, 2, 3]), Permutation([3, 2, 1])]", "123,321"),
        ("consecutive:{123}, consecutive:{321}", BOTH),
        ((1, 231, 1), "1"),
        ("2underline{41}3", "2-41-3"),
    ],
)
def test_lists_that_leave_no_doubt(text, basis):
    assert list(Av(text).of_length(5)) == reference.members(basis, 5)


@pytest.mark.parametrize(
    ("text", "basis", "doubt"),
    [
        ("321 and (132, 213)", "321,132,213", "one list of 3 patterns"),
        ("[[[1,2,3],[1,3,2]],[[2,3,1],[2,1,3]]]", "123,132,231,213", "one list of 4 patterns"),
        *[
            (text, "123,321", "one list of 2 patterns.*--input")
            for text in [
                *["{123},{321}", "{123} and {321}", "[123] [321]", "{{123}, {321}}"],
                *["{{[1, 2, 3]}, {[3, 2, 1]}}", "[[[1,2,3]],[[3,2,1]]]", "((1,2,3),),((3,2,1),)"],
            ]
        ],
        ("{1-23},{3-21}", "1-23,3-21", "one list of 2 patterns"),
        ("[23-1-4]", "23-1-4", "linear.*circular"),
        ("Av[23-1-4]", "23-1-4", "linear.*circular"),
        ("[23-1-4] and [1-32]", "23-1-4,1-32", "linear.*circular"),
    ],
)
def test_brackets_that_may_mean_more_warn(text, basis, doubt):
    with pytest.warns(UserWarning, match=doubt):
        assert list(Av(text).of_length(5)) == reference.members(basis, 5)


@pytest.mark.parametrize("basis", ["", ",", " ; ", "''", "$$"])
def test_a_blank_basis_on_the_command_line(basis):
    result = run(f'count "{basis}" 5')
    assert (result.exit_code, "write 'all'" in result.stderr) == (2, True)


@pytest.mark.parametrize(
    "text",
    [
        *["{1>2, 1>4} of length 4", "pop:4:1>2+1>4", "POP: 4:2 < 1 + 4 < 1", "pop:4:2<1>4"],
        "avoiding the partially ordered pattern (POP) {1>2, 1>4} of length 4",
        *[r"Av($\{1 > 2, 1 > 4\}$ of size 4)", "pop:4:1>2+1>4, 4-3-2-1", "4321 pop:4:1>2+1>4"],
    ],
)
def test_a_partially_ordered_pattern(text):
    assert Av(text).counts(9) == [1, 1, 2, 6, 16, 40, 100, 252, 636, 1604]  # A111281


def test_partial_orders_by_definition():
    rng = random.Random(1)
    for _ in range(100):
        k = rng.randint(1, 6)
        pairs = list(combinations(rng.sample(range(k), k), 2))
        pairs = rng.sample(pairs, rng.randint(0, len(pairs)) // 2)
        text = f"pop:{k}:" + "+".join(f"{high + 1}>{low + 1}" for high, low in pairs)
        fitting = (p for p in permutations(range(1, k + 1)) if all(p[i] > p[j] for i, j in pairs))
        assert Av(text).basis == tuple(fitting)
    chain = ">".join(map(str, range(1, 17)))
    assert Av(f"pop:16:{chain}").basis == (tuple(range(16, 0, -1)),)


@pytest.mark.parametrize(
    ("text", "error", "cause"),
    [
        *[(text, ValueError, "needs the quotes") for text in ["pop:4:1", "{1>2}", "pop:4:1>2,1>4"]],
        *[(text, ValueError, "is written as") for text in ["pop:0:", "{1>2,,1>3} of length 3"]],
        *[(text, ValueError, "above itself") for text in ["pop:3:1>2>3>1", "pop:2:1>1"]],
        *[(text, ValueError, "numbered 1…3") for text in ["pop:3:1>4", "{0>1} of length 3"]],
        *[(text, ValueError, "made") for text in ["consecutive:pop:2:", "consecutive:{pop:2:}"]],
        *[(text, LimitError, "100,000 patterns") for text in ["pop:16:1>2", "pop:9:1>2"]],
        ("pop:7:," * 1000, LimitError, "100,000 patterns"),
        ("pop:999999999:", LimitError, "16 entries"),
        ("1" * 1_999_999, LimitError, "too long"),
        ("[1,1]," * 300_000, LimitError, "100,000 patterns"),
        (" ".join(map(str, range(5000))), LimitError, "16 entries"),
        ("[" * 1_999_999, LimitError, "open brackets"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_bad_orders_and_long_text(text, error, cause):
    with pytest.raises(error, match=cause):
        Av(text)


def test_a_word_for_a_part_points_to_conditions():
    with pytest.raises(ValueError, match="the word 'involutions'.*--where"):
        Av("1423-avoiding involutions")


@pytest.mark.parametrize(
    ("text", "size"),
    [
        ("separable", 394),  # A006318
        ("Baxter permutations", 422),  # A001181
        ("vexillary", 513),  # A005802
        ("layered", 32),  # A011782
        ("smooth", 366),  # A032351
        ("skew-merged", 340),  # A029759
        ("7654321-avoiding Boolean permutations", 89),  # A001519
    ],
)
def test_the_name_of_a_class_is_refused_with_its_basis(text, size):
    with pytest.raises(ValueError, match="names a class") as refusal:
        Av(text)
    assert Av(str(refusal.value).split()[-1]).count(6) == size


@pytest.mark.parametrize(
    ("text", "basis"),
    [
        ("consecutive pattern 3412", "consecutive:3412"),
        ("Number of permutations of [n] avoiding the consecutive pattern 132.", "consecutive:132"),
        ("the consecutive patterns 123 and 321", "consecutive:{123,321}"),
        ("avoiding consecutive patterns {123, 132}", "consecutive:{123,132}"),
    ],
)
def test_consecutive_patterns_as_the_oeis_writes_them(text, basis):
    assert Av(text) == Av(basis)


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("containing 1324", "'occurrences:1324>=1'"),
        ("permutations that contain the pattern 2-41-3", "'occurrences:2-41-3>=1'"),
        ("1□23", "'pop:4:1<3<4' for 1□23"),
        ("3□□12", "'pop:5:4<5<1' for 3□□12"),
        ("□", "'pop:4:1<3<4' for 1□23"),
    ],
)
def test_other_kinds_of_pattern_are_told_what_to_write(text, advice):
    with pytest.raises(ValueError, match="to contain|has a box") as error:
        Av(text)
    assert advice in str(error.value)
