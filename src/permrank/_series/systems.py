"""Systems of polynomial equations that a class's generating function is known to satisfy.

Each unknown counts something, and its equation says how those things are made of smaller ones. So a
system has just one solution in power series, and unknown 0 is the generating function.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import product
from typing import TypeVar

from permrank._classes.catalogue import is_separable, is_subclass
from permrank._classes.subclasses.marked import Followed, followed_in_blocks, join_of
from permrank._classes.subclasses.profiles import SIGNS, SINGLE, System, system_of
from permrank._engines.automata.declaration import DIRECTIONS
from permrank._engines.automata.images import rules_of
from permrank._engines.marked.stack import stack_rules
from permrank._native import OverBudget, Overrun, PairGraph, pair_graph
from permrank._patterns.pattern import Basis
from permrank._patterns.wilf import equivalents
from permrank._planning.builder import Allowance
from permrank._planning.problem import Problem
from permrank._statistics.blocks import BlockRule
from permrank._statistics.statistic import Statistic
from permrank._support.limits import MAX_AUTOMATON_LENGTH, LimitError

Name = TypeVar("Name", bound=Hashable)

Term = tuple[int, ...]
"""Its factors. Each is the number of an unknown, or else `X` or `mark(i)`."""

PolynomialSystem = list[list[Term]]
"""The terms whose sum is each unknown."""

X = -1

_MOST_TERMS = 50_000

_MOST_PROFILE_WORK = 2e8

_PAIR_WORKS = (2e6, 1e7, 5e7)
"""What each direction gets, in turn. Most closed systems are found within the second."""

_MOST_DIRECTIONS = 8

_Way = tuple[Basis, tuple[tuple[str, bool], ...]]
"""The image of a basis, and the readers that follow it."""


def mark(index: int) -> int:
    """The variable of one of the statistics."""
    return X - 1 - index


def systems(problem: Problem, statistics: Sequence[Statistic]) -> Iterator[PolynomialSystem]:
    """The likeliest to be solved come first. No statistic may have a value but 0 at length 0."""
    if problem.conditions or problem.has_shading or not problem.basis:
        return
    rules = [rule for each in statistics if (rule := each.block_rule) and rule.is_algebraic]
    if len(rules) == len(statistics) and (
        is_separable(problem.basis) or is_subclass(problem.basis)
    ):
        with suppress(OverBudget, Overrun):
            yield of_profiles(
                system_of(problem.basis, _MOST_PROFILE_WORK, problem.max_memory), rules
            )
    yield from _of_locked_slots(problem, statistics)


def of_profiles(system: System, rules: Sequence[BlockRule]) -> PolynomialSystem:
    """An unknown has the marks that it follows, some profiles, and the signs at its top."""
    Unknown = tuple[Followed, tuple[int, ...], tuple[int, ...]]

    def terms(unknown: Unknown | None) -> Iterator[tuple[Term, Sequence[Unknown | None]]]:
        if unknown is None:
            yield (), []
            yield (), [(frozenset(range(len(rules))), tuple(range(len(system))), SIGNS)]
            return
        followed, profiles, signs = unknown
        if profiles == (SINGLE,):
            yield (X, *(mark(at) for at in followed if rules[at].single(0))), []
        elif len(profiles) > 1:
            yield from (((), [(followed, (each,), SIGNS)]) for each in profiles)
        elif len(signs) > 1:
            yield from (((), [(followed, profiles, (sign,))]) for sign in SIGNS)
        else:
            (profile,), (sign,) = profiles, signs
            in_first, in_second = followed_in_blocks(rules, followed, sign)
            gains = tuple(mark(at) for at in followed if join_of(rules[at], sign).constant)
            for first, seconds in system[profile][sign].items():
                yield gains, [(in_first, (first,), (1 - sign,)), (in_second, tuple(seconds), SIGNS)]

    return _numbered(None, terms)


def of_pairs(graph: PairGraph, marks: int) -> PolynomialSystem | None:
    """It is None unless the graph is closed. One that is cut short counts some other set."""

    def terms(pair: int | None) -> Iterator[tuple[Term, Sequence[int | None]]]:
        if pair is None:
            yield (), []
            yield from [((), [graph.whole])] if graph.whole >= 0 else []
            return
        _, _, height, own = graph.equation(pair)
        if not own:  # It is at its exit.
            yield (), []
        for first, rest, gains in own:
            if height:
                yield (), [first, rest]
            else:
                yield (X, *(mark(at) for at in range(marks) if gains >> at & 1)), [rest]

    return _numbered(None, terms) if graph.is_closed else None


def _numbered(
    first: Name, terms_of: Callable[[Name], Iterable[tuple[Term, Sequence[Name]]]]
) -> PolynomialSystem:
    """The unknowns that the first one needs. A term comes as its variables and its unknowns."""
    names, numbers, size = [first], {first: 0}, 0
    system: PolynomialSystem = []
    for name in names:  # The list grows.
        system.append([])
        for variables, unknowns in terms_of(name):
            for unknown in unknowns:
                if numbers.setdefault(unknown, len(names)) == len(names):
                    names.append(unknown)
            system[-1].append((*variables, *map(numbers.__getitem__, unknowns)))
        if (size := size + len(system[-1])) > _MOST_TERMS:
            raise OverBudget
    return system


def _of_locked_slots(
    problem: Problem, statistics: Sequence[Statistic]
) -> Iterator[PolynomialSystem]:
    """A search that has no end is cut off by its work, since the length is the greatest."""
    # Foresight changes which slots are seen to be locked, so either kind may be the finite one.
    ways = list(product(_ways(problem, statistics), (True, False)))
    for work in _PAIR_WORKS:
        found, unfinished = [], []
        for way in ways:
            (basis, readers), foresight = way
            try:
                rules, allowance = rules_of(basis, foresight=foresight), Allowance(1, work)
                graph = pair_graph(
                    rules, readers, MAX_AUTOMATON_LENGTH, problem.max_memory, allowance
                )
                found.append(of_pairs(graph, len(readers)))
            except Overrun:
                unfinished.append(way)
            except (OverBudget, LimitError):
                continue
        yield from sorted(filter(None, found), key=len)
        ways = unfinished


def _ways(problem: Problem, statistics: Sequence[Statistic]) -> list[_Way]:
    """With no statistic, any basis with the same counts will do."""
    ways: dict[Hashable, _Way] = {}
    for basis in [problem.basis] if statistics else equivalents(problem.basis):
        for direction in DIRECTIONS.values():
            image, readers = direction.of_basis(basis), stack_rules(statistics, direction, basis)
            flipped = frozenset(pattern.complement() for pattern in image)
            if readers is not None and (statistics or (flipped, ()) not in ways):
                ways.setdefault((frozenset(image), readers), (image, readers))
    return list(ways.values())[:_MOST_DIRECTIONS]
