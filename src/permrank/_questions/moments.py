"""The total of a quantity over all members, that of its square, and how many have each point."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from permrank._planning.forecast import build_announced, notice_for
from permrank._planning.offers import Offer
from permrank._planning.planner import Planner, Question
from permrank._planning.request import Request
from permrank._questions.tallies import Tallies, table_unless_sweep
from permrank._statistics.expressions import Quantity
from permrank._statistics.linear import as_entry_rule, summands

Matrix = list[list[int]]
"""By position and then by value."""


class PowerSums(NamedTuple):
    """Over all members. Only a function's values can be other numbers than ints."""

    size: int
    total: int
    squares: int = 0
    """It is left at 0 unless it is asked for."""

    @staticmethod
    def of_counts(counts: Iterable[tuple[int, int]]) -> PowerSums:
        """From each value and how many members have it."""
        size = total = squares = 0
        for value, count in counts:
            size, total = size + count, total + value * count
            squares += value * value * count
        return PowerSums(size, total, squares)


class Marginals(Question[Matrix]):
    pass


class Moments(Question[list[PowerSums]]):
    """The sums at the length n, or at each length from 1 to n."""

    def __init__(
        self, quantity: Quantity, *, with_squares: bool = False, has_every_length: bool = False
    ) -> None:
        self.quantity, self.with_squares = quantity, with_squares
        self.has_every_length = has_every_length

    def lengths(self, n: int) -> range:
        return range(1 if self.has_every_length else n, n + 1)


class _AnyMoments(Question[Any]):
    """Anything from which the sums at one length follow."""

    def __init__(self, quantity: Quantity, with_squares: bool) -> None:
        self._own = Moments(quantity, with_squares=with_squares)
        self._entry_rule = None if with_squares else as_entry_rule(quantity)

    def offers(self, planner: Planner) -> list[Offer[Any]]:
        marginals = Marginals().offers(planner) if self._entry_rule else []
        tallies = Tallies((self._own.quantity,)).offers(planner)
        return [*self._own.offers(planner), *marginals, *tallies]

    def sums(self, offer: Offer[Any], product: Any) -> PowerSums:
        if offer.identity.question is Tallies:
            return PowerSums.of_counts((value, count) for (value,), count in product.items())
        if offer.identity.question is Marginals and (rule := self._entry_rule):
            total = sum(
                rule(position, value, len(row)) * count
                for position, row in enumerate(product, 1)
                for value, count in enumerate(row, 1)
            )
            return PowerSums(sum(product[0]), total)
        own: PowerSums = product[0]
        return own


def sums_by_table(
    planner: Planner, quantity: Quantity, with_squares: bool, size: Callable[[], int]
) -> PowerSums | None:
    """None if a sweep is quicker. Totals add up, so each summand takes its own best method."""
    found = []
    for summand in [quantity] if with_squares else summands(quantity):
        question, work_each = _AnyMoments(summand, with_squares), quantity.work(planner.problem.n)
        if (built := table_unless_sweep(planner, question, work_each, size)) is None:
            return None
        found.append(question.sums(*built))
    return found[0]._replace(total=sum(each.total for each in found))


def sums_in_one_pass(
    planner: Planner, quantity: Quantity, with_squares: bool, first: int
) -> dict[int, PowerSums]:
    """For each length from 1 to n. It is empty unless that beats one length at a time from the
    first on."""
    description, n = planner.description, planner.problem.n
    planner = planner.about(description.at_all_lengths())
    question = Moments(quantity, with_squares=with_squares, has_every_length=True)
    if not n or not (request := Request(planner, question)).offers():
        return {}
    last_work = Request(planner, _AnyMoments(quantity, with_squares)).plan().total
    plan = request.plan(last_work * (1 + (n - first) / 4))  # Shorter lengths are far less work.
    if (built := build_announced(request, plan, notice_for(planner))) is None:
        return {}
    return {
        length: sums if description.allows_length(length) else PowerSums(0, 0)
        for length, sums in enumerate(built[1], 1)
    }


def marginals_by_table(planner: Planner, size: Callable[[], int]) -> Matrix | None:
    """None if a sweep is quicker."""
    built = table_unless_sweep(planner, Marginals(), 10 + 4 * planner.problem.n, size)
    return None if built is None else built[1]
