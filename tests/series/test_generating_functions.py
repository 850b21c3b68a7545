"""Generating functions and their recurrences, against published ones and the tables."""

from itertools import count, islice, permutations, product

import pytest
import sympy

from permrank import Av, LimitError
from permrank._engines.automata.declaration import DIRECTIONS
from permrank._long.linear import far_term
from permrank._series.rational import RationalFunction, proved_fraction
from permrank._series.slots import hopeful_directions

from helpers import methods, reference
from helpers.commands import output

FINITE = ["1", "12", "231,4123", "1342,4213", "1243,4321", "123,4321", "132,321"]
SHADED = ["2-3-1,4-1-2-3,consecutive:321", "3-2-1,2-3-4-1,21-43"]


def series(basis, n):
    return list(islice(RationalFunction(*Av(basis).generating_function()).terms(), n + 1))


@pytest.mark.parametrize(
    ("basis", "expected"),
    [
        ("321,2341", ((1, -2), (1, -3, 1))),  # A001519
        ("231,4123", ((1, -3, 3, -1), (1, -4, 5, -3))),  # A116703
        ("231,321", ((1, -1), (1, -2))),  # A011782
        ("123,321", ((1, 1, 2, 4, 4), (1,))),
        ("1", ((1,), (1,))),
        ("consecutive:12", ((1,), (1, -1))),
    ],
)
def test_known_functions(basis, expected):
    assert Av(basis).generating_function() == expected


@pytest.mark.parametrize("basis", FINITE + SHADED)
def test_against_tables(basis):
    terms = series(basis, 150 if basis in FINITE else 16)
    assert terms == methods.planner("insertion", basis, len(terms) - 1).sizes()
    assert terms[:7] == [len(reference.members(basis, n, "lex")) for n in range(7)]
    x = sympy.Symbol("x")
    above, below = (sympy.Poly(part[::-1], x) for part in Av(basis).generating_function())
    assert above.gcd(below).degree() == 0
    assert sympy.sympify(output(f"gf {basis}")).subs(x, 7) == above.eval(7) / below.eval(7)


@pytest.mark.parametrize("basis", FINITE + SHADED)
def test_counts_at_any_length(basis):
    cls, terms = Av(basis), series(basis, 4001)
    assert cls.counts(4001) == terms
    for n in (41, 300, 2000, 2001, 4000, 4001):
        assert cls.count(n) == terms[n]
    assert cls.of_length(4001).size == terms[-1]


def test_published_terms():
    a116707 = [1, 2, 6, 22, 86, 338, 1318, 5106, 19718, 76066, 293398, 1131794, 4366374]
    assert series("1342,4213", 13)[1:] == a116707


@pytest.mark.parametrize(("rising", "falling"), [(3, 3), (3, 5), (4, 4), (5, 4), (3, 6)])
def test_two_monotone_patterns_by_their_tableaux(rising, falling):
    basis = f"{'123456'[:rising]},{'654321'[-falling:]}"
    expected = [len(reference.members(basis, n)) for n in range(8)]
    assert methods.planner("box", basis, 7).sizes() == expected
    assert methods.planner("box", basis, 12).sizes() == methods.planner("prefix", basis, 12).sizes()


def test_a_large_finite_class():
    """The longest members match pairs of square tableaux, which A039622 counts."""
    numerator, denominator = Av("1234567,7654321").generating_function()
    assert (len(numerator), numerator[-1], denominator) == (37, 1671643033734960**2, (1,))


def test_a_far_count():
    import gmpy2

    assert Av("321,2341").count(10**6) == gmpy2.fib(2 * 10**6 - 1)


@pytest.mark.parametrize("denominator", [(1, 1), (1, 0, 0, -5), (1, 3, -7, 2**70), (1, -2, 1)])
def test_far_terms_of_either_sign(denominator):
    terms = list(islice(RationalFunction((1,), denominator).terms(), 70))
    assert [far_term(denominator, terms[:6], n, 2**30) for n in range(70)] == terms


def test_a_wrong_guess_is_caught():
    long = RationalFunction((1,), (1, -(2**61), 2**200))
    assert proved_fraction(long.terms(), 2) == long
    hidden = (1 + (2**61 - 1) * 3**n for n in count())  # The first prime shows only the 1s.
    assert proved_fraction(hidden, 5) == ((2**61, -(2**61) - 2), (1, -4, 3))
    late = (2**n + (n == 40) for n in count())
    assert proved_fraction(late, 42) == ((1, *[0] * 39, 1, -2), (1, -2))


def test_the_criterion_agrees_with_the_automaton():
    for pair in product(permutations((1, 2, 3)), permutations((1, 2, 3, 4))):
        basis = Av(pair)._basis
        shorter, longer = (methods.graph(basis, n) for n in (14, 16))
        is_finite = DIRECTIONS["insertion-right"] in hopeful_directions(basis)
        assert (shorter.states == longer.states) == longer.is_closed == is_finite, pair


def test_a_graph_cut_short_is_not_closed():
    graphs = [methods.graph(Av("1243,4321")._basis, n) for n in range(30)]
    assert {graph.states for graph in graphs if graph.is_closed} == {graphs[-1].states}
    assert graphs[5].states < graphs[-1].states


def test_refusals():
    for message, call in [
        ("infinite in every direction", Av().generating_function),
        ("not rational; gf", Av("231").generating_function),
        ("infinite in every direction, and no small system .*; guess can", Av("1324").gf),
        ("no finite", Av("consecutive:{123,321}").generating_function),
        ("finite, but .* max_memory", lambda: Av("1243,4321").generating_function(max_memory=99)),
        ("needs more than max_memory", lambda: Av("1342,4213").count(10**7, max_memory=10**6)),
        ("counts are limited to length 10,000,000$", lambda: Av("1342,4213").count(10**7 + 1)),
        ("and ranks to 2,000", lambda: Av("1342,4213").of_length(2001)[5]),
        ("no special method", lambda: Av("consecutive:{123,321}").of_length(2001)),
    ]:
        with pytest.raises(LimitError, match=message):
            call()


def test_sage_reads_it():
    sage = pytest.importorskip("sage.all__sagemath_combinat")
    x = sage.QQ["x"].gen()
    assert eval(output("gf 321,2341"), {"x": x}) == (1 - 2 * x) / (1 - 3 * x + x * x)


def test_a_range_across_the_longest_table():
    lines = output("count 231,4123 1999..2002").splitlines()
    assert lines == [f"{n} {term}" for n, term in enumerate(series("231,4123", 2002))][1999:]
