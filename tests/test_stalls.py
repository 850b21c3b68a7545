"""Listing past dead ends, and bars for slow work."""

import os
import select
import subprocess
import sys
from itertools import islice, pairwise

import methods
import pytest
import reference

from permrank import Av

posix_only = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's terminals")


@pytest.mark.parametrize("order", ["lex", "colex"])
@pytest.mark.parametrize("basis", ["123,132,3421", "231,1234", "321,2143,1234567", "1234,2143"])
def test_classical_dead_ends_need_no_table(basis, order):
    built = []
    perms = methods.sequence(methods.logged("prefix", built), basis, 40, order)
    for listing, sign in ((iter(perms), 1), (reversed(perms), -1)):
        members = list(islice(listing, 300))[::sign]
        assert all(member in Av(basis) for member in members)
        assert all(a < b for a, b in pairwise(map(reference.order_key(order), members)))
        assert len(members) == {"123,132,3421": 115, "321,2143,1234567": 0}.get(basis, 300)
    assert built == []


def test_a_search_gives_way_to_a_table():
    """With no peak a member goes down and then up, and every other ascent is a dead end."""
    built, n = [], 150
    perms = methods.sequence(methods.logged("prefix", built), "consecutive:{132,231}", n)
    assert list(islice(perms, 2)) == [tuple(range(1, n + 1)), (2, 1, *range(3, n + 1))]
    assert built == ["prefix ranks"]


def test_rows_before_a_stall_are_written_at_once():
    """With no peak, only the first member starts with 1, and to learn that takes minutes."""
    arguments = [sys.executable, "-m", "permrank", "list", "consecutive:{132,231}", "2000"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE) as process:
        try:
            assert select.select([process.stdout], [], [], 30)[0]
            assert list(map(int, process.stdout.readline().split())) == list(range(1, 2001))
        finally:
            process.kill()


@posix_only
@pytest.mark.parametrize(
    ("command", "label"),
    [
        ("count 1324 26", b"Counting"),
        ("list 1-2-3-4-5-6,654-3-2-1 500", b"Searching"),
        ("unrank 231 5000000 77777777777777777777777", b"Unranking"),
    ],
)
def test_slow_work_shows_on_a_terminal(command, label):
    import fcntl
    import struct
    import termios

    screen, terminal = os.openpty()
    fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
    arguments = [sys.executable, "-m", "permrank", *command.split()]
    with subprocess.Popen(arguments, stdout=subprocess.DEVNULL, stderr=terminal) as process:
        os.close(terminal)
        try:
            shown = b""
            while label not in shown:
                shown += os.read(screen, 1024)  # It raises if the command ends first.
        finally:
            process.kill()
            os.close(screen)
    assert b"[00:0" in shown
