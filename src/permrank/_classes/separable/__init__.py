"""The separable permutations."""
