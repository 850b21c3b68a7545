"""The public function that says how fast some counts grow. What it needs is slow to import."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from permrank._pickles import restores
from permrank._planning.planner import Planner
from permrank._public.guess import checked_number_of_terms, whole_terms
from permrank._support.arguments import integer, thread_count
from permrank._support.limits import MIN_SPARE_TERMS, refused
from permrank._support.progress import working

if TYPE_CHECKING:
    from fractions import Fraction

    from permrank._public.growth_report import Growth
    from permrank._series.guessing import Found, NotFound


def growth(counts: Iterable[int | Fraction]) -> Growth:
    """How fast some counts grow, from length 0 on: μ, g and C in a(n) ≈ C·μⁿ·nᵍ.

    They come from a formula if `guess` finds one. Otherwise they are only estimates, by
    differential approximants. The result prints as a report, and has these attributes:

    - `source`: "proved formula", "guessed formula" or "approximants".
    - `rate`: μ, as a float. It is infinity for factorial growth, and None if nothing settles it.
    - `spread`: the range of rates in which half of the approximants agree. It is no bound.
    - `exponent` and `constant`: g and C, or None where they do not settle.
    - `ratios`: for a class with `approximate`, a(n+1)/a(n) and its standard error at each of
      a few lengths n.

    >>> growth(Av("231").counts(19))
    From a formula that is guessed from 20 terms, and not proved: a(n) ~ 0.5641896 * 4^n * n^(-3/2)
    """
    from permrank._series.guessing import law_of_terms

    terms, scale = whole_terms(counts, "growth")
    _checked_terms(len(terms))
    return _described(law_of_terms(terms), scale=scale)


def growth_of_class(planner: Planner, terms: object, approximate: bool) -> Growth:
    """The planner is for every length."""
    from dataclasses import replace

    from permrank._series.guessing import guessed_of_class, proved_of_class

    wanted = None if terms is None else _checked_terms(integer(terms, "terms"))
    problem, proved = planner.problem, proved_of_class(planner, wanted)
    ratios = _ratios(planner, proved) if approximate else {}
    # By Marcus and Tardos, a classical pattern rules out factorial growth.
    is_exponential = any(pattern.is_classical for pattern in problem.basis)
    law = proved or guessed_of_class(planner, wanted)
    return replace(_described(law, is_exponential=is_exponential), ratios=ratios)


def _checked_terms(terms: int) -> int:
    if terms <= MIN_SPARE_TERMS:
        raise ValueError(f"growth needs more than {MIN_SPARE_TERMS} terms")
    return checked_number_of_terms(terms)


def _ratios(planner: Planner, proved: Found | None) -> dict[int, tuple[float, float]]:
    from permrank._engines.chain.ratios import LENGTHS, chain_ratios

    problem = planner.problem
    if proved:
        far = proved.law.continued(proved.terms, LENGTHS[-1] + 2)
        return {n: (float(far[n + 1] / far[n]), 0.0) for n in LENGTHS if far[n]}
    if problem.conditions or problem.has_shading:
        raise refused("approximate ratios need a whole class with a classical basis")
    return chain_ratios(problem.basis, thread_count(None))


def _described(law: Found | NotFound, *, is_exponential: bool = False, scale: int = 1) -> Growth:
    from permrank._public.growth_report import Growth
    from permrank._series.asymptotics import asymptotics
    from permrank._series.estimates import estimate
    from permrank._series.growth import growth_rate
    from permrank._series.guessing import Found

    with working("Estimating"):
        if isinstance(law, Found):
            known = growth_rate(law.law, law.terms)
            rate, exponent, constant = asymptotics(law.law, law.terms, known, scale)
            source: Any = "proved formula" if law.is_proved else "guessed formula"
            return Growth(source, rate, None, exponent, constant, _terms=len(law.terms))
        if law.reason:
            return Growth("approximants", None, _remark=f"{law.reason[0].upper()}{law.reason[1:]}.")
        found = estimate(law.terms, is_exponential=is_exponential, scale=scale)
    return Growth("approximants", *found[:4], _terms=found.terms, _remark=found.remark)


@restores("growth")
def _restored(fields: dict[str, Any]) -> Growth:
    from permrank._public.growth_report import Growth

    return Growth(**fields["growth"])
