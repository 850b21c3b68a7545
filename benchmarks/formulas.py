"""Guessed and proved formulas. Each time includes the counting."""

from itertools import combinations

from classes import FOURS, THREES, TWO_FOURS, spell, up_to_symmetry
from flint import fmpz_poly
from insertion import cost
from timing import row

from permrank import Av, LimitError
from permrank._engines.automata import prefix
from permrank._planning.description import Description
from permrank._planning.planner import Planner
from permrank._questions.terms import every_count
from permrank._series.slots import hopeful_directions

CHECKED = 18

STATISTICS = ["descents", "ascents"] + [
    f"{side}_{kind}" for side in ("left_to_right", "right_to_left") for kind in ("maxima", "minima")
]


def guesses() -> None:
    found, missed = {}, {}
    for basis in up_to_symmetry(TWO_FOURS):
        results = []
        time = cost(lambda: results.append(Av(basis).guess()))
        (found if results[0] else missed)[basis] = time
    row(
        f"guess: the {len(found)} of 56 pairs of length four that have one",
        sum(found.values()),
        " P",
    )
    row(f"no guess: {'; '.join(missed)}", missed.values(), " P")
    others = [Av(1342), Av(321).where("is_simple"), Av(2431).where("is_involution")]
    others += [Av(1234), Av(12345), Av("2-41-3,3-14-2")]
    row("guess: six other classes and parts", [cost(cls.guess) for cls in others], " P")


def marked() -> None:
    classes = [Av(spell(basis)) for k in range(2, 7) for basis in combinations(THREES, k)]
    finite = [cls for cls in classes if hopeful_directions(cls._basis)]
    times = [
        cost(lambda: cls.gf(*names)) for cls in finite for names in combinations(STATISTICS, 4)
    ]
    row(f"gf with four statistics: {len(finite)} sets of patterns of length three", times, " P")


def proved(cls: Av) -> str:
    try:
        return cls.gf(equation=True)
    except LimitError:
        return ""


def fits(equation: str, basis: str) -> bool:
    """The prefix automaton has no part in any proof."""
    request = Description(Av(basis)._basis, CHECKED)
    counts = every_count(Planner(request, 1 << 31, lambda: [prefix.METHOD]))
    value = eval(equation, {"x": fmpz_poly([0, 1]), "F": fmpz_poly(counts)})
    return not any(value.coeffs()[: CHECKED + 1])


def proofs() -> None:
    separable = ((2, 4, 1, 3), (3, 1, 4, 2))
    families = {
        "two patterns of length four": TWO_FOURS,
        "three patterns of length four": combinations(FOURS, 3),
        **{
            f"separable, and one pattern of length {k}": [
                (*separable, pattern) for pattern in Av(separable).of_length(k)
            ]
            for k in (4, 5)
        },
    }
    for name, family in families.items():
        bases, results = up_to_symmetry(family), []
        times = [cost(lambda: results.append(proved(Av(b)))) for b in bases]
        row(f"gf proves {sum(map(bool, results))} of {len(results)}: {name}", times, " P")
        checks = [fits(each, b) for each, b in zip(results, bases, strict=True) if each]
        row(f"those that miss the prefix automaton's counts to {CHECKED}", checks.count(False), "")


PARTS = [guesses, marked, proofs]
