"""Permutations, bases, Dyck words and ranks as people write them."""

import itertools
import random
import subprocess
import sys
from array import array

import numpy as np
import pytest

from permrank._notation.basis import read_basis
from permrank._notation.dyck import read_dyck
from permrank._notation.permutation import read_permutation
from permrank._notation.rank import read_rank
from permrank._patterns.pattern import Pattern, spell_basis
from permrank._support.limits import LimitError

ELEVEN = (1, 2, 10, 3, 4, 5, 6, 7, 8, 11, 9)


def entries(obj):
    return tuple(entry + 1 for entry in read_permutation(obj))


def short(value):
    return ascii(value)[:40]


@pytest.mark.parametrize(
    "written",
    [
        *["213", "2 1 3", " 2  1 3\n", "2,1,3", "2, 1, 3,", "2;1;3", "2\t1\t3", "102", "1 0 2"],
        *["[2, 1, 3]", "(2, 1, 3)", "{2, 1, 3}", "[2 1 3]", "[213]", "Perm((1, 0, 2))", '"213"'],
        *[r"2\,1\,3", r"$2\;1~3$", r"\{2, 1, 3\}", r"\left(2,1,3\right)", "2\u00a01\u20093"],
        *["Permutation([2, 1, 3])", "array([2, 1, 3], dtype=uint8)", "２１３", "2.0, 1.0, 3.0"],
        *["(np.uint8(2), np.uint8(1), np.uint8(3))", "213.0", "['2', '1', '3']", "\ufeff213"],
        *[213, np.int64(213), (2, 1, 3), [1, 0, 2], np.array([2, 1, 3]), array("B", [2, 1, 3])],
    ],
    ids=short,
)
def test_permutation_notations(written):
    assert entries(written) == (2, 1, 3)


@pytest.mark.parametrize(
    "written",
    [
        "12(10)345678(11)9",
        "1 2 (10) 3 4 5 6 7 8 (11) 9",
        "(0)(1)(9)(2)(3)(4)(5)(6)(7)(10)(8)",
        "(1, 2, 10, 3, 4, 5, 6, 7, 8, 11, 9)",
        r"1\,2\,10\,3\,4\,5\,6\,7\,8\,11\,9",
    ],
)
def test_entries_of_two_digits(written):
    assert entries(written) == ELEVEN
    assert read_basis(written) == [Pattern(ELEVEN)]


@pytest.mark.parametrize("written", ["ε", "[]", "()", "{}", "", "Perm(())", r"$\epsilon$", ()])
def test_empty_permutation(written):
    assert entries(written) == ()


@pytest.mark.parametrize("written", ["1", "0", "(1)", "(1,)", "[0]", "Perm((0,))", 1])
def test_one_entry(written):
    assert entries(written) == (1,)


@pytest.mark.parametrize("form", ["{}", "[{}]", "({})"])
@pytest.mark.parametrize("separator", [",", ", "])
def test_long_line(form, separator):
    perm = random.Random(1).sample(range(1, 50_001), 50_000)
    assert entries(form.format(separator.join(map(str, perm)))) == tuple(perm)


@pytest.mark.parametrize(
    ("written", "cause"),
    [
        ("1224", "entry 2 at index 2 is repeated"),
        ("1 2 4", "entry 4 at index 2"),
        ("2 x 1", "'x' at index 1"),
        ("2 -1", "'-1' at index 1"),
        ("1.5 2", "'1.5' at index 0"),
        ("21a", "'a'"),
        ("2,,1", "empty entry"),
        ("[2, 1", r"'\[2'"),
        ("12345678910", r"\(10\)"),
        ("2²1", "'²1'"),
        ("1 " + "9" * 5000, "too large"),
        ("1 " * 40_000 + "9" * 30, "too large"),
        ("1 " * 40_000 + "x", "'x' at index 40000"),
        ("[" * 100_000, "cannot read"),
        (-12, "-12"),
        *[(cycles, "cycle notation") for cycles in ["(1 3)(2 4)", "(1,3)(2,4)", "(13)(24)"]],
        *[(cycles, "cycle notation") for cycles in ["(1 3 2)", "(132)", "(2)(0 1)", "(12)(3)"]],
        ("Permutation(0, 2, 1)", "cycle notation"),
        (r"3\bar{5}241", "barred"),
        ("MeshPatt(Perm((0, 1)), [(1, 1)])", "mesh"),
    ],
    ids=short,
)
def test_bad_permutation(written, cause):
    with pytest.raises(ValueError, match=cause) as caught:
        read_permutation(written)
    assert len(str(caught.value)) < 250


@pytest.mark.parametrize("obj", [{1, 2}, {0: 1, 1: 0}, None, 2.0, True, iter([1]), np.array(1.0)])
def test_a_permutation_is_a_sequence(obj):
    with pytest.raises(TypeError):
        read_permutation(obj)


@pytest.mark.parametrize(
    "parts",
    [
        *[[text] for text in ["231,321", "231 321", "231; 321", "231\n321", "Av(231, 321)"]],
        *[[text] for text in [r"\Av(231,321)", "{231, 321}", "120_210", "[[2,3,1],[3,2,1]]"]],
        *[[text] for text in ["{[2,3,1],[3,2,1]}", "2 3 1, 3 2 1", "2,3,1;3,2,1", "2,3,1 3,2,1"]],
        *[[text] for text in ["(2, 3, 1), (3, 2, 1)", "2-3-1,3-2-1", "['231', '321']"]],
        *[[text] for text in [r"$\operatorname{Av}_n(2\,3\,1,\ 3\,2\,1)$", r"\{231,321\}"]],
        ["Av(Basis((Perm((1, 2, 0)), Perm((2, 1, 0)))))"],
        ["[\n [2, 3, 1],\n [3, 2, 1]\n]"],
        ["231", "321"],
        [231, 321],
        [[231, 321]],
        [(2, 3, 1), "321"],
        [[(2, 3, 1), (2, 1, 0)]],
        [np.array([[2, 3, 1], [3, 2, 1]])],
        [Pattern((2, 3, 1)), [Pattern((3, 2, 1))]],
    ],
    ids=short,
)
def test_basis_notations(parts):
    assert read_basis(*parts) == [Pattern((2, 3, 1)), Pattern((3, 2, 1))]


@pytest.mark.parametrize(
    "parts",
    [["[2,3,1]"], ["2,3,1"], ["2 3 1"], ["Av(2,3,1)"], ["120"], [231], [2, 3, 1], [[2, 3, 1]]],
    ids=short,
)
def test_one_pattern(parts):
    assert read_basis(*parts) == [Pattern((2, 3, 1))]


def test_short_patterns():
    assert read_basis("Av(12)") == read_basis("01") == [Pattern((1, 2))]
    assert read_basis("Av(10)") == read_basis("1,0") == [Pattern((2, 1))]
    assert read_basis("1,12") == read_basis([1, 12]) == [Pattern((1,)), Pattern((1, 2))]
    assert read_basis("0_01") == read_basis("0,01") == [Pattern((1,)), Pattern((1, 2))]


@pytest.mark.parametrize("parts", [[], [""], ["Av()"], ["{}"], ["[ ]"], [[]], [()], [set()]])
def test_no_patterns(parts):
    assert read_basis(*parts) == []


@pytest.mark.parametrize(
    ("written", "pattern"),
    [
        ("2-41-3", Pattern.vincular((2, 4, 1, 3), (1,))),
        ("2 – 41 – 3", Pattern.vincular((2, 4, 1, 3), (1,))),
        (r"2\underline{41}3", Pattern.vincular((2, 4, 1, 3), (1,))),
        (r"2\,\underline{4\,1}\,3", Pattern.vincular((2, 4, 1, 3), (1,))),
        (r"\underline{21}\underline{43}", Pattern.vincular((2, 1, 4, 3), (0, 2))),
        ("consecutive:123", Pattern.vincular((1, 2, 3), (0, 1))),
        ("Consecutive: 1,2,3", Pattern.vincular((1, 2, 3), (0, 1))),
        (r"\underline{123}", Pattern.vincular((1, 2, 3), (0, 1))),
        ("12-3456789(10)", Pattern.vincular(tuple(range(1, 11)), (0, 2, 3, 4, 5, 6, 7, 8))),
    ],
)
def test_vincular_notations(written, pattern):
    assert read_basis(written) == [pattern]


def test_spelled_bases_read_back():
    rng = random.Random(2)
    for _ in range(500):
        basis = []
        for _ in range(rng.randint(1, 3)):
            k, density = rng.randint(1, 16), rng.choice([0, 0, 0.5, 1])
            bonds = tuple(i for i in range(k - 1) if rng.random() < density)
            basis.append(Pattern.vincular(tuple(rng.sample(range(1, k + 1), k)), bonds))
        basis = sorted(set(basis))
        assert read_basis(spell_basis(basis)) == basis


@pytest.mark.parametrize("parts", [["123,1-32"], ["1-32", 123], [["123"], "1-3-2"]])
def test_bare_pattern_beside_dashes(parts):
    with pytest.raises(ValueError, match=r"1-2-3 .* consecutive:123"):
        read_basis(*parts)


@pytest.mark.parametrize(
    "parts", [[(1, 2, 3), "1-32"], ["[1,2,3], 1-32"], [r"123, 1\underline{32}"], ["1-2-3 1-32"]]
)
def test_explicit_pattern_beside_a_vincular_one(parts):
    assert read_basis(*parts) == [Pattern((1, 2, 3)), Pattern.vincular((1, 3, 2), (1,))]


@pytest.mark.parametrize(
    ("written", "cause"),
    [
        ("1224", "'1224'.*entry 2 at index 2 is repeated"),
        ("231, 1224", "'1224'"),
        ("2,2,1", "'2,2,1'.*repeated"),
        ("1,1", "repeated"),
        ((1, 1), "repeated"),
        ("245", "outside"),
        ((2, 4, 5), "outside"),
        ((2.5, 1.0), "whole number"),
        ("23x", "'x'"),
        ("2-41-3,x", "'x'"),
        ("-231", "dash"),
        ("consecutive:1-23", "mixes"),
        ("[[2,3,1]", "closing"),
        ("231]", "unmatched"),
        ("12[21,1]", "cannot read"),
        ("Av_7(231)", "cannot read"),
        ("[" * 100_000, "closing"),
        *[(empty, "empty pattern") for empty in ["ε", "[[]]", "231,[[]]", "Perm(())", [()]]],
        *[(cycles, "cycle") for cycles in ["(1 3)(2 4)", "(1,2)(1,2,3)", "(13)(24)", "(132)"]],
    ],
    ids=short,
)
def test_bad_basis(written, cause):
    with pytest.raises(ValueError, match=cause):
        read_basis(written)


@pytest.mark.parametrize("obj", [None, 2.5, True, b"231", {2, 3, 1}, {"231": 1}], ids=short)
def test_basis_of_the_wrong_type(obj):
    with pytest.raises(TypeError):
        read_basis(obj)


@pytest.mark.parametrize(
    "obj",
    [
        range(17),
        " ".join(map(str, range(17))),
        range(10**12),
        itertools.repeat("12"),
        "12," * 10**6,
    ],
    ids=short,
)
def test_basis_limits(obj):
    with pytest.raises(LimitError, match="at most"):
        read_basis(obj)


@pytest.mark.parametrize(
    "written",
    [
        *["bbaaba", "(())()", "UUDDUD", "110010", "[1, 1, 0, 0, 1, 0]", "U U D D U D", '"bbaaba"'],
        np.str_("bbaaba"),
        *[[1, 1, 0, 0, 1, 0], b"\1\1\0\0\1\0", np.array([1, 1, 0, 0, 1, 0])],
    ],
    ids=short,
)
def test_dyck_notations(written):
    assert read_dyck(written) == bytes([1, 1, 0, 0, 1, 0])


def test_dyck_letters():
    for letters in ("ab", "[]", "↗↘", "01", "^\\", "-]"):
        assert read_dyck(letters[0] + letters + letters[1], letters) == bytes([1, 1, 0, 0])
    assert read_dyck("") == read_dyck("ε", "ba") == read_dyck("[]") == read_dyck([]) == b""
    with pytest.raises(ValueError, match="'U' at index 0"):
        read_dyck("UD", "ba")


def test_exactly_the_dyck_words_are_read():
    for length in range(9):
        for word in itertools.product((0, 1), repeat=length):
            heights = [2 * sum(word[:i]) - i for i in range(length + 1)]
            if min(heights) == heights[-1] == 0:
                assert read_dyck(word) == bytes(word)
            else:
                position = heights.index(-1) - 1 if -1 in heights else length - 1
                with pytest.raises(ValueError, match=f"index {position} "):
                    read_dyck(word)


@pytest.mark.parametrize("written", ["bxa", "bD", [1, 2], [1, 0.5], [1, [0]]], ids=short)
def test_stray_dyck_letter(written):
    with pytest.raises(ValueError, match="index 1 "):
        read_dyck(written)


@pytest.mark.parametrize(
    ("written", "rank"),
    [
        *[(text, 162) for text in ["162", " 162 ", "+162", "162.0", "162.00", "0162"]],
        *[(text, 162) for text in ["1.62E+02", "1.620000000000000000e+02", '"162"', "１６２"]],
        *[(text, 10**6) for text in ["1,000,000", "1_000_000", "1 000 000", "1.000.000"]],
        *[(text, 10**6) for text in ["1'000'000", r"1\,000\,000", "1,000,000.00", "10,00,000"]],
        ("100\u202f200", 100_200),
        ("0.000", 0),
        ("-1", -1),
    ],
)
def test_rank_notations(written, rank):
    assert read_rank(written) == rank


def test_rank_past_the_interpreters_limit():
    assert read_rank("1" + "0" * 60_000) == read_rank("1" + ",000" * 20_000) == 10**60_000


@pytest.mark.parametrize(
    ("written", "cause"),
    [
        *[(text, "digits were lost") for text in ["1.23E+15", "1,23E+15", "1e999999999"]],
        *[(text, "digits were lost") for text in ["1.2345678901234568e+16", "9" * 20 + ".0"]],
        *[(text, "ambiguous") for text in ["1.000", "1.234"]],
        *[(text, "whole number") for text in ["", "1.5", "1,2", "12,34", "100 200", "10²", "1_"]],
        *[
            (text, "whole number")
            for text in ["7 429", "0,162", "162,0", "x", "--1", "1e-3", "nan", "٣"]
        ],
    ],
)
def test_bad_rank(written, cause):
    with pytest.raises(ValueError, match=cause):
        read_rank(written)


def test_readers_import_nothing_heavy():
    code = (
        "import sys, permrank._notation.basis, permrank._notation.dyck, permrank._notation.rank;"
        "print({'numpy', 'click', 'permuta', 'sympy', 'sage'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
