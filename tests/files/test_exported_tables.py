"""Files as pandas, R, NumPy, FindStat and Permuta write them."""

import gzip
import io
import json
import tracemalloc

import numpy as np
import pandas as pd
import pytest

from permrank._files.items import read_items
from permrank._files.kinds import DYCK_WORDS, PERMUTATIONS, RANKS
from permrank._support.limits import LimitError

from helpers import reference
from helpers.commands import output, run
from helpers.files import read, short

PERMS = [(2, 1, 3, 4), (1, 2, 4, 3), (4, 1, 2, 3)]
FRAMES = {
    "matrix": pd.DataFrame(PERMS),
    "floats": pd.DataFrame(PERMS, dtype=float),
    "named": pd.DataFrame(PERMS, columns=list("abcd")),
    "numbered": pd.DataFrame(PERMS, columns=["p1", "p2", "p3", "p4"]),
    "from 1": pd.DataFrame(PERMS, columns=range(1, 5), index=[5, 0, 9]),
    "0-based": pd.DataFrame(PERMS) - 1,
    "series": pd.Series(["2134", "1243", "4123"]),
    "lists": pd.Series(list(map(list, PERMS))),
    "table": pd.DataFrame({"rank": [5, 1, 9], "perm": ["2134", "1243", "4123"]}),
}


def saved(array, **options):
    file = io.BytesIO()
    np.save(file, array, **options)
    return file.getvalue()


def test_ranks_of_a_matrix_from_pandas():
    ranks = [reference.members("231", 4).index(perm) for perm in PERMS]
    for index in (True, False):
        result = run("rank 231", FRAMES["matrix"].to_csv(index=index))
        assert list(map(int, result.stdout.split())) == ranks
        assert result.stderr.startswith("Note: skipped line 1 ")


@pytest.mark.parametrize("step", [None, 1])
@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("title", ["", "My results\n"])
def test_column_numbers_over_rows_without_labels(title, separator, step):
    for frame in (FRAMES["matrix"], FRAMES["floats"], FRAMES["floats"] - 1):
        assert read(title + frame.to_csv(sep=separator, index=False), step=step) == PERMS


@pytest.mark.parametrize("separator", ",;\t| ")
@pytest.mark.parametrize("name", FRAMES)
def test_row_labels(name, separator):
    assert read(FRAMES[name].to_csv(sep=separator)) == PERMS


@pytest.mark.parametrize("name", ["matrix", "floats", "named", "numbered", "0-based", "table"])
def test_a_printed_frame(name):
    assert read(str(FRAMES[name])) == PERMS


@pytest.mark.parametrize("separator", ",;\t ")
def test_a_series_of_ranks_or_words(separator):
    assert read(pd.Series([162, 0]).to_csv(sep=separator), RANKS) == [162, 0]
    assert read(pd.Series(["ba"]).to_csv(sep=separator), DYCK_WORDS) == [b"\1\0"]
    assert read(pd.Series([]).to_csv(), RANKS) == []


def test_a_header_in_a_spreadsheets_number_format():
    assert read(",0.0\n0.0,162.0\n", RANKS) == [162]
    assert read("0.0,1.0\n2.0,1.0\n") == read(",0.0,1.0\n0.0,2.0,1.0\n") == [(2, 1)]
    assert read("0.0,1.0\n1.0,0.0\n") == [(1, 2), (2, 1)]


def test_a_row_label_never_stands_in_for_a_missing_rank():
    with pytest.raises(ValueError, match="line 2: no column has ranks"):
        read(pd.Series([None, 5]).to_csv(), RANKS)


def test_mixed_lengths_and_a_named_index():
    mixed = [(1,), (2, 1), (2, 1, 3)]
    frame = pd.DataFrame([(1, None, None), (2, 1, None), (2, 1, 3)])
    for text in (frame.to_csv(), frame.to_csv(index=False), frame.to_json()):
        assert read(text) == mixed
    assert read(FRAMES["matrix"].to_csv(index_label="id")) == PERMS


@pytest.mark.parametrize(
    "text",
    [
        '"","V1","V2","V3"\n"1",2,1,3\n"2",1,3,2\n',
        '"";"X1";"X2";"X3"\n"1";2;1;3\n"2";1;3;2\n',
        '"V1" "V2" "V3"\n"1" 2 1 3\n"2" 1 3 2\n',
        '"a" "b" "c"\n"4" 2 1 3\n"2" 1 3 2\n',
        '"V1"\t"V2"\t"V3"\n"1"\t2\t1\t3\n"2"\t1\t3\t2\n',
        "V1 V2 V3\n1 2 1 3\n2 1 3 2\n",
        "V1,V2,V3\n1,2,1,3\n2,1,3,2\n",
        "     [,1] [,2] [,3]\n[1,]    2    1    3\n[2,]    1    3    2\n",
        '"","V1"\n"1","213"\n"2","132"\n',
        '"x"\n"1" "213"\n"2" "132"\n',
        '"rank" "perm"\n"1" 2 "213"\n"2" 1 "132"\n',
        "|    |   0 |   1 |   2 |\n|---:|---:|---:|---:|\n|  0 | 2 | 1 | 3 |\n|  1 | 1 | 3 | 2 |\n",
    ],
    ids=short,
)
def test_tables_from_r_and_markdown(text):
    assert read(text) == [(2, 1, 3), (1, 3, 2)]


def test_a_bad_row_under_numbered_columns_is_reported():
    for text in (",0,1,2\n0,2,2,3\n1,1,3,2\n", "0,1,2\n2,2,3\n1,3,2\n", ",0,1,2\n0,2,,1\n1,1,3,2"):
        error, perm = read(text)
        assert (error[:8], perm) == ("line 2: ", (1, 3, 2))


@pytest.mark.parametrize("form", ["plain", "compact", "csv", "jsonl"])
@pytest.mark.parametrize("n", [1, 2, 4])
def test_our_own_zero_based_output_reads_back_whole(form, n):
    listed = output(f"list 231 {n} --zero-based --format {form}")
    assert output("rank 231", listed).split() == list(map(str, range(reference.catalan(n))))


@pytest.mark.parametrize(
    ("text", "perms"),
    [
        ("0,1\n0,1,2\n", [(1, 2), (1, 2, 3)]),
        (" 0  1\n 0  1  2\n", [(1, 2), (1, 2, 3)]),
        ("p1,p2\n0,1\n2,1\n", [(1, 2), (2, 1)]),
        ("1,2\n2,1\n", [(1, 2), (2, 1)]),
        (" 1  2\n 2  1\n", [(1, 2), (2, 1)]),
        ("    My results\n0 2 1\n", [(1, 3, 2)]),
        (" My results\n3 1 2\n", [(3, 1, 2)]),
        (" 0\n 1\n", [(1,), (1,)]),
        (",0\n,10\n", [(1,), (2, 1)]),
    ],
)
def test_data_that_counts_up_is_no_header(text, perms):
    assert read(text) == perms


@pytest.mark.parametrize("chunks", [[b"0 1 2\n"], [b"0\n"], [b"1,2,3\n"], [b"0,1,2\n", b"0,2,1\n"]])
def test_only_a_possible_header_waits_for_the_next_row(chunks):
    waiting = iter(chunks)  # One read too many raises.
    options = {"column": None, "max_length": 99, "note": print}
    items = read_items(lambda size: next(waiting), PERMUTATIONS, **options)
    assert [next(items)[1] for _ in chunks] == [chunk.decode().strip() for chunk in chunks]


def test_a_rank_beside_its_permutation_is_no_header():
    assert read("0,1\n1,21\n", column="2") == [(1,), (2, 1)]


def test_a_doubtful_row_that_was_answered_is_noted():
    notes = []
    assert read("0 1 2\n2 1 3\n", notes=notes) == [(1, 2, 3), (2, 1, 3)]
    assert notes == ["line 1 was read as a permutation; if it is a header, remove it"]


@pytest.mark.parametrize("orient", [None, "split", "records", "index", "table"])
@pytest.mark.parametrize("name", FRAMES)
def test_json_from_pandas(name, orient):
    assert read(FRAMES[name].to_json(orient=orient)) == PERMS


def test_more_json_from_pandas():
    assert read(FRAMES["table"].to_json(indent=2), RANKS) == [5, 1, 9]
    assert read(pd.Series([5, 1]).to_json(), RANKS) == [5, 1]
    assert read(FRAMES["matrix"].to_json(orient="records", lines=True)) == PERMS
    square = [(2, 3, 1), (1, 2, 3), (3, 1, 2)]  # Its columns are permutations too.
    assert read(pd.DataFrame(square).to_json()) == square
    long = tuple(range(12, 0, -1))
    assert read(json.dumps(json.loads(pd.DataFrame([long]).to_json()), sort_keys=True)) == [long]
    with pytest.raises(ValueError, match="several"):
        read(pd.DataFrame([[5, 1]]).to_json(), RANKS)


def test_json_keyed_by_length():
    text = json.dumps({0: [[]], 1: [[0]], 2: [[0, 1], [1, 0]], 5: []})
    assert read(text) == [(), (1,), (1, 2), (2, 1)]
    assert read(text, column="2") == [(1, 2), (2, 1)]
    assert read(text, column="0") == [()]
    assert read(text, column="5") == []
    with pytest.raises(ValueError, match="no column '3'; the columns are '0', '1', '2', '5'"):
        read(text, column="3")


def test_findstat():
    assert read("[] => 0\n[1,3,2] => 0\n[2,1]=>1\n") == [(), (1, 3, 2), (2, 1)]
    assert read("[] => []\n[1,3,2] => [2,3,1]\n", column="2") == [(), (2, 3, 1)]
    assert read("[1,0] => 1\n[1,1,0,0] => 2\n", DYCK_WORDS) == [b"\1\0", b"\1\1\0\0"]


@pytest.mark.parametrize("arrow", ["\n=> ", "\r\n\r\n  =>", "\n=>\n"])
def test_findstat_with_values_on_lines_of_their_own(arrow):
    text = f"[1,3,2]{arrow}0\n[2,1,3]{arrow}1\n"
    assert read(text) == read(text, column="1") == [(1, 3, 2), (2, 1, 3)]
    assert read(text, RANKS, column="2") == [0, 1]
    mapped = f"[1,3,2]{arrow}[2,3,1]{arrow}7\n[2,1,3]{arrow}[3,1,2]{arrow}8"
    assert read(mapped) == [(1, 3, 2), (2, 1, 3)]
    assert read(mapped, column="2") == [(2, 3, 1), (3, 1, 2)]
    assert read(f"[1,0]{arrow}1\n", DYCK_WORDS) == [b"\1\0"]


@pytest.mark.parametrize("dtype", [int, np.uint8, float, np.float32])
def test_what_numpy_prints(dtype):
    rows = np.array(PERMS, dtype)
    tuples = list(map(tuple, rows))
    for text in (repr(rows), str(rows), repr(tuples), repr(list(rows))):
        assert read(text) == PERMS
    for items in (tuples, rows):
        assert read("\n".join(map(repr, items))) == read(",\n".join(map(repr, items))) == PERMS
    for n in range(10, 40):  # Rows wrap, and so does the dtype.
        row = np.arange(1, n + 1, dtype=dtype)
        assert read(repr(np.array([row, row]))) == read(repr(row)) * 2 == [tuple(row)] * 2
    ranks = np.array([5, 162], dtype)
    assert read(repr(ranks), RANKS) == read(repr(list(ranks)), RANKS) == [5, 162]


def test_an_abridged_array_is_an_error():
    assert "'...'" in read(repr(np.array(PERMS * 100)))[3]


@pytest.mark.parametrize("step", [None, 1])
def test_gzip(step):
    data = FRAMES["matrix"].to_csv().encode("utf-16")
    joined = gzip.compress(data[:21]) + gzip.compress(data[21:]) + bytes(9)
    for packed in (gzip.compress(data), joined, gzip.compress(saved(PERMS))):
        assert read(packed, step=step) == PERMS


def test_a_small_file_that_unpacks_to_an_endless_line():
    data = gzip.compress(b"1" * 10**7) * 100
    tracemalloc.start()
    try:
        with pytest.raises(LimitError, match="line 1"):
            read(data, max_length=10**5)
        assert tracemalloc.get_traced_memory()[1] < 5 * 10**6
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("step", [None, 3])
def test_npy(step):
    for dtype in ("u1", ">i4", "f4", "f8", "U1"):
        for order in "CF":
            assert read(saved(np.array(PERMS, dtype, order=order)), step=step) == PERMS
    for dtype in ("<U4", ">U9", "S4"):
        assert read(saved(np.array(["2134", "1243", "4123"], dtype)), step=step) == PERMS
    assert read(b"".join(map(saved, PERMS)), step=step) == PERMS
    assert read(saved(np.array([5, 2**64 - 1], "u8")), RANKS, step=step) == [5, 2**64 - 1]
    assert read(saved([[1, 5.0], [2, 162]]), RANKS, "2", step=step) == [5, 162]
    assert read(saved([[2, 1], [1.5, 2]]), step=step)[1].startswith("line 2: ")


def test_npy_of_many_blocks():
    assert read(saved(np.arange(20_000)), RANKS) == list(range(20_000))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (gzip.compress(b"1\n2\n", mtime=0)[:-4], "cut short"),
        (gzip.compress(b"1\n2\n", mtime=0)[:-8] + bytes(8), "damaged"),
        (gzip.compress(b"1\n2\n", mtime=0) + b"3\n4\n", "damaged"),
        (saved([1, 2])[:-1], "cut short"),
        (saved([1, 2]) + b"3\n4\n5\n6\n", "damaged"),
        (saved([1, 2]).replace(b"(2,)", b"(99999999999999,)"), "cut short"),
        (saved([10**30], allow_pickle=True), "never unpickled"),
        (saved(np.ones((2, 2, 2))), "dimensions"),
        (saved([[1, 2]]), "several"),
        (saved(np.array([2**24 + 1], "f4")), "exact"),
    ],
    ids=range(10),
)
def test_packed_files_that_cannot_be_read(data, cause):
    with pytest.raises(ValueError, match=cause):
        read(data, RANKS)


@pytest.mark.parametrize("ranks", [[3, 17], [1, 17], [0], [3.0, 17.0]])
def test_the_header_of_a_series_of_ranks_is_noted(ranks):
    result = run("unrank 231 5 --format compact", pd.Series(ranks).to_csv(index=False))
    members = ["".join(map(str, perm)) for perm in reference.members("231", 5)]
    assert result.stdout.split() == [members[int(rank)] for rank in [0, *ranks]]
    assert result.stderr == "Note: line 1 was read as a rank; if it is a header, remove it\n"


def test_the_header_of_unnamed_fields_is_noted():
    notes = []
    text = pd.DataFrame([("a", 17)]).to_csv(index=False)
    assert read(text, RANKS, "2", notes) == [1, 17]
    assert notes == ["line 1 was read as a rank; if it is a header, remove it"]


@pytest.mark.parametrize("text", ["0\n", "0\n1\n2\n9\n", "rank\n0\n5\n", "5\n0\n7\n"])
def test_other_zeros_are_not(text):
    assert "remove it" not in run("unrank 231 5", text).stderr


@pytest.mark.parametrize("name", [None, "mine", 0])
@pytest.mark.parametrize(
    ("kind", "cells", "items"),
    [
        (RANKS, [3, 17], [3, 17]),
        (PERMUTATIONS, ["2134", "1243", "4123"], PERMS),
        (PERMUTATIONS, [2134, 1243, 4123], PERMS),
        (PERMUTATIONS, list(map(list, PERMS)), PERMS),
        (DYCK_WORDS, ["ba"], [b"\1\0"]),
    ],
    ids=short,
)
def test_one_column_as_json(kind, cells, items, name):
    series = pd.Series(cells, name=name, dtype=object)
    for indent in (0, 2):
        assert read(series.to_json(orient="split", index=False, indent=indent), kind) == items
        assert read(series.to_frame().to_json(orient="values", indent=indent), kind) == items


def test_an_empty_array_or_series_has_no_items():
    for data in (saved([]), saved(np.empty((0, 4), int))):
        result = run("rank 231", data)
        assert (result.exit_code, result.stdout, "empty" in result.stderr) == (0, "", True)
    for index in (True, False):
        assert read(pd.Series([]).to_json(orient="split", index=index)) == []
    assert read(saved(np.empty((2, 0), int))) == [(), ()]
    assert read('{"name": "first", "data": []}') == [()]
