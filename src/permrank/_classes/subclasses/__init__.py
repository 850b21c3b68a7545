"""Subclasses of the separable permutations."""
