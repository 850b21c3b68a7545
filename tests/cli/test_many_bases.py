"""`permrank count --input`."""

import gzip
import os
import subprocess
import sys
from pathlib import Path

import pytest

from permrank import Av

from helpers import methods, reference
from helpers.commands import output, run


def test_order_and_counts_on_several_cores():
    bases = ["1324", "all", "Av(231, 321)", *map(reference.random_basis, range(25))]
    lines = output("count --input - 3..9", "\n".join(bases)).splitlines()
    for basis, line in zip(bases, lines, strict=True):
        counts = methods.planner(methods.TABLES, [] if basis == "all" else basis, 9).sizes()[3:]
        assert line == f"{basis}\t{','.join(map(str, counts))}"


@pytest.mark.parametrize(
    "line", ["231 321", "231,321", "[231, 321]", "[[2,3,1],[3,2,1]]", "Av(231,321)", "231\t321"]
)
def test_a_line_is_one_basis(line):
    expected = line.replace("\t", " ") + "\t16\n"
    assert output("count -i - 5", line) == expected
    assert output("count -i - 5", gzip.compress(f"# Ours\r\n{line}".encode("utf-16"))) == expected


def test_a_column():
    table = 'id,avoided\n7,"231,321"\n'
    assert run("count -i - --column avoided 4..5", table).stdout == "231,321\t8,16\n"


def test_bad_rows(tmp_path):
    rows = "231\n2x1\n1324\n21\n"
    stopped = run("count -i - 3000", "21\n1324\n12\n")
    assert (stopped.exit_code, stopped.stdout) == (2, "21\t1\n")
    assert "line 2: Av(1324)" in stopped.stderr
    going = run("count -i - 4 --keep-going", rows)
    assert (going.exit_code, going.stdout) == (2, "231\t14\n1324\t23\n21\t1\n")
    assert "line 2: cannot read 'x'" in going.stderr
    (file := tmp_path / "bases").write_text("2x1\n")
    assert run(f"count -i {file} -o {file} 4 --keep-going").exit_code == 2
    assert file.read_text() == "2x1\n"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("-i - 231 4", "not both"),
        ("-i -", "Missing argument 'N'"),
        ("231 4 --keep-going", "--input"),
    ],
)
def test_bad_arguments(arguments, message):
    result = run(f"count {arguments}", "")
    assert (result.exit_code, message in result.stderr) == (2, True)


def test_each_line_is_answered_as_it_arrives():
    command = [sys.executable, "-m", "permrank", "count", "-i", "-", "5"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as job:
        for basis in ("1234", "231 4123"):
            print(basis, file=job.stdin, flush=True)
            assert job.stdout.readline() == f"{basis}\t{Av(basis).count(5)}\n"


def test_the_example():
    script = Path(__file__).parents[2] / "examples" / "equal_counts.py"
    printed = subprocess.check_output([sys.executable, script, "2", "12"], text=True)
    assert printed.endswith("56 symmetry classes, 38 different sequences to length 12\n")


@pytest.mark.parametrize("first", ["Av(231,1224)", "321 and 2143 and 1224", r"3\bar{5}2\bar{4}1"])
def test_a_bad_first_basis_is_no_title(first, tmp_path):
    (file := tmp_path / "bases").write_text(text := f"{first}\n231\n")
    result = run(f"count -i {file} -o {file} 5")
    assert (result.exit_code, "line 1" in result.stderr, file.read_text()) == (2, True, text)


def die_at_321(*arguments):
    text = arguments[-1]
    return os._exit(1) if text == "321" else f"{text}\n".encode()


@pytest.mark.parametrize(
    ("option", "written", "lines"), [("", "231\n", [2]), ("--keep-going", "231\n12\n21\n", [2, 3])]
)
def test_a_dead_worker_costs_only_its_row(option, written, lines, monkeypatch):
    monkeypatch.setattr("permrank._cli.many_bases.usable_cores", lambda: 2)
    monkeypatch.setattr("permrank._cli.many_bases._answer", die_at_321)
    result = run(f"count -i - 5 {option}", "231\n321\n321\n12\n21\n")
    assert (result.exit_code, result.stdout) == (2, written)
    assert [line.partition(";")[0] for line in result.stderr.splitlines()] == [
        f"Error: line {line}: a worker process ended unexpectedly" for line in lines
    ]


def test_workers_import_nothing_from_the_current_directory(tmp_path):
    (tmp_path / "random.py").write_text("raise SystemExit('imported')")
    command = [Path(sys.executable).with_name("permrank"), "count", "-i", "-", "5"]
    environment = {**os.environ, "PYTHON_CPU_COUNT": "2"}
    result = subprocess.run(
        command, input=b"231\n21\n", capture_output=True, cwd=tmp_path, env=environment, check=False
    )
    assert (result.stdout, result.stderr) == (b"231\t42\n21\t1\n", b"")


@pytest.mark.parametrize("first", [r"$\bar{1}\bar{2}43$", "{bar 1}{bar 2}43", r"[\bar{1}\bar{2}3]"])
def test_a_first_row_that_starts_barred_is_a_basis(first):
    assert "line 1: " in run("count -i - 5", f"{first}\n231\n").stderr


@pytest.mark.parametrize("title", [r"Results for 3\bar{5}241", "To\u0304kyo\u0304 results"])
def test_a_title_may_have_a_bar(title):
    assert run("count -i - 5", f"{title}\n231\n").stdout == "231\t42\n"


@pytest.mark.parametrize(
    "first",
    [
        *["consecutiv:123", "consecutive 123", "cons:123", "mehs:12:01+10", "Avv(231)", "pop:4:1"],
        *["avoding the patterns 321 and 2143", "231,consecutiv:123", "{1>2} of lenght 3"],
        *["321 adn 2143 adn 1234", "bar{1}bar{2}43"],
    ],
)
def test_a_mistyped_first_basis_is_no_title(first):
    result = run("count -i - 5", f"{first}\n231\n")
    assert (result.exit_code, result.stdout, result.stderr[:15]) == (2, "", "Error: line 1: ")


@pytest.mark.parametrize(
    "title", ["Classes avoiding 1324", "Patterns of length 12", "Table 12", "Date:2024", "Run: 12"]
)
def test_a_title_may_have_a_pattern(title):
    assert run("count -i - 5", f"{title}\n231\n").stdout == "231\t42\n"


@pytest.mark.parametrize(
    ("first", "size"), [("(231,{1},{1})", 53), ("{1>2, 1>4} of length 4", 40), ("3bar{5}241", 104)]
)
def test_commas_and_words_inside_a_pattern(first, size):
    assert output("count -i - 5", first) == f"{first}\t{size}\n"  # A022493, A111281, A110447
