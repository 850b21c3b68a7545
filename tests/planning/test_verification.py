"""Counts by two methods, with faults planted in each."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from permrank import Av, LimitError
from permrank._engines.automata import images
from permrank._engines.automata.listing import AUTOMATA
from permrank._native import OverBudget
from permrank._planning.methods import Method
from permrank._planning.offers import Offer
from permrank._questions import counting
from permrank._questions.counts import Counts, Resources

from helpers import methods, reference
from helpers.commands import run
from helpers.data import load_data

AV_25314 = [1, 1, 2, 6, 24, 119, 694, 4578, 33184, 258757, 2136978, 18478134, 165857600]  # A256195


def methods_of(command):
    result = run(f"count {command} --verify")
    assert result.exit_code == 0
    note = result.stderr.splitlines()[0].removeprefix("Note: counting by the ")
    return note.split("; verifying by the "), result.stdout


def plant_fault(monkeypatch, engine):
    """That engine is given the rules of 25341 in place of those that it asks for."""
    wrong = Av("25341")._basis

    def faulty(image, automaton, rules, most_slots):
        if automaton.core == engine:
            rules = images.rules_of(wrong, foresight=True)
        return sound(image, automaton, rules, most_slots)

    sound = images.Image.recipe
    monkeypatch.setattr(images.Image, "recipe", faulty)


def test_the_second_method_shares_as_little_as_it_can():
    (first, second), lines = methods_of("25314 0..12")
    assert ("planes" in first) != ("planes" in second)
    assert lines == "".join(f"{n} {count}\n" for n, count in enumerate(AV_25314))
    (first, second), count = methods_of("231 60")
    assert (first, "automaton" in second, count) == ("formula", True, f"{reference.catalan(60)}\n")
    (first, second), _ = methods_of("1324 14 --where is_involution")
    assert ("involutive" in first) != ("involutive" in second)


def test_a_generating_function_is_no_check_of_the_automaton_that_it_comes_from():
    names, _ = methods_of("321,2341 50")
    assert any("prefix" in name for name in names)


def test_another_direction_serves_if_no_other_engine_fits():
    (first, second), _ = methods_of("1234,2341 60 --max-memory 64M")
    assert first != second
    assert all("insertion automaton" in name for name in (first, second))


@pytest.mark.parametrize("engine", ["planes", "threats"])
@pytest.mark.parametrize("spread", ["", "checkpoint", "executor"])
def test_a_planted_fault_is_an_error(monkeypatch, tmp_path, engine, spread):
    with ThreadPoolExecutor(2) as pool:
        options = {"checkpoint": {"checkpoint": tmp_path / "sound"}, "executor": {"executor": pool}}
        assert Av("25314").counts(12, verify=True, **options.get(spread, {})) == AV_25314
        plant_fault(monkeypatch, engine)
        options["checkpoint"] = {"checkpoint": tmp_path / "faulty"}
        with pytest.raises(RuntimeError, match=r"two counts at length 7 differ: .*4578 from"):
            Av("25314").counts(12, verify=True, **options.get(spread, {}))


def test_no_line_is_written_unless_both_agree(monkeypatch):
    plant_fault(monkeypatch, "planes")
    result = run("count 25314 0..12 --verify")
    assert (result.exit_code, "differ" in result.stderr) == (2, True)
    assert all(
        AV_25314[n] == count
        for n, count in (map(int, x.split()) for x in result.stdout.splitlines())
    )
    assert run("count 25314 12 --where descents=4 --verify").exit_code == 2


def test_a_checkpoint_is_no_evidence(monkeypatch, tmp_path):
    """Its counts may come from either method, so both must count again."""
    with monkeypatch.context() as patch:
        plant_fault(patch, "planes")
        assert Av("25314").counts(12, checkpoint=tmp_path / "run") != AV_25314
    with pytest.raises(RuntimeError, match="from the checkpoint"):
        Av("25314").counts(12, checkpoint=tmp_path / "run", verify=True)


def test_a_verified_count_resumes(monkeypatch, tmp_path):
    class Stop(Exception):
        pass

    def levels(stop_after):
        seen = []

        def progress(level, n):
            seen.append(level)
            if len(seen) == stop_after:
                raise Stop

        assert (
            Av("25314").count(12, checkpoint=tmp_path / "run", verify=True, progress=progress)
            == AV_25314[12]
        )
        return seen

    with pytest.raises(Stop):
        levels(5)
    assert levels(None)[0] == 6


def test_parts_and_finite_classes():
    expected = sum(perm[0] == 1 for perm in reference.members("1342", 7))
    assert Av("1342").where(first_entry=1).count(7, verify=True) == expected
    assert Av("123,321").counts(6, verify=True) == [1, 1, 2, 4, 4, 0, 0]
    assert Av("231").count(0, verify=True) == 1


def test_with_no_second_method_nothing_is_counted(monkeypatch):
    monkeypatch.setattr("permrank._questions.verification.stream_announced", None)
    with pytest.raises(LimitError, match="cannot be verified: .* formula, and there is no other"):
        Av("231").count(5000, verify=True)
    with pytest.raises(LimitError, match="no other method fits in max_memory; with checkpoint"):
        Av("52341").count(17, verify=True, max_memory=4 * 2**20)


def test_no_checkpoint_is_advised_where_the_others_are_too_slow():
    with pytest.raises(LimitError, match="and every other method would take too long$"):
        Av("321").where(cycles=1).count(22, verify=True)


def verified_by(*offers):
    """The counts from these offers, and each pair of names that is announced."""
    announced = []
    planner = methods.planner(Method({Counts: lambda *asked: offers}), "1324", 9)
    resources = Resources(is_verified=True, tell_methods=lambda *names: announced.append(names))
    return [counting.count(planner, resources)], announced


def offer(name, work, count=7):
    """With no count, it runs out of memory."""

    def make():
        if count is None:
            raise OverBudget
        return [count]

    return Offer(name, make, work)


def test_a_method_that_runs_out_of_memory_is_replaced():
    assert verified_by(offer("a", 1e7), offer("b", 2e7, None), offer("c", 3e7)) == (
        [7],
        [("a", "b"), ("a", "c")],
    )
    assert verified_by(offer("a", 1e7, None), offer("b", 2e7), offer("c", 3e7)) == (
        [7],
        [("a", "b"), ("b", "c")],
    )
    with pytest.raises(RuntimeError, match="7 from the a, but 8 from the c"):
        verified_by(offer("a", 1e7), offer("b", 2e7, None), offer("c", 3e7, 8))
    with pytest.raises(LimitError, match="cannot be verified: it comes from the a, and no other"):
        verified_by(offer("a", 1e7), offer("b", 2e7, None))


@pytest.mark.parametrize("megabytes", [2, 3, 4, 6])
def test_more_memory_does_not_lose_a_verification(megabytes):
    """In 3 or 4 MiB, the graph of threats seems to fit and does not."""
    assert Av("52341").count(15, verify=True, max_memory=megabytes << 20) == 176055309619  # A256208


@pytest.mark.parametrize(
    ("cls", "n", "max_memory"),
    [(Av("461253,231546"), 11, 40 << 10), (Av("14-23,4-2-1-3").where(descents=3), 12, 200 << 10)],
)
def test_with_a_checkpoint_a_small_budget_is_no_obstacle(cls, n, max_memory, tmp_path):
    """The quickest offer is too large, and hides the frontiers from the first plan."""
    assert cls.count(n, verify=True, max_memory=max_memory, checkpoint=tmp_path) == cls.count(n)


def test_one_notice_covers_the_count_and_its_check():
    with pytest.warns(RuntimeWarning) as caught:
        verified_by(offer("a", 1e10), offer("b", 3e10))
    assert [str(each.message) for each in caught] == [
        "this will take about 40 s of one core; the check is 75% of that"
    ]


def test_a_folder_of_the_release_resumes_whatever_the_methods_are_called(monkeypatch, tmp_path):
    for name, content in load_data("released_verification").items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(bytes.fromhex(content))
    monkeypatch.setattr(images.Direction, "__str__", lambda way: f"going {way.symmetry}")
    renamed = [automaton._replace(name=f"new {automaton.name}") for automaton in AUTOMATA]
    monkeypatch.setattr("permrank._engines.frontier.offers.AUTOMATA", renamed)
    levels = []
    found = Av("25314").count(
        8, checkpoint=tmp_path, verify=True, progress=lambda level, n: levels.append(level)
    )
    assert (found, levels) == (AV_25314[8], [4, 5, 6, 7, 8])
