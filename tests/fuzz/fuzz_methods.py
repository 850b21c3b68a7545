"""Force every method on random bases and conditions, against brute force, for a bounded time.

    python tests/fuzz/fuzz_methods.py [SECONDS [SEED]]

It prints each seed before it tries it. With 0 seconds it tries that one seed.
"""

import itertools
import random
import sys
import time
from pathlib import Path

sys.path.append(str(Path(__file__).parent.parent))
from permrank import Av
from permrank._questions.counts import Count

from helpers import methods, reference, symmetric
from helpers.contract import check_members
from helpers.definitions import STATISTICS
from helpers.expressions import evaluate, random_condition
from helpers.parts import SERVING, check_part, patterns, random_bounds


def classical_basis(seed):
    """Bit planes and locked slots serve only these."""
    rng = random.Random(seed)
    lengths = rng.choices((3, 4, 5, 5, 6, 6), k=rng.randint(1, 3))
    return ",".join("".join(rng.sample("123456"[:k], k)) for k in lengths)


def check(seed):
    rng = random.Random(seed)
    basis = rng.choice([reference.random_basis, reference.random_mesh_basis, classical_basis])(seed)
    n, order = rng.choice([0, 1, 2, 3, 4, 5, 5, 6, 6, 7]), rng.choice(list(reference.ORDERS))
    members = reference.members(basis, n, order)
    for perms in methods.every_sequence(basis, n, order):
        check_members(perms, members)
    for name in methods.METHODS:
        for offer in methods.planner(name, basis, n).all_offers(Count()):
            assert list(offer.build()) == [len(members)], offer
    counted = [f"occurrences:{rng.choice(list(patterns(k)))}" for k in (2, 3, 3, 4, 4)]
    names = [*STATISTICS, *counted, "occurrences:mesh:12:00+11"]
    perm = rng.choice(members or reference.members("", n))
    bounds = random_bounds(rng, rng.sample(names, rng.randint(1, 3)), perm)
    check_part(basis, bounds, n, [order], (rng.choice(names),))
    symmetric.check_automata(rng.choice(symmetric.KINDS), symmetric.random_basis(seed), n + 3)
    kind = rng.choice(symmetric.KINDS)
    read = rng.choice(["inversions", "is_even", "fixed_points", "cycles", "excedances", "peaks"])
    bounds = random_bounds(rng, [kind, read], rng.choice(symmetric.members(kind, "", n)))
    check_part(basis, bounds, n, [order], (read,))
    condition = random_condition(rng, perm)
    expected = [each for each in members if evaluate(condition, each)]
    for perms in methods.every_sequence(Av(basis).where(condition), n, order, SERVING):
        check_members(perms, expected)


def main(seconds="60", first=None):
    end = time.monotonic() + float(seconds)
    for seed in itertools.count(random.randrange(10**9) if first is None else int(first)):
        print(seed, flush=True)
        check(seed)
        if time.monotonic() >= end:
            break


if __name__ == "__main__":
    main(*sys.argv[1:])
