"""Generating functions that mark statistics, and those that we know by name."""

import random
from collections import Counter

import pytest
import sympy

from permrank import Av, LimitError
from permrank._notation.series import spell_fraction
from permrank._series import elimination, laws
from permrank._series.slots import hopeful_directions

from helpers import reference
from helpers.commands import output, run
from helpers.definitions import value
from helpers.expressions import evaluate
from helpers.series import expanded, is_sum_of

LOCAL = ["descents", "ascents"] + [
    f"{side}_{kind}" for side in ("left_to_right", "right_to_left") for kind in ("maxima", "minima")
]

FINITE_SETS = [each for each in reference.SETS_OF_THREES if hopeful_directions(Av(each)._basis)]


def tally(basis, functions, longest, keep=lambda perm: True):
    return Counter(
        (n, *(function(perm) for function in functions))
        for n in range(longest + 1)
        for perm in filter(keep, reference.members(basis, n))
    )


def check(basis, names, longest=8):
    functions = [lambda perm, name=name: value(name, perm) for name in names]
    assert is_sum_of(Av(basis).gf(*names), names, tally(basis, functions, longest), longest)


@pytest.mark.parametrize("basis", FINITE_SETS)
def test_sets_of_threes(basis):
    check(basis, random.Random(basis).sample(LOCAL, 4))


@pytest.mark.parametrize(
    ("basis", "names"),
    [
        ("321,2341", ["descents", "left_to_right_maxima"]),
        ("1342,4213", ["descents"]),
        ("231,4123", ["peaks", "valleys", "components"]),
        ("231,321", ["inverse_descents", "first_entry"]),
        ("312,321", ["position_of_max", "is_up_down"]),
        ("231,312", ["longest_increasing_subsequence", "is_simple"]),
        ("2-3-1,4-1-2-3,consecutive:321", ["ascents"]),
        ("123,4321", ["inversions", "cycles"]),
        ("1", ["descents"]),
    ],
)
def test_other_statistics(basis, names):
    check(basis, names, 7)


@pytest.mark.parametrize(
    ("text", "variable"),
    [
        ("descents - ascents", "descents_minus_ascents"),
        ("2*peaks + 3", "_2_times_peaks_plus_3"),
        ("descents % 2", "descents_mod_2"),
        ("occurrences(consecutive:123)", "occurrences_consecutive_123"),
    ],
)
def test_expressions(text, variable):
    expected = tally("231,4123", [lambda perm: evaluate(text, perm)], 7)
    assert is_sum_of(Av("231,4123").gf(text), [variable], expected, 7)


def test_parts():
    expected = tally("231", [lambda p: value("peaks", p)], 8, lambda p: value("descents", p) == 2)
    assert is_sum_of(Av("231").where(descents=2).gf("peaks"), ["peaks"], expected, 8)
    assert Av("231").where("descents<0").gf("peaks") == Av("231").where("descents<0").gf() == "0"


def test_it_is_in_lowest_terms():
    """A layered permutation is a composition, and each entry but the first is a descent or not."""
    assert Av("231,312").gf("descents") == "(1 - x*descents)/(1 - x - x*descents)"
    assert Av("231,312").gf("descents+ascents", "ascents+descents").count("/") == 1
    marked, x = sympy.sympify(Av("321,2341").gf(["peaks"])), sympy.Symbol("x")
    assert sympy.cancel(marked.subs("peaks", 1) - (1 - 2 * x) / (1 - 3 * x + x**2)) == 0


@pytest.mark.parametrize("basis", ["132", "2-31", "2413,3142", "3142"])
def test_closed_forms_by_name(basis):
    assert expanded(Av(basis).gf(), 8) == [len(reference.members(basis, n)) for n in range(8)]


def test_the_command():
    command = "gf 321,2341 --by descents --by left_to_right_maxima"
    assert output(command) == Av("321,2341").gf("descents", "left_to_right_maxima") + "\n"
    assert run("gf dyck --by peaks").exit_code == run("gf 231,321 --by des").exit_code == 2


def test_refusals(monkeypatch):
    for error, message, call in [
        (
            LimitError,
            "by descents: .* infinite in every .* guess",
            lambda: Av("321").gf("descents"),
        ),
        (LimitError, "follow those statistics", lambda: Av("231,312").gf("inversions")),
        (LimitError, "no finite", lambda: Av("231,312").gf("occurrences(21)")),
        (LimitError, "no finite", Av("231,312").where("ascents=descents").gf),
        (LimitError, "max_memory", lambda: Av("231,312").gf("peaks", max_memory=1000)),
        (LimitError, "up to 1,000", lambda: Av("231,312").gf("5000*descents")),
        (LimitError, "guess", Av("321").where("is_simple").gf),
        (TypeError, "not a function", lambda: Av("231,312").gf(len)),
    ]:
        with pytest.raises(error, match=message):
            call()
    monkeypatch.setattr(elimination, "_MOST_WORK", 10)
    monkeypatch.setattr(laws, "_MOST_WORK", 10)
    with pytest.raises(LimitError, match="too large to solve"):
        Av("1342,4213").gf("descents")


def test_sympy_reads_a_sum_of_thousands_of_terms():
    terms = {(i, j): i - j or 1 for i in range(60) for j in range(60)}
    text = spell_fraction(terms, {(0, 0): 1}, ["x", "y"])
    expected = sum(c * 2**i * 3**j for (i, j), c in terms.items())
    assert sympy.sympify(text, {"x": sympy.Integer(2), "y": sympy.Integer(3)}) == expected


@pytest.mark.parametrize(
    ("statistic", "variable"),
    [
        ("left-to-right-maxima", "left_to_right_maxima"),
        ("left-to-right maxima", "left_to_right_maxima"),
        ("n-inverse-descents", "n_minus_inverse_descents"),
    ],
)
def test_a_dash_within_a_name_is_no_minus_sign(statistic, variable):
    assert set(map(str, sympy.sympify(Av("231,312").gf(statistic)).free_symbols)) == {"x", variable}
