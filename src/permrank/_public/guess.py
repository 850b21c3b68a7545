"""The public function that guesses a formula. What it needs is slow to import."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Set
from itertools import islice
from typing import TYPE_CHECKING, Any

from permrank._pickles import restores
from permrank._planning.planner import Planner
from permrank._support.arguments import integer
from permrank._support.limits import MAX_GUESSED_TERMS, MIN_SPARE_TERMS, LimitError

if TYPE_CHECKING:
    from permrank._public.guess_report import Guess


def guess(counts: Iterable[int]) -> Guess | None:
    """A formula that fits some counts, from length 0 on, or None if nothing fits. It is no proof.

    It looks for a rational generating function, then for an algebraic one, and then for a
    recurrence with polynomial coefficients. At least a quarter of the counts, and at least ten, are
    held back to test it. The result prints as a report, and has these attributes:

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

    if isinstance(counts, str | bytes | Mapping | Set) or not isinstance(counts, Iterable):
        raise TypeError(
            f"guess takes a list of counts, not {type(counts).__name__}; "
            "for a class, call its method guess()"
        )
    terms = [integer(count, "a count") for count in islice(counts, MAX_GUESSED_TERMS + 1)]
    _check_number_of_terms(len(terms))
    found = law_of_terms(terms)
    return described(found) if isinstance(found, Found) else None


def guess_for_class(planner: Planner, terms: object) -> Guess | str:
    """The text says why nothing fits."""
    from permrank._public.guess_report import described, spell_failure
    from permrank._series.guessing import Found, law_of_class

    wanted = None if terms is None else _check_number_of_terms(integer(terms, "terms"))
    found = law_of_class(planner, wanted)
    return described(found) if isinstance(found, Found) else spell_failure(found)


def _check_number_of_terms(terms: int) -> int:
    if terms <= MIN_SPARE_TERMS:
        raise ValueError(
            f"a guess needs more than {MIN_SPARE_TERMS} terms, which are held back to test it"
        )
    if terms > MAX_GUESSED_TERMS:
        raise LimitError(f"a guess takes at most {MAX_GUESSED_TERMS:,} terms")
    return terms


@restores("guess")
def _restored(fields: dict[str, Any]) -> Guess:
    from permrank._public.guess_report import Guess

    return Guess(**fields["guess"])
