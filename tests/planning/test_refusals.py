"""A hopeless request is refused, with advice that works."""

import math
import pickle
import re
import tracemalloc
from pathlib import Path

import pytest

from permrank import Av, LimitError
from permrank._planning import advice
from permrank._planning.description import CONCRETE_ORDERS
from permrank._planning.offers import Cost, Offer
from permrank._planning.plan import Plan
from permrank._questions.counts import Count
from permrank._questions.ranks import Ranks
from permrank._questions.samples import Samples

from helpers import methods, reference
from helpers.commands import run
from helpers.definitions import value

A061552 = [1, 1, 2, 6, 23, 103, 513, 2762, 15793, 94776, 591950, 3824112, 25431452, 173453058]


def refusal_of(call):
    with pytest.raises(LimitError) as refusal:
        call()
    return str(refusal.value)


def advised(call):
    found = re.search(r"max_memory.* about (\d+) fit", message := refusal_of(call))
    assert found, message
    return int(found[1])


def test_an_unknown_cost_does_not_fit():
    vast, unknown = (Offer(name, pytest.fail, math.inf) for name in ("vast", "unknown"))
    vast._cost = Cost(1e12, 0, 1e12, 1e12)
    assert Plan([vast, unknown], 10**6).build_best() is None


@pytest.mark.parametrize(
    ("basis", "n"),
    [("246135", 30), ("23451,23541,32451,32541,245163,246153,425163,426153", 60)],
)
def test_a_hopeless_count_builds_nothing(basis, n):
    built = []
    logged = [methods.logged(name, built) for name in methods.METHODS]
    assert 15 < advised(methods.planner(logged, basis, n).size) < n
    assert built == []


def test_measuring_a_trial_is_charged_and_kept_in_the_budget():
    """The graph is small, and the table that counts its members is not."""
    part = Av(231).where(descents=500)
    assert "Count: " in part.of_length(1500, max_memory=2**20).explain()
    offer = methods.planner("insertion", "231,4123", 2000).all_offers(Count())[0]
    charged = sum(offer.run_trial() for _ in range(12))
    assert charged > sum(size.work + size.additions for _, size in offer.estimator.trials)
    with pytest.raises(LimitError):
        part.count(1500, max_memory=2**19)


@pytest.mark.parametrize("max_memory", [40 << 10, 300 << 10])
@pytest.mark.parametrize("order", ["colex", "insertion-up"])
@pytest.mark.parametrize("basis", ["1324", "1342", "25314", "1-32-4"])
def test_an_advised_length_fits(basis, order, max_memory):
    def member(n):
        return Av(basis).of_length(n, order=order, max_memory=max_memory)[1000]

    assert member(advised(lambda: member(400))) in Av(basis)


def test_the_length_advised_for_a_slice_can_list_it():
    """A slice needs a count first, and counts reach further than ranks."""

    def first(n):
        part = Av().where("is_up_down").of_length(n, order="insertion-left", max_memory=2**19)
        return list(part[:200])

    assert len(first(advised(lambda: first(1000)))) == 200


def test_a_length_is_advised_after_a_dear_try_that_fails(monkeypatch):
    outcomes, real_try = [(False, advice._MOST_CHECKING)], advice._try
    monkeypatch.setattr(advice, "_try", lambda r: outcomes.pop() if outcomes else real_try(r))
    part = Av(1324).where("is_involution")
    length = advised(lambda: part.count(40, max_memory=1 << 17))
    assert not outcomes
    assert part.count(length, max_memory=1 << 17) > 0


@pytest.mark.parametrize("max_memory", [20 << 10, 50 << 10, 120 << 10])
def test_an_advised_length_has_members(max_memory):
    """An involution with no fixed point has an even length."""
    part = Av(1324).where("is_involution", fixed_points=0)
    length = advised(lambda: part.count(40, max_memory=max_memory))
    assert part.count(length, max_memory=max_memory) > 0


def test_no_length_is_advised_where_the_part_is_empty():
    message = refusal_of(lambda: Av(1324).where(descents=35).count(70, max_memory=40 << 10))
    assert "; no shorter length was found that fits and has members" in message


def test_a_range_writes_the_terms_that_fit(tmp_path):
    done = run("count 1324 3..40 --max-memory 100K")
    lines = done.stdout.splitlines()
    assert lines[:11] == [f"{n} {A061552[n]}" for n in range(3, 14)]
    last = len(lines) + 2
    assert (done.exit_code, lines[-1].split()[0]) == (2, str(last))
    assert done.stderr.startswith(f"Error: the counts end at length {last}: ")
    assert run(f"count 1324 0..{last + 1} --max-memory 100K").exit_code == 2
    assert run(f"count 1324 3..40 --max-memory 100K -o {tmp_path}/b.txt").exit_code == 2
    assert (tmp_path / "b.txt").read_text() == done.stdout


def test_a_range_of_which_nothing_fits_leaves_the_old_file(tmp_path):
    (tmp_path / "b.txt").write_text("old")
    done = run(f"count 25314 35..40 --max-memory 100K -o {tmp_path}/b.txt")
    assert (done.exit_code, (tmp_path / "b.txt").read_text()) == (2, "old")
    assert re.search(r"lengths up to about 1\d fit", done.stderr)


@pytest.mark.parametrize("order", CONCRETE_ORDERS)
def test_a_small_part_is_sorted_into_any_order(order):
    expected = [p for p in reference.members("", 6, order) if value("is_involution", p)]
    perms = methods.sequence("sorted", Av().where("is_involution"), 6, order)
    assert (list(perms), perms.rank(expected[40])) == (expected, 40)


def test_a_small_part_is_not_filtered_from_a_vast_class():
    perms = Av().where("is_involution").of_length(12, order="insertion-up")
    assert "Ranks: sorted list" in perms.explain()


def test_naming_the_order_takes_only_brief_trials():
    perms = Av("2413,3142,3412").of_length(40, order="any")
    assert perms.order in CONCRETE_ORDERS
    estimators = perms._planner.estimators.values()
    assert 0 < sum(size.work for each in estimators for _, size in each.trials) < 2 * 2e9


def test_explain_is_a_str_that_shows_as_lines():
    class Printer(list):
        text = list.append

    text, printer = Av(231).of_length(9).explain(), Printer()
    text._repr_pretty_(printer, False)
    assert isinstance(text, str)
    assert printer == [text]
    assert type(pickle.loads(pickle.dumps(text))) is str


def test_the_manual_defines_every_method():
    page = (Path(__file__).parents[2] / "docs" / "planning.md").read_text("utf-8")
    defined = {
        name for cell in re.findall(r"^\| (.*?) \|", page, re.M) for name in cell.split("; ")
    }
    bases = [
        "231",
        "1342",
        "2413",
        "1423",
        "2314",
        "2413,3142",
        "2-41-3,3-14-2",
        "12345",
        "123,4321",
    ]
    classes = [*map(Av, [*bases, "2413,3142,4321", "231,4123"]), Av(1324).where(peaks=1)]
    names = set()
    for cls in classes:
        for n in (30, 50, 3000):
            planner = methods.planner(list(methods.METHODS), cls, n)
            for question in (Count(), Ranks("lex"), Samples()):
                names |= {offer.name for offer in planner.all_offers(question)}
    assert len(names) > 20
    assert {re.sub("(?<=of the ).*", "…", name) for name in names} <= defined


def test_advice_tells_no_callback_of_its_own_counts():
    told = []
    assert advised(lambda: Av(1324).count(40, max_memory=10**6, progress=lambda *x: told.append(x)))
    assert told == []


def test_a_checkpoint_is_advised_only_where_it_would_help():
    for n, is_advised in ((30, True), (200, False)):
        with pytest.raises(LimitError) as refusal:
            Av(1324).count(n, max_memory=10**6)
        assert ("checkpoint=" in str(refusal.value)) == is_advised


def test_the_length_advised_for_a_sweep_can_be_swept():
    def tally(n):
        return Av("45-2-31").of_length(n, max_memory=40 << 10).distribution("peaks", "major_index")

    length = advised(lambda: tally(40))
    assert sum(tally(length).values()) == Av("45-2-31").count(length)


def test_a_filter_is_not_advised_on_a_guess_of_how_many_pass():
    """No member of a trial has so many inversions."""

    def first(n):
        part = Av("2413,3142,3412").where(inversions=33)
        return part.of_length(n, order="insertion-up", max_memory=4 << 20)[200]

    length = advised(lambda: first(33))
    assert len(first(length)) == length


def test_a_refusal_for_length_takes_little_memory():
    tracemalloc.start()
    try:
        message = refusal_of(lambda: Av().where("fixed_points%2=0").count(10**8))
        assert tracemalloc.get_traced_memory()[1] < 20 << 20
    finally:
        tracemalloc.stop()
    assert "counts are limited to length" in message


@pytest.mark.parametrize(
    ("command", "least"),
    [
        ("stats 231 3000 descents", 200),
        ("sample all 100 --where longest_increasing_subsequence=10 --seed 1", 18),
        ("count 1324 50..", 27),
    ],
)
def test_advice_is_not_far_too_low(command, least):
    message = run(command).stderr
    assert int(re.search(r"about (\d+) fit", message)[1]) >= least
    assert "…" not in message


@pytest.mark.filterwarnings("error:sweeping")
def test_no_sweep_of_years_follows_a_table_that_does_not_fit():
    perms = Av(132).of_length(30, max_memory=1 << 20)
    assert "lengths up to about" in refusal_of(lambda: perms.distribution("occurrences:231"))
