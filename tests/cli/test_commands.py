"""The commands, run in this process, against brute force and published figures."""

import itertools
import json
import math

import pytest
from click.testing import CliRunner

from permrank import Av
from permrank._cli import main

from helpers.commands import output, run


def avoiders(pattern, n):
    shape = sorted(range(len(pattern)), key=pattern.__getitem__)
    return [
        perm
        for perm in itertools.permutations(range(1, n + 1))
        if all(
            sorted(range(len(part)), key=part.__getitem__) != shape
            for part in itertools.combinations(perm, len(pattern))
        )
    ]


def plain(perms):
    return "".join(" ".join(map(str, perm)) + "\n" for perm in perms)


def numbers(values):
    return "".join(f"{value}\n" for value in values)


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("count 231 7", "429\n"),
        ("count 231 0..4", "0 1\n1 1\n2 2\n3 5\n4 14\n"),
        ("count 1324 6..8 --max-memory 1.5GiB", "6 513\n7 2762\n8 15793\n"),  # A061552
        ("count 2-41-3,3-14-2 7", "2074\n"),  # A001181
        ("count 123,321 4..5", "4 4\n5 0\n"),
        ("count all 20", f"{math.factorial(20)}\n"),
        ("count dyck 3..4", "3 5\n4 14\n"),
        ("count 132,231 3000..3001", f"3000 {2**2999}\n3001 {2**3000}\n"),
        ("unrank 231 7 162", "2 1 7 3 5 4 6\n"),
        ("unrank 231 7 162 0 --format compact --zero-based", "1062435\n0123456\n"),
        ("unrank all 11 0 --format compact", "123456789(10)(11)\n"),
        ("unrank 231 7 162.0 --format csv", "2,1,7,3,5,4,6\n"),
        ("unrank dyck 7 164", "bbaabbbaabbaaa\n"),
        ("rank 231 2173546", "162\n"),
        ("rank 231 2 1 7 3 5 4 6", "162\n"),
        ("rank 231 [2, 1, 7, 3, 5, 4, 6]", "162\n"),
        ("rank 321 2153746 1 21 ε", "164\n0\n1\n0\n"),
        ("rank dyck bbaabbbaabbaaa '(())((())(()))'", "164\n164\n"),
        ("check 231 2173546 1", "yes\nyes\n"),
        ("list 123,321 5", ""),
        ("list 231 0", "ε\n"),
        ("sample 231 5 -k 0", ""),
    ],
    ids=lambda value: value[:40],
)
def test_answers(command, expected):
    assert output(command) == expected


@pytest.mark.parametrize("pattern", ["231", "123", "1324"])
def test_list_rank_and_unrank_against_brute_force(pattern):
    lex = avoiders(pattern, 6)
    for order, perms in [("lex", lex), ("colex", sorted(lex, key=lambda perm: perm[::-1]))]:
        ranks = numbers(range(len(perms)))
        assert output(f"list {pattern} 6 --order {order}") == plain(perms)
        assert output(f"list {pattern} 6 --order {order} --start 7 --stop 30") == plain(perms[7:30])
        assert output(f"rank {pattern} --order {order}", plain(perms)) == ranks
        assert output(f"unrank {pattern} 6 --order {order}", ranks) == plain(perms)


@pytest.mark.parametrize("form", ["plain", "compact", "csv", "jsonl"])
@pytest.mark.parametrize("basis", ["231", "231 --zero-based", "dyck"])
@pytest.mark.parametrize(("n", "size"), [(0, 1), (1, 1), (2, 2), (10, 40), (12, 40)])
def test_every_format_reads_back(form, basis, n, size):
    listed = output(f"list {basis} {n} --stop 40 --format {form}")
    assert output(f"rank {basis.split()[0]}", listed) == numbers(range(size))
    assert output(f"unrank {basis} {n} --format {form}", numbers(range(size))) == listed


def test_jsonl_is_json():
    lines = output("list 231 4 --format jsonl").splitlines()
    assert [tuple(json.loads(line)) for line in lines] == avoiders("231", 4)
    assert json.loads(output("list dyck 1 --format jsonl")) == "ba"


def test_a_b_file_reads_back():
    assert output("unrank all 3 --column 2", output("count 231 2..3")) == "2 1 3\n3 2 1\n"


def test_ranks_of_sixty_thousand_digits():
    drawn = output("sample 231 100000 -k 2 --seed 1")
    ranks = output("rank 231", drawn)
    assert all(60_100 < len(rank) < 60_200 for rank in ranks.split())
    assert output("unrank 231 100000", ranks) == drawn


def test_list_and_check_need_no_table():
    first = list(range(1, 101))
    listed = output("list 1324 100 --stop 2 --max-memory 1M")
    assert listed == plain([first, [*first[:98], 100, 99]])
    assert output("check 1324", listed) == "yes\nyes\n"


def test_sample():
    assert sorted(output("sample 231 5 -k 42 --distinct").splitlines(True)) == [
        plain([perm]) for perm in avoiders("231", 5)
    ]
    # Several batches, and the same members as in Python.
    drawn = Av("321").of_length(3000).sample(400, seed=7)
    assert output("sample 321 3000 -k 400 --seed 7") == plain(drawn.tolist())


def test_check_says_no():
    result = run("check 231 123 1342 21")
    yes, no, _ = result.stdout.splitlines()
    assert (result.exit_code, yes, result.stderr) == (1, "yes", "")
    assert no.startswith("no: ")
    assert "231" in no
    assert "3 4 2" in no.replace(",", "").replace("1 3 4 2", "")
    assert run("check dyck baab").exit_code == 1
    assert run("check dyck baxb").exit_code == 2
    assert run("check 231 --keep-going 1342 1224").exit_code == 2


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("count 1224 5", "1224"),
        ("count '' 5", "'all'"),
        ("count 123,1-32 5", "consecutive:123"),
        ("count 231 x", "whole number"),
        ("count 231 -3", "negative"),
        ("count 231 5..3", "empty"),
        ("count 231 1000000000000", "limit"),
        ("count 231 0..1000000000000", "limit"),
        ("count 231 5 --max-memory lots", "4G"),
        ("count 1324 60 --max-memory 1M", "--max-memory"),
        ("unrank 231 7 429", "428"),
        ("unrank 231 7 -1", "negative"),
        ("unrank 231 30 1.23E+15", "digits were lost"),
        ("unrank 231 7 1 --column 2", "not both"),
        ("unrank dyck 7 1 --order colex", "lex order only"),
        ("rank dyck --order colex", "lex order only"),
        ("rank 231 1342", "231"),
        ("rank 231 ''", "missing"),
        ("rank 231 perms.csv", "--input"),
        ("rank 231 --input missing.txt", "missing.txt: No such file"),
        ("list dyck 3 --zero-based", "--zero-based"),
        ("list 231 4 --start 5 --stop 2", "before"),
        ("list 231 4 -o missing/out.txt", "missing/out.txt: No such file"),
        ("list 231 4 -o results/", "folder"),
        ("list 231 1000000000000", "limit"),
        ("sample 123,321 5", "empty"),
        ("sample 231 3 -k 6 --distinct", "5"),
        ("sample 231 3 --seed -1", "--seed must be at least 0"),
    ],
)
def test_one_clear_error(command, cause):
    result = run(command)
    assert (result.exit_code, result.stdout) == (2, "")
    (message,) = result.stderr.splitlines()
    assert message.startswith("Error: ")
    assert cause in message


ROWS = "perm\n123\n1224\n\n231\n321\n"


def test_a_bad_row_stops_after_the_results_before_it():
    result = run("rank 231", ROWS)
    note, error = result.stderr.splitlines()
    assert (result.exit_code, result.stdout) == (2, "0\n")
    assert note == "Note: skipped line 1 as a title or header: 'perm'"
    assert error.startswith("Error: line 3: ")


def test_keep_going():
    result = run("rank 231 --keep-going", ROWS)
    assert (result.exit_code, result.stdout) == (2, "0\n4\n")
    assert [line[:14] for line in result.stderr.splitlines()[1:]] == [
        "Error: line 3:",
        "Error: line 5:",
    ]


def test_a_table_without_a_header_points_to_column():
    assert "--column" in run("rank 231", "162,2173546\n").stderr
    assert output("rank 231 --column 2", "162,2173546\n") == "162\n"


def test_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = tmp_path / "data.txt"
    path.write_text("123\n321\n", encoding="utf-16")
    assert output("rank 231 --input data.txt -o data.txt") == ""
    assert path.read_text() == "0\n4\n"
    assert run("rank 231 -o data.txt", ROWS).exit_code == 2
    assert path.read_text() == "0\n4\n"
    assert [entry.name for entry in tmp_path.iterdir()] == ["data.txt"]


def test_bad_rows_leave_an_input_that_is_also_the_output(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "f").write_text(ROWS)
    result = run("rank 231 -i f -o ./f --keep-going")
    assert (result.exit_code, (tmp_path / "f").read_text()) == (2, ROWS)
    assert "left as it was" in result.stderr
    assert run("rank 231 -i f -o g --keep-going").exit_code == 2
    assert (tmp_path / "g").read_text() == "0\n4\n"


@pytest.mark.parametrize("name", list(main.commands))
def test_help_has_examples(name):
    assert f"permrank {name} " in output(f"{name} --help").partition("Examples:")[2]


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("un", ["unrank"]),
        ("count dy", ["dyck"]),
        ("list 231 4 --st", ["--start", "--stop"]),
        ("list 1224 x --format c", ["compact", "csv"]),
    ],
)
def test_completion(words, expected):
    env = {
        "_PERMRANK_COMPLETE": "bash_complete",
        "COMP_WORDS": f"permrank {words}",
        "COMP_CWORD": str(len(words.split())),
    }
    result = CliRunner().invoke(main, env=env, prog_name="permrank", catch_exceptions=False)
    assert result.stdout.split() == [f"plain,{word}" for word in expected]
