"""The insertion automaton, which forgets the sizes of gaps, in each of its four directions."""

from permrank._engines.automata.declaration import Automaton
from permrank._engines.tables import table_method
from permrank._native import Recipe, Rules


def _recipe(rules: Rules, most_slots: int) -> Recipe:
    return Recipe.insertion(rules, most_slots)


AUTOMATON = Automaton(
    name="insertion automaton",
    id="insertion automaton",
    recipe=_recipe,
    single_slots=False,
    tiny_up_to=24,
)

METHOD = table_method(AUTOMATON)
