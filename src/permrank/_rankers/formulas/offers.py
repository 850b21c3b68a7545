"""Which formula serves a basis."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import TypeAlias

from permrank._native import Form
from permrank._patterns.symmetry import IDENTITY, Symmetry
from permrank._rankers.contract import Ranker
from permrank._rankers.formulas.binary import BinaryRanker, FibonacciRanker, ShuffleRanker
from permrank._rankers.formulas.catalan import DyckRanker, TreeRanker
from permrank._rankers.formulas.empty import EmptyRanker, longest_member
from permrank._rankers.formulas.unrestricted import LehmerRanker
from permrank._rankers.formulas.window import WindowRanker
from permrank._rankers.lex import LEX_SYMMETRIES
from permrank._rankers.offers import Method, Offer, Request

_Formula: TypeAlias = (
    LehmerRanker
    | TreeRanker
    | DyckRanker
    | BinaryRanker
    | ShuffleRanker
    | FibonacciRanker
    | WindowRanker
)

_FORMULAS: dict[str, Callable[[int, Symmetry], _Formula]] = {
    "": LehmerRanker,
    "231": TreeRanker,
    "312": partial(DyckRanker, stack=True),
    "321": partial(DyckRanker, stack=False),
    "312,321": partial(BinaryRanker, form=Form.LEAST_LAST),
    "231,321": partial(BinaryRanker, form=Form.GREATEST_FIRST),
    "231,312": partial(BinaryRanker, form=Form.LAYERED),
    "132,231": partial(BinaryRanker, form=Form.VALLEY),
    "213,231": partial(BinaryRanker, form=Form.EXTREMES),
    "132,312": ShuffleRanker,
    "231,312,321": FibonacciRanker,
}


def ranks(request: Request) -> Iterator[Offer[Ranker]]:
    longest = longest_member(request.basis)
    if longest is not None and request.n > longest:
        yield Offer(partial(EmptyRanker, request.n))
    elif (lex := LEX_SYMMETRIES.get(request.order)) and (make := _formula(request, lex)):
        yield Offer(make)


def size(request: Request) -> Iterator[Offer[int]]:
    if offer := next(ranks(request._replace(order="lex")), None):
        yield Offer(lambda: offer.build().size)


def sizes(request: Request) -> Iterator[Offer[Iterable[int]]]:
    if make := _formula(request, IDENTITY):
        yield Offer(lambda: make().counts())


def _formula(request: Request, lex: Symmetry) -> Callable[[], _Formula] | None:
    """Only one of each complementary pair has a formula of its own."""
    if any(len(pattern.entries) > 3 for pattern in request.basis):
        return None
    for symmetry in (lex, lex._replace(complement=True)):
        patterns = frozenset(pattern.spell() for pattern in symmetry.of_basis(request.basis))
        if formula := _FORMULAS.get(",".join(sorted(patterns))):
            return partial(formula, request.n, symmetry)
        one_window = (
            patterns <= {"132", "213", "231", "312", "321"}
            and ("321" in patterns or patterns >= {"231", "312"})
            and not patterns.isdisjoint({"132", "213"})
        )
        if one_window or (patterns == {"21"} and request.n > 2):
            return partial(WindowRanker, request.n, symmetry, patterns)
    return None


FORMULAS = Method(size, sizes, ranks)
