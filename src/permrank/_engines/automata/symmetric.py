"""The automata of involutions and of centrosymmetric members, which place an orbit at a time.

For each kind there are two. With slots that are single values, the paths come in lex order. With
gaps there are far fewer states, but the order has no name, so those give counts and samples.
"""

from permrank._engines.automata.declaration import Automaton
from permrank._engines.automata.mirrors import CENTROSYMMETRIC, INVOLUTIONS
from permrank._engines.tables import table_method
from permrank._native import Recipe, Rules


def _with_values(rules: Rules, most_slots: int) -> Recipe:
    return Recipe.symmetric(rules, True)


def _with_gaps(rules: Rules, most_slots: int) -> Recipe:
    return Recipe.symmetric(rules, False)


AUTOMATA = tuple(
    Automaton(
        name=f"{adjective} {'prefix' if single_slots else 'insertion'} automaton",
        id=f"{adjective} {'prefix' if single_slots else 'insertion'} automaton",
        recipe=_with_values if single_slots else _with_gaps,
        single_slots=single_slots,
        tiny_up_to=-1 if single_slots else 24,
        may_skip_foresight=False,
        core="orbits",
        kind=kind,
    )
    for adjective, kind in (("centrosymmetric", CENTROSYMMETRIC), ("involutive", INVOLUTIONS))
    for single_slots in (True, False)
)

METHOD = table_method(*AUTOMATA)
