"""The prefix automaton, whose paths come in lex order. It can also step with no table."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from permrank._engines.automata.declaration import Automaton
from permrank._engines.automata.images import rules_of
from permrank._engines.tables import table_method
from permrank._native import ExplorerKernel, Recipe, Rules
from permrank._patterns.symmetry import Symmetry
from permrank._planning.offers import Offer
from permrank._planning.problem import Problem
from permrank._questions.ranks import Steps
from permrank._rankers.contract import Stepper
from permrank._rankers.lex import LEX_SYMMETRIES, LexStepper


def _recipe(rules: Rules, most_slots: int) -> Recipe:
    return Recipe.prefix(rules, most_slots)


class _Explorer(LexStepper):
    def __init__(self, problem: Problem, symmetry: Symmetry) -> None:
        rules = rules_of(symmetry.of_basis(problem.basis), foresight=False)
        self._kernel = ExplorerKernel(rules, problem.n, problem.max_memory // 4)
        super().__init__(self._kernel, symmetry)

    def set_patience(self, work: float) -> None:
        self._kernel.set_patience(int(work))


def _steps(problem: Problem, question: Steps) -> Iterator[Offer[Stepper]]:
    if not problem.conditions and (symmetry := LEX_SYMMETRIES.get(question.order)):
        yield Offer("search", partial(_Explorer, problem, symmetry))


AUTOMATON = Automaton(
    name="prefix automaton", id="prefix automaton", recipe=_recipe, single_slots=True
)

_TABLES = table_method(AUTOMATON)

METHOD = _TABLES._replace(answers={**_TABLES.answers, Steps: _steps})
