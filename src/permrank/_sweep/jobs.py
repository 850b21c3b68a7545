"""What a sweep computes on each range, and how the results of ranges add up."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any, Protocol

import permrank._native as _native
from permrank._notation.statistics import recorded_statistic
from permrank._sweep.failures import FunctionFailed
from permrank._sweep.fingerprint import RULES, fingerprint

Function = Callable[..., Any]

BATCH_ENTRIES = 1 << 18


class Members(Protocol):
    """What a sweep needs of a sequence."""

    @property
    def n(self) -> int: ...
    @property
    def size(self) -> int: ...
    def __iter__(self) -> Iterator[Any]: ...
    def __getitem__(self, key: slice, /) -> Members: ...
    def unrank(self, rank: int, /) -> Any: ...
    def to_array(self) -> Any: ...
    def batches(self, rows: int, *, threads: int | None = None) -> Iterator[Any]: ...
    def _row_batches(self, rows: int) -> Iterator[Any]: ...
    def _identity(self) -> dict[str, Any]: ...
    def _tally_by_table(self, statistics: list[str], done: int) -> Any: ...
    def _has_functions(self) -> bool: ...
    def _in_quickest_order(self) -> Members: ...


class Job(ABC):
    unit = 1
    """A range is a whole number of these many members, except at the end."""

    most_units = 2**40
    is_built_in = False
    releases_gil = False

    @abstractmethod
    def run(self, part: Members, start: int) -> Any:
        """The result for a slice whose first member has the rank `start`."""

    @abstractmethod
    def add(self, total: Any, result: Any, *, first: bool) -> Any:
        """The total so far, with the next range's result."""

    @abstractmethod
    def identity(self, rules: int = RULES) -> dict[str, Any]:
        """What tells this job's checkpoint from another's, by these rules for fingerprints."""

    def could_give(self, total: Any) -> bool:
        """Whether a total from a checkpoint has the right form."""
        return True

    def is_settled(self, total: Any) -> bool:
        """Whether later ranges can change nothing."""
        return False


class _Counting(Job):
    def could_give(self, total: Any) -> bool:
        return type(total) is dict and all(type(count) is int for count in total.values())

    def add(self, total: Any, result: Any, *, first: bool) -> Any:
        if first:
            return result
        for value, count in result.items():
            total[value] = total.get(value, 0) + count
        return total


@dataclass
class Tally(_Counting):
    """The joint distribution of built-in statistics."""

    names: list[str]
    base: int
    unit = 256
    is_built_in = True
    releases_gil = True

    def __post_init__(self) -> None:
        if any(recorded_statistic(name).needs_search for name in self.names):
            # Ctrl-C can end a process in the middle of a member, but not a thread.
            self.unit, self.releases_gil = 1, False

    def run(self, part: Members, start: int) -> dict[tuple[int, ...], int]:
        """Native code tallies the statistics that the expressions are made of."""
        quantities = [recorded_statistic(name) for name in self.names]
        statistics = list(dict.fromkeys(each for q in quantities for each in q.statistics))
        measures = [statistic.measure(part.n) for statistic in statistics]
        counts: Counter[tuple[int, ...]] = Counter()
        for rows in part._row_batches(4 * BATCH_ENTRIES // (part.n + 1) + 1):
            for values, count in _native.tally(measures, rows, self.base):
                counts[tuple(values)] += count
        if quantities == statistics:
            return dict(counts)
        wanted: Counter[tuple[int, ...]] = Counter()
        for totals, count in counts.items():
            known = dict(zip(statistics, totals, strict=True))
            wanted[tuple(quantity.value(known) for quantity in quantities)] += count
        return dict(wanted)

    def could_give(self, total: Any) -> bool:
        return super().could_give(total) and all(
            type(key) is tuple and list(map(type, key)) == [int] * len(self.names) for key in total
        )

    def identity(self, rules: int = RULES) -> dict[str, Any]:
        return {"call": "distribution", "statistics": self.names}


@dataclass
class Distribution(_Counting):
    function: Function

    def run(self, part: Members, start: int) -> dict[Any, int]:
        function, counts = self.function, dict[Any, int]()
        for rank, member in enumerate(part, start):
            try:
                value = function(member)
                counts[value] = counts.get(value, 0) + 1
            except Exception as error:
                raise FunctionFailed(error, rank) from None
        return counts

    def identity(self, rules: int = RULES) -> dict[str, Any]:
        return {"call": "distribution", "function": fingerprint(self.function, rules)}


@dataclass
class Joint(_Counting):
    """The joint distribution of functions, beside any built-in statistics."""

    statistics: list[str | Function]

    def run(self, part: Members, start: int) -> dict[Any, int]:
        from permrank._statistics.batches import measured

        quantities = [recorded_statistic(each) for each in self.statistics if isinstance(each, str)]
        members, counts = enumerate(part, start), dict[Any, int]()
        for rows in part._row_batches(BATCH_ENTRIES // (part.n + 1) + 1):
            columns = [iter(column.tolist()) for column in measured(quantities, rows, 1)]
            for rank, member in islice(members, len(rows)):
                named = map(next, columns)
                try:
                    values = tuple(
                        [
                            next(named) if isinstance(each, str) else each(member)
                            for each in self.statistics
                        ]
                    )
                    counts[values] = counts.get(values, 0) + 1
                except Exception as error:
                    raise FunctionFailed(error, rank) from None
        return counts

    def identity(self, rules: int = RULES) -> dict[str, Any]:
        names = [each if isinstance(each, str) else None for each in self.statistics]
        functions = tuple(each for each in self.statistics if not isinstance(each, str))
        return {
            "call": "distribution",
            "statistics": names,
            "function": fingerprint(functions, rules),
        }


@dataclass
class Find(Job):
    predicate: Function

    def run(self, part: Members, start: int) -> tuple[int, Any] | None:
        predicate = self.predicate
        for rank, member in enumerate(part, start):
            try:
                if predicate(member):
                    return rank, member
            except Exception as error:
                raise FunctionFailed(error, rank) from None
        return None

    def add(self, total: Any, result: Any, *, first: bool) -> Any:
        return result

    def is_settled(self, total: Any) -> bool:
        return total is not None

    def identity(self, rules: int = RULES) -> dict[str, Any]:
        return {"call": "find", "function": fingerprint(self.predicate, rules)}


@dataclass
class MapReduce(Job):
    """Batches are cut the same way and folded strictly from the left, whoever does the work.

    So `combine` need not be associative, and sums of floats come out the same every time.
    """

    on_batch: Function
    combine: Function | None
    unit: int
    most_units = 128

    def run(self, part: Members, start: int) -> list[Any]:
        results = []
        for batch in part.batches(self.unit, threads=1):
            try:
                results.append(self.on_batch(batch))
            except Exception as error:
                raise FunctionFailed(error, start, len(batch)) from None
            start += len(batch)
        return results

    def add(self, total: Any, result: Iterable[Any], *, first: bool) -> Any:
        assert self.combine is not None
        results = iter(result)
        if first:
            total = next(results)
        for item in results:
            total = self.combine(total, item)
        return total

    def identity(self, rules: int = RULES) -> dict[str, Any]:
        functions = fingerprint((self.on_batch, self.combine), rules)
        return {"call": "map_reduce", "function": functions, "rows": self.unit}

    def __reduce__(self) -> tuple[Any, ...]:
        return MapReduce, (self.on_batch, None, self.unit)  # Workers never combine.
