"""`approximate=True`: when chains serve, what is said, and what is refused."""

import random
import re
import warnings
from itertools import permutations

import numpy as np
import pytest
from matplotlib.figure import Figure

from permrank import Av, DyckWords, LimitError, measure
from permrank._engines.chain import ensemble
from permrank.plot import heatmap

from helpers.commands import run
from helpers.sampling import tuples

SMALL = {"max_memory": 1 << 13}
"""No table fits in it, so even short members need the chains."""


def short(cls=None, n=18, **options):
    return (cls or Av("1324")).of_length(n, **SMALL, **options)


def check_of(perms, k=1, **options):
    return perms._sample_batches(k, None, approximate=True, **options).check


def test_a_seed_repeats_for_any_threads_order_and_batches():
    rows = short().sample(70, seed=3, approximate=True, threads=1)
    assert (rows.shape, rows.dtype) == ((70, 18), Av().of_length(18).sample(1).dtype)
    assert all(row in Av("1324") for row in rows)
    assert len(set(tuples(rows))) == 70
    other = short(order="colex", zero_based=True)
    assert (other.sample(40, seed=3, approximate=True, threads=2) + 1 == rows[:40]).all()
    batches = short()._sample_batches(70, 9, seed=3, approximate=True)
    assert (np.concatenate(list(batches)) == rows).all()
    assert (short().sample(70, seed=4, approximate=True) != rows).any()


@pytest.mark.parametrize(
    "perms",
    [
        Av("231").of_length(5000),
        Av("1324").of_length(9),
        Av("1324").of_length(0),
        Av("132,213,231,312").of_length(50),
        Av("1-32").of_length(20),
        Av("231").of_length(30)[5:1000],
        DyckWords(20),
    ],
    ids=repr,
)
def test_exact_samples_are_taken_where_they_are_quick(perms):
    assert check_of(perms) == ""
    assert all(member in perms for member in perms.sample(3, approximate=True))


def test_the_order_plays_no_part_in_exact_samples_either():
    lex, colex = (Av("231").of_length(20, order=order) for order in ("lex", "colex"))
    assert (lex.sample(5, 1, approximate=True) == colex.sample(5, 1, approximate=True)).all()


def test_many_samples_make_a_table_worth_its_cost():
    perms = Av("25314").of_length(21)
    assert (bool(check_of(perms, 1)), bool(check_of(perms, 10**6))) == (True, False)


def test_no_samples_need_no_chains():
    assert Av("25314").of_length(2000).sample(0, approximate=True).shape == (0, 2000)


def test_an_empty_sequence_has_no_samples():
    with pytest.raises(IndexError):
        Av("123,321").of_length(50).sample(1, approximate=True)


@pytest.mark.parametrize(
    "condition", ["is_even", "occurrences:consecutive:1234=0", lambda perm: perm[0] % 2]
)
def test_a_part_is_drawn_by_rejection(condition):
    part = Av("1324").where(condition)
    batches = short(part)._sample_batches(50, None, seed=1, approximate=True, replace=False)
    rows = np.concatenate(list(batches))
    assert batches.check
    assert all(row in part for row in rows)
    assert len(set(tuples(rows))) == 50


def test_a_rare_part_is_refused():
    part = Av("1324").where("crossings=1", "cycles=2")
    with pytest.raises(LimitError, match="too rare .* none of 3,200 members from the Markov"):
        short(part, 24).sample(1, seed=1, approximate=True)


def test_a_thousand_patterns_end_in_a_refusal_or_in_members(monkeypatch):
    """A whole run takes a minute, so the limit is lowered to what a few stages spend."""
    rng = random.Random(1)
    cls = Av(rng.sample(list(permutations(range(1, 8))), 1000))
    chains = ensemble.Ensemble(cls._basis, 9, [1, 2, 3, 4], 1)
    chains._grow_to(9)
    assert all(row in cls for row in chains.rounds(1, 2))
    monkeypatch.setattr(ensemble, "MAX_CHAIN_WORK", 2e10)
    with pytest.raises(LimitError, match="chains would take more than the limit"):
        list(ensemble.Ensemble(cls._basis, 500, [1, 2, 3, 4], 1).settling())


def test_chains_that_disagree_give_way_to_any_table_that_fits(monkeypatch):
    monkeypatch.setattr(ensemble.Ensemble, "_agrees", lambda self: False)
    monkeypatch.setattr(ensemble, "MAX_CHAIN_SWEEPS", 40)
    assert check_of(Av("25314").of_length(19)) == ""
    with pytest.raises(LimitError, match="do not agree"):
        check_of(short())


@pytest.mark.parametrize(
    ("perms", "options", "cause"),
    [
        (short(Av("1-32-4,25-314"), 60), {}, "need a classical basis"),
        (short(n=60), {"weights": {"descents": 2}}, "take no weights"),
        (short(n=60)[:50], {}, "are of a whole sequence"),
    ],
    ids=["shading", "weights", "slice"],
)
def test_what_chains_cannot_serve_is_refused_with_the_cause(perms, options, cause):
    with pytest.raises(LimitError, match=f"approximate samples {cause}"):
        perms.sample(1, approximate=True, **options)
    with pytest.raises(LimitError) as refusal:
        perms.sample(1, **options)
    assert "approximate" not in str(refusal.value)


@pytest.mark.parametrize("options", [{}, {"seed": 1}, {"replace": False}])
def test_a_refusal_of_exact_samples_names_the_chains(options):
    with pytest.raises(LimitError, match="approximate=True would try Markov chains$"):
        short(n=60).sample(2, **options)
    with pytest.raises(LimitError, match=r"; sample\(1, approximate=True\) would try"):
        short(n=60).random(options.get("seed"))


@pytest.mark.parametrize("command", ["sample", "plot -o x.png", "heatmap -o x.png"])
def test_a_refused_command_names_the_flag(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    error = run(f"{command} 1324 60 --max-memory 8K").stderr
    assert error.endswith("; --approximate would try Markov chains\n")


def test_a_long_run_gives_notice(monkeypatch):
    monkeypatch.setattr(ensemble, "LONG_WORK", 1e6)
    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("always")
        short().sample(1, seed=1, approximate=True)
    assert re.match("the Markov chains run until they agree, which may take", str(heard[0].message))


def test_the_command_says_what_was_checked():
    done = run("sample 1324 18 -k 3 --approximate --seed 3 --max-memory 8K")
    rows = short().sample(3, seed=3, approximate=True)
    assert done.stdout.splitlines() == [" ".join(map(str, row)) for row in rows.tolist()]
    assert re.fullmatch(
        r"Note: approximate: 32 Markov chains agreed on \d+ statistics after [\d,]+ moves each "
        r"\(split R-hat at most 1\.(0\d\d|100)\), and a chain's samples are \d+ moves apart\n",
        done.stderr,
    )
    assert "are exact" in run("sample 231 18 --approximate").stderr


@pytest.mark.parametrize("command", ["plot", "heatmap -k 5"])
@pytest.mark.parametrize(("basis", "is_labelled"), [("1324", True), ("231", False)])
def test_a_picture_says_if_it_is_approximate(command, basis, is_labelled, tmp_path):
    path = tmp_path / "picture.svg"
    done = run(f"{command} {basis} 18 --approximate --max-memory 8K -o {path}")
    assert (done.exit_code, "approximate" in path.read_text()) == (0, is_labelled)


def test_a_given_member_is_not_approximate(tmp_path):
    error = run(f"plot 231 5 --rank 3 --approximate -o {tmp_path}/x.png").stderr
    assert "--approximate is for a random member" in error


def test_a_heatmap_of_chains_is_that_of_the_class():
    ax = heatmap(short(n=16), 1500, ax=Figure().add_subplot(), seed=1, approximate=True)
    exact = Av("1324").of_length(16).sample(50_000)
    firsts = np.bincount(measure("first_entry", exact), minlength=17)[1:] * 16 / len(exact)
    density = ax.images[0].get_array().filled(0)
    assert ax.get_title() == "approximate"
    assert np.allclose(density.sum(axis=0), 16)
    assert np.allclose(density[:, 0], firsts, atol=0.25)
