"""Draws from one method, and a test that they are uniform."""

from collections import Counter
from math import sqrt

import numpy as np

from permrank._questions.samples import AnySamples

from helpers.methods import planner


def assert_uniform(draws, outcomes):
    """Pearson's statistic is within five standard deviations of its mean."""
    counts = Counter(draws)
    assert set(counts) == set(outcomes)
    expected, freedom = len(draws) / len(counts), len(counts) - 1
    statistic = sum((count - expected) ** 2 / expected for count in counts.values())
    assert statistic < freedom + 5 * sqrt(2 * freedom)


def tuples(rows):
    return list(map(tuple, rows.tolist()))


BONA_FOURS = ["1342", "1423", "2314", "3124", "2431", "3241", "4132", "4213", "2413", "3142"]


def draw(method, basis, n, draws, threads=1):
    """The method's own sampler, which users meet only where it is the cheapest."""
    (offer,) = planner(method, basis, n).offers(AnySamples())
    rows = np.empty((len(draws), n), np.uint32)
    offer.build().sample_into(rows, [1, 2, 3, 4], draws, 1, threads)
    return rows
