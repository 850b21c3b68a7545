"""The graph of an automaton, and offers of anything that is made from a table over it."""

from __future__ import annotations

import math
from collections.abc import Callable

from permrank._engines.automata.images import Direction
from permrank._engines.builders import AutomatonBuilder
from permrank._native import Graph, Table, build_graph, count_paths
from permrank._planning.builder import Allowance, Size
from permrank._planning.estimated import EstimatedOffer
from permrank._planning.estimator import Trial
from permrank._planning.offers import Cost, Product

_CELL_WORK = 4
"""What a table takes for each word of a count, in additions of a word. Like every weight in a cost,
it was measured."""

_ENTRY_WORK = 55
"""What a rank or an unrank takes for each entry."""


class GraphBuilder(AutomatonBuilder[Graph]):
    def build(self, lengths: range, max_memory: int, allowance: Allowance) -> Graph:
        n, gains = lengths[-1], len(self.image.tallied)
        return build_graph(self.recipe(n), n, len(lengths) > 1, gains, max_memory, allowance)

    def measure(self, length: int, built: Graph, allowance: Allowance) -> Size:
        return _filled(built, length, False, allowance._replace(threads=1))[1]


def _filled(graph: Graph, n: int, for_ranks: bool, allowance: Allowance) -> tuple[Table, Size]:
    """A table over the graph, and the graph's size. The members show how long the counts are."""
    memory = graph.peak_memory  # Before the table adds to it.
    table = count_paths(graph, for_ranks, allowance)
    members = table.size(n)
    size = Size(graph.work, memory, graph.cells, graph.additions, members=min(members, 2**1000))
    return table, size._replace(side_work=table_work(size, 1 + members.bit_length() / 3 / 64))


def table_work(size: Size, words: float) -> float:
    """Of filling a table whose counts have so many words."""
    return (size.additions + _CELL_WORK * size.cells) * words


class TableOffer(EstimatedOffer[Graph, Product]):
    def __init__(
        self,
        name: str,
        builder: GraphBuilder,
        direction: Direction,
        use: Callable[[Table], Product],
        *,
        for_ranks: bool = False,
        shortest: int | None = None,
    ) -> None:
        """`use` takes the table. One `for_ranks` keeps its levels, and any other only its sizes,
        which may start from a `shortest` length."""
        super().__init__(name, builder, str(direction))
        self._use, self._for_ranks = use, for_ranks
        self._lengths = range(builder.n if shortest is None else shortest, builder.n + 1)

    def cost_of(self, length: int, size: Size) -> Cost:
        words = self.words(length)
        memory = size.memory + 8 * size.cells * words if self._for_ranks else size.memory
        return Cost(size.work + table_work(size, words), _ENTRY_WORK * length, memory)

    def words(self, length: int) -> float:
        """The words in a typical count. The typical cell is a third of the way up."""
        trials = self.estimator.trials[-3:]
        if len(trials) < 2:
            return 1
        first, last = trials[0], trials[-1]
        growth = max(last.size.members / max(first.size.members, 1), 1)
        bits_per_entry = math.log2(growth) / max(last.length - first.length, 1)
        return 1 + bits_per_entry * length / 3 / 64

    def build(self, most_work: float = math.inf) -> Product:
        graph = self.estimator.build(self._lengths, self.allowance(most_work))
        n = self.estimator.n
        table, size = _filled(graph, n, self._for_ranks, self.allowance(done=graph.work))
        self.estimator.counted.append(Trial(n, size))
        return self._use(table)
