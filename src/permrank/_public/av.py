"""A class of permutations, given by its basis."""

from __future__ import annotations

import math
import os
from collections.abc import Callable
from itertools import chain, starmap
from typing import TYPE_CHECKING, Any

from permrank._notation.basis import read_basis
from permrank._notation.permutation import read_permutation
from permrank._notation.statistics import keyword_condition, read_condition
from permrank._patterns.basis import minimal_basis
from permrank._patterns.least_failures import least_failures
from permrank._patterns.pattern import Basis, Pattern, spell_basis
from permrank._patterns.symmetry import images
from permrank._pickles import reduced, restores, stored_conditions
from permrank._planning.description import (
    EVERY_LENGTH,
    Description,
    checked_order,
    spell_class,
    stored_class,
)
from permrank._planning.methods import every_method
from permrank._planning.planner import Planner
from permrank._public.counting import Counting
from permrank._public.guess import guess_for_class
from permrank._public.permutations import Permutations
from permrank._statistics.conditions import Conditions, PartChecker, combined
from permrank._support.arguments import checked_budget, checked_length
from permrank._support.limits import (
    DEFAULT_MAX_MEMORY,
    MAX_BATCH_BYTES,
    MAX_PATTERNS,
    LimitError,
    check_ranked_length,
    refused,
)
from permrank._support.messages import brief_bytes
from permrank._support.progress import Report

if TYPE_CHECKING:
    from permrank._public.growth_report import Growth
    from permrank._public.guess_report import Guess

_SAMPLE_LENGTH = 50_000


class Av:
    """The permutations that avoid some patterns. With none, all permutations.

    `A & B` has the members of both, `A | B` those of either, and `A - B` those of A alone.
    `<=` and `<` say whether one class lies within another.

    >>> cls = Av("231")
    >>> cls.counts(4), (2, 1, 3) in cls
    ([1, 1, 2, 5, 14], True)
    >>> cls.of_length(7).unrank(162)
    (2, 1, 7, 3, 5, 4, 6)
    """

    __module__ = "permrank"

    def __init__(self, *patterns: object) -> None:
        self._basis = minimal_basis(read_basis(*patterns))
        self._conditions: Conditions = ()
        self._checker = PartChecker(self._basis, ())

    @property
    def basis(self) -> tuple[tuple[int, ...] | str, ...]:
        """The minimal basis, shortest first: tuples for classical patterns, text for others.

        >>> Av("2341,231,321").basis
        ((2, 3, 1), (3, 2, 1))
        """
        return tuple(p.spell() if p.shading else p.entries for p in self._basis)

    @property
    def conditions(self) -> tuple[str, ...]:
        """What `where` has asked for: sorted texts in one spelling, and then a label for each
        function.

        >>> Av("321").where("peaks > 2", "is_simple", peaks=range(9)).conditions
        ('is_simple', 'peaks=3..8')
        """
        return tuple(condition.spell() for condition in self._conditions)

    def where(
        self, /, *conditions: str | Callable[[tuple[int, ...]], object], **values: int | range
    ) -> Av:
        """The part of the class whose members meet all these conditions. It is again a class.

        A text compares two expressions with =, !=, <, <=, > or >=, or one with =a..b. A bare `is_`
        name means =1. `help(permrank.measure)` lists the statistics that expressions are made of.
        A keyword takes an int, a bool or a range. A function gets each member that the other
        conditions leave, as a tuple with entries from 1. Bad input raises ValueError or TypeError.

        >>> Av("231").where(descents=2).counts(6)
        [0, 0, 0, 1, 6, 20, 50]
        >>> Av("1342").where("is_even", "descents <= 1").count(8)
        41
        >>> list(Av("321").where("is_simple", lambda perm: perm[0] == 2).of_length(4))
        [(2, 4, 1, 3)]
        """
        more = chain(*map(read_condition, conditions), *starmap(keyword_condition, values.items()))
        return self._with(self._basis, combined([*self._conditions, *more]))

    def count(
        self,
        n: int,
        *,
        max_memory: int = DEFAULT_MAX_MEMORY,
        workers: int | None = None,
        executor: object = None,
        checkpoint: str | os.PathLike[str] | None = None,
        progress: bool | Report = False,
        verify: bool = False,
    ) -> int:
        """The number of members of length n.

        Past a limit or `max_memory`, in bytes, it raises LimitError. A `checkpoint` folder takes
        what does not fit, and the same call resumes from it. `executor` may be a Dask Client.
        With `verify`, a second method counts too, and a disagreement raises RuntimeError.

        >>> Av("1324").count(8)
        15793
        """
        counting = Counting(workers, executor, checkpoint, progress, verify)
        return counting.count(self._planner(checked_length(n), max_memory))

    def counts(
        self,
        n: int,
        *,
        max_memory: int = DEFAULT_MAX_MEMORY,
        workers: int | None = None,
        executor: object = None,
        checkpoint: str | os.PathLike[str] | None = None,
        progress: bool | Report = False,
        verify: bool = False,
    ) -> list[int]:
        """The number of members of each length from 0 to n. Its options are those of `count`.

        >>> Av("1324").counts(6)
        [1, 1, 2, 6, 23, 103, 513]
        """
        n = checked_length(n)
        check_ranked_length(n)
        planner = self._planner(n, max_memory)
        # The bits of a count grow about evenly with the length, so a short one shows the total.
        if n > _SAMPLE_LENGTH and (bits := self.count(_SAMPLE_LENGTH).bit_length()) > 64:
            bytes_per_entry = bits / _SAMPLE_LENGTH / 7
            fits = math.isqrt(int(2 * MAX_BATCH_BYTES / bytes_per_entry))
            if n > fits:
                raise refused(
                    f"one call returns at most {brief_bytes(MAX_BATCH_BYTES)}, which holds the "
                    f"counts up to length {fits:,}",
                    "ask for a single length",
                )
        return Counting(workers, executor, checkpoint, progress, verify).counts(planner)

    def generating_function(
        self, *, max_memory: int = DEFAULT_MAX_MEMORY
    ) -> tuple[tuple[int, ...], tuple[int, ...]]:
        """The numerator and denominator of the sum of `count(n) * x**n` over every n.

        They are coefficients from x⁰ up, in lowest terms, and the denominator starts with 1.
        It raises LimitError unless `gf` proves the function, and it is rational.

        >>> Av("123,132,213").generating_function()  # 1 / (1 - x - x²)
        ((1,), (1, -1, -1))
        """
        from permrank._public.formulas import rational_function

        numerator, denominator = rational_function(self._planner(EVERY_LENGTH, max_memory))
        return numerator, denominator

    def gf(
        self, *statistics: str, equation: bool = False, max_memory: int = DEFAULT_MAX_MEMORY
    ) -> str:
        """The generating function of the counts, as text in `x` that SymPy and Sage read.

        It is proved, never guessed, and with no proof it raises LimitError. It is a fraction, or
        has one square root. With `equation` it is a polynomial in `x` and `F` that equals 0, of any
        degree. Each statistic is marked by a variable of its name.

        >>> Av("321").gf()
        '(1 - sqrt(1 - 4*x))/(2*x)'
        >>> Av("1342,3142").gf(equation=True)
        'F**2 - (3 - x)*F + 2'
        >>> Av("231,312").gf("descents")
        '(1 - x*descents)/(1 - x - x*descents)'
        """
        from permrank._public.formulas import generating_function

        if len(statistics) == 1 and isinstance(statistics[0], list | tuple):
            statistics = tuple(statistics[0])
        return generating_function(self._planner(EVERY_LENGTH, max_memory), statistics, equation)

    def guess(
        self,
        terms: int | None = None,
        *,
        spare: int | None = None,
        max_memory: int = DEFAULT_MAX_MEMORY,
    ) -> Guess | None:
        """A formula that fits the counts, or None. `help(permrank.guess)` describes the result.

        It counts further and further, until something fits or a fixed amount of work is spent. With
        `terms`, it takes just so many counts, from length 0. `spare` is the least number of them to
        hold back. If `gf` proves a formula, it gives that.

        >>> found = Av("1234,1243").guess()
        >>> found.kind, found.is_proved
        ('algebraic', False)
        """
        from permrank._public.guess_report import described
        from permrank._series.guessing import Found

        found = guess_for_class(self._planner(EVERY_LENGTH, max_memory), terms, spare)
        return described(found) if isinstance(found, Found) else None

    def growth(
        self,
        terms: int | None = None,
        *,
        approximate: bool = False,
        max_memory: int = DEFAULT_MAX_MEMORY,
    ) -> Growth:
        """How fast the counts grow. `help(permrank.growth)` describes the result.

        It rests on a formula if `guess` gives one, and is else an estimate from the same counts.
        `approximate` adds the ratios of the counts at a few long lengths, from Markov chains.

        >>> Av("1342").growth()
        From a proved formula: a(n) ~ 0.1485931 * 8^n * n^(-5/2)
        """
        from permrank._public.growth import growth_of_class

        return growth_of_class(self._planner(EVERY_LENGTH, max_memory), terms, approximate)

    def symmetries(self) -> list[Av]:
        """The different images of a class under the eight symmetries, sorted by their bases.

        They all have the same counts, and the first may stand for them. A part raises ValueError.

        >>> Av("231").symmetries()
        [Av('132'), Av('213'), Av('231'), Av('312')]
        """
        if self._conditions:
            raise ValueError(f"symmetries are for whole classes, and {self!r} has conditions")
        bases = (tuple(sorted(image, key=Pattern.sort_key)) for image in images(self._basis))
        return [
            type(self)(basis)
            for basis in sorted(bases, key=lambda b: list(map(Pattern.sort_key, b)))
        ]

    @classmethod
    def from_predicate(cls, function: Callable[[tuple[int, ...]], object], n: int) -> Av:
        """The class whose basis is the least permutations, up to length n, that fail a test.

        The function gets every permutation of length 1 to n, as a tuple with entries from 1. If it
        accepts one and rejects a pattern of that, this raises ValueError. Nothing is known of
        longer permutations, so the true basis may have more patterns. It warns if length n adds
        any.

        >>> Av.from_predicate(lambda p: all(abs(v - i) <= 1 for i, v in enumerate(p, 1)), 6)
        Av('231,312,321')
        """
        if not callable(function):
            raise TypeError(f"from_predicate takes a function, not {type(function).__name__}")
        return cls(least_failures(function, checked_length(n)))

    def of_length(
        self,
        n: int,
        *,
        order: str = "lex",
        zero_based: bool = False,
        max_memory: int = DEFAULT_MAX_MEMORY,
    ) -> Permutations:
        """The members of length n, as a lazy sequence of tuples.

        `order` is "lex", "colex", "insertion-up", "insertion-down", "insertion-right",
        "insertion-left", or "any" for the quickest. A class with no special method builds a table
        of at most `max_memory` bytes when it first needs one.

        >>> list(Av("231").of_length(3, order="colex"))[:2]
        [(3, 2, 1), (3, 1, 2)]
        """
        planner = self._planner(checked_length(n), max_memory, checked_order(order))
        return Permutations._of(planner, self._checker, base=0 if zero_based else 1)

    def occurrence(self, perm: object) -> tuple[int, ...] | None:
        """The indices, from 0, of one forbidden occurrence, or None if it avoids the basis.

        >>> Av("231").occurrence("1342")
        (1, 2, 3)
        """
        found = self._checker.find(read_permutation(perm))
        return None if found is None else found[1]

    def _with(self, basis: Basis, conditions: Conditions) -> Av:
        other = object.__new__(type(self))
        checker = PartChecker(basis, conditions)
        other.__dict__.update(self.__dict__, _basis=basis, _conditions=conditions, _checker=checker)
        return other

    def _planner(self, n: int, max_memory: int, order: str = "lex") -> Planner:
        description = Description(self._basis, n, order, self._conditions)
        return Planner(description, checked_budget(max_memory), every_method)

    def _fault(self, perm: object) -> str | None:
        return self._checker.explain(read_permutation(perm))

    def __contains__(self, perm: object) -> bool:
        try:
            row = read_permutation(perm)
        except (TypeError, ValueError):
            return False
        return self._checker.holds(row)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Av):
            return NotImplemented
        return (self._basis, self._conditions) == (other._basis, other._conditions)

    def __le__(self, other: object) -> bool:
        """Whether every member is one of the other class: none is in that one's basis."""
        if not isinstance(other, Av):
            return NotImplemented
        _check_classical(self, other, "compared")
        return not any(pattern.entries in self for pattern in other._basis)

    def __ge__(self, other: object) -> bool:
        return Av.__le__(other, self) if isinstance(other, Av) else NotImplemented

    def __lt__(self, other: object) -> bool:
        return Av.__le__(self, other) and self != other if isinstance(other, Av) else NotImplemented

    def __gt__(self, other: object) -> bool:
        return Av.__lt__(other, self) if isinstance(other, Av) else NotImplemented

    def __and__(self, other: Av) -> Av:
        if not isinstance(other, Av):
            return NotImplemented
        basis = minimal_basis((*self._basis, *other._basis))
        if len(basis) > MAX_PATTERNS:
            raise LimitError(f"a basis has at most {MAX_PATTERNS:,} patterns")
        return self._with(basis, combined([*self._conditions, *other._conditions]))

    def __or__(self, other: Av) -> Av:
        if not isinstance(other, Av):
            return NotImplemented
        _check_classical(self, other, "united")
        from permrank._patterns.unions import union_basis  # NumPy is slow to import.

        return self._with(union_basis(self._basis, other._basis), ())

    def __sub__(self, other: Av) -> Av:
        if not isinstance(other, Av):
            return NotImplemented
        if other._conditions:
            raise ValueError(f"only a whole class can be taken away, and {other!r} has conditions")
        if not other._basis:
            return self.where("n<0")
        return self.where(f"occurrences({spell_basis(other._basis)})>=1")

    def __hash__(self) -> int:
        return hash((self._basis, self._conditions))

    def __repr__(self) -> str:
        return spell_class(self._basis, self._conditions)

    def __reduce__(self) -> tuple[Any, ...]:
        return reduced({"kind": "class", **stored_class(self._basis, self._conditions)})


def _check_classical(first: Av, second: Av, action: str) -> None:
    for each in (first, second):
        if each._conditions or not all(pattern.is_classical for pattern in each._basis):
            cause = "conditions" if each._conditions else "a pattern that is not classical"
            raise ValueError(
                f"only whole classes with classical bases can be {action}, "
                f"and one of these has {cause}"
            )


@restores("class")
def _restored_class(fields: dict[str, Any]) -> Av:
    return Av(fields["basis"]).where(*stored_conditions(fields))


@restores("permutations")
def _restored_sequence(fields: dict[str, Any]) -> Any:
    options = {name: fields[name] for name in ("order", "zero_based", "max_memory")}
    return _restored_class(fields).of_length(fields["n"], **options)
