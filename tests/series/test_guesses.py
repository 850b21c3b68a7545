"""Guessed equations and recurrences, against published ones and terms that they never saw."""

import itertools
import pickle
import random
from math import comb, factorial, isqrt, sqrt

import flint
import numpy as np
import pytest
import sympy

from permrank import Av, LimitError, guess
from permrank._series import guessing, solving
from permrank._series.fitting import NoFit, fit

from helpers import reference
from helpers.commands import output, run
from helpers.published import schroeder
from helpers.series import expanded, follows, satisfies

CATALAN = [reference.catalan(n) for n in range(60)]


@pytest.mark.parametrize(
    ("cls", "kind", "rate"),
    [
        (Av("1234,1243"), "algebraic", 3 + 2 * sqrt(2)),  # Kremer
        (Av("4123,1324"), "algebraic", 4),  # Miner, for these three
        (Av("4123,1243"), "algebraic", 5),
        (Av("4123,1342"), "algebraic", 4.17035),
        (Av("1432,3214"), "algebraic", 4),  # Its equation also allows 4.0026.
        (Av("321").where("is_simple"), "algebraic", 3),  # A187306
        (Av("2431").where("is_involution"), "algebraic", 2.53041),
        (Av("321").where("is_involution", fixed_points=0), "algebraic", 2),
        (Av("1234"), "recurrence", 9),  # Regev, for these two
        (Av("12345"), "recurrence", 16),
        (Av("2-41-3,3-14-2"), "recurrence", 8),  # Chung, Graham, Hoggatt and Kleiman
        (Av(), "recurrence", None),
        (Av().where(fixed_points=0), "recurrence", None),
    ],
    ids=repr,
)
def test_classes(cls, kind, rate):
    found = cls.guess()
    assert (found.kind, found.is_proved) == (kind, False)
    assert found.growth_rate == (rate and pytest.approx(rate, abs=1e-5))
    assert found.spare >= max(10, found.terms / 4)
    assert str(found).startswith("Guessed, not proved")
    counts = cls.counts(found.terms + 5)
    if kind == "recurrence":
        assert follows(found.equation, counts, 4)
    else:
        assert satisfies(found.equation, counts)


def test_a_published_equation_of_degree_four():
    """Albert, Atkinson and Vatter's, whose f leaves out the empty permutation."""
    x, f = sympy.symbols("x F")
    published = (
        (x**3 - 2 * x**2 + x) * f**4
        + (4 * x**3 - 9 * x**2 + 6 * x - 1) * f**3
        + (6 * x**3 - 12 * x**2 + 7 * x - 1) * f**2
        + (4 * x**3 - 5 * x**2 + x) * f
        + x**3
    )
    found = Av("4312,3142").guess()
    assert found.closed_form is None
    assert sympy.expand(sympy.sympify(found.equation) - published.subs(f, f - 1)) == 0


@pytest.mark.parametrize("basis", ["321", "2413,3142", "1342", "321,2341", "123,321", "1"])
def test_what_is_proved_is_also_what_the_terms_suggest(basis):
    proved, guessed = Av(basis).guess(), guess(Av(basis).counts(39))
    assert (proved.is_proved, guessed.is_proved) == (True, False)
    assert str(proved).startswith("Proved")
    assert proved.closed_form == guessed.closed_form == Av(basis).gf()
    assert (proved.equation, proved.growth_rate) == (guessed.equation, guessed.growth_rate)


@pytest.mark.parametrize(
    ("terms", "rate"),
    [
        (CATALAN, 4),
        ([-term for term in CATALAN], 4),
        ([(-1) ** n * term for n, term in enumerate(CATALAN)], 4),
        ([0, 0, 0, *CATALAN], 4),
        ([comb(2 * n, n) for n in range(40)], 4),
        ([comb(n, n // 2) for n in range(40)], 2),
        ([1, *map(schroeder, range(30))], 3 + 2 * sqrt(2)),
        ([term + 5**n for n, term in enumerate(CATALAN)], 5),
        ([term + 3**n for n, term in enumerate(CATALAN)], 4),
        ([7, 3, 9] + [2**n for n in range(30)], 2),
        ([n**3 for n in range(30)], 1),
        ([0] * 20, 0),
    ],
)
def test_closed_forms_take_the_right_root(terms, rate):
    found = guess(terms)
    assert expanded(found.closed_form, 6) == terms[:6]
    assert found.growth_rate == pytest.approx(rate)


def test_candidates_that_no_terms_tell_apart_give_the_digits_that_they_share():
    """F = √(1 − 400000x) + 1/(1 − 400001x), whose two singularities differ by one part in
    400,000."""
    root = [1] + [-2 * 100000 ** (n + 1) * term for n, term in enumerate(CATALAN[:29])]
    assert guess([term + 400001**n for n, term in enumerate(root)]).growth_rate == 400000


def test_a_pole_near_a_branch_point():
    """In its first 60 terms, this sum grows much as the Catalan numbers do."""
    terms = [10**6 * 25**n * term + 102**n for n, term in enumerate(CATALAN)]
    assert guess(terms).growth_rate in (None, 102)
    assert guess([25**n * term + 102**n for n, term in enumerate(CATALAN)]).growth_rate == 102


@pytest.mark.parametrize("seed", range(24))
def test_random_sequences_give_no_guess(seed):
    rng = random.Random(seed)
    size = rng.randint(20, 70)
    terms = [rng.randrange(1, rng.choice([10, 3**n + 9])) for n in range(size)]
    if seed % 4 == 1:  # A high power of such a series is 0 as far as it is known.
        terms = CATALAN[: size // 2 * (seed % 8 == 1)] + [0] * (size // 3) + terms
    if seed % 4 == 2:
        terms = [each for term in terms for each in (term, 0)]
    assert guess(terms) is None


@pytest.mark.parametrize("terms", [CATALAN[:40], [factorial(n) for n in range(40)], [1] * 40])
def test_one_wrong_term_at_the_end_spoils_it(terms):
    assert guess(terms)
    for at in (-1, -2, -9):
        spoilt = list(terms)
        spoilt[at] += 2**61 - 1  # No prime may hide it.
        assert guess(spoilt) is None


def test_a_quarter_and_ten_terms_are_held_back():
    assert guess(CATALAN[:13]) is None
    assert (guess(CATALAN[:15]).terms, guess(CATALAN[:15]).spare) == (15, 10)
    rng = random.Random(1)
    start = [rng.randint(1, 99) for _ in range(24)]  # A fraction with 48 unknowns.
    assert guess(list(itertools.islice(itertools.cycle(start), 60))) is None
    assert guess(list(itertools.islice(itertools.cycle(start), 66))).spare >= 17


def test_terms_past_the_search_are_still_checked():
    terms = [n + 1 for n in range(700)]
    assert guess(terms).closed_form == "1/(1 - 2*x + x**2)"


def test_what_is_ruled_out():
    primes = [n for n in range(2, 100) if all(n % d for d in range(2, isqrt(n) + 1))][:20]
    assert fit(primes) == NoFit(
        {1: 4, 2: 2, 3: 1, 4: 1, **dict.fromkeys(range(5, 11), 0)}, {1: 4, 2: 2, 3: 1, 4: 0, 5: 0}
    )
    result = run("guess 1324 --terms 20")
    assert result.exit_code == 1
    assert result.stdout.splitlines() == [
        "no: nothing fits the 20 terms from length 0, with enough of them to spare",
        "Equations ruled out, as (degree in F, degree in x): up to (1, 4), (2, 2), (4, 1), (10, 0)",
        "Recurrences ruled out, as (order, degree in n): up to (1, 4), (2, 2), (3, 1), (5, 0)",
    ]


def test_the_counting_ends_with_its_work(monkeypatch):
    monkeypatch.setattr(guessing, "_MOST_WORK", 2e8)
    lengths = [len(counts) for counts in guessing.longer_counts(Av("25314")._planner(99, 2**31))]
    assert len(lengths) == 1
    assert 15 < lengths[0] < 24
    assert Av("25314").guess() is None


def test_a_bound_that_has_not_yet_mattered_gives_no_guess():
    """Up to length 32, no permutation has more inversions than this."""
    result = run("guess 231 --where inversions<=500 --terms 30")
    assert (result.exit_code, "too few for every pattern and bound" in result.stdout) == (1, True)
    assert "no member" in run("guess 321 --where fixed_points=30 --terms 20").stdout


def test_commands(tmp_path):
    assert output("guess dyck") == f"{Av('231').guess()}\n"
    assert output("gf dyck") == Av("231").gf() + "\n"
    assert output(f"guess 321 --where is_simple --terms 50 -o {tmp_path / 'found'}") == ""
    assert (tmp_path / "found").read_text() == f"{Av('321').where('is_simple').guess(50)}\n"
    assert run("guess 1324 --terms 5").exit_code == 2


def test_a_guess_is_a_value():
    found = guess(np.array(CATALAN[:30]))
    assert pickle.loads(pickle.dumps(found)) == found == guess(iter(CATALAN[:30]))
    assert b"permrank._pickles" in pickle.dumps(found)


def test_bad_input():
    for error, message, call in [
        (TypeError, "call its method", lambda: guess(Av("231"))),
        (TypeError, "list of counts", lambda: guess("1 1 2 5")),
        (TypeError, "not set", lambda: guess(set(CATALAN))),
        (TypeError, "a count", lambda: guess([1.5] * 20)),
        (ValueError, "more than 10 terms", lambda: guess([1, 1, 2, 5, 14])),
        (ValueError, "more than 10 terms", lambda: Av("231").guess(-1)),
        (TypeError, "terms", lambda: Av("231").guess("many")),
        (LimitError, "at most 2,000 terms", lambda: guess(itertools.count())),
        (LimitError, "bits in all", lambda: guess([1 << 10**7] * 20)),
        (LimitError, "max_memory", lambda: Av("1324").guess(200)),
    ]:
        with pytest.raises(error, match=message):
            call()


def test_a_bound_that_only_long_members_reach():
    """Av(231, 312, 321) first has a member with 26 inversions at length 52."""
    part = Av("231,312,321").where("inversions<=25")
    assert (
        "changes none of the first"
        in run("guess 231,312,321 --where inversions<=25 --terms 40").stdout
    )
    assert part.guess().growth_rate == 1


def test_a_part_with_a_condition_on_the_diagonal():
    found = Av("321").where(fixed_points=0).guess()  # The Fine numbers.
    assert (found.terms, found.kind, found.growth_rate) == (40, "algebraic", 4)


def test_rates_behind_a_small_factor_or_many_zeros():
    hidden = guess([10**9 * comb(2 * n, n) * 20**n + 81**n for n in range(60)])
    assert hidden.growth_rate in (None, 81)  # The first thousand terms grow like 80ⁿ.
    sparse = [0 if n % 25 else comb(2 * n // 25, n // 25) for n in range(200)]
    assert guess(sparse).growth_rate == pytest.approx(4 ** (1 / 25))


def test_a_recurrence_that_allows_factorial_growth_has_no_rate():
    found = guess([factorial(n // 4) + 9**n for n in range(100)])
    assert (found.kind, found.growth_rate) == ("recurrence", None)


@pytest.mark.parametrize(
    "condition",
    ["descents%40=0", "(descents-1)%40=0", "descents%40!=39", "50*descents<=n", "n%50<=45"],
)
def test_a_modulus_or_a_factor_that_has_not_yet_acted_gives_no_guess(condition):
    result = run(f"guess 231 --where {condition} --terms 36")
    assert (result.exit_code, "too few" in result.stdout) == (1, True)


def test_the_spare_terms_must_span_a_period():
    """Up to length 40, the counts are 1 plus one Narayana number, which have a recurrence."""
    assert "changes none of the first" in run("guess 231 --where descents%20=0 --terms 40").stdout
    assert Av("231").where("n%5=0").guess(100).growth_rate == pytest.approx(4)


def test_flints_global_precision_changes_no_rate(monkeypatch):
    monkeypatch.setattr(flint.ctx, "dps", 5)
    assert (Av("321").guess().growth_rate, flint.ctx.dps) == (4, 5)
    assert Av("123,132,213").guess().growth_rate == pytest.approx((1 + sqrt(5)) / 2, rel=1e-13)


def test_a_large_system_is_solved_by_primes(monkeypatch):
    monkeypatch.setattr(solving, "_MOST_AT_ONCE", 0)
    monkeypatch.setattr(solving, "fmpq_mat", None)
    big = 7**200
    assert guess([big**n for n in range(20)]).closed_form == f"1/(1 - {big}*x)"
    assert guess(CATALAN).equation == "x*F**2 - F + 1"
    assert guess([factorial(n) for n in range(30)]).equation == "a(n) - n*a(n - 1)"
    assert guess([3**n * 5 ** (19 - n) for n in range(20)]).closed_form == f"{5**20}/(5 - 3*x)"
    monkeypatch.setattr(solving, "_MOST_PRIMES", 5)
    with pytest.raises(LimitError, match="too long to find"):
        guess([big**n for n in range(20)])


def test_a_product_that_would_fill_the_memory_is_refused():
    """FLINT would give each of the 2,000 terms the room of the last."""
    with pytest.raises(LimitError, match="too unequal"):
        guess([1] * 1999 + [1 << 10**7])


def test_counts_that_prove_slow_are_dropped_for_fewer_terms():
    found = Av("1243,1324,1342,1423,34152,35124,456132,465123").guess()
    assert (found.terms, found.growth_rate) == (24, 4)


def test_an_equation_of_degree_four():
    """A165538. The class itself has a published one."""
    found = guess(Av("4312,3142").counts(39))
    assert (found.kind, found.is_proved, found.growth_rate) == ("algebraic", False, 5)
    assert found.spare >= 10
