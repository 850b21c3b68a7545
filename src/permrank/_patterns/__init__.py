"""Permutations, patterns, bases and containment."""
