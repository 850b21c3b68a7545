"""The automata, a file for each, and a problem as they see it."""
