"""The choice of a method, on offers whose costs are known, and what `explain` says of real ones."""

import math
import re

import pytest
from click.testing import CliRunner

from permrank import Av, DyckWords, LimitError
from permrank._cli import main
from permrank._native import OverBudget, Overrun
from permrank._planning.methods import Method
from permrank._planning.offers import Cost, Offer
from permrank._planning.plan import Plan
from permrank._planning.reach import reach
from permrank._questions.counts import Count, Counts
from permrank._questions.explanation import describe

from helpers import methods, reference


class Boaster(Offer):
    """It claims one cost and has another, which it learns only by overrunning."""

    def __init__(self, name, claimed, true=None, memory=0, fits=True):
        super().__init__(name, lambda: name)
        self.claimed, self.true, self.memory, self.fits = claimed, true or claimed, memory, fits
        self.spent = 0

    def cost(self):
        return Cost(self.claimed, 0, self.memory, self.memory)

    def build(self, most_work=math.inf):
        self.spent += min(self.true, most_work)
        if self.true > most_work:
            self.claimed = 2 * most_work
            raise Overrun
        if not self.fits:
            raise OverBudget
        return self.name


def test_the_cheapest_offer_that_fits_is_built():
    offers = [Boaster("dear", 9e9), Boaster("vast", 1e9, memory=10**7), Boaster("fair", 2e9)]
    plan = Plan(offers, 10**6)
    assert [offer.name for offer in plan.choices] == ["fair", "dear"]
    assert describe(plan, 9).splitlines() == ["fair: about 2 s", "  next: dear: about 9 s"]
    assert plan.build_best()[1] == "fair"
    assert [offer.spent for offer in offers] == [0, 0, 2e9]
    assert Plan(offers, 10**6, ceiling=1.5e9).build_best() is None


def test_a_build_that_far_overruns_gives_way():
    boaster, honest = Boaster("boaster", 1e9, 1e15), Boaster("honest", 3e9)
    assert Plan([boaster, honest], 10**6).build_best()[1] == "honest"
    assert 0 < boaster.spent < 2 * honest.spent


def test_the_only_offer_is_never_dropped():
    assert Plan([Boaster("only", 1e9, 1e15)], 10**6).build_best()[1] == "only"


def test_a_build_that_runs_out_of_memory_gives_way():
    offers = [Boaster("vast", 1e9, fits=False), Boaster("fair", 2e9)]
    assert Plan(offers, 10**6).build_best()[1] == "fair"


def test_a_method_is_asked_only_what_it_supports():
    asked = []
    method = Method(
        {Counts: lambda problem, _: asked.append(problem.n) or [Offer("one", lambda: [1])]},
        longest=9,
    )
    for basis, n in [("1-23", 5), ("1324", 10)]:
        with pytest.raises(LimitError):
            methods.planner(method, basis, n).size()
    assert methods.planner(method, "1324", 9).size() == 1
    assert methods.planner(method._replace(takes_shading=True), "1-23", 6).size() == 1
    assert asked == [9, 6]


def test_explain_names_the_choice_and_builds_nothing():
    log = []
    perms = methods.sequence([methods.logged(name, log) for name in methods.METHODS], "25314", 22)
    text = perms.explain()
    assert not log
    assert re.search(r"Count: frontier of the bit planes, \w+wards: about .* MiB\n  next: ", text)
    assert "Ranks: " in text
    assert 22 < int(re.search(r"reaches about length (\d+)", text)[1]) < 40


def test_explain_shows_a_refusal_and_a_finite_direction():
    assert "Count: refused" in Av("1324").of_length(100, max_memory=2**20).explain()
    ranks = Av("1342,4213").of_length(500, order="any").explain().partition("Ranks: ")[2]
    assert ranks.startswith("insertion automaton, leftwards (insertion-left order)")
    assert "which may not fit" in Av(1324).of_length(26, max_memory=45 << 20).explain()
    assert "formula: at once" in DyckWords(9).explain()


def test_explain_on_the_command_line():
    done = CliRunner().invoke(
        main, ["explain", "1342", "9", "--order", "colex", "--max-memory", "5M"]
    )
    perms = Av("1342").of_length(9, order="colex", max_memory=5 << 20)
    assert (done.exit_code, done.output) == (0, perms.explain() + "\n")


def test_a_sweep_in_the_quickest_order_has_the_same_members():
    basis, n = "321,2143,3142,1324", 7
    quickest = Av(basis).of_length(n, zero_based=True)._in_quickest_order()
    assert sorted(quickest) == [tuple(v - 1 for v in p) for p in reference.members(basis, n)]


def test_planes_are_not_said_to_reach_past_their_slots():
    offers = methods.planner("planes", "1432", 30).all_offers(Count())
    for offer in offers:
        for _ in range(6):
            offer.run_trial()
    assert max(reach(offer, 2**31) for offer in offers) == 32
