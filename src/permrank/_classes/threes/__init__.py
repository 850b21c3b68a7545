"""Lex order by a formula: all permutations, and every set of patterns of length three."""
