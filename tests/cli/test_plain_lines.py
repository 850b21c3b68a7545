"""Stretches of plain lines are answered together, with the results of one line at a time."""

import random

import pytest
from click.testing import CliRunner

from permrank import Av
from permrank._cli import lookup, main

ODD = ["", "# é", "007", "1 1", "12 ", " 3", "21", "9" * 200, '"1', "[1,", "2]", "4294967297 2 3"]


def both_ways(monkeypatch, arguments, lines):
    """Run a command with and without batches. Gives how many lines the first read one by one."""
    rng, lines = random.Random(0), list(lines)
    for odd in ODD:
        lines.insert(rng.randrange(5, len(lines)), odd)
    singles, answer_each = [], lookup.answer_each

    def counting(answer, *rest, **options):
        answer_each(lambda text: singles.append(text) or answer(text), *rest, **options)

    def run():
        result = CliRunner().invoke(main, [*arguments, "--keep-going"], input="\r\n".join(lines))
        return result.exit_code, result.stdout, result.stderr

    monkeypatch.setattr(lookup, "answer_each", counting)
    together, count = run(), len(singles)
    monkeypatch.setattr(lookup, "_view", lambda family, members: None)
    assert together == run()
    assert together[0] == 2
    return count


@pytest.mark.parametrize(("n", "separator"), [(3, " "), (9, ""), (30, "  "), (100, " ")])
def test_rank(monkeypatch, n, separator):
    rows = Av(132).of_length(n).sample(1200, seed=1)
    rows[::7] -= 1
    rows[300] = Av().of_length(n).random(1)
    lines = [separator.join(map(str, row)) for row in rows.tolist()]
    assert both_ways(monkeypatch, ["rank", "132"], lines) < 300


@pytest.mark.parametrize(("n", "spelling"), [(1, "csv"), (12, "compact"), (100, "jsonl")])
def test_unrank(monkeypatch, n, spelling):
    size, rng = Av(321).count(n), random.Random(n)
    ranks = [rng.randrange(size) for _ in range(1200)] + [size - 1, size, 10**19, 2**64, 0]
    arguments = ["unrank", "321", str(n), "--format", spelling]
    assert both_ways(monkeypatch, arguments, map(str, ranks)) < 300


def test_zeros_inside_a_long_rank():
    perms, ranks = Av().of_length(60), [0, 1, 10**19, 10**38, 10**57 + 5, 2**64, 2**128 - 1]
    text = "".join(" ".join(map(str, perms.unrank(rank))) + "\n" for rank in ranks)
    assert CliRunner().invoke(main, ["rank", "all"], input=text).stdout.split() == [
        *map(str, ranks)
    ]
