"""Offers of counts, a ranker or the like from the table of any automaton."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from typing import Any, TypeVar

from permrank._methods.automata.paths import DIRECTIONS
from permrank._methods.automata.trials import FIXED_BYTES, Automaton, Kind, Size, Terms
from permrank._patterns.pattern import Basis, spell_basis
from permrank._patterns.symmetry import Symmetry
from permrank._patterns.wilf import equivalents
from permrank._planning.offers import Cost, Method, Offer
from permrank._planning.problem import Problem
from permrank._rankers.contract import Ranker
from permrank._support.progress import report_share

Product = TypeVar("Product")

LONGEST_FRONTIER = 64
"""Past this length, only a graph that works out each move once is worth a try in memory."""

_WAYS = {way[:2]: order.removeprefix("insertion-") + "wards" for order, way in DIRECTIONS.items()}


class TableOffer(Offer[Product]):
    """`use` takes the table, which is of the image of the class under the symmetry."""

    is_formula = False

    def __init__(
        self,
        automaton: Automaton,
        symmetry: Symmetry,
        use: Callable[[Any], Product],
        *,
        for_ranks: bool = False,
        every_length: bool = False,
        of: Basis = (),
    ) -> None:
        """`of` is a basis with the same counts, if the automaton is of that one."""
        self.name, self.direction = automaton.name, _WAYS[symmetry[:2]]
        self.direction += f" on {spell_basis(of)}" * bool(of)
        self.automaton, self._use = automaton, use
        self._for_ranks, self._every_length = for_ranks, every_length
        self._known: tuple[Size, Cost] | None = None

    def next_trial(self) -> float:
        return self.automaton.next_trial()

    def run_trial(self) -> float:
        return self.automaton.run_trial()

    def cost_at(self, length: int, size: Size) -> Cost:
        return self.automaton.cost(length, size, self._for_ranks)

    def build(self, most_work: float = math.inf) -> Product:
        automaton, threads = self.automaton, self.automaton.threads
        first, total = min(automaton.expected(automaton.n).work, 1e18), min(self.cost().work, 1e18)
        terms = Terms(threads, most_work, lambda work: report_share(min(work, first) / total))
        graph = automaton.build_graph(self._every_length, terms)
        terms = Terms(threads, math.inf, lambda work: report_share((first + work) / total))
        return self._use(automaton.make_table(graph, self._for_ranks, terms))

    def cost(self) -> Cost:
        automaton, n = self.automaton, self.automaton.n
        size = automaton.expected(n)
        if (known := self._known) is None or known[0] is not size:  # A trial has been run since.
            work, per_call, memory, _ = self.cost_at(n, size)
            least = self.cost_at(n, automaton.expected(n, at_least=True)).memory
            cost = Cost(work, per_call, max(memory - FIXED_BYTES, 0), max(least - FIXED_BYTES, 0))
            known = self._known = size, cost
        return known[1]

    def reach(self) -> int:
        automaton = self.automaton
        if len(automaton.tried) < 2:
            return automaton.tried[0][0] if automaton.tried else 0
        first = automaton.tried[0][0]
        return first + bisect_right(
            range(first + 1, automaton.longest + 1),
            float(automaton.max_memory),
            key=lambda length: self.cost_at(length, automaton.expected(length)).memory,
        )


def count_images(
    kind: type[Kind], problem: Problem, *, with_equivalents: bool
) -> Iterator[tuple[Kind, Symmetry, Basis]]:
    """In every direction, each with the equivalent basis that it is an image of, if it is."""
    is_free = with_equivalents and not problem.conditions
    for basis in equivalents(problem.basis) if is_free else [problem.basis]:
        for automaton, way in kind.on_images(problem._replace(basis=basis), DIRECTIONS.values()):
            yield automaton, way, () if basis == problem.basis else basis


def table_method(
    kind: type[Automaton],
    orders: Mapping[str, Symmetry],
    ranker: Callable[[Symmetry, Any], Ranker],
    **more: Any,
) -> Method:
    """Counts in every direction, and ranks in each order from the table of that image."""

    def counts(problem: Problem) -> Iterator[Offer[Iterable[int]]]:
        def use(table: Any) -> Iterable[int]:
            return map(table.size, problem.lengths)

        is_long = problem.n > LONGEST_FRONTIER
        for automaton, way, of in count_images(kind, problem, with_equivalents=is_long):
            yield TableOffer(automaton, way, use, every_length=problem.every_length, of=of)

    def ranks(problem: Problem) -> Iterator[Offer[Ranker]]:
        wanted = [orders[problem.order]] if problem.order in orders else []
        for automaton, symmetry in kind.on_images(problem, wanted):
            yield TableOffer(automaton, symmetry, partial(ranker, symmetry), for_ranks=True)

    return Method(counts, ranks, **more)
