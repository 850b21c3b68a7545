"""Published counts and formulas."""

from math import comb

from helpers import reference
from helpers.data import load_data

PUBLISHED = load_data("published_counts")


def schroeder(n):
    return sum(comb(n + k, n - k) * reference.catalan(k) for k in range(n + 1))


def times(a, b):
    product = [0] * (len(a) + len(b) - 1)
    for i, x in enumerate(a):
        for j, y in enumerate(b):
            product[i + j] += x * y
    return product
