"""Mesh and barred patterns: notation, containment and minimal bases."""

import pickle
import random
from itertools import count, permutations, product

import permuta
import pytest
from permuta import BivincularPatt, CovincularPatt, MeshPatt, Perm, VincularPatt

from permrank import Av, LimitError, inverse, mesh, standardize

from helpers.meshes import by_definition, random_mesh, random_perm

FISHBURN = "mesh:231:01+10+11+12+13+21+31"
WEST = r"2341,3\bar{5}241"


@pytest.mark.parametrize(
    "written",
    [
        *["mesh:3241:14", "mesh:2130:14", "Mesh: 3241:14 + 14", "Av(mesh:3241:(1)(4))"],
        *[r"3\bar{5}241", r"$3\overline{5}241$", "3{bar 5}241", r"3\bar 5241", r"2\bar4130"],
        *["35\u0304241", "35\u0305241", r"[3, \bar{5}, 2, 4, 1]", r"3-\bar{5}-2-4-1"],
        *["3bar{5}241", "3overline{5}241", "3\bar{5}241"],  # The last has a backspace.
        *["(3241, {(1, 4)})", mesh("3241", {(1, 4)}), r"avoiding 3\bar{5}241"],
    ],
)
def test_spellings(written):
    assert Av(written).basis == ("mesh:3241:14",)


@pytest.mark.parametrize(
    "written",
    [
        *["(231,{1},{1})", r"$(2\,3\,1, \{1\}, \{1\})$", "([2,3,1], {1}, {1})", "(120;{1},{1})"],
        *["Av((231, {1}, {1}))", "avoiding ((2, 3, 1), {1}, {1})"],
    ],
)
def test_the_bivincular_pattern_of_the_fishburn_numbers(written):
    assert Av(written).count(8) == 5335  # A022493


def test_bivincular_patterns_by_adjacency():
    rng = random.Random(3)
    for _ in range(60):
        k = rng.randint(1, 3)
        entries = random_perm(rng, k)
        columns, rows = (set(rng.sample(range(k + 1), rng.randint(0, 2))) for _ in range(2))
        empty = rng.choice(["{}", "∅", r"\emptyset"])
        cls = Av(f"54321 and ({''.join(map(str, entries))}, {columns or empty}, {rows or empty})")
        for perm in list(permutations(range(1, 6)))[:-1]:
            contains = False
            for indices in by_definition(entries, (), perm):
                places, values = [-1, *indices, 5], [0, *sorted(perm[i] for i in indices), 6]
                gaps = [places[x + 1] - places[x] for x in columns]
                contains |= set(gaps + [values[y + 1] - values[y] for y in rows]) <= {1}
            assert (perm in cls) != contains
    assert Av("(123456789(10),{10},∅)") == Av(mesh(range(10), product([10], range(11))))


def test_entries_and_boxes_past_nine():
    text = "mesh:123456789(10):00+(9)(10)+(10)(10)"
    assert mesh(range(10), [(10, 10), (0, 0), (9, 10)]) == text
    assert Av(text).basis == (text,)
    for barred in (r"\bar{11}", r"\bar{(11)}", "11\u0304"):
        assert Av(f"{barred} 1 2 3 4 5 6 7 8 9 10").basis == ("mesh:123456789(10):(0)(10)",)


@pytest.mark.filterwarnings("error")
def test_beside_other_kinds():
    assert Av("mesh:12:") == Av("12")
    assert Av(mesh("2413", [(2, row) for row in range(5)])) == Av("2-41-3")
    assert Av(mesh("321", []), "1-32") == Av("3-2-1,1-32")
    assert Av("consecutive:123,mesh:321:,mesh:12:00").basis[0] == "mesh:12:00"
    assert Av(r"mesh:321:00,13\bar{2}4").basis == ("mesh:123:21", "mesh:321:00")
    assert Av("mesh:12:01,21").basis == ("mesh:12:01", (2, 1))


@pytest.mark.parametrize(
    ("written", "cause"),
    [
        *[(text, "written as in mesh:") for text in ["mesh:12", "mesh:12:0", "mesh:12:01+"]],
        *[(text, "written as in mesh:") for text in ["mesh:12:01,10", "mesh:12:0110", "mesh"]],
        *[
            (f"mesh:132:{boxes}", "written as in mesh:")
            for boxes in ["00 01 10", "00;01", "00_01", "00\n01", "00 01 and 321", " 12"]
        ],
        *[
            (text, "written as in mesh:")
            for text in ["MeshPatt(01, [(0, 1, 2)])", "[12, [[0, 1]]]"]
        ],
        ("BivincularPatt(Perm((0, 1)), [1])", "written as in mesh:"),
        ("mesh:12:03", r"box \(0, 3\) is outside"),
        ("VincularPatt(Perm((0, 1)), [3])", "is outside"),
        ("(231,{4},{})", "is outside"),
        ("(233,{1},{1})", "not a permutation"),
        ("mesh:13:00", "not a permutation"),
        ("mesh::00", "empty pattern"),
        ("consecutive:{mesh:12:00}", "cannot be made consecutive"),
        *[(text, "2 barred entries") for text in [r"\bar{1}\bar{2}43", r"\overline{12}43"]],
        *[(text, "which entry") for text in ["3\u00af5241", r"3\bar{x}21", "\u030412"]],
        (r"1-\bar{3}2", "adjacent"),
        (r"\bar{1}", "all barred"),
    ],
)
def test_bad_text(written, cause):
    with pytest.raises(ValueError, match=cause):
        Av(written)


def test_bad_values():
    for shading in ("01", None, (0, 1), [(0, 1, 2)], ["01"], [(0.5, 1)]):
        with pytest.raises(TypeError, match="box"):
            mesh("12", shading)
    with pytest.raises(ValueError, match="outside"):
        mesh("12", [(-1, 0)])
    with pytest.raises(ValueError, match="one pattern"):
        mesh("12,21", [])
    with pytest.raises(LimitError):
        mesh("12", ((0, 0) for _ in count()))
    for pattern in ("mesh:12:00", "3{bar 5}241", MeshPatt(Perm((0, 1)), [])):
        with pytest.raises(ValueError, match=r"not a permutation: .* pattern"):
            inverse(pattern)


def test_containment_by_definition():
    rng = random.Random(1)
    for _ in range(900):
        entries, boxes = random_mesh(rng, rng.randint(1, 5))
        cls = Av(mesh(entries, boxes))
        for _ in range(8):
            perm = random_perm(rng, rng.randint(0, 10))
            assert cls.occurrence(perm) in (by_definition(entries, boxes, perm) or [None])


def test_containment_past_one_word():
    rng = random.Random(2)
    for _ in range(40):
        boxes = set(rng.sample(list(product(range(3), repeat=2)), 7))
        entries, perm = random_perm(rng, 2), random_perm(rng, 70)
        found = Av(mesh(entries, boxes)).occurrence(perm)
        assert found in (by_definition(entries, boxes, perm) or [None])


def test_a_barred_pattern_asks_that_occurrences_extend():
    for whole, at in product(permutations(range(1, 5)), range(4)):
        cls = Av("".join(rf"\bar{{{e}}}" if i == at else str(e) for i, e in enumerate(whole)))
        rest = standardize(whole[:at] + whole[at + 1 :])
        for perm in list(permutations(range(1, 6)))[at::4]:
            extended = {o[:at] + o[at + 1 :] for o in by_definition(whole, (), perm)}
            assert (perm in cls) == (extended == set(by_definition(rest, (), perm)))


@pytest.mark.parametrize(
    ("basis", "sizes"),
    [(FISHBURN, [1, 2, 5, 15, 53, 217, 1014]), (WEST, [1, 2, 6, 22, 91, 408, 1938])],
)
def test_published_numbers_of_members(basis, sizes):
    cls = Av(basis)
    assert [sum(p in cls for p in permutations(range(n))) for n in range(1, 8)] == sizes


def test_a_pattern_is_dropped_only_if_that_changes_nothing():
    rng, dropped = random.Random(3), 0
    perms = [p for n in range(1, 6) for p in permutations(range(1, n + 1))]
    for _ in range(900):
        short = rng.randint(1, 3)
        texts = [mesh(*random_mesh(rng, k)) for k in (short, rng.randint(short, 4))]
        both = Av(texts)
        assert both == Av(both.basis) == eval(repr(both)) == pickle.loads(pickle.dumps(both))
        if len(both.basis) == 1:
            dropped += 1
            one, other = map(Av, texts)
            assert all((p in both) == (p in one and p in other) for p in perms)
    assert dropped > 150
    assert len(Av("mesh:3241:14", "35241").basis) == 2
    assert Av("mesh:12:11", "mesh:132:11+12", "mesh:12:00+11") == Av("mesh:12:11")


def test_permutas_patterns():
    rng = random.Random(4)
    patterns = [
        MeshPatt(Perm((0,)), [(0, 1)]),
        MeshPatt(Perm((1, 0, 2)), []),
        MeshPatt(Perm(range(11)), [(11, 0)]),
        BivincularPatt(Perm((1, 2, 0)), [1], [1]),
        VincularPatt(Perm((1, 3, 0, 2)), [2]),
        VincularPatt(Perm((1, 0)), [0, 2]),
        CovincularPatt(Perm((0, 2, 1)), [2, 3]),
    ]
    for entries, boxes in (random_mesh(rng, 3) for _ in range(20)):
        patterns.append(MeshPatt(Perm.to_standard(entries), boxes))
    for pattern in patterns:
        cls, theirs = Av(mesh(pattern.pattern, pattern.shading)), permuta.Av([pattern])
        for obj in (pattern, [pattern], theirs, theirs.basis):
            assert Av(obj) == Av(repr(obj)) == Av(str(obj)) == cls
        for perm in (Perm.to_standard(random_perm(rng, 6)) for _ in range(30)):
            assert cls.occurrence(perm) in (list(pattern.occurrences_in(perm)) or [None])
    theirs = permuta.Av([Perm((1, 2, 3, 0)), MeshPatt(Perm((2, 1, 3, 0)), [(1, 4)])])
    for obj in (theirs, theirs.basis):
        assert Av(obj) == Av(repr(obj)) == Av(str(obj)) == Av(WEST)
    assert Av(patterns[3]) == Av(FISHBURN)
