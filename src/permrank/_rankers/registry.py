"""Every method, and what they offer for one sequence."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeVar

from permrank._patterns.basis import minimal_basis
from permrank._patterns.pattern import Basis, Pattern, spell_basis
from permrank._rankers.automata import prefix
from permrank._rankers.contract import Ranker, Stepper
from permrank._rankers.description import Description
from permrank._rankers.formulas import offers as formulas
from permrank._rankers.formulas.empty import longest_member
from permrank._rankers.offers import Method, Offer, Request
from permrank._rankers.race import build_cheapest
from permrank._support.limits import DEFAULT_MAX_MEMORY, MAX_AUTOMATON_LENGTH, LimitError

Product = TypeVar("Product")

METHODS = {
    "formula": Method(formulas.size, formulas.sizes, formulas.ranks),
    "prefix": Method(prefix.size, prefix.sizes, prefix.ranks, prefix.steps),
}

_AS_CLASSICAL = frozenset({"2-13", "2-31", "13-2", "31-2", "consecutive:12", "consecutive:21"})
"""A permutation that holds one of these patterns with a gap also holds it without."""


class Market:
    """The offers of some methods, by default all, for one description."""

    def __init__(
        self,
        description: Description,
        max_memory: int = DEFAULT_MAX_MEMORY,
        methods: Sequence[Method] = (),
    ) -> None:
        basis, n, order = self.description = description
        self.request = Request(_simplified(basis, n), n, order, max_memory, {})
        self._methods = methods or list(METHODS.values())

    def size_offers(self) -> list[Offer[int]]:
        return self._offers(lambda method: method.size)

    def rank_offers(self) -> list[Offer[Ranker]]:
        return self._offers(lambda method: method.ranks)

    def step_offers(self) -> list[Offer[Stepper]]:
        return self._offers(lambda method: method.steps)

    def size(self) -> int:
        return self.buy(self.size_offers())[1]

    def sizes(self) -> list[int]:
        """The size for each length up to n."""
        basis, n, order, max_memory, _ = self.request
        longest = longest_member(basis)
        if longest is not None and n > longest:
            shorter = Market(Description(basis, longest, order), max_memory, self._methods)
            return shorter.sizes() + [0] * (n - longest)
        return list(self.buy(self._offers(lambda method: method.sizes))[1])

    def buy(self, offers: Sequence[Offer[Product]], **terms: Any) -> tuple[Offer[Product], Product]:
        """The cheapest of some offers, and what it builds."""
        if not offers:
            raise self.too_long()
        return build_cheapest(offers, self.request, **terms)

    def too_long(self) -> LimitError:
        return LimitError(
            f"Av({spell_basis(self.request.basis)}) has no special method, so its length is "
            f"limited to {MAX_AUTOMATON_LENGTH:,}, and for counts and ranks by max_memory"
        )

    def _offers(
        self, service: Callable[[Method], Callable[[Request], Iterable[Offer[Product]]]]
    ) -> list[Offer[Product]]:
        offers = []
        for method in self._methods:
            for offer in service(method)(self.request):
                if offer.is_free():
                    return [offer]
                offers.append(offer)
        return offers


def _simplified(basis: Basis, n: int) -> Basis:
    """A minimal basis with the same members of length n."""
    short = tuple(pattern for pattern in basis if len(pattern.entries) <= n)
    plain = tuple(
        Pattern(p.entries) if p.bonds and p.spell() in _AS_CLASSICAL else p for p in short
    )
    return short if plain == short else minimal_basis(plain)
