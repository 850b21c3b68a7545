"""The calls that work over a whole sequence."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from permrank._notation.statistics import recorded_statistic
from permrank._sequence.base import Item, RankedSequence

if TYPE_CHECKING:
    from os import PathLike

    from typing_extensions import Self

    from permrank._questions.tallies import Tally
    from permrank._sequence.arrays import Array
    from permrank._support.progress import Report

Result = TypeVar("Result")


class SweepableSequence(RankedSequence[Item]):
    """A ranked sequence with sweeps. `Permutations` describes the keywords that they share."""

    def distribution(
        self,
        *statistics: str | Callable[[Item], Any] | Sequence[str | Callable[[Item], Any]],
        workers: int | None = None,
        executor: object = None,
        checkpoint: str | PathLike[str] | None = None,
        progress: bool | Report = False,
    ) -> dict[Any, int]:
        """How many members have each value of a statistic. Like `Counter(map(statistic, self))`.

        A statistic is a name or an expression, which `help(permrank.measure)` lists, or a function
        of one member. Several give their joint distribution. On a whole class, most names and
        expressions are counted by a table and need no sweep.

        >>> Av("231").of_length(4).distribution("descents")
        {0: 1, 1: 6, 2: 6, 3: 1}
        """
        from permrank._sweep import calls

        known, base = self._statistics(), self._span.base
        options = workers, executor, checkpoint, progress
        return calls.distribution(self, statistics, known, base, *options)

    def find(
        self,
        predicate: Callable[[Item], object],
        *,
        workers: int | None = None,
        executor: object = None,
        checkpoint: str | PathLike[str] | None = None,
        progress: bool | Report = False,
    ) -> tuple[int, Item] | None:
        """The rank and the member of the first match, or None. It stops soon after a match.

        >>> Av("231").of_length(4).find(lambda perm: perm[0] == 2)
        (5, (2, 1, 3, 4))
        """
        from permrank._sweep import calls

        options = workers, executor, checkpoint, progress
        found: tuple[int, Item] | None = calls.find(self, predicate, *options)
        return found

    def map_reduce(
        self,
        on_batch: Callable[[Array], Result],
        combine: Callable[[Result, Result], Result],
        *,
        workers: int | None = None,
        executor: object = None,
        checkpoint: str | PathLike[str] | None = None,
        progress: bool | Report = False,
    ) -> Result:
        """Like `functools.reduce(combine, map(on_batch, self.batches(rows)))`, for some `rows`.

        An empty sequence gives `on_batch` of an empty array.

        >>> Av("231").of_length(4).map_reduce(len, lambda a, b: a + b)
        14
        """
        from permrank._sweep import calls

        options = workers, executor, checkpoint, progress
        total: Result = calls.map_reduce(self, on_batch, combine, *options)
        return total

    def _tally_by_table(self, statistics: Sequence[str], done: int) -> Tally | None:
        """A whole class's distribution, if a table gives it sooner than a sweep of the rest."""
        from permrank._questions.tallies import Tallies, check_slice, tally_by_table

        if self._span.ranks is None:
            question = Tallies(tuple(map(recorded_statistic, statistics)))
            return tally_by_table(self._planner, question, lambda: self.size, done)
        if not done:
            check_slice(self._planner, self.size)
        return None

    def _has_functions(self) -> bool:
        return self._planner.problem.has_functions

    def _in_quickest_order(self) -> Self:
        """The same members, for a sweep whose result does not depend on their order."""
        return self

    def _row_batches(self, rows: int) -> Iterator[Array]:
        from permrank._sequence.arrays import batches

        return batches(self._span, self._span.size_up_to(rows), 1)

    def _identity(self) -> dict[str, Any]:
        """What a checkpoint records of this sequence."""
        from permrank._sweep.fingerprint import fingerprinted

        fields = fingerprinted(self._stored())
        fields.pop("max_memory", None)
        ranks = self._span.resolved()
        step = ranks.step if self.size > 1 else 1
        if "order" in fields:
            fields["order"] = self.order
        return {**fields, "ranks": [hex(part) for part in (ranks.start, step, self.size)]}
