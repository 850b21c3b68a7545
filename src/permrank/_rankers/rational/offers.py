"""The generating function of a class, and counts from its recurrence."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from itertools import islice
from typing import TypeVar

from permrank._native import OverBudget
from permrank._patterns.pattern import Basis, spell_basis
from permrank._rankers.formulas.empty import longest_member
from permrank._rankers.offers import Offer, Request
from permrank._rankers.rational.fraction import Fraction, proved_fraction
from permrank._rankers.rational.search import MOST_BYTES, Search
from permrank._support.limits import MAX_AUTOMATON_LENGTH, MAX_RANKED_LENGTH, LimitError
from permrank._support.messages import brief_bytes, brief_text

Product = TypeVar("Product")

_SHORTEST = 41
"""Below this length a table needs too little of the automaton to pay for all of it."""

_MOST_STEPS = 3000
"""Up to here, going term by term is quicker than importing gmpy2."""


def generating_function(basis: Basis, max_memory: int) -> Fraction:
    """It raises LimitError unless a finite automaton proves it."""
    if fraction := _proved(basis, max_memory):
        return fraction
    search, name = Search(basis, max_memory), spell_basis(basis)
    name = f"Av({name if len(name) < 80 else brief_text(name)})"
    if not search.is_hopeful:
        reason = "its insertion automaton is infinite in every direction"
    elif not search.is_certain:
        reason = "no finite insertion automaton was found"
    elif max_memory < MOST_BYTES:
        reason = (
            "its insertion automaton is finite, but too large for max_memory, "
            f"{brief_bytes(max_memory)}"
        )
    else:
        reason = "its insertion automaton is finite, but has too many states"
    raise LimitError(f"cannot prove a generating function for {name}: {reason}")


def size(request: Request) -> Iterator[Offer[int]]:
    return _offers(request, lambda fraction: _term(fraction, request.n, request.max_memory))


def sizes(request: Request) -> Iterator[Offer[Iterable[int]]]:
    return _offers(request, lambda fraction: islice(fraction.terms(), request.n + 1))


class _RivalOfTables(Offer[Product]):
    """Its trials are those of the search, and it has no price until that ends well."""

    def __init__(self, search: Search, n: int, use: Callable[[Fraction], Product]) -> None:
        self._search, self._n, self._use, self._per_call = search, n, use, 0

    def build(self) -> Product:
        if fraction := _fraction_from(self._search):
            return self._use(fraction)
        raise OverBudget

    def work(self) -> float:
        walks = self._search.walks
        return math.inf if walks is None else walks.work() + 100 * self._n * walks.order

    def next_trial(self) -> float:
        return self._search.next_trial()

    def run_trial(self) -> float:
        return self._search.run_trial()


def _offers(request: Request, use: Callable[[Fraction], Product]) -> Iterator[Offer[Product]]:
    basis, n, _, max_memory, *_ = request
    if not _SHORTEST <= n <= MAX_RANKED_LENGTH or longest_member(basis) is not None:
        return
    search = Search(basis, max_memory)
    if not search.is_hopeful:
        return
    if n <= MAX_AUTOMATON_LENGTH:
        yield _RivalOfTables(search, n, use)
    elif search.is_certain or _proved(basis, max_memory):  # A search in doubt is a short one.
        yield Offer(lambda: use(_needed(basis, max_memory)), 1000 * n**1.25)


def _needed(basis: Basis, max_memory: int) -> Fraction:
    try:
        return generating_function(basis, max_memory)
    except LimitError as error:
        limit = f"counts are limited to length {MAX_AUTOMATON_LENGTH:,}"
        raise LimitError(f"{error}, so {limit}") from None


@lru_cache(maxsize=8)
def _proved(basis: Basis, max_memory: int) -> Fraction | None:
    return _fraction_from(Search(basis, max_memory))


def _fraction_from(search: Search) -> Fraction | None:
    walks = search.finish()
    return None if walks is None else proved_fraction(walks.counts(), walks.order)


def _term(fraction: Fraction, n: int, max_memory: int) -> int:
    # The recurrence holds once the numerator has ended.
    order = len(fraction.denominator) - 1
    skipped = max(len(fraction.numerator) - order, 0)
    if n <= _MOST_STEPS + skipped:
        return next(islice(fraction.terms(), n, None))
    from permrank._long.linear import far_term

    first = list(islice(fraction.terms(), skipped, skipped + 2 * order))
    return far_term(fraction.denominator, first, n - skipped, max_memory) if order else 0
