"""Ranks longer than a word, in near-linear time. Imported on use, since gmpy2 loads slowly."""
