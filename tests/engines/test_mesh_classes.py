"""Classes of mesh patterns, which are not closed under deleting an entry, in both automata."""

from itertools import compress, product

import pytest

from permrank import Av

from helpers import methods, reference
from helpers.contract import check_class
from helpers.data import load_data

# For each class: its number in the OEIS (oeis.org), a first length, and the terms from there.
PUBLISHED = load_data("published_mesh_counts")
HERTZSPRUNG = "mesh:12:01+10+11+12+21,mesh:21:01+10+11+12+21"
FISHBURN = "mesh:231:01+10+11+12+13+21+31"


@pytest.mark.parametrize("method", ["prefix", "insertion"])
@pytest.mark.parametrize("basis", PUBLISHED)
def test_published_counts(basis, method):
    sequence, first, counts = PUBLISHED[basis]
    assert methods.planner(method, basis, 10).sizes()[first:] == counts, sequence


@pytest.mark.parametrize("order", reference.ORDERS)
@pytest.mark.parametrize("basis", [HERTZSPRUNG, FISHBURN, "mesh:1:00+11", "123,mesh:321:33"])
def test_the_whole_interface(basis, order):
    check_class(basis, order, 6)


@pytest.mark.parametrize("seed", range(60))
def test_random_shadings_in_every_order(seed):
    basis = reference.random_mesh_basis(seed)
    sizes = [len(reference.members(basis, n)) for n in range(7)]
    assert methods.planner("prefix", basis, 6).sizes() == Av(basis).counts(6) == sizes
    for order in reference.ORDERS:
        expected = reference.members(basis, 5, order)
        assert list(iter(Av(basis).of_length(5, order=order))) == expected
        assert Av(basis).of_length(6, order=order)[::-1].size == sizes[6]


@pytest.mark.parametrize("seed", range(200, 260))
def test_every_method_on_random_shadings(seed):
    """Each offer is forced, at an odd length and at an even one."""
    basis = reference.random_mesh_basis(seed)
    for n, order in product((4, 5), reference.ORDERS):
        expected = reference.members(basis, n, order)
        for perms in methods.every_sequence(basis, n, order):
            assert list(map(tuple, perms.unrank_many(range(perms.size)).tolist())) == expected
            assert perms.rank_many(expected).tolist() == list(range(len(expected)))


def test_every_shading_of_one_entry_and_some_of_two():
    boxes = [f"{x}{y}" for x in range(3) for y in range(3)]
    bases = [
        f"mesh:1:{'+'.join(compress(['00', '01', '10', '11'], on))}"
        for on in product((0, 1), repeat=4)
    ]
    bases += [f"mesh:12:{'+'.join(compress(boxes, on))}" for on in product((0, 1), repeat=9)][::7]
    for basis in bases:
        assert Av(basis).counts(5) == [len(reference.members(basis, n)) for n in range(6)], basis


@pytest.mark.parametrize("seed", range(100, 110))
def test_against_permuta(seed):
    from permuta import Av as PermutaAv
    from permuta import MeshPatt, Perm

    entries, boxes = reference.parse_mesh(reference.random_mesh_basis(seed).split(",")[0])
    pattern = MeshPatt(Perm(entry - 1 for entry in entries), boxes)
    expected = sorted(map(tuple, PermutaAv([pattern]).of_length(6)))
    assert list(Av(pattern).of_length(6, zero_based=True)) == expected


def test_a_class_may_be_empty_and_then_not():
    """Nor do its shaded 12 and 21 bound the length, as classical ones would."""
    cls = Av(HERTZSPRUNG)
    assert cls.counts(5) == [1, 1, 0, 0, 2, 14]
    assert [bool(cls.of_length(n)) for n in range(6)] == [True, True, False, False, True, True]
    with pytest.raises(IndexError, match="empty"):
        cls.of_length(3, order="any").random()


def test_fishburn_at_length_forty():
    """Zagier's series for A022493: the sum over n of the product of 1 − (1 − x)ⁱ for i ≤ n."""
    n = 40
    total, term, power = [1] + [0] * n, [1] + [0] * n, [1] + [0] * n
    for _ in range(n):
        power = [a - b for a, b in zip(power, [0, *power], strict=False)]
        term = [-sum(term[j] * power[i - j] for j in range(i)) for i in range(n + 1)]
        total = [a + b for a, b in zip(total, term, strict=True)]
    perms = Av(FISHBURN).of_length(n, order="any")
    assert perms.size == total[n]
    assert all(row in Av(FISHBURN) for row in perms.sample(10, seed=1))
