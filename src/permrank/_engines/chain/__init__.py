"""Approximate samples of any classical class, from Markov chains that check each other."""
