"""Turns the arguments of the three public calls into jobs."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

from permrank._notation.statistics import read_statistic
from permrank._sweep.driver import sweep
from permrank._sweep.jobs import BATCH_ENTRIES, Distribution, Find, Joint, MapReduce, Members, Tally


def distribution(
    members: Members,
    statistics: tuple[Any, ...],
    known: Mapping[str, str],
    base: int,
    *options: Any,
) -> dict[Any, int]:
    """`known` maps the names that this sequence offers to native statistics."""
    if len(statistics) == 1 and callable(statistics[0]):
        counts = sweep(members, Distribution(statistics[0]), *options) or {}
    else:
        listed = len(statistics) == 1 and isinstance(statistics[0], list | tuple)
        given = statistics[0] if listed else statistics
        wanted = [each if callable(each) else read_statistic(each, known).spell() for each in given]
        names = [each for each in wanted if isinstance(each, str)]
        if not wanted:
            raise TypeError("name a statistic, or give a function")
        job = Tally(names, base) if len(names) == len(wanted) else Joint(wanted)
        counts = sweep(members, job, *options) or {}
        if len(wanted) == 1 and not listed:
            counts = {value: count for (value,), count in counts.items()}
    with suppress(TypeError):  # A function's values may have no order.
        counts = dict(sorted(counts.items()))
    return counts


def find(members: Members, predicate: Callable[..., Any], *options: Any) -> Any:
    return sweep(members, Find(_function(predicate, "the predicate")), *options)


def map_reduce(members: Members, on_batch: Any, combine: Any, *options: Any) -> Any:
    # Even a short sequence makes enough batches to share out. Checkpoints record this number.
    rows = min(BATCH_ENTRIES // (members.n + 1), members.size // 64) + 1
    job = MapReduce(_function(on_batch, "on_batch"), _function(combine, "combine"), rows)
    total = sweep(members, job, *options)
    return total if members.size else on_batch(members.to_array())


def _function(value: Any, name: str) -> Any:
    if not callable(value):
        raise TypeError(f"{name} must be a function, not {type(value).__name__}")
    return value
