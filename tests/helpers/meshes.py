"""Mesh patterns from their definition, and random ones."""

from bisect import bisect
from itertools import combinations, product


def by_definition(entries, boxes, perm):
    """The indices of every occurrence."""
    found = []
    for indices in combinations(range(len(perm)), len(entries)):
        values = sorted(perm[i] for i in indices)
        if all(perm[i] == values[entry - 1] for i, entry in zip(indices, entries, strict=True)):
            others = (i for i in range(len(perm)) if i not in indices)
            if not any((bisect(indices, i), bisect(values, perm[i])) in boxes for i in others):
                found.append(indices)
    return found


def random_perm(rng, n):
    return tuple(rng.sample(range(1, n + 1), n))


def random_mesh(rng, k):
    density, sides = rng.choice([0.05, 0.15, 0.3, 0.6]), range(k + 1)
    columns, rows = ([i for i in sides if rng.random() < 0.08] for _ in range(2))
    boxes = product(sides, sides)
    return random_perm(rng, k), {
        (x, y) for x, y in boxes if x in columns or y in rows or rng.random() < density
    }
