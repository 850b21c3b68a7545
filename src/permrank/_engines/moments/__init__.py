"""Totals, variances and point probabilities, from marks beside the graph of an automaton."""
