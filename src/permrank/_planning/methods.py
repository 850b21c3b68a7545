"""A method, and the list of all of them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from importlib import import_module
from typing import Any, NamedTuple

from permrank._planning.offers import Offer
from permrank._planning.problem import Problem
from permrank._support.limits import MAX_AUTOMATON_LENGTH

Answer = Callable[[Problem, Any], Iterable[Offer[Any]]]
"""Takes a problem and a question, and gives the offers that would answer it."""


class Method(NamedTuple):
    """It is asked only about the problems that its fields allow."""

    answers: Mapping[type, Answer]
    """By the type of the question, or a base class of that."""
    shortest: int = 0
    longest: int = MAX_AUTOMATON_LENGTH
    takes_shading: bool = False
    takes_conditions: bool = False

    def offers(self, problem: Problem, question: Any) -> Iterable[Offer[Any]]:
        if self._supports(problem, question.has_length):
            for kind, answer in self.answers.items():
                if isinstance(question, kind):
                    return answer(problem, question)
        return ()

    def _supports(self, problem: Problem, has_length: bool) -> bool:
        return (
            (not has_length or self.shortest <= problem.n <= self.longest)
            and (self.takes_conditions or not problem.conditions)
            and (self.takes_shading or not problem.has_shading)
        )


MODULES: dict[str, str] = {}
"""Where the `METHOD` of each name is. `permrank._methods` fills it in."""


def method(name: str) -> Method:
    found: Method = import_module(MODULES[name]).METHOD
    return found


def every_method() -> Iterator[Method]:
    """Each module is imported only when its turn comes."""
    return map(method, MODULES)
