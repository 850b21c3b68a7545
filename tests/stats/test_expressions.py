"""Sums, remainders and comparisons: how they are read, and every method against brute force."""

import pickle
import random
from collections import Counter
from math import comb

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from permrank import Av, DyckWords, LimitError, measure
from permrank._questions.counts import Count, Terms

from helpers import methods, reference
from helpers.commands import output
from helpers.contract import check_members
from helpers.definitions import STATISTICS
from helpers.expressions import evaluate, random_condition, random_expression
from helpers.parts import SERVING

BASES = ["", "231", "321", "1342", "2413,3142", "1-23"]


@pytest.mark.parametrize("seed", range(60))
def test_random_conditions_by_every_method(seed):
    rng = random.Random(seed)
    basis, n, order = (
        rng.choice(BASES),
        rng.choice([0, 1, 4, 5, 6, 6]),
        rng.choice([*reference.ORDERS]),
    )
    model = rng.choice(reference.members(basis, n))
    texts = [random_condition(rng, model, [*STATISTICS]) for _ in range(rng.choice([1, 1, 2]))]

    def members(*shape):
        return [p for p in reference.members(basis, *shape) if all(evaluate(t, p) for t in texts)]

    part, sizes = Av(basis).where(*texts), [len(members(length)) for length in range(n + 1)]
    assert part.counts(n) == sizes, texts
    for every_length, expected in ((False, sizes[-1:]), (True, sizes)):
        offers = methods.planner(SERVING, part, n).all_offers(Terms() if every_length else Count())
        assert {tuple(offer.build()) for offer in offers} == {tuple(expected)}, texts
    forced = list(methods.every_sequence(part, n, order, SERVING))
    assert forced
    for perms in forced:
        check_members(perms, members(n, order))
    assert [p for p in reference.members(basis, n) if p in part] == members(n)
    assert Av(basis).where(*part.conditions) == pickle.loads(pickle.dumps(part)) == part


@pytest.mark.parametrize("seed", range(60))
def test_random_distributions_by_tables_and_sweeps(seed):
    rng = random.Random(seed)
    basis, n = rng.choice(BASES), rng.choice([0, 1, 5, 6, 6])
    names = [name for name in STATISTICS if name not in ("is_centrosymmetric", "last_entry")]
    texts = [random_expression(rng, names) + " + 7*peaks" for _ in range(rng.choice([1, 1, 2]))]
    part, members = Av(basis), reference.members(basis, n)
    if seed % 3 == 0:
        condition = random_condition(rng, rng.choice(members), names)
        part, members = part.where(condition), [p for p in members if evaluate(condition, p)]
    expected = Counter(tuple(evaluate(text, perm) for text in texts) for perm in members)
    tables = methods.tallies(methods.TABLES, part, n, texts)
    assert tables or not members, texts
    assert all(table == expected for table in tables), texts
    assert part.of_length(n)[::-1].distribution(texts) == expected
    assert measure(texts[0], part.of_length(n)).tolist() == [evaluate(texts[0], p) for p in members]


@pytest.mark.parametrize(
    ("text", "spelled"),
    [
        ("descents = inverse-descents", ("descents-inverse_descents=0",)),
        ("Inverse Descents < descents-1", ("descents-inverse_descents>=2",)),
        ("2*peaks + 1 <= 8", ("peaks<=3",)),
        ("3 > peaks", ("peaks<=2",)),
        ("2 <= descents < 6", ("descents=2..5",)),
        ("2*(peaks + cycles) = 7", ("cycles<0",)),
        ("2*peaks != 7", ()),
        ("peaks ≠ 2", ("peaks!=2",)),
        ("peaks != 0", ("peaks>=1",)),
        ("is_simple != 1", ("is_simple=0",)),
        ("inversions % 2 != 0", ("inversions%2=1",)),
        ("descents + peaks % 2 = 3", ("descents+peaks%2=3",)),
        ("(peaks + 7*descents) % 3 = 0..1", ("(descents+peaks)%3<=1",)),
        ("cycles - 2*(peaks % 3) = -3..1", ("cycles-2*(peaks%3)=-3..1",)),
        ("occurrences(1-32, 2-31) = 4", ("occurrences(1-32)+occurrences(2-31)=4",)),
        ("occurrences(132, 132) = 4", ("occurrences:132=2",)),
        ("occurrences(12, 123) > 1", ("occurrences(12)+occurrences(123)>=2",)),
        ("occurrences(mesh:12:00+11) != 1", ("occurrences:mesh:12:00+11!=1",)),
        ("peaks = peaks", ()),
        ("peaks < peaks", ("peaks<0",)),
    ],
)
def test_one_spelling(text, spelled):
    part = Av().where(text)
    assert part.conditions == spelled
    assert Av().where(*spelled) == eval(repr(part)) == part


@pytest.mark.parametrize(
    "values", [range(0, 9, 2), range(7, -5, -3), range(3, 4, 9), range(5, 0, 2)]
)
def test_a_range_with_any_step(values):
    expected = [p for p in reference.members("", 5) if evaluate("inversions", p) in values]
    assert list(Av().where(inversions=values).of_length(5)) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("descents + = 2", "at '= 2', expected a statistic, a number or a bracket"),
        ("(descents + 1 = 2", "at '= 2', expected a closing bracket"),
        ("descents * peaks = 2", "at 'peaks = 2', a statistic may be multiplied only by a whole"),
        ("descents % peaks = 2", "at 'peaks = 2', a modulus must be"),
        ("descents % 0 = 0", "a modulus must be a whole number from 1 up"),
        ("0.5*descents = 2", r"at '0.5\*descents = 2', numbers must be whole"),
        ("descents + peaks", "at its end, expected =, !="),
        ("peaks=1 and cycles=2", "at 'and cycles=2', expected the end"),
        ("peaks + occurrences:132 = 1", "stands only alone"),
        ("occurrences:132 = peaks", r"write occurrences\(PATTERN\)"),
        ("occurrences(132 = 1", "expected a closing bracket"),
        ("occurrences(122) = 1", "at '122"),
        ("1 = 1", "expected a statistic"),
        ("length = 3", "write n for the number of entries, or inversions for the Coxeter length"),
        ("descents = n / 2", "at '/ 2', there is no division; multiply through"),
        ("inversions = 2n", r"at '2n', a product needs its \*"),
        ("inversions = 2 (n - 1)", r"a product needs its \*"),
        ("inversions = 1e3", "at 'e3', expected the end"),
        ("peaks + maj = 3", "unknown statistic 'maj'; write major_index"),
        ("inv-peaks = 3", "unknown statistic 'inv'; write inversions"),
        ("des = 1", "write descents"),
        ("depth = 1", "write displacement"),
        ("double descents = 0", r"write occurrences\(consecutive:321\)"),
        ("__import__('os') = 1", "expected a statistic"),
    ],
)
def test_an_error_points_at_the_fault(text, message):
    with pytest.raises(ValueError, match=message):
        Av().where(text)


@pytest.mark.parametrize(
    "text",
    [
        "(" * 4000 + "peaks" + ")" * 4000,
        "peaks" + " % 97 % 89 % 83" * 600,
        "peaks" + "*1000000000" * 3,
        "peaks + " + "9" * 5000,
        "occurrences(pop:7:1<2)",
    ],
    ids=["brackets", "remainders", "product", "number", "terms"],
)
def test_limits(text):
    with pytest.raises(LimitError):
        Av().where(f"{text} = 1")


WORDS = [*"()+-*%<>=!., 0129", "..", "peaks", "is_even", "occurrences", "132", ":", "10" * 9]


@settings(max_examples=400, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(WORDS), max_size=14).map("".join))
def test_any_text_is_read_or_refused(text):
    try:
        part = Av().where(text)
    except (ValueError, LimitError):
        return
    assert Av().where(*part.conditions) == part


def test_numbers_past_a_word():
    text = f"{10**18}*inversions - {10**18 - 1}*descents"
    members = reference.members("", 5)
    assert measure(text, Av().of_length(5)).tolist() == [evaluate(text, p) for p in members]
    assert Av().of_length(5).distribution(text) == Counter(evaluate(text, p) for p in members)
    assert Av().where(f"{text} > 3").count(5) == sum(evaluate(text, p) > 3 for p in members)


def test_published_values():
    assert Av(1342).where("is_even", "descents <= 1").count(8) == 41
    by_position = Av(1324).of_length(7).distribution("position_of_max")
    assert list(by_position.values()) == [513, 513, 513, 466, 373, 252, 132]


@pytest.mark.parametrize("basis", ["123", "132", "231"])
def test_even_members_at_length(basis):
    """Simion and Schmidt: the even outnumber the odd by 0 or by a Catalan number."""
    half = reference.catalan(40) // 2
    assert Av(basis).where("is_even").count(40) == half
    excess = 2 * Av(basis).where("is_even").count(41) - reference.catalan(41)
    assert abs(excess) == reference.catalan(20)


def test_first_entries_follow_the_ballot_numbers():
    n = 60
    ballots = {k: comb(n + k - 2, k - 1) * (n - k + 1) // n for k in range(1, n + 1)}
    assert Av(132).of_length(n).distribution("first_entry") == ballots


def test_a_remainder_keeps_an_automaton_finite():
    above, below = Av("231,312").where("descents % 2 = 0").generating_function()
    assert (above, below) == ((1, -1, -1), (1, -2))  # Half of the compositions, from length 2 on.


def test_a_sum_that_must_be_zero_becomes_patterns():
    assert "formula" in Av().where("occurrences(231, 312) = 0").of_length(1500).explain()


def test_dyck_words_have_expressions():
    joint = DyckWords(5).distribution("area", "returns")
    expected = Counter()
    for (area, returns), count in joint.items():
        expected[area - 2 * returns] += count
    assert DyckWords(5).distribution("area - 2*returns") == expected


def test_on_the_command_line():
    assert output("count 1342 8 --where is_even --where 'descents <= 1'") == "41\n"
    assert output("stats all 3 'ascents - descents'") == "-2 1\n0 4\n2 1\n"


def test_a_checkpoint_of_a_sweep_and_of_a_count(tmp_path):
    part = Av(1324).where("descents != inverse_descents")
    expected = sum(
        evaluate("descents != inverse_descents", p) for p in reference.members("1324", 7)
    )
    assert part.count(7, checkpoint=tmp_path / "count") == expected
    for _ in range(2):
        found = part.of_length(7)[1:].distribution("peaks - cycles", checkpoint=tmp_path / "a.json")
        assert sum(found.values()) == expected - 1
    with pytest.raises(ValueError, match="another job"):
        Av(1324).where("descents != peaks").count(7, checkpoint=tmp_path / "count")


@pytest.mark.parametrize("condition", ["peaks != 2", "first_entry = 1", "peaks = cycles", len])
def test_older_releases_refuse_a_new_kind_of_condition(condition):
    """They know pickles up to version 2, and refuse a job with a field that their own lacks."""
    perms = Av(231).where("descents=2", condition).of_length(4)
    assert perms.__reduce__()[1][0] == 3
    assert perms._identity()["conditions"] == ["descents=2"]
    assert {"expressions", "functions"} & set(perms._identity())


@pytest.mark.parametrize("text", [f"descents > {10**18}", f"descents - peaks < -{10**18}"])
def test_a_strict_bound_at_the_limit_can_be_pickled(text):
    part = Av().where(text)
    assert pickle.loads(pickle.dumps(part)) == part
    with pytest.raises(LimitError):
        Av().where(f"descents > {10**18 + 1}")


def test_any_white_space_before_a_colon():
    assert measure("occurrences\t:12", "123") == 3


@pytest.mark.parametrize(("total", "expected"), [(1, 429), (2, 0)])
def test_terms_that_cancel_only_in_their_gains(total, expected):
    part = Av(231).where(f"is_even + inversions % 2 = {total}")
    counts = {tuple(each.build()) for each in methods.planner(SERVING, part, 7).all_offers(Count())}
    assert counts == {(expected,)}
