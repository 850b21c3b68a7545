"""Av(1342) and Av(2413), in every symmetry."""
