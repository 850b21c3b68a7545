"""Lex and colex order on Av(1342) and Av(2413), in every symmetry."""

from __future__ import annotations

from collections.abc import Iterator

from permrank._classes.av1342.offers import COUNTS
from permrank._classes.completions.offers import Completions
from permrank._patterns.pattern import Pattern
from permrank._planning.methods import Method
from permrank._planning.offers import Offer
from permrank._planning.problem import Problem
from permrank._questions.ranks import Ranks
from permrank._rankers.contract import Ranker

_SLOTS = Completions(
    "word of slots",
    (Pattern((2, 4, 3, 1)),),
    COUNTS,
    "av1342.slots.SlotTables",
    work=lambda n: n * n * (1000 + 35 * n),
    per_call=lambda n: n * (30_000 + n * (500 + 20 * n)),
    memory=lambda n: n * n * (270 + 0.5 * n),
)

_FORMULAS = [
    _SLOTS,
    _SLOTS._replace(basis=(Pattern((2, 4, 1, 3)),), tables="av1342.slots.SlotTables2413"),
    Completions(
        "stack of blocks",
        (Pattern((1, 3, 4, 2)),),
        COUNTS,
        "av1342.blocks.BlockTables",
        work=lambda n: n * n * (700 + 16 * n),
        per_call=lambda n: n * (12_000 + n * (150 + 6 * n)),
        memory=lambda n: n * n * (90 + 0.25 * n),
    ),
    Completions(
        "stack of chains",
        (Pattern((4, 1, 3, 2)),),
        COUNTS,
        "av1342.chains.ChainTables",
        work=lambda n: n**3 * (100 + 2 * n),
        per_call=lambda n: n * n * (5000 + 0.2 * n**3),
        memory=lambda n: n**3 * (45 + 0.15 * n),
    ),
    Completions(
        "stack of groups",
        (Pattern((2, 3, 1, 4)),),
        COUNTS,
        "av1342.groups.GroupTables",
        work=lambda n: n**3 * (100 + 2 * n),
        per_call=lambda n: n * (30_000 + n * (1500 + 35 * n)),
        memory=lambda n: n**3 * (30 + 0.1 * n),
    ),
]


def _ranks(problem: Problem, question: Ranks) -> Iterator[Offer[Ranker]]:
    for formula in _FORMULAS:
        yield from formula.ranks(problem, question)


METHOD = Method({Ranks: _ranks})
