"""The insertion automaton with its threats in planes of bits, for far quicker moves."""

from permrank._engines.automata.declaration import Automaton
from permrank._engines.tables import table_method
from permrank._native import Recipe, Rules
from permrank._planning.problem import Problem


def _recipe(rules: Rules, most_slots: int) -> Recipe:
    return Recipe.planes(rules)


def _takes(problem: Problem) -> bool:
    basis = problem.basis
    return bool(basis) and all(p.is_classical and 3 <= len(p.entries) <= 6 for p in basis)


AUTOMATON = Automaton(
    name="bit planes",
    id="bit planes",
    recipe=_recipe,
    single_slots=False,
    takes=_takes,
    longest=32,  # A plane has 16 slots.
    may_skip_foresight=False,
    core="planes",
)

METHOD = table_method(AUTOMATON)
