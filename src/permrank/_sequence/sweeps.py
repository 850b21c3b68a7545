"""The calls that work over a whole sequence."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, TypeVar

from permrank._notation.statistics import read_statistic, recorded_statistic
from permrank._sequence.base import Item, RankedSequence
from permrank._support.arguments import thread_count
from permrank._support.progress import showing_work

if TYPE_CHECKING:
    from fractions import Fraction
    from os import PathLike

    from typing_extensions import Self

    from permrank._questions.moments import PowerSums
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

    def total(
        self,
        statistic: str | Callable[[Item], Any],
        *,
        workers: int | None = None,
        executor: object = None,
        checkpoint: str | PathLike[str] | None = None,
        progress: bool | Report = False,
    ) -> int:
        """The sum of a statistic over all members. Like `sum(map(statistic, self))`.

        It takes what `distribution` takes for one statistic, but reaches much further for
        occurrences, fixed points and the like. A function's fractions or floats give a Fraction.

        >>> Av("132").of_length(30).total("occurrences:231")
        2179831018587286896
        """
        return self._power_sums(statistic, False, workers, executor, checkpoint, progress).total

    def mean(
        self,
        statistic: str | Callable[[Item], Any],
        *,
        workers: int | None = None,
        executor: object = None,
        checkpoint: str | PathLike[str] | None = None,
        progress: bool | Report = False,
    ) -> Fraction:
        """The `total` divided by the size. An empty sequence raises ValueError.

        >>> Av("231").of_length(4).mean("inversions")
        Fraction(37, 14)
        """
        from permrank._sequence.moments import mean_of

        return mean_of(self._power_sums(statistic, False, workers, executor, checkpoint, progress))

    def variance(
        self,
        statistic: str | Callable[[Item], Any],
        *,
        workers: int | None = None,
        executor: object = None,
        checkpoint: str | PathLike[str] | None = None,
        progress: bool | Report = False,
    ) -> Fraction:
        """The mean square of a statistic's distance from its mean, over all members.

        An empty sequence raises ValueError.

        >>> Av("231").of_length(4).variance("descents")
        Fraction(15, 28)
        """
        from permrank._sequence.moments import variance_of

        sums = self._power_sums(statistic, True, workers, executor, checkpoint, progress)
        return variance_of(sums)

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

    def _power_sums(
        self,
        statistic: Any,
        with_squares: bool,
        workers: int | None,
        executor: object,
        checkpoint: str | PathLike[str] | None,
        progress: bool | Report,
    ) -> PowerSums:
        from permrank._questions.moments import sums_by_table
        from permrank._sequence.moments import sums_of_values

        if not callable(statistic):
            quantity = read_statistic(statistic, self._statistics())
            thread_count(workers, "workers")
            if self.n and self._span.ranks is None and executor is None:
                with showing_work(progress is True):
                    sums = sums_by_table(self._planner, quantity, with_squares, lambda: self.size)
                if sums is not None:
                    return sums
        return sums_of_values(
            self.distribution(
                statistic,
                workers=workers,
                executor=executor,
                checkpoint=checkpoint,
                progress=progress,
            )
        )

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
