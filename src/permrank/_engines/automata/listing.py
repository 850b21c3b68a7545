"""Every automaton."""

from permrank._engines.automata import insertion, planes, prefix, symmetric

AUTOMATA = (prefix.AUTOMATON, insertion.AUTOMATON, planes.AUTOMATON, *symmetric.AUTOMATA)
"""From the most general to the quickest."""
