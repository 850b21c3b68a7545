"""The search for a direction in which the insertion automaton is finite, and small."""

from __future__ import annotations

import math
from collections.abc import Iterator

from permrank._engines.automata.declaration import DIRECTIONS
from permrank._engines.automata.images import Image, images_of, rules_of
from permrank._engines.automata.insertion import AUTOMATON as INSERTION
from permrank._native import Graph, OverBudget, Overrun, build_graph
from permrank._planning.builder import Allowance
from permrank._planning.problem import Problem
from permrank._series.slots import (
    classical_part,
    hopeful_directions,
    stops_alternations,
)
from permrank._series.walks import Walks, merged
from permrank._statistics.expressions import Quantity
from permrank._support.limits import MAX_AUTOMATON_LENGTH
from permrank._support.messages import brief_bytes
from permrank._support.phrases import MAX_MEMORY, Phrase

_FIRST_BYTES = 1 << 15
_MOST_BYTES = 1 << 23
_MOST_BYTES_IN_DOUBT = 1 << 17
"""For an automaton that is not known to be finite."""

_MOST_COUNTING_WORK = 2e10

_WORK_PER_BYTE = 50
"""About what it takes to fill a byte of an insertion graph."""


class Search:
    """Each trial builds in every hopeful direction, in four times the memory of the one before."""

    def __init__(self, problem: Problem, tallied: tuple[Quantity, ...] = ()) -> None:
        """A condition may bound the slots where the basis does not."""
        ways = DIRECTIONS.values() if problem.conditions else hopeful_directions(problem.basis)
        # A finite automaton serves every length, so the problem's own is of no matter.
        longest = problem._replace(n=MAX_AUTOMATON_LENGTH)
        hopeful = [image for image, _ in images_of(INSERTION, longest, ways, tallied)]
        certain = [image for image in hopeful if stops_alternations(classical_part(image.basis))]
        self.is_hopeful, self.is_certain = bool(hopeful), bool(certain)
        self.walks: Walks | None = None
        self._problem, self._tallied, self._has_bounded_slots = problem, tallied, bool(ways)
        self._images = certain or hopeful
        in_doubt = _MOST_BYTES_IN_DOUBT * (8 if problem.conditions or tallied else 1)
        self._most_bytes = min(problem.max_memory, _MOST_BYTES if certain else in_doubt)
        self._bytes = min(_FIRST_BYTES, self._most_bytes)

    def next_trial(self) -> float:
        return _WORK_PER_BYTE * self._bytes * len(self._images) or math.inf

    def run_trial(self) -> float:
        work, found, unfinished = self.next_trial(), [], []
        for image in self._images:
            if (graph := self._closed_graph(image)) is None:
                unfinished.append(image)
            elif walks := merged(graph.rows(), graph.start(1), _MOST_COUNTING_WORK):
                found.append(walks._replace(empty=int(graph.start(0) > 0)))
        self.walks = min(found, key=Walks.work, default=None)
        self._images = [] if found or self._bytes == self._most_bytes else unfinished
        self._bytes = min(4 * self._bytes, self._most_bytes)
        return work

    def finish(self) -> Walks | None:
        while self._images:
            self.run_trial()
        return self.walks

    def smallest_graphs(self) -> Iterator[Graph]:
        """In place of the trials: the finite automata that the least of their budgets gives."""
        while self._images:
            found = list(filter(None, map(self._closed_graph, self._images)))
            if found or self._bytes == self._most_bytes:
                yield from sorted(found, key=lambda graph: graph.states)
                return
            self._bytes = min(4 * self._bytes, self._most_bytes)

    def obstacle(self) -> str:
        """Why the search would fail."""
        problem = self._problem
        if not self._has_bounded_slots:
            return "its insertion automaton is infinite in every direction"
        if not self.is_hopeful:
            asked = ["conditions"] if problem.conditions else []
            asked += ["statistics"] if self._tallied else []
            return f"no insertion automaton can follow those {' and '.join(asked)}"
        is_small = problem.max_memory < _MOST_BYTES
        budget = Phrase(MAX_MEMORY, f", {brief_bytes(problem.max_memory)}")
        if not self.is_certain or self._tallied or problem.conditions:  # Readers may count on.
            within = Phrase(" within ", budget) if is_small else ""
            return Phrase("no finite insertion automaton was found", within)
        if is_small:
            return Phrase("its insertion automaton is finite, but too large for ", budget)
        return "its insertion automaton is finite, but has too many states"

    def _closed_graph(self, image: Image) -> Graph | None:
        """Shading keeps dead states in, but one is dead if it has more slots than the classical
        patterns allow.
        """
        classical = classical_part(image.basis)
        if classical == image.basis or not self.is_certain:
            return self._build(image, MAX_AUTOMATON_LENGTH)
        wider = self._build(Image(classical), MAX_AUTOMATON_LENGTH)
        return wider and self._build(image, max(slots for slots, _ in wider.rows()))

    def _build(self, image: Image, most_slots: int) -> Graph | None:
        recipe = image.recipe(INSERTION, rules_of(image.basis, foresight=True), most_slots)
        allowance, gains = Allowance(1, 4 * _WORK_PER_BYTE * self._bytes), len(image.tallied)
        # A gain takes more bytes than the rest of its move.
        room = min(self._bytes * (1 + 2 * gains), self._problem.max_memory)
        try:
            graph = build_graph(recipe, MAX_AUTOMATON_LENGTH, True, gains, room, allowance)
        except (OverBudget, Overrun):
            return None
        return graph if graph.is_closed else None
