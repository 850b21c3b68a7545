"""The batch calls on every kind of array: the right answer, or an error that names the row."""

from concurrent.futures import ThreadPoolExecutor

import gmpy2
import numpy as np
import pytest

from permrank import Av, DyckWords

from helpers import reference

EXPECTED = np.array(reference.members("231", 6))
PERMS = Av(231).of_length(6)


def unaligned(array):
    data = bytearray(array.nbytes + 1)
    copy = np.frombuffer(data, array.dtype, offset=1).reshape(array.shape)
    copy[...] = array
    return copy


def read_only(array):
    array = array.copy()
    array.flags.writeable = False
    return array


LAYOUTS = {
    "strided": lambda a: np.repeat(a, 2, axis=0)[::2],
    "strided columns": lambda a: np.repeat(a, 2, axis=-1)[..., ::2],
    "backwards": lambda a: a[::-1].copy()[::-1],
    "fortran": np.asfortranarray,
    "read-only": read_only,
    "unaligned": unaligned,
    "masked": np.ma.masked_array,
    "lists": lambda a: a.tolist(),
    "iterator": lambda a: iter(a),
}


@pytest.mark.parametrize("dtype", ["u1", "i2", ">u2", ">i4", "u4", "i8", ">u8", object])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(layout, dtype):
    ranks, arrange = np.arange(132), LAYOUTS[layout]
    if (layout, dtype) == ("unaligned", object):
        arrange = np.asarray
    assert (PERMS.unrank_many(arrange(ranks.astype(dtype))) == EXPECTED).all()
    assert (PERMS.rank_many(arrange(EXPECTED.astype(dtype))) == ranks).all()
    assert (
        PERMS.rank(arrange(EXPECTED[77].astype(dtype)) if layout != "iterator" else EXPECTED[77])
        == 77
    )


def test_each_row_has_its_own_base_and_notation():
    assert PERMS.rank_many(EXPECTED[:4] - [[0], [1], [1], [0]]).tolist() == [0, 1, 2, 3]
    assert PERMS.rank_many(["123456", "1 2 3 4 6 5"]).tolist() == [0, 1]
    assert PERMS.rank_many(np.array(["123456", "123465"])).tolist() == [0, 1]
    assert (PERMS.unrank_many([gmpy2.mpz(3), np.int8(4), 5]) == EXPECTED[3:6]).all()


def test_empty_batches():
    for ranks in ([], np.array([]), range(0)):
        assert PERMS.unrank_many(ranks).shape == (0, 6)
    for rows in ([], np.array([]), np.empty((0, 6), int)):
        assert (PERMS.rank_many(rows).shape, PERMS.rank_many(rows).dtype) == ((0,), np.uint64)
    assert Av(231).of_length(0).rank_many(np.empty((3, 0), int)).tolist() == [0, 0, 0]
    assert list(PERMS[:0].batches(5)) == []


@pytest.mark.parametrize("shape", [(6,), (2, 5), (0, 5), (2, 3, 6), ()])
def test_wrong_shapes(shape):
    with pytest.raises(ValueError, match="shape"):
        PERMS.rank_many(np.ones(shape, int))
    if len(shape) != 1:
        with pytest.raises(ValueError, match="shape"):
            PERMS.unrank_many(np.ones(shape, int))


@pytest.mark.parametrize(
    "basis", ["", "231", "321", "312", "132,231", "132,312", "132,321", "1324"]
)
@pytest.mark.parametrize("value", [0, 1, 12, 65, -1, 2**32 + 1, -(2**63)])
def test_the_first_row_that_is_no_permutation_is_named(basis, value):
    perms = Av(basis).of_length(10)
    rows = np.tile(np.arange(1, 11), (40_000, 1))
    rows[[20_000, 20_001, 39_000], 4] = value
    with pytest.raises(ValueError, match="row 20000: not a permutation"):
        perms.rank_many(rows, threads=3)


@pytest.mark.parametrize("n", [63, 64, 200])
def test_longer_rows_that_are_no_permutations(n):
    perms, row = Av("132,321").of_length(n), np.arange(n)
    for place, value in ((1, n), (0, n + 1), (5, 6), (n - 1, 0)):
        spoilt = row.copy()
        spoilt[place] = value
        with pytest.raises(ValueError, match="row 1: not a permutation"):
            perms.rank_many(np.array([row, spoilt]))


def test_a_negative_entry_is_not_read_as_unsigned():
    row = np.arange(200).astype(np.int8)
    with pytest.raises(ValueError, match="row 0: .* -128"):
        Av("132,321").of_length(200).rank_many(row[None])
    assert row not in Av(231)


def test_entries_and_ranks_of_the_wrong_type():
    masked = np.ma.masked_array(EXPECTED, EXPECTED == 99)
    masked[3, 2] = np.ma.masked
    for rows, row in ((EXPECTED + 0.5, 0), (EXPECTED > 0, 0), (masked, 3)):
        with pytest.raises(ValueError, match=f"row {row}: "):
            PERMS.rank_many(rows)
    for ranks, row in (
        ([0, 1.0], 1),
        ([0, True], 1),
        (np.ones(2), 0),
        (np.ones(2, bool), 0),
        ([None], 0),
    ):
        with pytest.raises(TypeError, match=f"row {row}: "):
            PERMS.unrank_many(ranks)
    for junk in (5, "12", None):
        for call in (PERMS.unrank_many, PERMS.rank_many):
            with pytest.raises(TypeError):
                call(junk)


@pytest.mark.parametrize("bad", [-1, 132, 2**63, 2**64, 10**5000, -(2**70)], ids=range(6))
def test_the_first_rank_out_of_range_is_named(bad):
    with pytest.raises(IndexError, match="row 2: .* from 0 to 131"):
        PERMS.unrank_many([0, 131, bad, 500, -3])


def test_ranks_out_of_range_in_narrow_arrays():
    for ranks in (
        np.array([1, -1], np.int8),
        np.array([1, 200], np.uint8),
        np.array([1, 2**64 - 1], np.uint64),
    ):
        with pytest.raises(IndexError, match="row 1: "):
            PERMS.unrank_many(ranks)
    with pytest.raises(IndexError, match="row 0: .* empty"):
        PERMS[:0].unrank_many(np.zeros(1, np.uint8))


@pytest.mark.parametrize(("n", "dtype"), [(255, "u1"), (256, "u2"), (65535, "u2"), (65536, "u4")])
def test_the_smallest_dtype_that_holds_n(n, dtype):
    rows = Av(231).of_length(n)[:1].to_array()
    assert (rows.dtype, rows[0].tolist()) == (dtype, list(range(1, n + 1)))


def test_ranks_that_fill_a_word():
    perms = Av("231,312").of_length(65)
    last = perms.unrank_many(np.array([2**64 - 1], np.uint64))
    assert last[0].tolist() == list(range(65, 0, -1))
    assert perms.rank_many(last).tolist() == [2**64 - 1]
    wide = Av(231).of_length(36)
    for part in (wide[::-1], wide[5 :: 2**63], wide[7 :: 2**70], wide[2**63 : 3 : -(2**61)]):
        ranks = sorted({0, part.size - 1})
        assert part.rank_many(part.unrank_many(ranks)).tolist() == ranks
        assert list(map(tuple, part.unrank_many(ranks).tolist())) == [part[r] for r in ranks]


def test_bad_dyck_words_are_named():
    words = DyckWords(2)
    for bad in ("abab", "bbbb", "bbxa", "ba", "bababa"):
        with pytest.raises(ValueError, match="row 1: "):
            words.rank_many(np.array(["baba", bad]))
    with pytest.raises(ValueError, match="row 1: .* not in that part"):
        words[:1].rank_many(np.array(["baba", "bbaa"]))


@pytest.mark.parametrize("basis", ["132", "231,312", "1324"])
def test_any_number_of_threads_gives_the_same(basis):
    perms = Av(basis).of_length(20 if "," in basis else 13)[1000:501_000]
    rows = perms.unrank_many(range(perms.size), threads=1)
    for threads in (1, 2, 7):
        assert (perms.to_array(threads=threads) == rows).all()
        assert (np.concatenate(list(perms.batches(300_000, threads=threads))) == rows).all()
        assert (perms.unrank_many(np.arange(perms.size), threads=threads) == rows).all()
        assert (perms.rank_many(rows, threads=threads) == np.arange(perms.size)).all()
    with pytest.raises(ValueError, match="threads"):
        perms.to_array(threads=0)


@pytest.mark.parametrize(("basis", "n"), [("231", 12), ("321", 700), ("231", 700), ("1324", 11)])
def test_threads_share_one_sequence(basis, n):
    shared = Av(basis).of_length(n)

    def work(seed, perms=shared):
        member = perms.random(seed)
        rank = perms.rank(member)
        return (
            rank,
            perms.successor(member),
            list(perms[rank : rank + 300]),
            perms.sample(50, seed).tolist(),
        )

    with ThreadPoolExecutor(6) as pool:
        results = list(pool.map(work, range(24)))
    alone = Av(basis).of_length(n)
    assert results == [work(seed, alone) for seed in range(24)]


@pytest.mark.parametrize("order", ["lex", "colex"])
@pytest.mark.parametrize("base", [0, 1])
def test_rows_of_four_byte_entries(order, base):
    up = list(range(base, 70_000 + base))
    for basis, members in [
        ("132,213,231,312", [up, up[::-1]]),
        ("132,213,312,321", [up, up[1:] + up[:1]]),
        ("123,132,213,312", [up[::-1], up[-2:] + up[-3::-1]]),
    ]:
        perms = Av(basis).of_length(len(up), order=order, zero_based=not base)
        assert perms.to_array().tolist() == sorted(members, key=reference.order_key(order))
        assert all(row in members for row in perms.sample(3, seed=1).tolist())
