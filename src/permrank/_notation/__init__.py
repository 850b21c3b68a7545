"""One permutation, basis, rank or word, to and from text."""
