"""The public function that guesses a formula. What it needs is slow to import."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Set
from itertools import islice
from typing import TYPE_CHECKING, Any

from permrank._pickles import restores
from permrank._planning.planner import Planner
from permrank._support.arguments import at_least, integer
from permrank._support.limits import MAX_GUESSED_TERMS, MIN_SPARE_TERMS, LimitError

if TYPE_CHECKING:
    from fractions import Fraction

    from permrank._public.guess_report import Guess
    from permrank._series.guessing import Found, NotFound


def guess(counts: Iterable[int | Fraction], *, spare: int | None = None) -> Guess | None:
    """A formula that fits some counts, from length 0 on, or None if nothing fits. It is no proof.

    It looks for a rational generating function, then for an algebraic one, and then for a
    recurrence with polynomial coefficients. At least a quarter of the counts, and at least ten, are
    held back to test it; `spare` gives another number in place of both. The counts may be
    Fractions, such as means. The result prints as a report, and has these attributes:

    - `kind`: "rational", "algebraic" or "recurrence".
    - `equation`: text that equals 0, in `x` and `F`, or in `n` and `a(n - i)`.
    - `closed_form`: text in `x` if the degree in `F` is at most two, and else None.
    - `growth_rate`: a float, or None if the equation does not settle it.
    - `terms` and `spare`: how many counts it fits, and how many were not needed to find it.
    - `is_proved`: true only for a class whose `gf` proves the same.

    >>> guess(Av("231").counts(19))
    Guessed, not proved: an algebraic generating function F(x)
    F = (1 - sqrt(1 - 4*x))/(2*x)
    0 = x*F**2 - F + 1
    Growth rate: 4
    It fits 20 terms, of which 15 were not needed to find it.
    """
    from permrank._public.guess_report import described
    from permrank._series.guessing import Found, law_of_terms

    least = _checked_spare(spare)
    terms, scale = whole_terms(counts, "guess")
    checked_number_of_terms(len(terms), least)
    found = law_of_terms(terms, least)
    return described(found, scale) if isinstance(found, Found) else None


def guess_for_class(planner: Planner, terms: object, spare: object) -> Found | NotFound:
    from permrank._series.guessing import law_of_class

    least = _checked_spare(spare)
    wanted = None if terms is None else checked_number_of_terms(integer(terms, "terms"), least)
    return law_of_class(planner, wanted, least)


def whole_terms(counts: object, call: str) -> tuple[list[int], int]:
    """The terms times the least number that makes them all whole, and that number."""
    from fractions import Fraction

    from flint import fmpz

    from permrank._series.guessing import check_bits

    if isinstance(counts, str | bytes | Mapping | Set) or not isinstance(counts, Iterable):
        raise TypeError(
            f"{call} takes a list of counts, not {type(counts).__name__}; "
            f"for a class, call its method {call}()"
        )
    given = list(islice(counts, MAX_GUESSED_TERMS + 1))
    name = "a count that is no Fraction"
    terms = [each if isinstance(each, Fraction) else integer(each, name) for each in given]
    scale = fmpz(1)  # Python's own gcd and division take quadratic time.
    for term in terms:
        scale = scale.lcm(term.denominator)
        check_bits(scale.bit_length() * len(terms))
    return [int(scale // term.denominator * term.numerator) for term in terms], int(scale)


def _checked_spare(spare: object) -> int | None:
    return None if spare is None else at_least(1, spare, "spare")


def checked_number_of_terms(terms: int, spare: int | None = None) -> int:
    if terms <= (least := spare or MIN_SPARE_TERMS):
        raise ValueError(f"a guess needs more than {least} terms, which are held back to test it")
    if terms > MAX_GUESSED_TERMS:
        raise LimitError(f"a guess takes at most {MAX_GUESSED_TERMS:,} terms")
    return terms


@restores("guess")
def _restored(fields: dict[str, Any]) -> Guess:
    from permrank._public.guess_report import Guess

    return Guess(**fields["guess"])
