"""Something that draws uniform members."""

from __future__ import annotations

from permrank._planning.offers import Offer
from permrank._planning.planner import Planner, Question
from permrank._questions.ranks import AnyRanks
from permrank._rankers.contract import Sampler


class Samples(Question[Sampler]):
    """Samplers that need no ranks."""


class AnySamples(Question[Sampler]):
    """Those, and the rankers of every order."""

    def offers(self, planner: Planner) -> list[Offer[Sampler]]:
        return [*Samples().offers(planner), *AnyRanks().offers(planner)]
