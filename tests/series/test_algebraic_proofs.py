"""Equations by elimination, against counts and distributions that come from elsewhere."""

from collections import Counter
from itertools import permutations

import pytest
import sympy

from permrank import Av, LimitError, guess
from permrank._engines.automata.images import rules_of
from permrank._native import OverBudget, Overrun, pair_graph
from permrank._planning.builder import Allowance
from permrank._planning.planner import Account
from permrank._series import systems
from permrank._series.resultants import eliminated
from permrank._series.systems import X, of_pairs

from helpers import methods, reference
from helpers.commands import output, run
from helpers.definitions import value

x, F = sympy.symbols("x F")


def vanishes(equation, series, terms):
    """Whether the equation holds up to x^terms, by Horner's rule on truncated series."""
    ring = sympy.ZZ[tuple(sorted(equation.free_symbols - {F} | {x}, key=lambda s: s != x))].ring
    total, series = ring(0), ring(series)
    for coefficient in sympy.Poly(equation, F).all_coeffs():
        total = total * series + ring(coefficient)
        total = ring({powers: c for powers, c in total.items() if powers[0] < terms})
    return total == 0


@pytest.mark.parametrize(
    "basis",
    [
        *("1342,3142", "1432,2413", "1342,2431", "1342,1432,2413", "1243,2143,4231"),
        *("2413,3142,1234", "2413,3142,2143", "2413,3142,1324", "2413,3142,13254", "231,4321"),
        *("1243,2413", "3142,4312"),
    ],
)
def test_an_equation_fits_the_counts_of_the_prefix_automaton(basis):
    counts = methods.planner("prefix", basis, 15).sizes()
    series = sum(count * x**n for n, count in enumerate(counts))
    equation = sympy.sympify(Av(basis).gf(equation=True))
    assert vanishes(equation, series, 16)
    assert not vanishes(equation, series + x**5, 16)


@pytest.mark.parametrize("basis", ["1342,3142", "1432,3412", "2413,3142,1234", "1243,2413"])
def test_a_guess_that_is_proved_keeps_its_texts(basis):
    proved, guessed = Av(basis).guess(), guess(Av(basis).counts(79))
    assert (proved.is_proved, proved.terms, proved.spare) == (True, 40, 40)
    for attribute in ("kind", "equation", "closed_form", "growth_rate"):
        assert getattr(proved, attribute) == getattr(guessed, attribute)
    assert Av(basis).gf(equation=True) == guessed.equation


def marked_series(basis, names, terms=7):
    marks = sympy.symbols(names)
    counts = Counter(
        (n, *(value(name, perm) for name in names))
        for n in range(terms)
        for perm in reference.members(basis, n)
    )
    variables = [x, *marks]
    return sum(c * sympy.prod(map(sympy.Pow, variables, at)) for at, c in counts.items())


ENDS = [
    f"{way}_{kind}" for way in ("left_to_right", "right_to_left") for kind in ("maxima", "minima")
]


@pytest.mark.parametrize("name", ["descents", "ascents", "components", *ENDS])
@pytest.mark.parametrize("basis", ["2413,3142", "231", "132", "213", "312"])
def test_one_marked_statistic(basis, name):
    equation = sympy.sympify(Av(basis).gf(name, equation=True))
    assert vanishes(equation, marked_series(basis, [name]), 7)


@pytest.mark.parametrize(
    ("basis", "names"),
    [
        ("231", ["descents"]),
        ("231", ["peaks"]),
        ("132", ["components"]),
        ("213", ["left_to_right_maxima"]),
        ("2413,3142", ["components"]),
        ("312", ["descents", "right_to_left_minima"]),
    ],
)
def test_a_marked_closed_form_has_the_right_branch(basis, names):
    values = dict(zip(sympy.symbols(names), (2, 3), strict=False))
    closed = sympy.sympify(Av(basis).gf(*names)).subs(values)
    expected = marked_series(basis, names, 5).subs(values)
    assert sympy.series(closed, x, n=5).removeO() == sympy.expand(expected)


def test_a_truncated_system_proves_nothing(monkeypatch):
    """The pairs of Av(321) have no end. Those for length 12 would give a wrong function."""
    rules = rules_of(Av("321")._basis, foresight=True)
    graph = pair_graph(rules, (), 12, 2**30, Allowance(1))
    assert graph.pairs > 0
    assert of_pairs(graph, 0) is None
    closed = rules_of(Av("231")._basis, foresight=True)
    assert pair_graph(closed, (), 40, 2**30, Allowance(1)).is_closed
    assert not pair_graph(closed, (), 2, 2**30, Allowance(1)).is_closed
    monkeypatch.setattr(systems, "MAX_AUTOMATON_LENGTH", 12)
    with pytest.raises(LimitError, match="no small system of equations was found"):
        Av("1234,1243").gf()


def test_the_factor_that_vanishes_is_kept():
    """Two copies of the Catalan numbers that merging cannot see to be equal: F = y·z = y²."""
    y, z = [(), (X, 1, 1)], [(), (X, 3)]
    found = eliminated([[(1, 2)], y, z, [(2, 2)]], 0, Account(1e9))
    assert found.series[:4] == [1, 2, 5, 14]
    sign = found.terms[0, 0]
    assert {at: sign * c for at, c in found.terms.items()} == {
        (2, 2): 1,
        (1, 1): 2,
        (1, 0): -1,
        (0, 0): 1,
    }


def test_the_work_is_bounded():
    with pytest.raises(Overrun):
        eliminated([[(), (X, 0, 0)]], 0, Account(1e5))
    chain = [[(X, at + 1)] for at in range(500)] + [[()]]
    with pytest.raises(OverBudget):
        eliminated(chain, 0, Account(1e12))


def test_a_higher_degree_has_only_an_equation():
    done = run("gf 2413,3142 --by descents")
    assert (done.exit_code, "degree 3" in done.stderr) == (2, True)
    assert "--equation gives that" in done.stderr
    assert "F**3" in output("gf 2413,3142 --by descents --equation")
    with pytest.raises(LimitError, match="is not rational"):
        Av("1342,3142").generating_function()


def test_a_rational_function_has_an_equation_too():
    assert output("gf 123,132 --equation") == "(1 - 2*x)*F - 1 + x\n"
    assert Av("123,132").guess().equation == "(1 - 2*x)*F - 1 + x"
    equation = sympy.sympify(Av("231,312").gf("descents", equation=True))
    assert vanishes(equation, marked_series("231,312", ["descents"]), 7)


def test_what_is_not_algebraic_is_refused():
    for name in ("inversions", "fixed_points", "descents + peaks"):
        with pytest.raises(LimitError, match="cannot prove"):
            Av("231").gf(name)


def test_the_separables_with_any_pattern_of_length_four():
    for pattern in {min(Av(p).symmetries(), key=repr) for p in permutations(range(1, 5))}:
        cls = Av("2413,3142") & pattern
        series = sum(c * x**n for n, c in enumerate(methods.planner("insertion", cls, 12).sizes()))
        assert vanishes(sympy.sympify(cls.gf(equation=True)), series, 13)


def test_a_published_quartic_has_no_closed_form():
    with pytest.raises(LimitError, match="degree 4, but no closed form here; equation=True"):
        Av("1243,2413").gf()


def test_no_system_is_said_to_be_missing_where_none_was_sought():
    with pytest.raises(LimitError) as refusal:
        Av("1324").gf("descents + peaks")
    assert "system" not in str(refusal.value)
