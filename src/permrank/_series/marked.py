"""Rational generating functions that mark statistics, from a finite automaton with its readers.

Each move is a monomial: x for its entry, and a variable for each gain of a statistic.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from flint import fmpz_mpoly_ctx

from permrank._classes.few_simples import longest_member
from permrank._engines.automata.sums import in_gains, rising_forms
from permrank._native import Graph, OverBudget
from permrank._patterns.row import blank_row
from permrank._planning.planner import Planner
from permrank._planning.request import Request
from permrank._questions.tallies import Tallies
from permrank._series.elimination import FINISHED, sum_of_walks
from permrank._series.partition import coarsest
from permrank._series.search import Search
from permrank._series.walks import leading_to
from permrank._statistics.expressions import Quantity
from permrank._support.limits import MAX_MARKED_FACTOR, LimitError
from permrank._support.phrases import Phrase

Powers = tuple[int, ...]
"""Of x, and then of each other variable."""

Terms = dict[Powers, int]
"""A polynomial. It may have negative powers until the fraction is put in lowest terms."""

_Moves = dict[int, list[tuple[int, Powers]]]
"""For each state, the target and the monomial of each move."""


def marked_function(planner: Planner, quantities: Sequence[Quantity]) -> tuple[Terms, Terms]:
    """A numerator and a denominator in lowest terms. The denominator's lowest term is positive."""
    problem = planner.problem
    longest = longest_member(problem)
    if (
        longest is not None
        and (terms := _of_finite_class(planner, quantities, longest)) is not None
    ):
        return _in_lowest_terms(terms, {(0,) * (len(quantities) + 1): 1})
    sums = [in_gains(quantity) for quantity in quantities]
    if any(abs(n) > MAX_MARKED_FACTOR for s in sums for n in (s.constant, *dict(s.terms).values())):
        raise LimitError(f"a marked statistic may have numbers up to {MAX_MARKED_FACTOR:,}")
    factors = [dict(rising_forms(each)) for each in sums]
    forms = tuple(dict.fromkeys(form for each in factors for form in each))
    search = Search(problem, forms)
    reason = search.obstacle()
    for graph in search.smallest_graphs():
        try:
            above, below = _in_forms(graph, len(forms))
        except OverBudget:
            reason = "its insertion automaton is finite, but its equations are too large to solve"
            continue
        matrix = [[each.get(form, 0) for form in forms] for each in factors]
        above = _times(_substituted(above, matrix), (0, *(each.constant for each in sums)))
        below = _substituted(below, matrix)
        if graph.start(0):  # The empty permutation has no move to report its values.
            empty = _times(below, (0, *(quantity.of(blank_row(0)) for quantity in quantities)))
            above = {at: above.get(at, 0) + empty.get(at, 0) for at in above.keys() | empty.keys()}
        return _in_lowest_terms(above, below)
    marks = ", ".join(quantity.spell() for quantity in quantities)
    opening = f"cannot prove a generating function for {problem.spell()} by {marks}: "
    raise LimitError(Phrase(opening, reason))


def _of_finite_class(
    planner: Planner, quantities: Sequence[Quantity], longest: int
) -> Terms | None:
    """From a table for each length, which can follow more statistics than an automaton of gaps."""
    terms: Terms = {}
    for n in range(longest, -1, -1):
        if (short := planner.at_length(n)).problem.is_plainly_empty:
            continue
        if not (built := Request(short, Tallies(tuple(quantities))).plan().build_best()):
            return None
        terms.update(((n, *values), count) for values, count in built[1].items())
    return terms


def _in_forms(graph: Graph, forms: int) -> tuple[Terms, Terms]:
    """The sum over the members that are not empty, with a variable for each rising form."""
    context = fmpz_mpoly_ctx.get(("v", forms + 1))
    moves, start = _merged(_live_moves(graph), graph.start(1))
    sums: dict[int, dict[int, Any]] = {state: {} for state in moves}
    for state, own in moves.items():
        for (target, powers), count in Counter(own).items():
            sums[state][target] = sums[state].get(target, 0) + context.from_dict({powers: count})
    above, below = sum_of_walks(sums, start, context.constant(1))
    return terms_of(above), terms_of(below)


def _live_moves(graph: Graph) -> _Moves:
    """Of a closed graph. The start is kept even if it is dead."""
    rows = {state: graph.gaining_moves(0, state) for state in range(1, graph.states + 1)}
    moves: _Moves = {graph.start(1): []}
    for state, (slots, own) in rows.items():
        if slots:
            moves[state] = [(to if rows[to][0] else FINISHED, (1, *gains)) for _, to, gains in own]
    targets = {state: [target for target, _ in own] for state, own in moves.items()}
    live = {graph.start(1), *leading_to([FINISHED], targets)}
    return {s: [move for move in own if move[0] in live] for s, own in moves.items() if s in live}


def _merged(moves: _Moves, start: int) -> tuple[_Moves, int]:
    """States whose moves lead alike to merged states become one. It also gives the start."""
    place = {state: at for at, state in enumerate(moves)}

    def alike(block: Sequence[int]) -> Iterator[tuple[tuple[int, Powers], ...]]:
        for own in moves.values():
            yield tuple(
                sorted((t if t == FINISHED else block[place[t]], powers) for t, powers in own)
            )

    block, merged = coarsest(len(moves), alike)
    return dict(enumerate(map(list, merged))), block[place[start]]


def _substituted(terms: Terms, matrix: list[list[int]]) -> Terms:
    """From powers for the forms to powers for the quantities, whose rows say how much of each."""
    found: Counter[Powers] = Counter()
    for (length, *totals), coefficient in terms.items():
        values = (sum(a * b for a, b in zip(row, totals, strict=True)) for row in matrix)
        found[(length, *values)] += coefficient
    return dict(found)


def _times(terms: Terms, monomial: Powers) -> Terms:
    return {
        tuple(a + b for a, b in zip(powers, monomial, strict=True)): coefficient
        for powers, coefficient in terms.items()
    }


def _in_lowest_terms(above: Terms, below: Terms) -> tuple[Terms, Terms]:
    clearing = tuple(-min(powers) for powers in zip(*above, *below, strict=True))
    context = fmpz_mpoly_ctx.get(("v", len(clearing)))
    top, bottom = (context.from_dict(_times(each, clearing)) for each in (above, below))
    common = top.gcd(bottom)
    below = terms_of(bottom / common)
    sign = 1 if below[min(below)] > 0 else -1
    return terms_of(sign * top / common), terms_of(sign * bottom / common)


def terms_of(polynomial: Any) -> Terms:
    return {tuple(map(int, powers)): int(c) for powers, c in polynomial.terms()}
