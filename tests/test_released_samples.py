"""An int seed gives the same members in every release. The digests are those of the first one."""

import hashlib
import json
from pathlib import Path

import pytest

from permrank import Av, DyckWords

DIGESTS = json.loads((Path(__file__).parent / "released_samples.json").read_text())


def digest(basis, n, order):
    whole = DyckWords(n) if basis == "dyck" else Av(basis).of_length(n, order=order)
    size = whole.size
    draws = []
    for sequence in (whole, whole[size // 3 :], whole[::-3], whole[size // 2 :][:50]):
        draws.append(sequence.random(seed=1))
        draws.append(sequence.sample(12, seed=2**70).tolist())
        for k in (3, 40):  # Few of the members, and in a short slice most of them.
            draws.append(sequence.sample(min(k, sequence.size), seed=3, replace=False).tolist())
    return hashlib.sha256(json.dumps(draws).encode()).hexdigest()[:12]


@pytest.mark.parametrize("basis", DIGESTS)
def test_seeded_samples_are_the_released_ones(basis):
    for case, expected in DIGESTS[basis].items():
        order, n = case.split()
        assert digest(basis, int(n), order) == expected, case
